use std::collections::HashSet;

use retroplay_engine::{ClipKind, ErrorKind, Frame, Rect, Reel, Size, Source};
use retroplay_testkit::{frames, open_clip};

use crate::{samples::*, *};

fn picture(file: Vec<u8>) -> Frame {
    frames(&open_clip(&registry(), &nameless(file))).remove(0)
}

fn rgb(frame: &Frame) -> Vec<u8> {
    frame.to_rgb(frame.bounds())
}

#[test]
fn an_indexed_picture_keeps_its_indices_and_palette() {
    let palette = png_chunk(b"PLTE", &[9, 9, 9, 1, 2, 3, 9, 9, 9, 4, 5, 6]);
    let frame = picture(png(3, 2, 2, INDEXED, &palette, &[0b1110_0100, 0b0001_1000]));
    assert_eq!(frame.cels[0].rect, Rect::new(0, 0, 3, 2));
    assert_eq!(frame.cels[0].pixels, [3, 2, 1, 0, 1, 2]);
    assert_eq!(frame.cels[0].transparent, None);
    assert_eq!((frame.palette.get(3), frame.palette.get(4)), (Some([4, 5, 6]), None));
}

#[test]
fn several_transparent_entries_become_the_first() {
    let extra = [png_chunk(b"PLTE", &noise(15)), png_chunk(b"tRNS", &[255, 0, 128, 127])].concat();
    let cel = &picture(png(5, 1, 8, INDEXED, &extra, &[0, 1, 2, 3, 4])).cels[0];
    assert_eq!((&cel.pixels[..], cel.transparent), (&[0, 1, 2, 1, 4][..], Some(1)));
}

#[test]
fn an_index_past_the_palette_is_a_fault() {
    let file = png(2, 1, 8, INDEXED, &png_chunk(b"PLTE", &noise(6)), &[1, 2]);
    assert!(fault(&nameless(file)).cause().contains("index 2"));
}

#[test]
fn true_colour_is_exact_up_to_256_colours() {
    let colours = noise(256 * 3);
    assert_eq!(rgb(&picture(png(16, 16, 8, RGB, &[], &colours))), colours);
}

#[test]
fn alpha_and_colour_keys_are_transparency() {
    let alpha = png(3, 1, 8, RGBA, &[], &[7, 7, 7, 127, 7, 7, 7, 128, 1, 2, 3, 0]);
    let key = png_chunk(b"tRNS", &[7, 8]);
    let keyed = png(3, 1, 16, GREY, &key, &[7, 8, 7, 9, 7, 8]);
    for frame in [alpha, keyed].map(picture) {
        let cel = &frame.cels[0];
        let drawn = Vec::from_iter(cel.pixels.iter().map(|&index| Some(index) != cel.transparent));
        assert_eq!(drawn, [false, true, false]);
        assert_eq!(rgb(&frame)[3..6], [7, 7, 7]);
    }
}

#[test]
fn transparency_keeps_an_entry_to_itself_among_256_colours() {
    let pixels = noise(256 * 3).chunks(3).flat_map(|rgb| [rgb, &[255]].concat()).collect();
    let cel = &picture(png(257, 1, 8, RGBA, &[], &[pixels, vec![0; 4]].concat())).cels[0];
    assert_eq!(cel.pixels.iter().position(|&index| Some(index) == cel.transparent), Some(256));
}

#[test]
fn many_colours_are_quantised_closely_and_alike_each_time() {
    let colours: Vec<u8> =
        (0..64).flat_map(|y| (0..64).flat_map(move |x| [x * 4, y * 4, 90])).collect();
    let file = png(64, 64, 8, RGB, &[], &colours);
    let frame = picture(file.clone());
    let error: u32 = rgb(&frame).iter().zip(&colours).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    // An even grid of 16 by 16 colours would be out by 4 in two channels of three.
    assert!(error < 4 * colours.len() as u32, "{error}");
    assert!(HashSet::<&u8>::from_iter(&frame.cels[0].pixels).len() > 250);
    assert_eq!(frame, picture(file));
}

#[test]
fn a_picture_of_very_many_colours_is_quantised_closely_too() {
    let cube = (0..82).flat_map(|red| (0..82).map(move |green| [red, green]));
    let colours =
        cube.flat_map(|[red, green]| (0..82).map(move |blue| [red + 170, green + 90, blue + 120]));
    let colours = Vec::from_iter(colours.flatten());
    let shown = rgb(&picture(png(82 * 82, 82, 8, RGB, &[], &colours)));
    let error: u32 = shown.iter().zip(&colours).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    // An even grid of 6 levels a channel would be out by 3.4.
    assert!(error < 5 * colours.len() as u32, "{error}");
}

#[test]
fn every_kind_that_editors_save_equals_ffmpeg() {
    let folder = tempfile::tempdir().unwrap();
    let kinds = ["pal8", "rgb24", "rgba", "rgb48be", "rgba64be", "gray", "ya8", "monob"];
    let outputs = kinds.map(|kind| {
        let output = format!("-frames:v 1 -pix_fmt {kind}");
        format!("{output} {kind}.png {output} -flags +ildct {kind}-interlaced.png")
    });
    std::fs::write(folder.path().join("in.png"), png(19, 11, 8, GREY, &[], &noise(209))).unwrap();
    run(folder.path(), &format!("ffmpeg -i in.png {}", outputs.join(" ")));
    for kind in kinds {
        let deep = kind.ends_with("be");
        let wanted = if deep { "rgb48be" } else { "rgb24" };
        let theirs =
            run(folder.path(), &format!("ffmpeg -i {kind}.png -pix_fmt {wanted} -f rawvideo -"));
        let theirs: Vec<u8> = theirs.into_iter().step_by(if deep { 2 } else { 1 }).collect();
        for ending in ["", "-interlaced"] {
            let file = std::fs::read(folder.path().join(format!("{kind}{ending}.png"))).unwrap();
            assert_eq!(file[28] == 1, !ending.is_empty());
            assert_eq!(rgb(&picture(file)), theirs, "{kind}{ending}");
        }
    }
}

#[test]
fn screen_sized_pictures_are_stretched_and_others_are_square() {
    for (size, screen, square) in [
        (Size::VGA, Size::VGA, false),
        (Size::new(320, 192), Size::VGA, false),
        (Size::new(640, 400), Size::new(640, 400), false),
        (Size::new(96, 50), Size::new(96, 50), true),
    ] {
        let file = png(size.width, size.height, 1, GREY, &[], &vec![0; size.area() / 8]);
        let info = open_clip(&registry(), &nameless(file)).info();
        assert_eq!(
            (info.kind, info.screen, info.square_pixels),
            (ClipKind::Picture, screen, square)
        );
    }
}

#[test]
fn a_cut_picture_shows_its_first_rows() {
    let rows = noise(400 * 400);
    let mut file = png(400, 400, 8, GREY, &[], &rows);
    file.truncate(120_000);
    let source = nameless(file);
    assert_eq!(
        (fault(&source).kind(), fault(&source).offset()),
        (ErrorKind::CutShort, Some(120_000))
    );
    let frame = Reel::new(open_clip(&registry(), &source), 0).seek(0).clone();
    assert!(rgb(&frame).iter().step_by(3).take(40_000).eq(&rows[..40_000]));
}

#[test]
fn a_huge_picture_is_refused_by_its_header() {
    for (side, limit) in [(20_000, "picture side"), (10_000, "picture size")] {
        let error = refusal(&Source::new("huge.png", png(side, side, 8, RGB, &[], &[0])));
        assert!(error.kind() == ErrorKind::Limit && error.cause().contains(limit), "{error}");
    }
}
