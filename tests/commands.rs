//! Playing without a window, `info`, `hash` and `check`.

use crate::{
    harness::{Scratch, counter},
    samples,
};

#[test]
fn the_headline_command_plays_the_demo_from_an_empty_folder() {
    let here = Scratch::new();
    let run = here
        .run("mkdir empty && cd empty && retroplay --config cyberia.ron --headless --stats s.json");
    assert_eq!((run.status, run.err.lines().count()), (Some(0), 1));
    assert!(run.err.contains("--data"));
    let (stats, frames) = (here.json("empty/s.json"), here.ffmpeg_hashes("-i media/demo.c93"));
    assert_eq!(
        [&stats["frames_shown"], &stats["frames_dropped"], &stats["audio_underruns"]],
        [frames.len(), 0, 0]
    );
    assert_eq!(here.hashes("media/demo.c93"), frames);
    assert!(frames.len() >= 250 && here.read("media/demo.c93").len() < 2 << 20);
}

#[test]
fn a_data_folder_with_nothing_to_play_is_an_error_and_not_the_demo() {
    let here = Scratch::new();
    here.fails(
        "mkdir empty && retroplay --config cyberia.ron --data empty --headless",
        1,
        "nothing in empty matches",
    );
    here.fails("retroplay --config cyberia.ron --data nowhere --headless", 1, "nowhere");
    here.fails(
        "retroplay --config phantasmagoria.ron --data empty --headless",
        1,
        "nothing to play",
    );
}

