//! `export`, judged by FFmpeg.

use crate::harness::{Scratch, beeps, counter, is_flash};

#[test]
fn png_gif_and_apng_decode_to_the_movies_own_frames() {
    let here = Scratch::new();
    let own = &here.ffmpeg_hashes("-i media/demo.c93")[100..130];
    for (name, input) in [
        ("f/%04d.png", "-start_number 100 -i f/%04d.png"),
        ("a.gif", "-i a.gif"),
        ("a.apng", "-i a.apng"),
    ] {
        here.ok(&format!("retroplay export media/demo.c93 --start 100 --frames 30 -o {name}"));
        assert_eq!(here.ffmpeg_hashes(input), own, "{name}");
    }
    assert_eq!(here.read("f/0100.png")[25], 3, "it is indexed");
}

#[test]
fn an_apng_of_few_colours_is_indexed_and_keeps_its_rate() {
    let here = Scratch::new();
    here.write("a.c93", counter(25));
    here.ok("retroplay export a.c93 -o a.apng");
    assert_eq!(
        (here.read("a.apng")[25], here.ffmpeg_hashes("-i a.apng")),
        (3, here.hashes("a.c93"))
    );
    assert_eq!(
        here.ok("ffprobe -v error -show_entries packet=pts_time -of csv=p=0 a.apng | tail -n 1"),
        "1.920000\n"
    );
}

#[test]
fn a_screen_of_256_colours_and_black_is_still_exact() {
    let here = Scratch::new();
    here.ok("retroplay export --config demo.ron --start 55 --frames 1 -o one.png");
    assert_eq!(
        here.ffmpeg_hashes("-i one.png"),
        here.hashes("--config demo.ron --start 55 --frames 1")
    );
}

