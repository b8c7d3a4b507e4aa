//! The picture, the transport's keys, and a desktop that misbehaves.

use super::stage::Stage;
use crate::harness::counter;

#[test]
fn keys_step_seek_and_jump_to_exact_frames() {
    for renderer in ["software", "gpu"] {
        let mut stage = Stage::new();
        stage.play(&format!("--fullscreen --paused --renderer {renderer} count.c93"));
        stage.until_frame(0);
        let plain = stage.still();
        assert_eq!(
            (plain.at(320, 458), plain.at(320, 463)),
            ([90; 3], [0; 3]),
            "eight black rows lie below"
        );
        let presses = [
            ("period period", 2),
            ("comma", 1),
            ("Up", 751),
            ("comma", 750),
            ("Left", 687),
            ("End", 999),
            ("g 4 2 Return", 42),
            ("Home", 0),
        ];
        for (keys, frame) in presses {
            stage.keys(keys);
            stage.until_frame(frame);
        }
        // With an overlay the processor does the scaling, which rounds otherwise than a GPU.
        let [over, under] =
            [&stage.shot(), &plain].map(|shot| shot.part(0..640, 0..48).into_flattened());
        let most = over.iter().zip(under).map(|(a, b)| a.abs_diff(b)).max();
        assert!(most < Some(8), "the top tenth stays clear: {most:?}");
        stage.until("the overlay going", || stage.shot() == plain);
        stage.sh("xdotool mousemove 320 470 mousedown 1 mousemove 639 470 mouseup 1");
        stage.until_frame(999);
        stage.quit();
    }
}

#[test]
fn held_keys_stop_at_the_first_frame_and_the_last() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused --start 3 count.c93");
    for (start, key, end) in [("3", "comma", 0), ("9 9 6", "period", 999)] {
        stage.keys(&format!("g {start} Return"));
        stage.sh(&format!("xdotool keydown {key}"));
        stage.until_frame(end);
        stage.sh(&format!("sleep 0.5; xdotool keyup {key}"));
        assert_eq!(stage.still().frame(), Some(end));
    }
    stage.quit();
}

#[test]
fn keys_go_by_what_they_type_on_any_layout() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused count.c93");
    // French types a full stop with Shift, on the key that has the comma in the US.
    stage.sh("setxkbmap fr; sleep 0.3; xdotool key period period period comma");
    stage.until_frame(2);
    // Russian has no q, so the key in its place quits.
    stage.sh("setxkbmap ru; sleep 0.3; xdotool key Cyrillic_shorti");
    assert_eq!(stage.ended(), Some(0));
}

#[test]
fn a_tiny_window_and_quick_fullscreen_changes_are_survived() {
    let mut stage = Stage::new();
    stage.play("--paused --start 5 count.c93");
    for size in ["1 1", "300 2", "30 400"] {
        stage.sh(&format!(
            "xdotool getactivewindow windowsize {size} sleep 0.1 key question i period comma"
        ));
        stage.keys("question i d d d d d d d Tab Tab");
    }
    stage.keys("--delay 5 f f f f f f f f f f f");
    stage.until_frame(5);
    stage.keys("Escape");
    stage.until("a window again", || stage.shot().frame().is_none());
    stage.keys("Escape");
    assert_eq!((stage.ended(), stage.said()), (Some(0), String::new()));
}

#[test]
fn a_playlist_plays_to_its_end_and_takes_its_configs_keys() {
    let mut stage = Stage::new();
    stage.here.write("b.c93", counter(8));
    stage.here.write("s.ron", r#"(display: (fullscreen: true), keys: {"x": NextItem}, playlist: [Play("count.c93"), Play("b.c93")])"#);
    stage.play("--config s.ron --paused");
    stage.keys("x s");
    stage.until("the next item", || stage.title().starts_with("b.c93"));
    stage.keys("period period");
    stage.until_frame(2);
    stage.keys("s space");
    assert_eq!(stage.ended(), Some(0));
    assert_eq!(
        stage.here.ffmpeg_hashes("-i b.c93-0002.png"),
        stage.here.hashes("--config s.ron --start 1002 --frames 1")
    );
}

#[test]
fn a_saved_config_reloads_in_place_and_a_wrong_one_leaves_the_show() {
    let mut stage = Stage::new();
    let config =
        |layers: &str| format!(r#"(playlist: [Scene(layers: [(source: "count.c93"), {layers}])])"#);
    stage.here.write("s.ron", config(""));
    stage.play("--config s.ron --fullscreen --paused --start 77");
    stage.until_frame(77);
    let before = stage.still();
    stage.here.write("new.ron", config(r#"(source: "media/room.png", at: (0, 20), scale: 25)"#));
    let reloaded = stage.change("mv new.ron s.ron");
    assert!(reloaded.frame() == Some(77) && reloaded.at(80, 100) != before.at(80, 100));

    stage.here.write("new.ron", config("(source: \"a\", scale: 0)"));
    let refused = stage.change("cat new.ron > s.ron");
    assert_eq!(refused.part(0..640, 0..200), reloaded.part(0..640, 0..200));
    assert!(stage.said().contains("line 1"));
    stage.here.write("new.ron", config(""));
    assert!(stage.change("cat new.ron > s.ron") == before);
    stage.quit();
}

#[test]
fn a_file_that_shrinks_while_playing_gives_an_error() {
    let mut stage = Stage::new();
    stage.play("--fullscreen count.c93");
    stage.until_past(2);
    stage.sh("truncate -s 3000 count.c93");
    assert_eq!(stage.ended(), Some(1));
    assert!(
        stage.said().contains("count.c93 cannot be read") && stage.said().lines().count() < 20,
        "{}",
        stage.said()
    );
}

#[test]
fn a_dropped_file_plays() {
    let mut stage = Stage::new();
    stage.play("--fullscreen --paused media/room.png");
    let script = crate::harness::repository("tests/desktop/drop.py");
    stage.sh(&format!(
        "mv count.c93 'a b.c93'; /usr/bin/python3 '{}' $(xdotool getactivewindow) 'a b.c93'",
        script.display()
    ));
    stage.until_past(3);
    stage.quit();
}

#[test]
fn a_paused_player_does_not_wake() {
    let mut stage = Stage::new();
    stage.play("--fullscreen count.c93");
    stage.until_past(2);
    stage.keys("space");
    let switches = || stage.sh("cat /proc/$PLAYER/task/*/status | grep ctxt_switches");
    stage.until("a second with no wake-up", || {
        let before = switches();
        stage.sh("sleep 1");
        before == switches()
    });
    stage.quit();
}
