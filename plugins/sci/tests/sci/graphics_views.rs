//! Views.

use retroplay_engine::{
    Asset, Cel, ClipKind, ErrorKind, MarkKind, Options, Point, Rate, Rect, Size, Source,
};
use retroplay_testkit::frames;

use crate::{
    graphics::{clip, clip_among, examine, open, refusal, registry},
    graphics_samples::{TableLoop::*, *},
};

fn cels(view: Vec<u8>) -> Vec<Cel> {
    frames(&clip("view.1", view)).into_iter().flat_map(|frame| frame.cels).collect()
}

fn one_cel(flags: u8, cel: Art) -> Vec<u8> {
    classic_view(flags, 0, &[vec![cel]], &[])
}

fn dot() -> Art {
    art(1, 1, 0, &[0x11])
}

#[test]
fn ega_runs_cross_rows_and_the_last_is_cut() {
    let cel = &cels(one_cel(EGA, art(2, 2, 7, &[0x31, 0x05, 0xf2])))[0];
    assert_eq!((&cel.pixels[..], cel.transparent), (&[1, 1, 1, 2][..], Some(7)));
}

#[test]
fn vga_runs_are_literal_repeated_or_clear() {
    let one_stream = one_cel(VGA, art(6, 1, 9, &[0x02, 1, 2, 0x82, 3, 0xc2]));
    let cel = art(6, 1, 9, &[0x02, 0x82, 0xc2]).coloured(&[1, 2, 3]);
    for view in [one_stream, table_view(SCI11, &[Own(vec![cel])], &[])] {
        assert_eq!(cels(view)[0].pixels, [1, 2, 3, 3, 9, 9]);
    }
}

#[test]
fn a_literal_count_has_seven_bits() {
    let pixels: Vec<u8> = (0..100).collect();
    assert_eq!(
        cels(one_cel(VGA, art(100, 1, 255, &[&[100], &pixels[..]].concat())))[0].pixels,
        pixels
    );
}

#[test]
fn raw_cels_are_not_expanded() {
    let cel = art(2, 1, 9, &[0x82, 3]);
    for view in [one_cel(VGA_RAW, cel.clone()), table_view(SCI11, &[Own(vec![cel])], &[])] {
        assert_eq!(cels(view)[0].pixels, [0x82, 3]);
    }
}

#[test]
fn a_cel_hangs_from_the_feet_and_dy_has_no_sign() {
    let cel = art(4, 3, 0, &[0xc1]).displaced(-3, 170);
    assert_eq!(cels(one_cel(EGA, cel))[0].rect, Rect::new(-5, 168, 4, 3));
}

#[test]
fn only_sci11_adds_255_to_a_negative_dy() {
    let loops = [Own(vec![art(1, 1, 0, &[0xc1]).coloured(&[]).displaced(0, -100)])];
    let top = |coding| cels(table_view(coding, &loops, &[]))[0].rect.y;
    assert_eq!([top(SCI11), top(SCI32)], [155, -100]);
}

#[test]
fn mirroring_reverses_rows_and_negates_dx() {
    let cel = art(2, 2, 0, &[0x11, 0x12, 0x13, 0x14]).displaced(3, 0);
    let cels = cels(classic_view(EGA, 0b10, &[vec![cel.clone()], vec![cel]], &[]));
    assert_eq!((cels[0].rect.x, cels[1].rect.x), (2, -4));
    assert_eq!(cels[1].pixels, [2, 1, 4, 3]);
}

#[test]
fn sixteen_ega_loops_are_no_table_view_and_later_ones_are_never_mirrored() {
    for count in [16, 17] {
        let loops = vec![vec![art(2, 1, 0, &[0x11, 0x12])]; count];
        let last = cels(classic_view(EGA, 0xffff, &loops, &[])).pop().unwrap();
        assert_eq!(last.pixels, if count == 16 { [2, 1] } else { [1, 2] });
    }
}

#[test]
fn sci11_flips_every_borrower_once_and_sci32_only_on_request() {
    let loops = [
        Own(vec![art(2, 1, 0, &[0x02]).coloured(&[1, 2]).displaced(3, 0)]),
        Borrowed { from: 0, flip: false },
        Borrowed { from: 1, flip: true },
    ];
    let seen = |coding| {
        let cels = cels(table_view(coding, &loops, &[]));
        cels.iter().map(|cel| (cel.rect.x, cel.pixels[0])).collect::<Vec<_>>()
    };
    assert_eq!(seen(SCI11), [(2, 1), (-4, 2), (-4, 2)]);
    assert_eq!(seen(SCI32), [(2, 1), (2, 1), (-3, 2)]);
}

#[test]
fn a_view_of_raw_cels_follows_its_game() {
    let raw = table_view(0, &[Own(vec![art(1, 1, 0, &[1]).displaced(0, -100)])], &[]);
    let coded = table_view(SCI32, &[Own(vec![art(1, 1, 0, &[0xc1]).coloured(&[])])], &[]);
    assert_eq!(clip("view.1", raw.clone()).info().canvas.y, 155);
    assert_eq!(clip_among(&[("view.1", raw), ("view.2", coded)]).info().canvas.y, -100);
}

#[test]
fn an_sci32_view_names_its_screen_by_size_or_by_code() {
    let mut view = table_view(SCI32, &[Own(vec![art(1, 1, 0, &[1])])], &[]);
    view[5] = 2;
    assert_eq!(clip("view.1", view.clone()).info().screen, Size::new(640, 400));
    view[14..18].copy_from_slice(&words(&[640, 480]));
    assert_eq!(clip("view.1", view).info().screen, Size::SVGA);
}

