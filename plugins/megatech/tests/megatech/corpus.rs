//! The generated volumes against tables made by other decoders.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use retroplay_engine::{Folder, Palette, Plane, Reel, Source};
use retroplay_testkit::{
    corpus, corpus_table, frames, md5, open_archive, open_clip, open_sound, samples,
};

use crate::support::*;

const VOLUMES: [&str; 8] = ["EMI", "EMPTY", "GCRARE", "GCTEST", "MCG", "MED", "MIXED", "SOUND"];

/// Where some volumes are, and their tables.
struct Set {
    volumes: PathBuf,
    tables: PathBuf,
}

impl Set {
    fn of_corpus() -> Self {
        Self { volumes: corpus("megatech/generated"), tables: corpus("megatech/expected") }
    }

    fn open(&self, name: &str) -> Folder {
        let source = Source::from_path(&self.volumes.join(format!("{name}.VOL"))).unwrap();
        open_archive(&REGISTRY, &source)
    }

    /// Compares a table with what `lines` gives for each member of `format`, or for all of them.
    fn compare(&self, table: &str, format: Option<&str>, lines: impl Fn(&Source) -> Vec<String>) {
        let volume = self.open(table.split('.').next().unwrap());
        assert_eq!(volume.archive().unwrap().faults(), []);
        let members = volume.entries().unwrap().into_iter().map(|entry| entry.source().unwrap());
        let mut ours = String::new();
        for member in members.filter(|member| format.is_none() || format_of(member) == format) {
            ours.extend(lines(&member).iter().map(|line| format!("{} {line}\n", member.name())));
        }
        let expected = fs::read_to_string(self.tables.join(format!("{table}.txt"))).unwrap();
        assert_eq!(ours, expected, "{table}");
    }

    fn compare_members_and_pictures(&self) {
        for name in VOLUMES {
            self.compare(&format!("{name}.members"), None, |member| {
                vec![format!("{} {}", member.size(), md5(&member.read_all().unwrap()))]
            });
        }
        for name in ["GCRARE", "GCTEST", "MIXED"] {
            self.compare(&format!("{name}.pictures"), Some("megatech-gc"), chunk_lines);
            self.compare(&format!("{name}.palettes"), Some("megatech-gc"), palette_line);
        }
    }
}

fn chunk_lines(picture: &Source) -> Vec<String> {
    let clip = open_clip(&REGISTRY, picture);
    assert_eq!(clip.faults(), []);
    let lines = frames(&clip).into_iter().map(|frame| {
        let (number, cel) = (frame.carried, &frame.cels[frame.carried]);
        let rect = cel.rect;
        format!(
            "{number} {} {} {} {} {}",
            rect.x,
            rect.y,
            rect.width,
            rect.height,
            md5(&cel.pixels)
        )
    });
    lines.collect()
}

