use retroplay_engine::{ClipKind, ErrorKind, Rect, Reel, Size};
use retroplay_testkit::frames;

use crate::{samples::*, support::*};

/// A chunk's rows, with a hex digit for each pixel and a space between cells.
fn draw(kind: u8, columns: usize, height: usize, payload: &[u8]) -> Vec<String> {
    let bytes = picture(None, &[chunk(kind, [0, 0, columns * 8, height], payload)]);
    let cell = |pixels: &[u8]| pixels.iter().map(|index| format!("{index:X}")).collect::<String>();
    let row = |pixels: &[u8]| pixels.chunks(8).map(cell).collect::<Vec<_>>().join(" ");
    frames(&clip(bytes))[0].cels[0].pixels.chunks(columns * 8).map(row).collect()
}

/// The rows of a chunk of solid cells, with a hex digit for each cell.
fn colours(columns: usize, height: usize, script: &str) -> Vec<String> {
    let rows = draw(0xA4, columns, height, &payload(script));
    rows.iter().map(|row| row.chars().step_by(9).collect()).collect()
}

/// The script for solid cells of these colours.
fn solids(colours: &str) -> String {
    colours.chars().map(|colour| format!(" 01 n0 n{colour} ")).collect()
}

fn one_cell(x: usize, y: usize) -> Vec<u8> {
    chunk(0xA4, [x, y, 8, 1], &payload(&solids("5")))
}

#[test]
fn bits_nibbles_and_bytes_share_one_position() {
    let expected = [
        "000008CE 99999999 000008CE 99999999",
        "000008CE 222208CC 222208CC 222208CC",
        "000008CE 000008CE 000008CE 99999999",
    ];
    assert_eq!(draw(0xA4, 4, 3, &EXAMPLE), expected);
}

#[test]
fn copies_from_the_left_reach_1_2_4_or_8_cells_and_repeat() {
    let after =
        |columns, script: &str| colours(columns, 1, &(solids("12345678") + script)).remove(0);
    let singles = ["00 n0", "00 n1", "00 n2", "00 n3"].map(|script| after(9, script));
    assert_eq!(singles, ["123456788", "123456787", "123456785", "123456781"]);
    assert_eq!(after(14, "00 n5 n3 01 n0 nF"), "1234567878787F");
    assert_eq!(after(14, "00 nC"), "12345678567856");
    assert_eq!(after(28, "1110 n0 xC1 01 n0 nF"), "123456781234567812345678123F");
}

#[test]
fn keep_shows_the_row_two_up_and_above_the_row_before() {
    let script = solids("111222") + "10 01 nF 10  00 n9 n0 00 nE";
    assert_eq!(colours(3, 4, &script), ["111", "222", "121", "221"]);
    let long = "01 n0 n1 00 nA  01 n0 n2 00 nA  1110 nF x80  1110 nF x00";
    assert_eq!(colours(18, 4, long), ["1", "2", "1", "1"].map(|colour| colour.repeat(18)));
}

#[test]
fn a_patch_replaces_the_planes_of_its_mask() {
    let script = solids("F000") + "01 n9 x0F x33 1110 n2 x55";
    assert_eq!(draw(0xA4, 2, 3, &payload(&script))[2], "66EE77FF 46CE57DF");
}

#[test]
fn the_cache_starts_empty_and_wraps_after_256_literals() {
    let literals: String =
        (0..=256).map(|n| format!("110 x{:X} x0 x0 x{} ", n % 256, n / 256)).collect();
    let rows = draw(0xA4, 1, 260, &payload(&format!("1111 x07 {literals} 1111 x00 1111 x03")));
    assert_eq!([&rows[0], &rows[258], &rows[259]], ["00000000", "00000008", "00000011"]);
}

#[test]
fn a_run_past_an_even_row_spills_into_the_odd_buffer() {
    let rows = colours(80, 2, "01 n0 n3 1110 n0 x3F  00 nF");
    assert_eq!(rows[1], "33".to_owned() + &"0".repeat(78));
}

#[test]
fn a_copy_from_before_an_odd_row_reads_the_end_of_the_even_buffer() {
    assert_eq!(colours(80, 2, "01 n0 n3 00 nA  00 nA")[1], "3".repeat(80));
}

#[test]
fn beyond_both_buffers_writes_are_dropped_and_reads_give_zero() {
    let spill_over_the_end = "00 nD  01 n0 n3 1110 n0 x3F";
    let rows = colours(80, 4, &format!("{spill_over_the_end}  10 1110 nF x3F  00 nF"));
    assert_eq!(rows[0], "0".repeat(80));
    assert_eq!(rows[3], "00".to_owned() + &"3".repeat(78));
}

#[test]
fn a_control_word_is_missed_only_when_a_bit_of_it_is_needed() {
    let eight_keeps = [0xAA, 0xAA];
    assert_eq!(draw(0xA4, 1, 8, &eight_keeps).len(), 8);

    let mut reel = Reel::new(clip(picture(None, &[chunk(0xA4, [0, 0, 8, 9], &eight_keeps)])), 0);
    assert_eq!(reel.seek(0).cels[0].rect, Rect::new(0, 0, 8, 8));
    let fault = "chunk 0: the payload ends after 8 of 9 rows (offset 0x24)";
    assert_eq!(reel.take_faults()[0].to_string(), fault);
}

