//! The debugger and the browser.

use super::stage::Stage;
use crate::harness::counter;

const YELLOW: [u8; 3] = [0xf0, 0xe4, 0x42];

#[test]
fn d_goes_through_six_views_and_back_to_the_untouched_picture() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused --start 55 media/demo.c93");
    stage.until("the picture", || stage.shot().at(320, 100) != [0; 3]);
    let mut seen = vec![stage.still()];
    for _ in 0..6 {
        let view = stage.change("xdotool key d");
        assert!(!seen.contains(&view));
        seen.push(view);
    }
    assert!(stage.change("xdotool key d") == seen[0]);
    stage.quit();
}

#[test]
fn the_mouse_probes_zooms_pans_and_seeks() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused count.c93");
    stage.until_frame(0);
    stage.change("xdotool key d");
    let panel = |script: &str| stage.change(script).part(415..640, 25..410);
    assert_ne!(
        panel("xdotool mousemove 100 200"),
        panel("xdotool mousemove 300 250"),
        "the probe follows"
    );
    let picture = |script: &str| stage.change(script).part(0..400, 25..410);
    let zoomed = picture("xdotool click --repeat 4 4");
    let drag =
        "mousedown 1 sleep 0.2 mousemove 295 246 sleep 0.1 mousemove 283 239 sleep 0.1 mouseup 1";
    assert_ne!(zoomed, picture(&format!("xdotool {drag} mousemove 300 250")));
    // The middle of the timeline, then the mark before it, which is the first palette.
    stage.sh("xdotool mousemove 320 450 click 1 key D");
    stage.until_frame(500);
    stage.keys("N");
    stage.until_frame(0);
    stage.quit();
}

#[test]
fn pointing_at_a_swatch_lights_up_its_pixels() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused count.c93");
    stage.until_frame(0);
    assert_eq!(stage.change("xdotool mousemove 5 5 key D").at(110, 220), [90; 3]);
    // The third swatch of the first row is the grey.
    assert_eq!(stage.change("xdotool mousemove 257 137").at(110, 220), YELLOW);
    stage.quit();
}

#[test]
fn a_nudged_layer_moves_and_prints_its_line() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused --start 20 --config walk.ron");
    stage.until("the room", || stage.shot().at(320, 100) != [0; 3]);
    let top = |script: &str| stage.change(script).part(0..640, 0..300);
    let (all, hidden) = (stage.still().part(0..640, 0..300), top("xdotool key y y h"));
    assert!(hidden != all && top("xdotool key h") == all);
    assert_eq!(top("xdotool key o")[640 * 100 + 50], [0; 3]);
    assert_ne!(top("xdotool key o shift+Right shift+Right minus"), all);
    stage.quit();
    let printed = String::from_utf8(stage.here.read("out")).unwrap();
    assert!(
        printed
            .lines()
            .last()
            .unwrap()
            .starts_with(r#"(source: "media/walker.rbt", at: (134, 189), scale: 99"#),
        "{printed}"
    );
}

#[test]
fn the_browser_filters_goes_in_and_out_and_plays_by_keys_and_mouse() {
    let mut stage = Stage::new();
    stage.here.write("deep/inner.c93", counter(500));
    stage.sh("mkdir game && zip -q game/disc.zip media/room.png && cp media/rain.wav game && head -c 30 media/room.png > game/cut.png");
    stage.play("--fullscreen --paused game");
    let orange = [0xe6, 0x9f, 0];
    stage.until("an error in place", || stage.shot().part(0..380, 28..70).contains(&orange));
    stage.sh("xdotool type disc; xdotool key Return Return Return");
    stage.until("the member", || stage.title().starts_with("room.png"));
    stage.keys("Tab BackSpace BackSpace Escape");
    stage.sh("xdotool sleep 0.3 mousemove 200 130 click --repeat 2 --delay 60 1");
    stage.until("the third row", || stage.title().starts_with("rain.wav"));
    stage.sh("xdotool key Tab BackSpace type deep; xdotool key Return Return");
    stage.until_past(1);
    stage.quit();
}

#[test]
fn with_no_argument_it_browses_the_built_in_shows() {
    let mut stage = Stage::new();
    stage.play("");
    stage.keys("Down Return");
    stage.until("the second show", || stage.title().starts_with("hall - The walk"));
    stage.quit();
}