#[test]
fn loops_play_in_turn_on_one_canvas_and_open_alone() {
    let loops = [vec![dot(), dot().displaced(4, 0)], vec![], vec![dot().displaced(0, 2)]];
    let view = clip("view.1", classic_view(EGA, 0, &loops, &[]));
    let info = view.info();
    assert_eq!((info.kind, info.frames, info.stands), (ClipKind::Animation, 3, true));
    assert_eq!((info.canvas, info.rate), (Rect::new(0, 0, 5, 3), Rate::new(10, 1)));

    let marks = view.timeline().marks;
    let marks: Vec<_> = marks.iter().map(|mark| (mark.frame, mark.kind, &*mark.detail)).collect();
    assert_eq!(marks, [(0, MarkKind::Cue, "loop 0"), (2, MarkKind::Cue, "loop 2")]);
    assert_eq!(view.parts(), ["0", "1", "2"]);
    assert_eq!(view.part(2).unwrap().info().canvas, Rect::new(0, 2, 1, 1));
    assert_eq!(view.part(1).err().unwrap().cause(), "loop 1 has no cel");
}

#[test]
fn a_view_without_cels_is_only_described() {
    let opened = open("view.1", classic_view(EGA, 0, &[vec![]], &[])).unwrap();
    assert!(matches!(opened.asset, Asset::Data(data) if data.unplayable.is_some()));
}

#[test]
fn the_user_can_set_the_rate() {
    let mut options = Options::default();
    options.frame_rate = Some(Rate::new(4, 1));
    let opened = registry().open(&Source::new("view.1", one_cel(EGA, dot())), &options).unwrap();
    assert!(matches!(opened.asset, Asset::Clip(view) if view.info().rate == Rate::new(4, 1)));
}

#[test]
fn its_own_palette_lies_over_the_games_and_the_rest_is_undefined() {
    let own = flat_palette(&[(0, [7; 3]), (2, [22; 3]), (255, [7; 3])]);
    let view = classic_view(VGA, 0, &[vec![art(1, 1, 0, &[0xc1])]], &own);
    let base = hunk_palette(1, &[[1, 1, 1, 1], [1, 2, 2, 2], [0, 3, 3, 3]]);
    let palette = &frames(&clip_among(&[("view.1", view), ("palette.999", base)]))[0].palette;
    let entries: Vec<_> = palette.entries().collect();
    assert_eq!(entries, [(0, [0; 3]), (1, [1; 3]), (2, [22; 3]), (255, [255; 3])]);
}

#[test]
fn the_annotation_points_into_the_patch_file() {
    let file = patch(0, &one_cel(EGA, art(2, 1, 0, &[0x11, 0x12])));
    let (_, inspection, _) = examine(&clip("1.v56", file.clone()), 0);
    let (cel, end) = (&inspection.annotations[0], file.len() as u64);
    assert_eq!((cel.bytes.clone(), cel.origin), (Some(end - 2..end), Some(Point::new(0, 0))));
}

#[test]
fn a_cut_cel_is_padded_with_its_key_and_reported() {
    for view in [one_cel(EGA, art(3, 1, 9, &[0x21])), one_cel(VGA_RAW, art(3, 1, 9, &[1, 1]))] {
        let (frame, _, faults) = examine(&clip("view.1", view), 0);
        assert_eq!(frame.cels[0].pixels, [1, 1, 9]);
        assert!(faults[0].cause().starts_with("loop 0, cel 0: "));
        assert_eq!(faults[0].kind(), ErrorKind::CutShort);
    }
}

#[test]
fn a_loop_that_borrows_in_a_circle_or_from_nowhere_fails_alone() {
    for from in [1, 2] {
        let loops = [Own(vec![art(1, 1, 0, &[1])]), Borrowed { from, flip: true }];
        let view = clip("view.1", table_view(SCI11, &loops, &[]));
        assert_eq!(frames(&view).len(), 1);
        assert!(view.faults()[0].cause().starts_with("loop 1: it borrows"));
    }
}

#[test]
fn a_cel_too_large_for_the_limit_or_for_its_resource_fails_alone() {
    for (side, kind) in [(20_000, ErrorKind::Limit), (1000, ErrorKind::CutShort)] {
        let view = classic_view(EGA, 0, &[vec![dot(), art(side, side, 0, &[])]], &[]);
        let view = clip("view.1", view);
        assert_eq!(view.info().canvas.size(), Size::new(1, 1));
        assert_eq!(examine(&view, 1).2[0].kind(), kind);
    }
}

#[test]
fn a_long_stretch_of_empty_runs_is_damage() {
    let view = one_cel(EGA, art(1, 1, 0, &[&[0; 300][..], &[0x11]].concat()));
    assert_eq!(examine(&clip("view.1", view), 0).2[0].kind(), ErrorKind::Damaged);
}

#[test]
fn loops_that_share_their_cels_cannot_pass_the_limits() {
    let shared = |count: u16, side: u16| {
        let (the_loop, the_cel) = (8 + 2 * 100, 8 + 2 * 100 + 4 + 2 * count);
        let tables = [vec![100, 0, 0, 0], vec![the_loop; 100], vec![count, 0]].concat();
        words(&[tables, vec![the_cel; count.into()], vec![side, side], vec![0; 9000]].concat())
    };
    assert!(refusal("view.1", shared(6000, 1)).cause().contains("member count limit"));
    assert!(refusal("view.1", shared(3, 1000)).cause().contains("unpacked size limit"));
}
