//! The FLIC plugin, through the engine's API.

mod samples;

use std::{process::Command, sync::Arc};

use proptest::{collection::vec, prelude::*};
use retroplay_engine::{
    Clip, Error, ErrorKind, MarkKind, Options, Rate, Rect, Reel, Registry, Size, Source,
    conformance,
};
use retroplay_testkit::{frames, open_clip, seeded};

use samples::*;

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_flic::register)
}

fn clip(file: Vec<u8>) -> Arc<dyn Clip> {
    open_clip(&registry(), &Source::new("1", file))
}

fn refusal(file: Vec<u8>) -> Error {
    registry().open(&Source::new("1", file), &Options::default()).err().expect("the file opens")
}

/// A 3x2 picture of one frame.
fn tiny(chunks: &[Vec<u8>]) -> Vec<u8> {
    file(FLC, 3, 2, &[frame(chunks)])
}

fn pixels(file: Vec<u8>) -> Vec<u8> {
    frames(&clip(file)).remove(0).cels.remove(0).pixels
}

#[test]
fn the_plugin_conforms() {
    for sample in samples::all() {
        assert_eq!(conformance::check(&registry(), &sample), Ok(()));
    }
}

#[test]
fn every_chunk_type_equals_ffmpeg() {
    let folder = tempfile::tempdir().unwrap();
    for sample in samples::all() {
        let (name, bytes) = &sample.files()[0];
        std::fs::write(folder.path().join(name), bytes).unwrap();
        let arguments = format!("-v error -i {name} -vsync 0 -pix_fmt rgb24 -f rawvideo -");
        let mut ffmpeg = Command::new("ffmpeg");
        let theirs =
            ffmpeg.args(arguments.split(' ')).current_dir(&folder).output().unwrap().stdout;
        let ours = frames(&clip(bytes.clone()));
        let ours: Vec<Vec<u8>> = ours.iter().map(|frame| frame.to_rgb(frame.bounds())).collect();
        assert_eq!(theirs.len(), ours.concat().len(), "{name}");
        for (index, (theirs, ours)) in theirs.chunks(ours[0].len()).zip(&ours).enumerate() {
            assert!(theirs == ours, "frame {index} of {name} differs");
        }
    }
}

#[cfg(feature = "player")]
#[test]
fn its_five_line_main_has_seeking_scenes_export_and_the_debugger() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        let mut program = Command::new(env!("CARGO_BIN_EXE_retroplay-flic"));
        let output = program.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    std::fs::write(folder.path().join("a"), &samples::all()[0].files()[0].1).unwrap();
    std::fs::write(folder.path().join("s.ron"), r#"(playlist: [Scene(layers: [(source: "a")])])"#)
        .unwrap();
    let (all, third) = (run("hash a"), run("hash a --start 2 --frames 1"));
    assert!(all.contains(&third) && run("hash --config s.ron") == all);
    run("export a --start 2 --frames 1 -o 2.png");
    assert_eq!(run("hash 2.png")[1..], third[1..]);
    run("export a --start 1 --frames 1 --view structure -o view.png");
    assert!(run("info a --frame 1").contains("literal"));
}