fn palette_line(member: &Source) -> Vec<String> {
    let clip = open_clip(&REGISTRY, member);
    if clip.facts().get("palette") == Some(&"fallback".into()) {
        return vec!["none".into()];
    }
    let palette: &Palette = &frames(&clip)[0].palette;
    let colours = palette.entries().map(|(_, [r, g, b])| format!("{r:02x}{g:02x}{b:02x}"));
    vec![colours.collect::<Vec<_>>().join(" ")]
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn members_pictures_and_palettes_match_their_tables() {
    Set::of_corpus().compare_members_and_pictures();
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn fresh_seeds_match_the_tables_of_their_generator() {
    for seed in ["7", "2026"] {
        let out = tempfile::tempdir().unwrap();
        let mut generator = Command::new("python3");
        generator.arg(corpus("../tools/make_megatech.py")).arg(out.path());
        assert!(
            generator
                .args(["--seed", seed, "--tables"])
                .arg(out.path())
                .status()
                .unwrap()
                .success()
        );
        Set { volumes: out.path().into(), tables: out.path().into() }
            .compare_members_and_pictures();
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn tiles_match_their_table() {
    Set::of_corpus().compare("MCG.tiles", Some("megatech-mcg"), |set| {
        let cels = frames(&open_clip(&REGISTRY, set)).remove(0).cels;
        let pixels: Vec<u8> = cels.iter().flat_map(|cel| cel.pixels.clone()).collect();
        vec![format!("{} {}", cels.len(), md5(&pixels))]
    });
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn floors_and_their_palettes_match_their_tables() {
    fn grid(plane: &Plane) -> String {
        let rows = plane.pixels.chunks(plane.rect.width as usize).step_by(32);
        md5(&rows.flat_map(|row| row.iter().copied().step_by(32)).collect::<Vec<_>>())
    }
    Set::of_corpus().compare("MED.palettes", Some("megatech-med"), palette_line);
    Set::of_corpus().compare("MED.floors", Some("megatech-med"), |map| {
        let clip = open_clip(&REGISTRY, map);
        assert_eq!(clip.faults(), []);
        let about =
            ["tileset", "columns", "rows"].map(|f| clip.facts().get(f).unwrap().to_string());
        let mut reel = Reel::new(clip.clone(), 0);
        let floors = (0..clip.info().frames).map(|floor| {
            let drawn = md5(&reel.seek(floor).cels[0].pixels);
            let planes = reel.inspect().planes;
            format!("{floor} {} {} {} {drawn}", about.join(" "), grid(&planes[0]), grid(&planes[1]))
        });
        floors.collect()
    });
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn notes_match_their_table() {
    let numbers = |line: Vec<String>| line.iter().map(|field| field.parse().unwrap()).collect();
    let table: Vec<Vec<u32>> =
        corpus_table("megatech/expected/EMI.notes.txt").into_iter().map(numbers).collect();
    for index in 1..=3 {
        let song =
            open_sound(&REGISTRY, &Set::of_corpus().open("EMI").file(&index.to_string()).unwrap());
        let lines = table.iter().filter(|line| line[0] == index);
        let expected: Vec<_> = lines.map(|l| [l[1], l[2] * 3, l[3], l[4] * 3, l[5]]).collect();
        let end = expected.iter().map(|note| note[1] + note[3]).max().unwrap();
        let sounding: Vec<_> = expected.into_iter().filter(|note| note[2] != 0).collect();
        assert_eq!((notes(&*song), song.faults()), (sounding, vec![]));
        assert_eq!(song.info().samples, u64::from(end) * 49_716 / 96);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_single_a_is_440_hz() {
    let song = open_sound(&REGISTRY, &Set::of_corpus().open("EMI").file("2").unwrap());
    // The fundamental is too weak to count crossings, so find the lag at which the wave repeats.
    let values = &samples(&*song)[50_000..];
    let mismatch = |&lag: &usize| -> u32 {
        values[..2000].iter().zip(&values[lag..]).map(|(a, &b)| u32::from(a.abs_diff(b))).sum()
    };
    let period = (10..200).min_by_key(mismatch).unwrap();
    let hundred_periods = (100 * period - 50..100 * period + 50).min_by_key(mismatch).unwrap();
    let hertz = 100.0 * f64::from(song.info().rate) / hundred_periods as f64;
    assert!((hertz - 440.0).abs() < 0.1, "{hertz}");
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn volumes_and_extracted_members_are_recognised_without_their_names() {
    for name in VOLUMES {
        let bytes = fs::read(corpus(&format!("megatech/generated/{name}.VOL"))).unwrap();
        assert_eq!(format_of(&loose(bytes)), Some("megatech-vol"));
        for entry in Set::of_corpus().open(name).entries().unwrap() {
            let member = entry.source().unwrap();
            assert_eq!(
                format_of(&loose(member.read_all().unwrap())),
                format_of(&member),
                "{member:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_file_of_another_family_is_claimed() {
    fn walk(path: &Path) -> usize {
        if !path.is_dir() {
            assert_eq!(format_of(&loose(fs::read(path).unwrap())), None, "{path:?}");
            return 1;
        }
        let inside = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        inside.filter(|path| !path.ends_with("megatech")).map(|path| walk(&path)).sum()
    }
    assert!(walk(&corpus("")) > 100);
}
