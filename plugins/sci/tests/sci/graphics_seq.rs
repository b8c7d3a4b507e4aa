//! SEQ video.

use retroplay_engine::{Asset, ErrorKind, Options, Rate, Rect, Source};
use retroplay_testkit::frames;

use crate::{
    graphics::{clip, examine, registry},
    graphics_samples::{SeqFrame, seq},
};

const NINES: SeqFrame = ([1, 1, 3, 3], None, &[9; 9]);

/// The 3 by 3 pixels at (1, 1) after a coded frame over nines, and whether it had a fault.
fn after(controls: &[u8], pixels: &[u8]) -> (Vec<u8>, bool) {
    let (frame, _, faults) =
        examine(&clip("1", seq(&[NINES, (NINES.0, Some(controls), pixels)])), 1);
    ((1..4).flat_map(|y| frame.cels[0].row(y)[1..4].to_vec()).collect(), !faults.is_empty())
}

#[test]
fn a_raw_frame_lands_in_its_rectangle_and_every_colour_counts() {
    let frame = &frames(&clip("1", seq(&[([2, 1, 1, 2], None, &[1, 2])])))[0];
    assert_eq!([1, 2, 3].map(|y| frame.cels[0].row(y)[2]), [1, 2, 0]);
    assert_eq!([1, 2].map(|index| frame.palette.get(index)), [Some([10, 20, 30]), Some([0; 3])]);
}

#[test]
fn short_codes_skip_copy_and_end_rows() {
    let seen = after(&[0xc1, 0x81, 0xc0, 0xc1, 0x80, 0x82], &[1, 2, 3, 4, 5]);
    assert_eq!(seen, (vec![9, 1, 9, 9, 2, 3, 4, 5, 9], false));
}

#[test]
fn long_codes_count_pixels_or_rows_and_no_rows_means_all() {
    assert_eq!(after(&[0x10, 2, 0x18, 1], &[1]), (vec![9, 9, 1, 9, 9, 9, 9, 9, 9], false));
    let seen = after(&[0x38, 1, 0x30, 0], &[1, 2, 3, 4, 5, 6]);
    assert_eq!(seen, (vec![9, 9, 9, 1, 2, 3, 4, 5, 6], false));
}

#[test]
fn a_bad_code_or_copy_stops_the_frame_where_it_is() {
    let first_only = vec![1, 9, 9, 9, 9, 9, 9, 9, 9];
    for bad in [&[0x20, 0][..], &[0x38, 0, 0x81], &[0x82]] {
        assert_eq!(after(&[&[0x81], bad].concat(), &[1, 2]), (first_only.clone(), true));
    }
}

#[test]
fn a_copy_past_the_screen_is_damage() {
    let video = clip("1", seq(&[NINES, ([319, 199, 2, 1], None, &[1, 2])]));
    assert_eq!(examine(&video, 1).2[0].kind(), ErrorKind::Damaged);
}

#[test]
fn a_cut_file_plays_its_whole_frames() {
    let mut file = seq(&[NINES; 3]);
    file.pop();
    let video = clip("1", file);
    assert_eq!((video.info().frames, video.faults()[0].kind()), (2, ErrorKind::CutShort));
}

#[test]
fn frames_cannot_chain_in_a_circle() {
    let mut file = seq(&[NINES; 2]);
    let second_offset = file.len() - 9 - 4;
    file[second_offset] = 6 + 41 + 28;
    let video = clip("1", file);
    assert_eq!((video.info().frames, video.faults()[0].kind()), (1, ErrorKind::Damaged));
}

#[test]
fn the_rate_is_eight_ticks_a_frame_unless_the_user_says_otherwise() {
    assert_eq!(clip("1", seq(&[NINES])).info().rate, Rate::new(15, 2));
    let mut options = Options::default();
    options.frame_rate = Some(Rate::new(6, 1));
    let opened = registry().open(&Source::new("1", seq(&[NINES])), &options).unwrap();
    assert!(matches!(opened.asset, Asset::Clip(video) if video.info().rate == Rate::new(6, 1)));
}

#[test]
fn the_debugger_gets_the_rectangle_the_new_pixels_and_their_ages() {
    let file = seq(&[NINES, (NINES.0, Some(&[0xc1, 0x81]), &[7])]);
    let end = file.len() as u64;
    let video = clip("1", file);
    let (_, inspection, _) = examine(&video, 1);
    let places: Vec<_> =
        inspection.annotations.iter().map(|part| (part.rect, part.bytes.clone())).collect();
    let (rectangle, run) = (Rect::new(1, 1, 3, 3), Rect::new(2, 1, 1, 1));
    assert_eq!(places, [(rectangle, Some(end - 3..end)), (run, Some(end - 1..end))]);
    assert_eq!(inspection.planes[0].pixels[320..324], [255, 1, 0, 1]);
    assert_eq!(video.timeline().frame_bytes, [9, 3]);
}
