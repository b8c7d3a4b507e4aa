//! Pictures.

use retroplay_engine::{Cel, ErrorKind, Frame, Rect, Size};

use crate::{
    graphics::{clip, clip_among, examine, refusal},
    graphics_samples::*,
};

const EGA_WHITE: u8 = 15;

/// The visual, priority and control planes of a sound picture.
fn planes(picture: Vec<u8>) -> [Vec<u8>; 3] {
    let (frame, inspection, faults) = examine(&clip("pic.1", picture), 0);
    assert_eq!(faults, []);
    let extra = |index: usize| inspection.planes[index].pixels.clone();
    [frame.cels[0].pixels.clone(), extra(0), extra(1)]
}

fn draw(commands: &[u8]) -> [Vec<u8>; 3] {
    planes([commands, &[0xff]].concat())
}

/// The x and y of the pixels that are not `blank`, in reading order.
fn marked(plane: &[u8], blank: u8) -> Vec<(usize, usize)> {
    (0..plane.len()).filter(|&at| plane[at] != blank).map(|at| (at % 320, at / 320)).collect()
}

fn inked(commands: &[u8]) -> Vec<(usize, usize)> {
    marked(&draw(commands)[0], EGA_WHITE)
}

fn frame(picture: Vec<u8>) -> Frame {
    examine(&clip("pic.1", picture), 0).0
}

fn pixel(cel: &Cel, x: usize, y: u32) -> u8 {
    cel.row(y)[x]
}

#[test]
fn ties_in_a_line_round_away_from_its_start() {
    assert_eq!(inked(&[0xf6, 0, 0, 0, 0, 2, 1]), [(0, 0), (1, 1), (2, 1)]);
    assert_eq!(inked(&[0xf6, 0, 2, 1, 0, 0, 0]), [(0, 0), (1, 0), (2, 1)]);
}

#[test]
fn a_line_needs_two_points() {
    assert_eq!(inked(&[0xf6, 0, 5, 5]), []);
    assert_eq!(inked(&[0xf6, 0, 5, 5, 0, 5, 5]), [(5, 5)]);
}

#[test]
fn a_short_step_has_signs_and_a_medium_one_gives_y_first() {
    assert_eq!(inked(&[0xf7, 0, 5, 5, 0x99]), [(4, 4), (5, 5)]);
    assert_eq!(inked(&[0xf5, 0, 5, 5, 0x00, 0xff, 0x81, 0x00]), [(4, 4), (4, 5), (5, 5)]);
}

#[test]
fn clamping_a_line_leaves_the_running_position_alone() {
    assert_eq!(inked(&[0xf7, 0, 0, 0, 0xd0, 0x60]), [(0, 0), (1, 0)]);
}

#[test]
fn the_high_nibble_goes_where_x_plus_y_is_odd() {
    let [visual, ..] = draw(&[0xfe, 0, 3, 0x12, 0xf0, 3, 0xfe, 0, 3, 0x77, 0xf8, 0, 0, 0]);
    assert_eq!([visual[0], visual[1], visual[320], visual[321]], [2, 1, 1, 2]);
}

#[test]
fn slots_read_on_into_the_next_bank_and_then_are_black() {
    let colour =
        |slot| draw(&[&[0xfe, 1, 1][..], &[0x44; 40], &[0xf0, slot, 0xf8, 0, 0, 0]].concat())[0][0];
    assert_eq!([15, 40, 81, 160].map(colour), [8, 4, 1, 0]);
}

#[test]
fn a_fill_does_not_leak_through_a_diagonal() {
    let [visual, priority, _] = draw(&[0xf6, 0, 2, 0, 0, 0, 2, 0xf0, 4, 0xf2, 7, 0xf8, 0, 0, 0]);
    assert_eq!(marked(&priority, 0), [(0, 0), (1, 0), (0, 1)]);
    assert_eq!(visual[..4], [4, 4, 0, EGA_WHITE]);
}

#[test]
fn a_fill_with_half_white_ends_and_one_with_white_does_nothing() {
    assert_eq!(inked(&[0xf0, 25, 0xf8, 0, 0, 0]).len(), 320 * 190 / 2);
    assert_eq!(marked(&draw(&[0xf0, 31, 0xf2, 7, 0xf8, 0, 0, 0])[1], 0), []);
}