#[test]
fn gif_delays_carry_their_rounding_on() {
    let here = Scratch::new();
    here.write("s.ron", r#"(playlist: [Scene(screen: Custom(8, 8), fps: 12, length: 10, layers: [(source: "media/room.png")])])"#);
    here.ok("retroplay export --config s.ron -o a.gif");
    assert_eq!(
        here.ok("ffprobe -v error -show_entries packet=pts_time -of csv=p=0 a.gif | sed -n '109p'"),
        "9.000000\n"
    );
}

#[test]
fn alpha_is_the_same_in_every_format_and_leaves_no_trail() {
    let here = Scratch::new();
    let opacity = |name: &str| -> Vec<bool> {
        here.ok(&format!("retroplay export media/walker.rbt --alpha -o {name}"));
        let rgba =
            here.ffmpeg(&format!("-i {name} -fps_mode passthrough -pix_fmt rgba -f rawvideo"));
        rgba.chunks(4).map(|pixel| pixel[3] == 255).collect()
    };
    let png = opacity("%d.png");
    assert!(!png[0] && png.contains(&true));
    assert!(png == opacity("a.gif") && png == opacity("a.apng"));
}

#[test]
fn scale_and_aspect_enlarge_by_repeating_pixels() {
    let here = Scratch::new();
    here.ok("retroplay export media/room.png --scale 5 --aspect crt -o big.png");
    assert_eq!(
        here.ffmpeg_hashes("-i big.png"),
        here.ffmpeg_hashes("-i media/room.png -vf format=rgb24,scale=1600:1200:flags=neighbor")
    );
}

#[test]
fn a_sheets_rectangles_hold_the_frames() {
    let here = Scratch::new();
    here.ok("retroplay export media/walker.rbt --sheet -o sheet.png");
    let (layout, own) = (here.json("sheet.json"), here.hashes("media/walker.rbt"));
    for frame in [0, 11] {
        let (entry, rect) = (&layout["frames"][frame], &layout["frames"][frame]["frame"]);
        let crop = format!(
            "format=rgb24,crop={}:{}:{}:{}:exact=1",
            rect["w"], rect["h"], rect["x"], rect["y"]
        );
        assert_eq!(here.ffmpeg_hashes(&format!("-i sheet.png -vf {crop}")), own[frame..=frame]);
        assert_eq!(entry["duration"], 100);
    }
    let first = here.ok("retroplay hash --cels media/walker.rbt --frames 1");
    let left: i64 = first.split('\t').nth(2).unwrap().parse().unwrap();
    assert!(layout["meta"]["slices"][0]["keys"][0]["pivot"]["x"].as_i64().unwrap() >= -left);
    assert_eq!(layout["meta"]["image"], "sheet.png");
}

#[test]
fn a_wav_holds_the_sources_own_samples() {
    let here = Scratch::new();
    here.ok("retroplay export media/demo.c93 -o a.wav");
    assert_eq!(here.ffmpeg_sound("-i a.wav"), here.ffmpeg_sound("-i media/demo.c93"));
}

#[test]
fn video_is_4_to_3_with_each_flash_on_its_beep() {
    let here = Scratch::new();
    here.write("a.c93", counter(32));
    for name in ["a.mp4", "a.mkv", "./-y:a.webm"] {
        here.ok(&format!("retroplay export a.c93 -o {name}"));
        assert_eq!(here.ok(&format!("ffprobe -v error -select_streams v -show_entries stream=width,height -of csv=p=0 {name}")), "1280,960\n");
        let grey = here.ffmpeg(&format!(
            "-i {name} -fps_mode passthrough -vf crop=2:2,scale=1:1 -pix_fmt gray -f rawvideo"
        ));
        assert!(
            grey.len() == 32
                && grey.iter().enumerate().all(|(frame, &level)| (level > 200) == is_flash(frame)),
            "{grey:?}"
        );
        let heard = beeps(&here.ffmpeg(&format!("-i {name} -ac 1 -ar 8000 -f s16le")), 8000);
        assert!(
            heard.len() == 3
                && heard
                    .iter()
                    .zip([0.48, 1.44, 2.4])
                    .all(|(heard, due)| (heard - due).abs() < 0.02),
            "{heard:?}"
        );
    }
}

#[test]
fn without_ffmpeg_it_says_how_to_get_it() {
    let here = Scratch::new();
    here.fails(
        "PATH=${PATH%%:*} retroplay export media/walker.rbt -o out/a.mp4",
        1,
        "apt install ffmpeg",
    );
    assert_eq!(here.files("out"), [""; 0]);
}

#[test]
fn a_file_is_replaced_only_by_force_and_an_input_never() {
    let here = Scratch::new();
    here.write("out/3.png", "mine");
    here.fails("retroplay export media/walker.rbt -o out/%d.png", 1, "--force");
    assert_eq!(
        (here.files("out"), here.read("out/3.png")),
        (vec!["3.png".to_owned()], b"mine".to_vec())
    );
    here.ok("retroplay export media/walker.rbt -o out/%d.png --force");
    assert_eq!(here.files("out").len(), 12);
    here.fails(
        "retroplay export media/room.png --scale 2 --force -o ./media/room.png",
        1,
        "is an input",
    );
}

#[test]
fn a_full_disk_leaves_nothing() {
    let here = Scratch::new();
    for command in [
        "export media/demo.c93 -o out/a.gif",
        "export media/demo.c93 -o out/%d.png",
        "export media/demo.c93 -o out/a.wav",
        "export media/demo.c93 --frames 3 -o out/a.mp4",
        "extract media -o out",
        "encode media/walker.rbt -o out/a.c93",
    ] {
        here.fails(&format!("ulimit -f 8; retroplay {command}"), 1, "write");
        assert_eq!(here.files("out"), [""; 0], "{command}");
    }
    here.fails("retroplay hash media/walker.rbt > /dev/full", 1, "cannot write");
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_cannot_be_written_is_named() {
    Scratch::new().fails(
        "retroplay export media/room.png -o /proc/a.png",
        1,
        "cannot write in /proc",
    );
}

#[test]
fn ctrl_c_leaves_nothing() {
    let here = Scratch::new();
    here.write("s.ron", r#"(playlist: [Scene(length: 80000, layers: [(source: "media/walker.rbt", repeat: true)])])"#);
    for command in [
        "export --config s.ron -o out/a.gif",
        "export --config s.ron -o out/%d.png",
        "export --config s.ron -o out/a.mkv",
    ] {
        let begun =
            "until [ -n \"$(find out -type f -size +0 2>/dev/null)\" ]; do sleep 0.05; done";
        here.fails(
            &format!("set -m; retroplay {command} & {begun}; kill -INT $!; wait $!"),
            130,
            "interrupted",
        );
        assert_eq!(here.files("out"), [""; 0], "{command}");
    }
}

#[test]
fn every_view_saves_a_different_picture_for_every_family() {
    let here = Scratch::new();
    let mut pictures = 0;
    for (number, sample) in crate::samples::built_in().iter().enumerate() {
        here.write_sample(&number.to_string(), sample);
        let path = format!("'{number}/{}'", sample.files()[0].0);
        let info = here.ok(&format!("retroplay info {path} --json"));
        let format = info.split('"').nth(7).unwrap();
        if info.contains("\"fps\"") && !here.path(format).exists() {
            let views = "structure motion pages difference planes palette";
            here.ok(&format!("for view in {views}; do retroplay export {path} --frames 1 --view $view -o {format}/$view.png || exit; done"));
            let saved: std::collections::HashSet<_> =
                views.split(' ').map(|view| here.read(&format!("{format}/{view}.png"))).collect();
            assert_eq!(saved.len(), 6, "{format}");
            pictures += 1;
        }
    }
    assert!(pictures >= 12, "{pictures}");
}
