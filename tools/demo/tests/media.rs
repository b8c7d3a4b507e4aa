//! The committed media, as the ordinary plugins see it.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    process::Command,
};

use retroplay_engine::{Reel, Registry, Size, Source};
use retroplay_testkit::{frames, md5, md5_s16, open_clip, open_sound, samples};

fn registry() -> Registry {
    retroplay_testkit::registry(|registry| {
        retroplay_c93::register(registry);
        retroplay_common::register(registry);
        retroplay_robot::register(registry);
        retroplay_voc::register(registry);
    })
}

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../configs/media").join(name)
}

fn source(name: &str) -> Source {
    Source::from_path(&path(name)).unwrap()
}

#[test]
fn the_demo_is_long_and_small_and_uses_all_nine_modes() {
    let demo = source("demo.c93");
    let clip = open_clip(&registry(), &demo);
    assert!(demo.size() < 2 << 20 && clip.info().frames >= 250);
    let mut reel = Reel::new(clip, 0);
    let mut modes = BTreeSet::new();
    for frame in 0..24 {
        reel.seek(frame);
        modes.extend(reel.inspect().annotations.into_iter().map(|tile| tile.label));
    }
    assert_eq!(modes.len(), 9, "{modes:?}");
}

#[test]
fn ffmpeg_decodes_the_demo_alike() {
    let ffmpeg = |output: &str| {
        let mut command = Command::new("ffmpeg");
        command.args(["-nostdin", "-i"]).arg(path("demo.c93")).args(output.split(' '));
        md5(&command.output().unwrap().stdout)
    };
    let clip = open_clip(&registry(), &source("demo.c93"));
    let canvas = clip.info().canvas;
    let pictures: Vec<_> = frames(&clip).iter().map(|frame| frame.to_rgb(canvas)).collect();
    assert_eq!(md5(&pictures.concat()), ffmpeg("-pix_fmt rgb24 -f rawvideo -"));
    assert_eq!(md5_s16(&samples(&*clip.soundtrack().unwrap())), ffmpeg("-f s16le -"));
}

#[test]
fn the_room_and_the_walker_share_one_palette_without_a_clash() {
    let indices = |name| {
        let frames = frames(&open_clip(&registry(), &source(name)));
        let cels = frames.into_iter().flat_map(|frame| frame.cels);
        cels.flat_map(|cel| cel.pixels).collect::<BTreeSet<u8>>()
    };
    assert!(indices("room.png").iter().all(|&index| index < 160));
    assert!(indices("walker.rbt").iter().all(|index| matches!(index, 160..=235 | 255)));
}

#[test]
fn the_steps_last_one_walk_cycle() {
    let walk = open_clip(&registry(), &source("walker.rbt")).info();
    assert_eq!((walk.screen, walk.rate.fraction()), (Size::VGA, (10, 1)));
    let steps = open_sound(&registry(), &source("steps.voc")).info();
    assert_eq!(10 * steps.samples, u64::from(walk.frames * steps.rate));
}

#[test]
fn the_rain_is_as_loud_at_its_seam_as_elsewhere() {
    let rain = samples(&*open_sound(&registry(), &source("rain.wav")));
    let level = |part: &[i16]| {
        part.iter().map(|&value| f64::from(value).abs()).sum::<f64>() / part.len() as f64
    };
    let seam = [&rain[rain.len() - 400..], &rain[..400]].concat();
    assert!((0.75..1.25).contains(&(level(&seam) / level(&rain))));
}