#[test]
fn a_fill_leaves_out_a_plane_that_has_its_value_at_the_start() {
    let dot = [0xf1, 0xf2, 7, 0xf7, 0, 0, 0, 0];
    let [_, priority, control] = draw(&[&dot[..], &[0xf0, 1, 0xfb, 2, 0xf8, 0, 0, 0]].concat());
    assert_eq!((marked(&priority, 0).len(), marked(&control, 0).len()), (1, 320 * 190));
}

#[test]
fn priority_guides_a_fill_while_visual_is_off() {
    let [.., control] = draw(&[0xf1, 0xf2, 7, 0xf7, 0, 1, 0, 0x91, 0xfb, 2, 0xf8, 0, 0, 0]);
    assert_eq!(marked(&control, 0), [(0, 0)]);
}

#[test]
fn a_rectangular_stamp_is_one_wider_than_high() {
    assert_eq!(inked(&[0xf9, 0x10, 0xfa, 0, 5, 5]), [(5, 5), (6, 5)]);
    assert_eq!(inked(&[0xf9, 0x10, 0xfa, 0x10, 62, 5]), [(318, 5), (319, 5)]);
    assert_eq!(inked(&[0xf9, 0x10, 0xfa, 0x10, 63, 5]), [(319, 5)]);
}

#[test]
fn a_stamp_at_the_edge_is_moved_not_cut() {
    assert_eq!(inked(&[0xf9, 0x01, 0xfa, 0, 0, 0]), [(1, 0), (0, 1), (1, 1), (2, 1), (1, 2)]);
}

#[test]
fn a_texture_takes_one_bit_for_each_pixel_and_wraps_after_255() {
    // Texture 0 starts 0010 0000 1001.
    assert_eq!(inked(&[0xf9, 0x31, 0xfa, 0, 0, 1, 1]), [(2, 0), (0, 2), (3, 2)]);
    // Texture 56 starts at bit 247: 0000 0010, and from the top again 0010.
    assert_eq!(inked(&[0xf9, 0x31, 0xfa, 56 << 1, 0, 1, 1]), [(2, 1), (2, 2)]);
}

#[test]
fn an_embedded_cel_shows_its_key_but_not_its_white() {
    let cel = embedded_cel(7, 0, 0, &art(3, 1, 2, &[0x11, 0x12, 0x1f]));
    let [visual, ..] = draw(&[&[0xf0, 4, 0xf8, 0, 0, 0, 0xf1][..], &cel].concat());
    assert_eq!(visual[..4], [1, 2, 4, 4]);
}

#[test]
fn a_low_cel_makes_the_picture_higher_up_to_the_screen() {
    let height = |top| {
        let picture = vga_picture(&[], &embedded_cel(1, 319, top, &art(2, 5, 0, &[0x8a, 1])));
        frame(picture).cels[0].rect.height
    };
    assert_eq!([0, 190, 300].map(height), [190, 195, 200]);
}

#[test]
fn in_vga_white_turns_the_visual_plane_off() {
    let [visual, priority, _] = planes(vga_picture(&[], &[0xf0, 255, 0xf2, 3, 0xf8, 0, 0, 0]));
    assert_eq!((visual[0], priority[0]), (255, 3));
}

#[test]
fn a_picture_without_a_palette_is_vga_if_its_games_views_are() {
    let blank = vec![0xf1, 0xf3, 0xfc, 0xff];
    let view = classic_view(VGA, 0, &[vec![art(1, 1, 0, &[0xc1])]], &[]);
    let in_game = clip_among(&[("pic.1", blank.clone()), ("view.0", view)]);
    assert_eq!(examine(&in_game, 0).0.cels[0].pixels[0], 255);
    assert_eq!(frame(blank).cels[0].pixels[0], EGA_WHITE);
}

#[test]
fn a_lone_picture_that_makes_sense_only_as_vga_is_vga() {
    let cel = embedded_cel(1, 0, 0, &art(1, 1, 0, &[0x81, 200]));
    assert_eq!(draw(&cel)[0][..2], [200, 255]);
}

