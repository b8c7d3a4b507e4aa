//! How each mode paints, with pixels worked out from the format.

use retroplay_engine::{Error, Frame, Rect, Reel, Size, Source};
use retroplay_testkit::{open_clip, registry};

use crate::samples::*;

fn reel(frames: &[Parts]) -> Reel {
    let source = Source::new("1.c93", movie(frames, 11));
    Reel::new(open_clip(&registry(retroplay_c93::register), &source), 0)
}

/// The last frame, and the faults on the way to it.
fn play(frames: &[Parts]) -> (Frame, Vec<Error>) {
    let mut reel = reel(frames);
    (reel.seek(u32::MAX).clone(), reel.take_faults())
}

fn last(frames: &[Parts]) -> Frame {
    let (frame, faults) = play(frames);
    assert_eq!(faults, []);
    frame
}

fn square<const SIDE: usize>(frame: &Frame, x: usize, y: usize) -> [[u8; SIDE]; SIDE] {
    std::array::from_fn(|row| *frame.cels[0].row((y + row) as u32)[x..].first_chunk().unwrap())
}

fn pixel(frame: &Frame, x: usize, y: usize) -> u8 {
    square::<1>(frame, x, y)[0][0]
}

#[test]
fn the_picture_is_at_the_top_of_the_vga_screen() {
    let source = Source::new("1", movie(&[frame(&[])], 1));
    let info = open_clip(&registry(retroplay_c93::register), &source).info();
    assert_eq!((info.canvas, info.screen), (Rect::new(0, 0, 320, 192), Size::VGA));
    assert!(!info.centred && info.sequential && !info.square_pixels);
    assert_eq!(info.rate.fraction(), (25, 2));
}

#[test]
fn keep_mode_shows_the_frame_before_last() {
    let mut reel = reel(&[frame(&[(0, flat(1))]), frame(&[]), frame(&[]), frame(&[])]);
    assert_eq!([0, 1, 2, 3].map(|index| pixel(reel.seek(index), 0, 0)), [1, 0, 1, 0]);
}

#[test]
fn two_colours_take_a_mask_byte_a_row_lowest_bit_first() {
    let tile =
        square::<8>(&last(&[frame(&[(0, (8, vec![5, 9, 3, 0, 0, 0, 0, 0, 0, 0x80]))])]), 0, 0);
    assert_eq!([tile[0], tile[1]], [[9, 9, 5, 5, 5, 5, 5, 5], [5; 8]]);
    assert_eq!(tile[7], [5, 5, 5, 5, 5, 5, 5, 9]);
}

#[test]
fn quarters_go_across_and_then_down() {
    let payload = [[1, 9, 0, 0], [2, 9, 0, 0], [3, 9, 0, 0], [4, 9, 0x21, 0x80]].concat();
    let picture = last(&[frame(&[(0, (0xA, payload))])]);
    assert_eq!([(0, 0), (4, 0), (0, 4)].map(|(x, y)| pixel(&picture, x, y)), [1, 2, 3]);
    assert_eq!(square(&picture, 4, 4), [[9, 4, 4, 4], [4, 9, 4, 4], [4; 4], [4, 4, 4, 9]]);
}

#[test]
fn grouped_colours_go_by_row_when_clear_and_by_column_when_set() {
    let picture = last(&[frame(&[(0, (0xB, [0, 1, 2, 3, 0x0F, 0x3C].repeat(4)))])]);
    assert_eq!(square(&picture, 4, 4), [[1, 1, 2, 2], [0; 4], [3, 3, 2, 2], [1, 1, 3, 3]]);
}

#[test]
fn four_colours_take_two_bits_a_pixel_lowest_first() {
    let picture = last(&[frame(&[(0, (0xD, [5, 6, 7, 8, 0xE4, 0, 0xFF, 0x1B].repeat(4)))])]);
    assert_eq!(square(&picture, 0, 4), [[5, 6, 7, 8], [5; 4], [8; 4], [8, 7, 6, 5]]);
}

#[test]
fn a_copy_past_the_right_edge_wraps_within_its_rows() {
    let first = frame(&[(0, ramp(0)), (39, ramp(100))]);
    let picture = last(&[first, frame(&[(1, copy(2, &[(318, 0)])), (2, copy(6, &[(319, 1); 4]))])]);
    assert_eq!(square::<8>(&picture, 8, 0)[1], [114, 115, 8, 9, 10, 11, 12, 13]);
    assert_eq!(square::<4>(&picture, 20, 4)[0], [115, 8, 9, 10]);
}

#[test]
fn a_self_copy_sees_new_tiles_behind_it_and_old_ones_ahead() {
    let old = frame(&[(0, flat(1)), (2, flat(2))]);
    let sources = [(0, 0), (16, 0), (0, 0), (0, 0)];
    let picture =
        last(&[old, frame(&[]), frame(&[(0, flat(3)), (1, copy(7, &sources)), (2, flat(4))])]);
    assert_eq!([pixel(&picture, 8, 0), pixel(&picture, 12, 0)], [3, 2]);
}