#[test]
fn copied_rows_may_be_padded_or_not() {
    assert_eq!(pixels(tiny(&[chunk(COPY, &[1, 2, 3, 4, 5, 6])])), [1, 2, 3, 4, 5, 6]);
    assert_eq!(pixels(tiny(&[chunk(COPY, &[1, 2, 3, 0, 4, 5, 6, 0])])), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_word_may_hang_over_the_end_of_an_odd_row() {
    assert_eq!(
        pixels(tiny(&[chunk(WORD_DELTA, &[1, 0, 1, 0, 0, 0xfe, 7, 8])])),
        [7, 8, 7, 0, 0, 0]
    );
}

#[test]
fn a_word_delta_can_set_the_last_pixel_of_an_odd_row() {
    let delta = chunk(WORD_DELTA, &[1, 0, 9, 0x80, 1, 0, 0, 1, 7, 8]);
    assert_eq!(pixels(tiny(&[delta])), [7, 8, 9, 0, 0, 0]);
}

#[test]
fn fli_counts_in_seventieths_and_flc_in_milliseconds() {
    let info = |magic, width, height| clip(file(magic, width, height, &[frame(&[])])).info();
    let (fli, flc) = (info(FLI, 320, 200), info(FLC, 400, 300));
    assert_eq!((fli.rate, fli.screen, fli.square_pixels), (Rate::new(70, 40), Size::VGA, false));
    assert_eq!(
        (flc.rate, flc.screen, flc.square_pixels),
        (Rate::new(25, 1), Size::new(400, 300), true)
    );
}

#[test]
fn the_ring_frame_is_played_too() {
    assert_eq!(clip([tiny(&[]), frame(&[])].concat()).info().frames, 2);
}

#[test]
fn each_packet_is_annotated_with_its_bytes() {
    let mut reel = Reel::new(clip(tiny(&[chunk(BYTE_RUN, &[1, 3, 9, 1, 0xfd, 1, 2, 3])])), 0);
    reel.seek(0);
    let annotations = reel.inspect().annotations;
    let seen = Vec::from_iter(annotations.iter().map(|a| (a.rect, &*a.label, a.bytes.clone())));
    let (top, bottom) = (Rect::new(0, 0, 3, 1), Rect::new(0, 1, 3, 1));
    assert_eq!(seen, [(top, "run", Some(151..153)), (bottom, "literal", Some(154..158))]);
}

#[test]
fn the_timeline_has_frame_sizes_and_palette_changes() {
    let frames = [frame(&[]), frame(&[chunk(COLOUR_64, &[0, 0])])];
    let timeline = clip(file(FLC, 3, 2, &frames)).timeline();
    assert_eq!(timeline.frame_bytes, [16, 24]);
    let marks = Vec::from_iter(timeline.marks.iter().map(|mark| (mark.frame, mark.kind)));
    assert_eq!(marks, [(1, MarkKind::Palette)]);
}

#[test]
fn a_cut_file_plays_its_whole_frames() {
    let mut bytes = file(FLC, 3, 2, &[frame(&[]), frame(&[])]);
    bytes.pop();
    let clip = clip(bytes);
    assert_eq!(clip.info().frames, 1);
    assert_eq!(
        (clip.faults()[0].kind(), clip.faults()[0].offset()),
        (ErrorKind::CutShort, Some(144))
    );
}

#[test]
fn a_bad_chunk_is_reported_and_the_next_is_applied() {
    let stray = chunk(BYTE_DELTA, &[0, 0, 1, 0, 1, 2, 0xfe, 9]);
    let mut reel = Reel::new(clip(tiny(&[stray, chunk(COPY, &[5; 6])])), 0);
    assert_eq!(reel.seek(0).cels[0].pixels, [5; 6]);
    let fault = reel.take_faults().remove(0);
    assert_eq!(fault.cause(), "frame 0: byte delta: 2 pixels at (2, 0) leave the 3x2 picture");
    assert_eq!(fault.offset(), Some(155));
}

#[test]
fn true_colour_is_refused_by_name() {
    let mut bytes = tiny(&[]);
    bytes[12] = 16;
    assert!(refusal(bytes).cause().contains("16 bits a pixel"));
}

#[test]
fn a_small_file_cannot_ask_for_huge_work() {
    assert!(refusal(file(FLC, 20_000, 1, &[frame(&[])])).cause().contains("picture side limit"));
    assert_eq!(refusal(file(FLC, 8000, 8000, &vec![frame(&[]); 100])).kind(), ErrorKind::Limit);
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_chunk_gives_a_result_or_an_error(
        (width, height) in (1..12_u16, 1..6_u16),
        kind in 0..20_u16,
        body in vec(prop_oneof![Just(0), 0..4_u8, 0xfc..=0xff_u8, Just(0x80), any::<u8>()], 0..64),
    ) {
        let bytes = file(FLC, width, height, &[frame(&[chunk(kind, &body)])]);
        conformance::exercise(&registry(), &Source::new("1", bytes));
    }
}