#[test]
fn depth_is_the_priority_plane_and_the_band_of_each_row() {
    let usual = frame(vec![0xf2, 9, 0xf7, 0, 1, 0, 0, 0xff]).depth.unwrap();
    assert_eq!(usual.scenery[..3], [0, 9, 0]);
    assert_eq!([41, 42, 52, 53, 189].map(|row| usual.standing[row]), [0, 1, 1, 2, 14]);

    let even = frame(vga_picture(&[], &[0xfe, 3, 10, 0, 38, 0])).depth.unwrap();
    assert_eq!([9, 10, 12, 37, 38].map(|row| even.standing[row]), [0, 1, 2, 14, 14]);

    let listed = frame(sci11_picture(None, &[], &[0xff])).depth.unwrap();
    assert_eq!([9, 10, 25, 140].map(|row| listed.standing[row]), [0, 1, 2, 14]);
}

#[test]
fn an_sci11_bitmap_is_clear_in_white_whatever_its_key() {
    let bitmap = art(3, 1, 7, &[0x02, 0xc1]).coloured(&[1, 7]).displaced(9, 9);
    let commands = [0xf2, 3, 0xf7, 0, 0, 0, 0, 0xf9, 0x12, 0x34];
    let [visual, priority, _] =
        planes(sci11_picture(Some(&bitmap), &hunk_palette(0, &[]), &commands));
    assert_eq!((&visual[..3], priority[0]), (&[1, 7, 255][..], 3));
}

#[test]
fn sci32_cels_stack_by_priority_and_what_is_bare_is_not_shown() {
    let cels = [(art(2, 1, 9, &[9, 1]), [50, 0, 0]), (art(3, 1, 9, &[2; 3]), [-1000, 0, 0])];
    let frame = frame(sci32_picture([0, 0], &cels));
    let (cel, depth) = (&frame.cels[0], frame.depth.as_ref().unwrap());
    assert_eq!((&cel.pixels[..4], cel.transparent), (&[2, 1, 2, 255][..], Some(255)));
    assert_eq!((&depth.scenery[..3], depth.standing[77]), (&[-1000, 50, -1000][..], 77));
}

#[test]
fn sci32_positions_are_in_script_units_unless_a_cel_would_leave_the_screen() {
    let dot = |x, y| (art(1, 1, 0, &[1]), [0, x, y]);
    let coarse = frame(sci32_picture([640, 480], &[dot(10, 11)]));
    assert_eq!((pixel(&coarse.cels[0], 20, 26), coarse.depth.unwrap().standing[240]), (1, 100));
    let fine = frame(sci32_picture([640, 480], &[dot(10, 11), dot(0, 300)]));
    assert_eq!((pixel(&fine.cels[0], 10, 11), fine.depth.unwrap().standing[240]), (1, 240));
}

#[test]
fn a_scrolling_room_is_wider_than_its_screen() {
    let cels = [(art(640, 1, 0, &[1; 640]), [0, 320, 0]), (art(1, 1, 0, &[2]), [1, 400, 0])];
    let room = clip("pic.1", sci32_picture([1, 0], &cels));
    assert_eq!((room.info().canvas, room.info().screen), (Rect::new(0, 0, 1280, 480), Size::SVGA));
    assert_eq!(pixel(&examine(&room, 0).0.cels[0], 800, 0), 2);
}

#[test]
fn a_damaged_picture_keeps_what_was_drawn() {
    let endings: [(&[u8], _); 3] = [
        (&[], ErrorKind::CutShort),
        (&[0xf1, 0x12], ErrorKind::Damaged),
        (&[0xfe, 9], ErrorKind::Damaged),
    ];
    for (ending, kind) in endings {
        let picture = [&[0xf0, 4, 0xf8, 0, 0, 0], ending].concat();
        let (frame, _, faults) = examine(&clip("pic.1", picture), 0);
        assert_eq!((frame.cels[0].pixels[0], faults[0].kind()), (4, kind));
        assert!(faults[0].offset() >= Some(6));
    }
}

#[test]
fn drawing_stops_at_the_limit() {
    let stamps = [&[0xf1, 0xf9, 0x07, 0xf4, 0, 0, 0][..], &[0; 300_000], &[0xff]].concat();
    assert_eq!(clip("pic.1", stamps).faults()[0].kind(), ErrorKind::Limit);
}

#[test]
fn sci32_canvases_and_cels_cannot_pass_the_limit() {
    assert_eq!(refusal("pic.1", sci32_picture([4_000, 4_000], &[])).kind(), ErrorKind::Limit);
    let heap = vec![(art(600, 600, 0, &[]), [0; 3]); 255];
    assert_eq!(refusal("pic.1", sci32_picture([0, 0], &heap)).kind(), ErrorKind::Limit);
}