#[test]
fn a_self_copy_from_just_above_reads_its_own_rows_again() {
    let picture = last(&[frame(&[(0, ramp(0)), (40, copy(7, &[(0, 7); 4]))])]);
    assert_eq!(square(&picture, 0, 8), [[56, 57, 58, 59]; 4]);
}

#[test]
fn a_self_copy_along_its_own_rows_reads_before_it_writes() {
    let sideways = frame(&[(0, copy(7, &[(319, 0), (3, 0), (1, 4), (4, 4)]))]);
    let tile = square::<8>(&last(&[frame(&[(0, ramp(1))]), frame(&[]), sideways]), 0, 0);
    assert_eq!([tile[0], tile[4]], [[0, 1, 2, 3, 3, 5, 6, 7], [34, 35, 36, 37, 37, 38, 39, 40]]);
}

#[test]
fn a_high_nibble_of_0_takes_the_next_mode_from_a_fresh_byte() {
    let video = [&[0x0E, 0xEF][..], &[7; 64], &[0xEE; 479]].concat();
    let picture = last(&[[video, vec![], vec![]]]);
    assert_eq!([0, 8, 16].map(|x| pixel(&picture, x, 0)), [0, 7, 0]);
}

#[test]
fn a_palette_is_rgb_and_holds_from_its_own_frame_on() {
    let mut frames = [frame(&[]), frame(&[]), frame(&[])];
    frames[1][0].extend([0xAA; 5]);
    frames[1][1] = [255, 128, 1].repeat(256);
    let mut reel = reel(&frames);
    let colours = [0, 1, 2].map(|index| reel.seek(index).palette.get(0).unwrap());
    assert_eq!(colours, [[0; 3], [255, 128, 1], [255, 128, 1]]);
}

#[test]
fn a_bad_frame_keeps_its_first_tiles_and_still_swaps_pages() {
    let bad = frame(&[(0, flat(2)), (2, (3, vec![])), (3, flat(9))]);
    let mut reel = reel(&[frame(&[(0, flat(1))]), bad, frame(&[]), frame(&[])]);
    assert_eq!([1, 2, 3].map(|index| pixel(reel.seek(index), 0, 0)), [2, 1, 2]);
    assert_eq!(pixel(reel.frame(), 24, 0), 0);
    // The block's table, a frame of 550 bytes, a size field and the first pair of tiles.
    let offset = 2048 + 128 + 550 + 2 + 65;
    let message =
        format!("frame 1: tile 2 at (16, 0) has mode 3, which does not exist (offset {offset:#x})");
    assert_eq!(reel.take_faults().iter().map(Error::to_string).collect::<Vec<_>>(), [message]);
}

#[test]
fn seven_modes_do_not_exist() {
    for mode in [0, 1, 3, 4, 5, 9, 0xC] {
        assert_eq!(play(&[frame(&[(0, (mode, vec![]))])]).1.len(), 1, "mode {mode}");
    }
}

#[test]
fn a_copy_from_below_the_picture_is_a_fault_unless_there_is_no_previous_frame() {
    let cases = [(2, 184, 1), (6, 188, 4), (7, 188, 4)];
    for (mode, last_row, count) in cases {
        let from = |y| frame(&[(0, copy(mode, &[(9, y)].repeat(count)))]);
        last(&[frame(&[]), from(last_row)]);
        let (_, faults) = play(&[frame(&[]), from(last_row + 1)]);
        assert!(faults[0].cause().contains(&format!("copies from (9, {})", last_row + 1)));
        assert_eq!(play(&[from(last_row + 1)]).1.is_empty(), mode != 7);
    }
}

#[test]
fn video_that_ends_too_soon_is_a_fault() {
    let mut short = frame(&[(959, flat(1))]);
    short[0].pop();
    assert!(play(&[short]).1[0].cause().contains("tile 959 at (312, 184) lies past the end"));
}

#[test]
fn painting_stops_at_the_first_flaw_whatever_its_kind() {
    let flaws =
        [(3, vec![]), copy(2, &[(0, 190)]), copy(6, &[(0, 190); 4]), copy(7, &[(0, 190); 4])];
    for (first, second) in flaws.iter().flat_map(|a| flaws.iter().map(move |b| (a, b))) {
        let tiles = [(70, flat(1)), (71, first.clone()), (72, flat(2)), (73, second.clone())];
        let (picture, faults) = play(&[frame(&[]), frame(&tiles)]);
        assert_eq!([240, 256].map(|x| pixel(&picture, x, 8)), [1, 0]);
        assert!(faults[0].cause().starts_with("frame 1: tile 71 "), "{}", faults[0]);
    }
}
