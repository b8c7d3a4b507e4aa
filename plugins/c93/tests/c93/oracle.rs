//! Files that no table covers, against FFmpeg and against a second reader of the tiles.
//!
//! The seed is new on every run and is printed on failure. `RETROPLAY_SEED` sets it.

use std::{path::Path, process::Command, sync::Arc, time::SystemTime};

use retroplay_engine::{Clip, Fact, Point, Rect, Reel, Source};
use retroplay_testkit::{corpus, md5, md5_s16, open_clip, registry, samples};
use tempfile::NamedTempFile;

use crate::samples::*;

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn generate(kind: &str, options: &str) -> NamedTempFile {
    let fresh = |_| SystemTime::UNIX_EPOCH.elapsed().unwrap().subsec_nanos().to_string();
    let seed = std::env::var("RETROPLAY_SEED").unwrap_or_else(fresh);
    println!("{kind} {options} --seed {seed}");
    let file = NamedTempFile::new().unwrap();
    let mut generator = Command::new("python3");
    generator.arg(corpus("../tools/make_c93.py")).arg(kind).arg(file.path());
    run(generator.args(options.split(' ')).args(["--seed", &seed]));
    file
}

fn ffmpeg(path: &Path, output: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-v", "error", "-f", "c93", "-i"]).arg(path);
    run(command.args(output.split(' ')).arg("-"))
}

fn open(path: &Path) -> Arc<dyn Clip> {
    open_clip(&registry(retroplay_c93::register), &Source::from_path(path).unwrap())
}

fn compare_pictures(path: &Path) {
    let listing = ffmpeg(path, "-map 0:v -fps_mode passthrough -pix_fmt rgb24 -f framemd5");
    let listing = String::from_utf8(listing).unwrap();
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    let expected: Vec<&str> = lines.filter_map(|line| line.rsplit(' ').next()).collect();

    let clip = open(path);
    let (frames, canvas) = (clip.info().frames, clip.info().canvas);
    assert_eq!(frames as usize, expected.len());
    let mut reel = Reel::new(clip, 1 << 20);
    let jumps = (1..12).map(|jump| jump * 37 % frames);
    for index in [frames / 2].into_iter().chain(0..frames).chain(jumps) {
        assert_eq!(
            md5(&reel.seek(index).to_rgb(canvas)),
            expected[index as usize],
            "frame {index}"
        );
    }
    assert_eq!(reel.take_faults(), []);
}

fn compare_with_ffmpeg(kind: &str, options: &str) {
    let file = generate(kind, options);
    compare_pictures(file.path());

    let expected = ffmpeg(file.path(), "-map 0:a -f s16le");
    let sound = open(file.path()).soundtrack().unwrap();
    assert_eq!(md5_s16(&samples(&*sound)), md5(&expected));
    for start in (1..sound.info().samples).step_by(4999) {
        let mut piece = [0; 500];
        let count = sound.stream(start).unwrap().read(&mut piece).unwrap();
        let expected = &expected[2 * start as usize..][..2 * count.max(1)];
        assert_eq!(md5_s16(&piece[..count]), md5(expected), "from sample {start}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_fresh_stress_file_matches_ffmpeg() {
    compare_with_ffmpeg("stress", "--frames 60");
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_fresh_cold_start_matches_ffmpeg() {
    compare_with_ffmpeg("stress", "--frames 20 --cold-start");
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_fresh_movie_matches_ffmpeg() {
    compare_with_ffmpeg("movie", "--frames 120");
}

#[test]
fn self_copies_that_wrap_onto_their_own_target_match_ffmpeg() {
    let edges = |row: usize| [(40 * row, ramp(row as u8)), (40 * row + 39, ramp(100 + row as u8))];
    let mut ramps = frame(&(0..24).flat_map(edges).collect::<Vec<_>>());
    ramps[1] = (0..=255).flat_map(|grey| [grey; 3]).collect();
    let sources = (317..320).flat_map(|x| [-3, -2, -1, 1, 2, 3].map(|down| (x, down)));
    let copies = (1..).zip(sources).flat_map(|(row, (x, down)): (u16, _)| {
        let [upper, lower] = [0, 4].map(|y| (x, (8 * row + y).wrapping_add_signed(down)));
        [0, 39]
            .map(|column| (40 * usize::from(row) + column, copy(7, &[upper, upper, lower, lower])))
    });
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, movie(&[ramps, frame(&[]), frame(&copies.collect::<Vec<_>>())], 3))
        .unwrap();
    compare_pictures(file.path());
}

/// Where each frame's video starts, by a reader that shares nothing with the plugin's.
fn video_offsets(file: &[u8]) -> Vec<usize> {
    let entries = file[..2048].chunks(4).take_while(|entry| entry[2] != 0);
    let frames = entries.flat_map(|entry| {
        let block = 2048 * usize::from(u16::from_le_bytes([entry[0], entry[1]]));
        let slots = file[block..].as_chunks().0.iter().take(entry[3].into());
        slots.map(move |&slot| block + u32::from_le_bytes(slot) as usize + 2)
    });
    frames.collect()
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn each_tiles_label_and_sources_agree_with_the_bytes() {
    let file = generate("stress", "--frames 20 --cold-start");
    let bytes = std::fs::read(&file).unwrap();
    let mut reel = Reel::new(open(file.path()), 0);
    for (index, mut at) in (0..).zip(video_offsets(&bytes)) {
        reel.seek(index);
        let annotations = reel.inspect().annotations;
        assert_eq!(annotations.len(), 960);
        let mut pair = 0;
        for (tile, annotation) in (0..).zip(&annotations) {
            if tile % 2 == 0 {
                (pair, at) = (bytes[at], at + 1);
            }
            let mode = pair >> (tile % 2 * 4) & 15;
            let (label, size, page) = match mode {
                0x2 => ("copy 8x8", 2, Some("previous")),
                0x6 => ("copy 4x4", 8, Some("previous")),
                0x7 => ("self-copy 4x4", 8, Some("current")),
                0x8 => ("2 colours 8x8", 10, None),
                0xA => ("2 colours 4x4", 16, None),
                0xB => ("grouped colours 4x4", 24, None),
                0xD => ("4 colours 4x4", 32, None),
                0xE => ("keep", 0, None),
                _ => ("raw", 64, None),
            };
            let (x, y, side) = (tile % 40 * 8, tile / 40 * 8, if mode == 2 { 8 } else { 4 });
            assert_eq!((annotation.rect, &*annotation.label), (Rect::new(x, y, 8, 8), label));
            assert_eq!(annotation.bytes, Some(at as u64..(at + size) as u64));
            assert_eq!(annotation.facts.get("mode"), Some(&Fact::from(mode)));

            let copies = (0..).zip(bytes[at..at + size].chunks(2)).filter_map(|(quarter, word)| {
                let offset = i32::from(word[0]) + 256 * i32::from(word[1]);
                let target = Rect::new(x + quarter % 2 * 4, y + quarter / 2 * 4, side, side);
                Some((target, Point::new(offset % 320, offset / 320), page?))
            });
            let given = annotation.copies.iter().map(|copy| (copy.target, copy.source, copy.page));
            assert_eq!(given.collect::<Vec<_>>(), copies.collect::<Vec<_>>());
            at += size;
        }
    }
}