#[test]
fn three_planes_take_their_selectors_from_the_control_bits() {
    let script = "110 x0F x33 x55 01 000 111 1110 100 xF0  01 111 01 001 xFF 00 n0";
    let expected = ["04261537 77777777 77773333", "04261537 11111111 11111111"];
    assert_eq!(draw(0xA5, 3, 2, &payload(script)), expected);
}

#[test]
fn stored_rows_are_one_plane_after_another() {
    let planes = [0x55, 0xFF, 0x33, 0x00, 0x0F, 0x00, 0x00, 0xFF];
    assert_eq!(draw(0xA0, 2, 1, &planes), ["01234567 99999999"]);
    assert_eq!(draw(0xA1, 2, 1, &planes[..6]), ["01234567 11111111"]);
}

#[test]
fn colours_are_green_red_blue_and_15_is_243() {
    let own = &frames(&clip(picture(Some([0x8F71; 16]), &[one_cell(0, 0)])))[0].palette;
    assert_eq!((own.get(15), own.get(16)), (Some([113, 243, 16]), None));
    let fallback = &frames(&clip(picture(None, &[one_cell(0, 0)])))[0].palette;
    assert_eq!(fallback.get(3), Some([243, 211, 162]));
}

#[test]
fn each_frame_adds_a_chunk_at_its_own_position() {
    let picture = clip(picture(None, &[one_cell(16, 300), one_cell(8, 2)]));
    let frames = frames(&picture);
    let rects: Vec<Rect> = frames[1].cels.iter().map(|cel| cel.rect).collect();
    assert_eq!(rects, [Rect::new(16, 300, 8, 1), Rect::new(8, 2, 8, 1)]);
    assert_eq!((frames[0].cels.len(), frames[0].carried, frames[1].carried), (1, 0, 1));
    let info = picture.info();
    assert_eq!((info.kind, info.square_pixels, info.centred), (ClipKind::Picture, true, false));
    assert_eq!((info.canvas, info.screen), (Rect::new(0, 0, 24, 301), Size::new(640, 400)));
}

#[test]
fn the_screen_grows_to_hold_every_chunk() {
    assert_eq!(clip(picture(None, &[one_cell(648, 450)])).info().screen, Size::new(656, 451));
}

#[test]
fn a_bad_chunk_fails_alone() {
    let bad = [(0xB4, 8, 1), (0xA4, 648, 1), (0xA4, 0, 1), (0xA4, 8, 0)];
    for (kind, width, height) in bad {
        let chunks = [chunk(kind, [0, 0, width, height], &[0; 99]), one_cell(0, 0)];
        let mut reel = Reel::new(clip(picture(None, &chunks)), 0);
        assert_eq!(reel.seek(1).cels[1].pixels, [5; 8]);
        let faults = reel.take_faults();
        assert!(faults.len() == 1 && faults[0].cause().starts_with("chunk 0: "), "{faults:?}");
    }
}

#[test]
fn a_wrong_checksum_is_reported_and_the_chunk_is_drawn() {
    let mut chunk = one_cell(0, 0);
    chunk[1] ^= 1;
    let picture = clip(picture(None, &[chunk]));
    assert_eq!(picture.faults()[0].offset(), Some(25));
    assert_eq!(frames(&picture)[0].cels[0].pixels, [5; 8]);
}

#[test]
fn no_bytes_serve_two_chunks() {
    let mut bytes = picture(None, &[one_cell(0, 0), one_cell(0, 0), one_cell(0, 0)]);
    bytes.copy_within(16..20, 24);
    let mut reel = Reel::new(clip(bytes), 0);
    assert!(reel.seek(2).cels[2].pixels.is_empty());
    assert_eq!(reel.take_faults()[0].kind(), ErrorKind::Damaged);
}

#[test]
fn a_picture_cut_before_its_chunks_says_so() {
    for size in [4, 20, 50] {
        let bytes = picture(Some([0; 16]), &[one_cell(0, 0)])[..size].to_vec();
        assert_eq!(refusal(&loose(bytes)).kind(), ErrorKind::CutShort);
    }
}

#[test]
fn chunks_that_together_pass_the_picture_size_limit_are_refused() {
    let chunks = vec![chunk(0xA4, [0, 0, 640, 511], &[]); 206];
    assert_eq!(refusal(&loose(picture(None, &chunks))).kind(), ErrorKind::Limit);
}

#[test]
fn the_debugger_is_shown_each_chunk_and_the_operations_of_the_latest() {
    let picture = clip(picture(None, &[one_cell(8, 9), chunk(0xA4, [0, 0, 32, 3], &EXAMPLE)]));
    assert_eq!(picture.timeline().frame_bytes, [13, 24]);
    let mut reel = Reel::new(picture, 0);
    reel.seek(1);
    let inspection = reel.inspect();
    let shown: Vec<_> =
        inspection.annotations.iter().map(|a| (&*a.label, a.bytes.clone())).collect();
    assert_eq!(shown, [("earlier chunk", Some(28..41)), ("chunk", Some(41..65))]);
    let operations: Vec<u8> = inspection.planes[0].pixels.iter().copied().step_by(8).collect();
    assert_eq!(operations, [6, 3, 2, 2, 1, 5, 2, 2, 0, 7, 0, 0]);
}
