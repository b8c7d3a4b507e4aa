//! `encode`, from each kind of input. The encoder's own rules are tested in its crate.

use crate::harness::{Scratch, beeps, counter};

#[test]
fn numbered_true_colour_pngs_reach_the_quality_floor_within_their_rate() {
    let here = Scratch::new();
    here.ok("ffmpeg -v error -f lavfi -i testsrc2=s=320x192:r=12.5 -frames:v 25 -pix_fmt rgb24 f%04d.png");
    here.ok("retroplay encode f%04d.png --audio media/steps.voc --rate 100 -o a.c93");
    assert!(here.read("a.c93").len() <= 100 * 1024 * 2);
    assert_eq!(here.hashes("a.c93"), here.ffmpeg_hashes("-i a.c93"));
    assert_eq!(here.hashes("a.c93 --audio"), [here.ffmpeg_sound("-i a.c93")]);
    let [ours, theirs] = ["a.c93", "f%04d.png"]
        .map(|name| here.ffmpeg(&format!("-i {name} -pix_fmt rgb24 -f rawvideo")));
    let error: f64 =
        ours.iter().zip(&theirs).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2)).sum();
    let psnr = 10.0 * (255.0 * 255.0 * theirs.len() as f64 / error).log10();
    assert!(ours.len() == theirs.len() && psnr > 41.0, "{psnr}");
}

#[test]
fn lossless_keeps_a_movie_and_its_exported_frames_exactly() {
    let here = Scratch::new();
    here.write("a.c93", counter(20));
    here.ok("retroplay export media/demo.c93 --frames 6 -o %d.png && retroplay encode %d.png --lossless -o b.c93");
    assert_eq!(here.ffmpeg_hashes("-i b.c93"), here.hashes("media/demo.c93 --frames 6"));
    here.ok("retroplay encode a.c93 --lossless -o c.c93");
    assert_eq!(here.ffmpeg_hashes("-i c.c93"), here.hashes("a.c93"));
    let heard = beeps(&here.ffmpeg("-i c.c93 -f s16le"), 16_129);
    assert!(heard.len() == 2 && (heard[1] - 1.44).abs() < 0.002, "{heard:?}");
}

#[test]
fn a_movie_in_a_vga_scene_comes_back_pixel_for_pixel() {
    let here = Scratch::new();
    here.write(
        "s.ron",
        r#"(playlist: [Scene(length: 0.32, layers: [(source: "media/demo.c93")])])"#,
    );
    here.ok("retroplay export s.ron -o f/%02d.png");
    for input in ["s.ron", "f/%02d.png"] {
        here.ok(&format!("retroplay encode {input} --lossless --force -o a.c93"));
        assert_eq!(here.hashes("a.c93"), here.hashes("media/demo.c93 --frames 4"), "{input}");
    }
    here.fails("rm f/01.png; retroplay encode f/%02d.png -o b.c93", 1, "f/01.png is missing");
}

#[test]
fn any_video_is_letterboxed_and_keeps_its_length_and_sound() {
    let here = Scratch::new();
    here.ok("ffmpeg -v error -f lavfi -i color=white:s=640x180:r=30:d=2 -f lavfi -i sine=d=2 ./-in.mkv && retroplay encode -o a.c93 -- -in.mkv");
    let column = here.ffmpeg("-i a.c93 -frames:v 1 -vf format=gray,crop=1:192:160:0 -f rawvideo");
    assert_eq!(
        (column[0], column[191], column.iter().filter(|&&level| level > 200).count()),
        (0, 0, 75)
    );
    assert_eq!(here.hashes("a.c93").len(), 25);
    assert!(here.ok("retroplay hash --audio a.c93").starts_with("16129\t1\t32258"));
}

#[test]
fn what_cannot_be_encoded_is_refused_with_the_reason() {
    let here = Scratch::new();
    here.write(
        "long.ron",
        r#"(playlist: [Scene(length: 1400, layers: [(source: "media/room.png")])])"#,
    );
    here.write("text", "no video");
    here.fails("retroplay encode long.ron -o a.c93", 1, "16,384");
    here.fails("retroplay encode media/walker.rbt --rate 1 -o a.c93", 1, "rate");
    here.fails("retroplay encode text -o a.c93", 1, "neither retroplay nor ffmpeg");
    here.fails("retroplay encode none%d.png -o a.c93", 1, "no file");
    assert!(!here.path("a.c93").exists());
}
