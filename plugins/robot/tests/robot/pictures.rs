use retroplay_engine::{
    ByteOrder, Fact, MarkKind, Palette, Point, Rect, Reel, Size, Source, conformance,
};
use retroplay_testkit::frames;

use crate::{
    open, registry,
    samples::{self, Cel, Chunk, Frame, Primer, Robot},
};

/// A silent Robot with these cels in each frame.
pub(crate) fn robot<const N: usize>(frames: [Vec<Cel>; N]) -> Robot {
    Robot { frames: frames.map(|cels| Frame { cels, audio: None }).into(), ..Robot::default() }
}

fn pixels(cel: Cel) -> Vec<u8> {
    frames(&open(robot([vec![cel]]).bytes()))[0].cels[0].pixels.clone()
}

#[test]
fn every_sample_conforms() {
    for sample in samples::all() {
        conformance::check(&registry(), &sample).unwrap();
    }
}

#[test]
fn a_sol_sound_is_not_claimed_and_a_swapped_first_word_is() {
    let claims = |head: &'static [u8]| registry().identify(&Source::new("1", head)).unwrap();
    assert_eq!(claims(b"\x8d\x0bSOL\0\x22\x56\x05"), None);
    assert_eq!(claims(b"\0\x16SOL\0\0\x05").unwrap().id, "robot");
}

#[test]
fn both_versions_in_both_byte_orders_give_the_same_frames() {
    let pc = robot([vec![Cel::plain(-300, 2, 3, 300)], vec![]]);
    let wanted = frames(&open(pc.bytes()));
    assert_eq!(wanted[0].cels[0].rect, Rect::new(-300, 2, 3, 300));
    for (version, order) in [(5, ByteOrder::Big), (6, ByteOrder::Little), (6, ByteOrder::Big)] {
        assert_eq!(frames(&open(Robot { version, order, ..pc.clone() }.bytes())), wanted);
    }
}

#[test]
fn chunks_of_both_kinds_join_in_mid_row() {
    let chunks = vec![Chunk::run(7, 4), Chunk::raw(&[8, 9])];
    assert_eq!(pixels(Cel { chunks, ..Cel::plain(0, 0, 3, 2) }), [7, 7, 7, 7, 8, 9]);
}

#[test]
fn dropped_rows_are_restored_by_the_games_rounding() {
    let rows = |height, percent, stored: u8| {
        let chunks = vec![Chunk::raw(&(0..stored).collect::<Vec<u8>>())];
        pixels(Cel { percent, chunks, ..Cel::plain(0, 0, 1, height) })
    };
    assert_eq!(rows(10, 80, 8), [0, 1, 2, 3, 3, 4, 5, 6, 7, 7]);
    assert_eq!(rows(7, 50, 3), [0, 0, 1, 1, 2, 2, 2]);
    assert_eq!(rows(5, 90, 4), [0, 1, 2, 3, 3]);
    assert_eq!(rows(3, 200, 6), [1, 3, 5]);
}

#[test]
fn index_255_is_transparent_and_the_palette_defines_only_its_own_entries() {
    let mut file = robot([vec![Cel::plain(0, 0, 1, 1)]]);
    let frame = &frames(&open(file.bytes()))[0];
    assert_eq!(frame.cels[0].transparent, Some(255));
    assert_eq!(frame.palette.entries().collect::<Vec<_>>(), [(1, [255, 0, 0]), (2, [0, 255, 0])]);
    file.has_palette = false;
    assert_eq!(frames(&open(file.bytes()))[0].palette, Palette::EMPTY);
}

#[test]
fn each_frame_replaces_all_cels_and_the_canvas_holds_those_of_every_frame() {
    let first = vec![Cel::plain(-5, 10, 2, 2), Cel::plain(0, 0, 1, 1)];
    let clip = open(robot([first, vec![], vec![Cel::plain(700, 20, 3, 4)]]).bytes());
    assert_eq!(frames(&clip).iter().map(|frame| frame.cels.len()).collect::<Vec<_>>(), [2, 0, 1]);
    let info = clip.info();
    assert_eq!(info.canvas, Rect::new(-5, 0, 708, 24));
    assert!(info.centred && !info.sequential);
}

