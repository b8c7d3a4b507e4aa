//! Scenes of real formats.

use crate::harness::{Scratch, counter};

#[test]
fn a_placed_and_scaled_c93_equals_ffmpegs_filters() {
    let here = Scratch::new();
    for (x, y, scale) in [(40, 20, 1), (-33, -7, 1), (11, 5, 2), (-101, -90, 2)] {
        let layer = format!(r#"(source: "media/demo.c93", at: ({x}, {y}), scale: {scale}00)"#);
        here.write("s.ron", format!("(playlist: [Scene(layers: [{layer}])])"));
        let filters = format!(
            "format=rgb24,scale=iw*{scale}:ih*{scale}:flags=neighbor,pad=2000:1000:{}:{},crop=320:200:200:200:exact=1",
            200 + x,
            200 + y
        );
        let theirs = here.ffmpeg_hashes(&format!("-i media/demo.c93 -frames:v 12 -vf '{filters}'"));
        assert_eq!(here.hashes("--config s.ron --frames 12"), theirs, "{layer}");
    }
}

#[test]
fn two_movies_with_clashing_palettes_are_both_exact() {
    let here = Scratch::new();
    here.write("a.c93", counter(8));
    let layers = r#"(source: "media/room.png"), (source: "a.c93", at: (0, 100))"#;
    here.write("s.ron", format!("(playlist: [Scene(layers: [{layers}])])"));
    let graph =
        "[0]format=rgb24,crop=320:100:0:0[a];[1]format=rgb24,crop=320:100:0:0[b];[a][b]vstack";
    let theirs = here.ffmpeg_hashes(&format!(
        "-loop 1 -framerate 12.5 -i media/room.png -i a.c93 -frames:v 8 -lavfi '{graph}'"
    ));
    assert_eq!(here.hashes("--config s.ron"), theirs);
}

#[test]
fn the_built_in_scene_shrinks_its_walker_over_stereo_sound() {
    let here = Scratch::new();
    let cels = here.ok("retroplay hash --config walk.ron --cels");
    let fields = cels.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let heights: Vec<u32> =
        fields.filter(|fields| fields[1] == "1").map(|fields| fields[5].parse().unwrap()).collect();
    assert!(heights.len() == 60 && heights[59] * 2 < heights[0]);
    assert!(here.ok("retroplay hash --config walk.ron --audio").starts_with("48000\t2\t384000\t"));
}

#[test]
fn a_missing_source_shows_its_line() {
    let here = Scratch::new();
    here.write("s.ron", "(playlist: [Scene(layers: [\n(source: \"media/room.png\"),\n(source: \"media/walkr.rbt\"),\n])])");
    let run =
        here.fails("retroplay --headless --config s.ron", 1, "3 | (source: \"media/walkr.rbt\"),");
    assert!(run.err.contains("did you mean walker.rbt?"));
}

#[test]
fn a_config_that_plays_itself_is_an_error() {
    let here = Scratch::new();
    here.write("s.ron", r#"(playlist: [Play("s.ron"), Scene(layers: [(source: "s.ron")])])"#);
    here.fails("retroplay --headless --config s.ron", 1, "no format that retroplay knows");
}

#[test]
fn palette_recolours_any_format() {
    let here = Scratch::new();
    here.write("red.act", [200, 0, 0].repeat(256));
    assert_eq!(
        here.hashes("media/room.png --palette red.act"),
        [retroplay_testkit::md5(&[200, 0, 0].repeat(64_000))]
    );
}
