use retroplay_engine::{
    ClipKind,
    show::{
        Time,
        scene::{Compositor, Framebuffer, Notice},
    },
};

use crate::toys::{playlist, scene, screen};

/// The indices of an 8x1 screen, with `None` where nothing is drawn.
fn row(layers: &str, seconds: f64) -> Vec<Option<u8>> {
    let screen = screen(
        &scene(&format!("screen: Custom(8, 1), fps: 10, length: 9, layers: [{layers}]")),
        seconds,
    );
    screen
        .pixels
        .iter()
        .zip(&screen.owners)
        .map(|(&index, &owner)| (owner > 0).then_some(index))
        .collect()
}

fn drawn(layers: &str, seconds: f64) -> String {
    row(layers, seconds)
        .iter()
        .map(|index| index.map_or('.', |index| char::from(b'0' + index % 10)))
        .collect()
}

#[test]
fn scale_takes_the_nearest_pixel_about_the_origin() {
    assert_eq!(drawn(r#"(source: "ramp 4 0", at: (1, 0))"#, 0.0), ".0123...");
    assert_eq!(drawn(r#"(source: "ramp 4 0", at: (-1, 0), scale: 200)"#, 0.0), "0112233.");
    assert_eq!(drawn(r#"(source: "ramp 4 0", scale: 50)"#, 0.0), "02......");
    assert_eq!(drawn(r#"(source: "ramp 4 0", scale: 150)"#, 0.0), "001223..");
}

#[test]
fn a_picture_mirrors_in_place_and_a_figure_about_its_feet() {
    assert_eq!(drawn(r#"(source: "ramp 4 0", at: (1, 0), mirror: true)"#, 0.0), ".3210...");
    assert_eq!(drawn(r#"(source: "figure", at: (4, 0), mirror: true)"#, 0.0), ".9999...");
}

#[test]
fn moves_go_in_a_straight_line_from_the_start_and_then_stay() {
    let layer = r#"(source: "block 1 1 7 0", start: 1, moves: [(time: 3, at: (4, 0)), (time: 5, scale: 300)])"#;
    let seen = [0.9, 1.0, 2.0, 3.0, 8.0].map(|seconds| drawn(layer, seconds));
    assert_eq!(seen, ["........", "7.......", "..77....", "....77..", "....777."]);
}

#[test]
fn a_clip_that_runs_out_holds_vanishes_or_repeats_and_end_removes_it() {
    let first = |more: &str| row(&format!(r#"(source: "chain 3 10", {more})"#), 0.45)[0];
    assert_eq!(
        ["", "finish: Vanish", "repeat: true", "end: 0.4"].map(first),
        [Some(2), None, Some(1), None]
    );
}

#[test]
fn each_layer_keeps_its_own_clock() {
    let scene = scene(
        r#"screen: Custom(8, 1), palette: Overwrite, layers: [(source: "chain 100 7"), (source: "chain 100 12", at: (4, 0), start: 0.5)]"#,
    );
    assert_eq!((scene.rate.fraction(), scene.frames), ((12, 1), 172));
    let pixels = screen(&scene, 3.0).pixels;
    assert_eq!((pixels[0], pixels[4]), (21, 30));
    let (began, next) = scene.picture_span(Time::from_seconds(0.15));
    assert_eq!((began, next), (Time::from_seconds(1.0 / 7.0), Time::from_seconds(2.0 / 12.0)));
}

#[test]
fn depth_orders_layers_before_the_list_does() {
    assert_eq!(
        drawn(r#"(source: "block 3 1 1 0", depth: 5), (source: "block 5 1 2 0")"#, 0.0),
        "11122..."
    );
}

#[test]
fn a_figure_is_hidden_by_scenery_that_is_nearer_than_its_feet() {
    let row_of = |y: usize, more: &str| {
        let layers = format!(r#"(source: "wall"), (source: "figure", at: (0, {y}), {more})"#);
        screen(&scene(&format!("screen: Custom(4, 4), layers: [{layers}]")), 0.0).pixels[4 * y..]
            [..4]
            .to_vec()
    };
    assert_eq!(row_of(1, ""), [1, 1, 9, 9]);
    assert_eq!(row_of(2, ""), [9; 4]);
    assert_eq!(row_of(1, "walks: false"), [9; 4]);
    assert_eq!(row_of(3, "depth: 1"), [1, 1, 9, 9]);
}

#[test]
fn script_units_are_scaled_to_the_screen() {
    let scene = scene(
        r#"screen: Custom(8, 1), script: (4, 1), layers: [(source: "block 1 1 1 0", at: (3, 0))]"#,
    );
    assert_eq!(screen(&scene, 0.0).owners, [0, 0, 0, 0, 0, 0, 1, 0]);
}

fn two_ramps(first: usize, second: usize, more: &str) -> (Framebuffer, Vec<Notice>) {
    let layers =
        format!(r#"(source: "ramp {first} 10"), (source: "ramp {second} 20", at: ({first}, 0))"#);
    let scene = scene(&format!("screen: Custom({}, 1), {more} layers: [{layers}]", first + second));
    let (mut compositor, mut screen) = (Compositor::new(scene, 0), Framebuffer::default());
    (0..2).for_each(|_| compositor.draw(Time::ZERO, &mut screen));
    (screen, compositor.take_notices())
}

#[test]
fn up_to_256_colours_are_exact_and_the_back_layer_keeps_its_indices() {
    let (screen, notices) = two_ramps(200, 56, "");
    let expected: Vec<u8> = (0..200)
        .map(|green| [10, green, 0])
        .chain((0..56).map(|green| [20, green, 0]))
        .flatten()
        .collect();
    assert_eq!((screen.to_rgb(), notices), (expected, vec![]));
    assert_eq!(screen.pixels[..200], (0..200).collect::<Vec<u8>>());
}

#[test]
fn colours_past_256_take_the_nearest_and_that_is_said_once() {
    let (screen, notices) = two_ramps(255, 30, "");
    assert_eq!(screen.to_rgb()[3 * 284..], [10, 29, 0]);
    assert!(
        matches!(&notices[..], [Notice::Warning(words)] if words.contains("285 colours")),
        "{notices:?}"
    );
}

#[test]
fn the_games_rule_lets_a_later_layer_recolour_an_earlier_one() {
    assert_eq!(two_ramps(1, 1, "palette: Overwrite,").0.to_rgb(), [20, 0, 0, 20, 0, 0]);
}

#[test]
fn a_layer_takes_another_pictures_palette() {
    let scene = scene(
        r#"screen: Custom(1, 1), layers: [(source: "block 1 1 3 10", palette: "ramp 1 99")]"#,
    );
    assert_eq!(screen(&scene, 0.0).to_rgb(), [99, 3, 0]);
}

#[test]
fn what_no_layer_covers_is_black_though_the_palette_has_no_black() {
    let scene = scene(r#"screen: Custom(2, 1), layers: [(source: "block 1 1 0 200")]"#);
    assert_eq!(screen(&scene, 0.0).to_rgb(), [200, 0, 0, 0, 0, 0]);
}

#[test]
fn fades_scale_the_palette_and_leave_the_indices() {
    let scene = scene(
        r#"screen: Custom(1, 1), fps: 10, length: 4, fade_in: 1, fade_out: 2, layers: [(source: "block 1 1 4 200")]"#,
    );
    let seen = [0.0, 0.5, 1.5, 3.5]
        .map(|seconds| screen(&scene, seconds))
        .map(|screen| (screen.pixels[0], screen.to_rgb()[0]));
    assert_eq!(seen, [(4, 0), (4, 100), (4, 200), (4, 50)]);
}

#[test]
fn a_scene_lasts_until_its_last_ending_layer_ends() {
    let shape = |layers: &str| {
        let scene = scene(&format!("layers: [{layers}]"));
        (scene.frames, scene.kind)
    };
    assert_eq!(
        shape(r#"(source: "chain 5 10", start: 1), (source: "chain 90 10", repeat: true)"#),
        (15, ClipKind::Movie)
    );
    assert_eq!(
        shape(r#"(source: "chain 5 10"), (source: "tone 1 1000 2000 1")"#),
        (20, ClipKind::Movie)
    );
    assert_eq!(shape(r#"(source: "chain 5 10", repeat: true)"#), (5, ClipKind::Animation));
    assert_eq!(shape(r#"(source: "wall")"#), (1, ClipKind::Picture));
}

#[test]
fn a_lone_clip_is_centred_and_its_screen_grows_to_hold_it() {
    let small = screen(&playlist(r#"Play("block 2 2 1 0")"#).scene(0).unwrap(), 0.0);
    assert_eq!(small.owners.iter().position(|&owner| owner == 1), Some(99 * 320 + 159));
    let wide = screen(&playlist(r#"Play("block 400 2 1 0")"#).scene(0).unwrap(), 0.0);
    assert_eq!(
        (wide.size.to_string(), wide.owners.iter().filter(|&&owner| owner == 1).count()),
        ("400x200".into(), 800)
    );
}