#[test]
fn the_screen_is_the_headers_or_else_640_by_480() {
    let info = |resolution| open(Robot { resolution, ..Robot::default() }.bytes()).info();
    assert_eq!(info((320, 200)).screen, Size::VGA);
    assert_eq!(info((320, 0)).screen, Size::SVGA);
    assert_eq!(info((0, 0)).canvas, Size::SVGA.into(), "with no cel, the canvas is the screen");
}

#[test]
fn tables_that_end_on_a_sector_have_no_padding() {
    // 60 + 43 of palette + 14 + 391 of primer + 4 + 1536 = 2048.
    let primer = Some(Primer::Stored(vec![0; 391], Vec::new()));
    let bytes = Robot { primer, ..robot([vec![Cel::plain(3, 4, 1, 1)]]) }.bytes();
    assert_eq!(bytes[2046..2050], [0, 0, 1, 0]);
    assert_eq!(frames(&open(bytes))[0].cels[0].rect, Rect::new(3, 4, 1, 1));
}

#[test]
fn the_size_field_of_a_last_cel_may_wrap() {
    let clip = open(Robot { version: 6, ..robot([vec![Cel::plain(0, 0, 300, 300)]]) }.bytes());
    assert_eq!(frames(&clip)[0].cels[0].pixels, [1; 90_000]);
}

#[test]
fn pixel_buffers_are_used_again_after_an_empty_frame() {
    let cels = vec![Cel::plain(0, 0, 9, 9), Cel::plain(0, 0, 2, 2)];
    let mut reel = Reel::new(open(robot([cels.clone(), vec![], cels]).bytes()), 0);
    let mut buffers =
        |index| reel.seek(index).cels.iter().map(|cel| cel.pixels.as_ptr()).collect::<Vec<_>>();
    let (first, _, decoys) = (buffers(0), buffers(1), [vec![0_u8; 81], vec![0; 4]]);
    assert_eq!(buffers(2), first);
    drop(decoys);
}

#[test]
fn cues_are_in_the_facts_and_those_that_are_reached_on_the_timeline() {
    let cues = vec![(1, 77), (-1, 5), (9, 78)];
    let clip = open(Robot { cues, ..robot([vec![Cel::plain(0, 0, 2, 2)], vec![]]) }.bytes());
    let lines = Fact::Lines(vec!["frame 1: 77".into(), "frame 9: 78".into()]);
    assert_eq!(clip.facts().get("cues"), Some(&lines));
    let timeline = clip.timeline();
    assert_eq!(timeline.frame_bytes, [2 + 22 + 10 + 4 + 8, 2 + 8]);
    let marks: Vec<_> = timeline.marks.iter().map(|mark| (mark.frame, mark.kind)).collect();
    assert_eq!(marks, [(0, MarkKind::Palette), (1, MarkKind::Cue)]);
}

#[test]
fn each_cel_is_annotated_with_its_bytes_origin_rows_and_chunks() {
    let chunks = vec![Chunk::run(7, 3), Chunk::raw(&[8])];
    let cels = vec![Cel::plain(0, 0, 1, 1), Cel { percent: 50, chunks, ..Cel::plain(5, 6, 2, 4) }];
    let mut reel = Reel::new(open(robot([cels]).bytes()), 0);
    reel.seek(0);
    let [whole, squashed] = &reel.inspect().annotations[..] else { panic!("not two cels") };
    assert_eq!([&whole.label, &squashed.label], ["cel", "squashed cel"]);
    assert_eq!([whole.bytes.clone(), squashed.bytes.clone()], [Some(2050..2083), Some(2083..2130)]);
    assert_eq!((squashed.rect, squashed.origin), (Rect::new(5, 6, 2, 4), Some(Point::new(5, 9))));
    let fact = |name| squashed.facts.get(name).unwrap().to_string();
    assert_eq!([fact("rows_stored"), fact("percent_stored")], ["2", "50"]);
    assert_eq!(fact("chunks"), "LZS, 3 pixels in 4 bytes; raw, 1 pixels");
}