#[test]
fn a_config_is_looked_for_here_then_in_the_users_folder_then_built_in() {
    let here = Scratch::new();
    let frames = || here.hashes("--config demo.ron").len();
    assert!(frames() > 200);
    here.write(
        ".config/retroplay/demo.ron",
        r#"(data: ["~/none", "~/media"], playlist: [Play("walker.rbt")])"#,
    );
    assert_eq!(frames(), 12);
    here.write("demo.ron", r#"(playlist: [Play("media/room.png")])"#);
    assert_eq!(frames(), 1);
    here.fails("retroplay --config cyberai.ron", 1, "built in are: demo.ron");
}

#[test]
fn the_game_is_found_and_played_in_natural_order() {
    let here = Scratch::new();
    here.write("Games/Cyberia/MOVIES/A10.C93", counter(3));
    here.write("Games/Cyberia/MOVIES/a9.c93", counter(2));
    let hashes = here.hashes("--config cyberia.ron");
    assert_eq!((hashes.len(), &hashes[..2]), (5, &hashes[2..4]));
}

#[test]
fn a_bad_item_is_reported_and_skipped() {
    let here = Scratch::new();
    here.write("noise", samples::common::noise(5000));
    let run =
        here.fails("retroplay --headless --stats s.json gone noise media/walker.rbt", 1, "gone");
    assert!(run.err.contains("Interplay C93") && run.err.contains("Sierra Robot"));
    assert_eq!(here.json("s.json")["frames_shown"], 12);
}

#[test]
fn a_cut_file_plays_its_whole_frames_and_then_reports() {
    let here = Scratch::new();
    here.write("cut.c93", &here.read("media/demo.c93")[..900_000]);
    let run = here.fails("retroplay hash cut.c93", 1, "cut.c93 is cut short");
    assert!(
        run.out.lines().count() > 100
            && here.ok("retroplay hash media/demo.c93").starts_with(&run.out)
    );
    here.fails("retroplay --headless --start 100 cut.c93", 1, "are intact and will play");
}

#[test]
fn a_bad_frame_is_reported_and_played_through() {
    let here = Scratch::new();
    let mut frames = vec![samples::c93::frame(&[]); 8];
    frames[3][0][0] = 0x33;
    here.write("bad.c93", samples::c93::movie(&frames, 2));
    here.fails("retroplay --headless --stats s.json bad.c93", 1, "frame 3");
    assert_eq!(here.json("s.json")["frames_shown"], 8);
    here.fails("retroplay check bad.c93", 1, "offset 0x");
}

#[test]
fn wrong_usage_is_status_2_and_bad_input_status_1() {
    let here = Scratch::new();
    for wrong in [
        "--volume 101 a",
        "--start 1.5 a",
        "--speed 0 a",
        "hash",
        "export a -o b.xyz",
        "--headless",
        "--nonsense",
    ] {
        here.fails(&format!("retroplay {wrong}"), 2, "error");
    }
    here.fails("retroplay hash media/walker.rbt --start 12", 1, "last frame is 11");
    here.fails("retroplay info media/walker.rbt --frame 12", 1, "last is 11");
    here.fails("retroplay list media/room.png", 1, "not an archive");
}

#[test]
fn with_no_display_it_points_to_headless() {
    Scratch::new().fails("retroplay media/demo.c93", 1, "--headless");
}

#[test]
fn hash_after_a_seek_equals_ffmpeg_from_the_start() {
    let here = Scratch::new();
    assert_eq!(
        here.hashes("media/demo.c93 --start 8s --frames 3"),
        here.ffmpeg_hashes("-i media/demo.c93")[100..103]
    );
    let rest =
        here.ffmpeg_sound(&format!("-i media/demo.c93 -af atrim=start_sample={}", 8 * 16_129));
    assert_eq!(here.hashes("media/demo.c93 --audio --start 100"), [rest]);
}

#[test]
fn against_names_the_first_frame_that_differs() {
    let here = Scratch::new();
    here.write("a.c93", counter(20));
    here.write("both.md5", here.ffmpeg("-i a.c93 -map 0:a -map 0:v -pix_fmt rgb24 -f framemd5"));
    here.ok("retroplay hash a.c93 --against both.md5 && retroplay hash a.c93 --start 5 --frames 2 --against both.md5");
    for (edit, frame) in [("sed '8s/.$/x/'", 7), ("head -n 15", 15), ("sed '$p'", 19)] {
        let run = here.run(&format!(
            "retroplay hash a.c93 > all; {edit} all > ours; retroplay hash a.c93 --against ours"
        ));
        assert!(
            run.status == Some(1) && run.out.starts_with(&format!("frame {frame} differs")),
            "{}",
            run.out
        );
    }
}

#[test]
fn info_gives_every_tile_its_mode_and_its_source() {
    let here = Scratch::new();
    let frames =
        [samples::c93::frame(&[]), samples::c93::frame(&[(41, samples::c93::copy(2, &[(7, 9)]))])];
    here.write("a.c93", samples::c93::movie(&frames, 2));
    here.ok("retroplay info a.c93 --frame 1 --json > info.json");
    let info = here.json("info.json");
    let tile = &info["annotations"][41];
    assert_eq!(info["annotations"].as_array().unwrap().len(), 960);
    assert_eq!(
        [&tile["x"], &tile["y"], &tile["width"], &tile["height"], &tile["sources"][0]["source_y"]],
        [8, 8, 8, 8, 9]
    );
    assert_eq!([&tile["label"], &info["annotations"][0]["label"]], ["copy 8x8", "keep"]);
    assert_eq!(
        here.read("a.c93")[tile["offset"].as_u64().unwrap() as usize..][..2],
        (9u16 * 320 + 7).to_le_bytes()
    );
}

#[test]
fn every_sample_of_every_format_passes_check_and_is_described() {
    let here = Scratch::new();
    for (number, sample) in samples::built_in().iter().enumerate() {
        here.write_sample(&format!("s/{number}"), sample);
        let path = format!("s/{number}/{}", sample.files()[0].0);
        here.ok(&format!("retroplay info --json '{path}' > info.json"));
        assert_eq!(here.json("info.json")["path"], path);
    }
    let report = here.ok("retroplay check s");
    assert!(report.starts_with("s\tok\t"), "{report}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = Scratch::new().run("retroplay info media/demo.c93 --frame 9 --json | head -n 1");
    assert_eq!((run.status, run.out.as_str(), run.err.as_str()), (Some(0), "{\n", ""));
}

#[test]
fn completions_and_man_pages_name_the_commands() {
    let here = Scratch::new();
    assert!(here.ok("retroplay completions bash").contains("extract"));
    assert!(here.ok("mkdir man && retroplay man man && cat man/retroplay.1").contains("export"));
}
