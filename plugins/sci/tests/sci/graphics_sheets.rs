//! Palettes, fonts, cursors, text and messages.

use retroplay_engine::{Asset, Error, ErrorKind, Point, Rect};

use crate::{
    graphics::{clip, examine, open, refusal},
    graphics_samples::*,
};

fn text(name: &str, bytes: &[u8]) -> (String, Vec<Error>) {
    let Asset::Data(data) = open(name, bytes.to_vec()).unwrap().asset else { panic!("no data") };
    (data.text.unwrap(), data.faults)
}

#[test]
fn a_palette_sheet_defines_only_the_entries_in_use() {
    let hunk = hunk_palette(16, &[[0, 9, 9, 9], [3, 1, 2, 3]]);
    for palette in [flat_palette(&[(17, [1, 2, 3])]), hunk] {
        let (frame, ..) = examine(&clip("palette.1", palette), 0);
        assert_eq!(frame.palette.entries().collect::<Vec<_>>(), [(17, [1, 2, 3])]);
        assert_eq!(frame.cels[0].row(12)[11..13], [16, 17]);
    }
}

#[test]
fn a_palette_under_37_bytes_has_no_colour() {
    let (frame, _, faults) = examine(&clip("palette.1", vec![1; 36]), 0);
    assert_eq!((frame.palette.entries().count(), faults), (0, vec![]));
}

#[test]
fn a_glyph_has_its_leftmost_pixel_in_the_top_bit() {
    let font = font(&[&[0, 0], &[9, 2, 0xc0, 0x80, 0x01, 0x00]]);
    let (frame, inspection, _) = examine(&clip("font.1", font), 0);
    assert_eq!(inspection.annotations[1].rect, Rect::new(13, 2, 9, 2));
    assert_eq!(frame.cels[0].row(2)[13..22], [1, 1, 0, 0, 0, 0, 0, 0, 1]);
    assert_eq!(frame.cels[0].row(3)[13..22], [0, 0, 0, 0, 0, 0, 0, 1, 0]);
}

#[test]
fn a_cut_glyph_is_left_out_and_reported() {
    let (_, inspection, faults) = examine(&clip("font.1", font(&[&[1, 1, 0], &[8, 8, 0]])), 0);
    assert_eq!(inspection.annotations.len(), 1);
    assert!(faults[0].cause().starts_with("glyph 1: "));
}

#[test]
fn a_font_sheet_cannot_pass_the_limit() {
    let tall: &[u8] = &[0, 255];
    assert_eq!(refusal("font.1", font(&[tall; 2000])).kind(), ErrorKind::Limit);
}

#[test]
fn a_cursors_planes_give_black_white_clear_and_grey() {
    let (frame, ..) = examine(&clip("cursor.1", cursor([0, 0])), 0);
    let cel = &frame.cels[0];
    let shown = |x: usize| Some(cel.pixels[x]).filter(|&index| Some(index) != cel.transparent);
    let colours = [0, 4, 8, 12].map(|x| shown(x).and_then(|index| frame.palette.get(index)));
    assert_eq!(colours, [Some([0; 3]), Some([255; 3]), None, Some([170; 3])]);
}

#[test]
fn the_hot_spot_is_a_position_or_a_flag() {
    let origin = |stored| examine(&clip("cursor.1", cursor(stored)), 0).1.annotations[0].origin;
    assert_eq!(
        [origin([3, 4]), origin([0, 0x100])],
        [Some(Point::new(3, 4)), Some(Point::new(8, 8))]
    );
}

#[test]
fn strings_are_numbered_lines_of_code_page_437_that_cannot_steer_a_terminal() {
    let listing = "0\tGr\u{fc}\u{df}e\u{a0}\n1\t\n2\ta\\nb\\u{1b}\n";
    assert_eq!(text("text.1", b"Gr\x81\xe1e\xff\0\0a\nb\x1b\0"), (listing.into(), vec![]));
}

#[test]
fn a_string_without_an_end_is_shown_and_reported() {
    let (listing, faults) = text("text.1", b"a\0bc");
    assert_eq!((&*listing, faults[0].offset()), ("0\ta\n1\tbc\n", Some(2)));
}

#[test]
fn each_version_of_message_has_its_own_fields() {
    let listing = |version| text("message.1", &message(version, b"Hi")).0;
    let turn = "noun 1 verb 2 condition 3 sequence 4 talker 5";
    assert_eq!(listing(2), "noun 1 verb 2\tHi\n");
    assert_eq!(listing(3), format!("{turn}\tHi\n"));
    assert_eq!(listing(4), format!("{turn} -> noun 6 verb 7 condition 8\tHi\n"));
    assert_eq!(listing(5), listing(4));
    assert_eq!(refusal("message.1", message(6, b"Hi")).kind(), ErrorKind::Unsupported);
}

#[test]
fn messages_that_share_a_string_cannot_pass_the_limit() {
    let records = words(&[0, 6 + 4 * 500]).repeat(500);
    let resource = [words(&[2101, 0, 500]), records, vec![b'a'; 100_000], vec![0]].concat();
    assert_eq!(refusal("message.1", resource).kind(), ErrorKind::Limit);
}
