//! Against tables that ScummVM made.

use std::path::{Path, PathBuf};

use retroplay_engine::{Asset, Folder, Frame, Options, Source};
use retroplay_testkit::{
    corpus, corpus_source, corpus_table, frames, md5, open_clip, open_sound, samples,
};

use crate::{archive, data, fact, find, format_of, names, open, registry};

type Rows = Vec<Vec<String>>;

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// Each generated file that has a table called `NAME{suffix}`, with that table.
fn tables(suffix: &str) -> Vec<(Source, Rows)> {
    let with_table = |path: PathBuf| {
        let name = path.strip_prefix(corpus("cine/generated")).unwrap().display();
        let table = format!("cine/expected/{name}{suffix}");
        corpus(&table).exists().then(|| (Source::from_path(&path).unwrap(), corpus_table(&table)))
    };
    files_under(&corpus("cine/generated")).into_iter().filter_map(with_table).collect()
}

/// An archive's members in the tables' order, or the file itself if it is no archive.
fn members(source: &Source) -> Vec<Source> {
    let Some(Ok(folder)) = open(source).folder() else { return vec![source.clone()] };
    let mut names = names(&folder);
    names.sort();
    names.iter().map(|name| folder.file(name).unwrap()).collect()
}

fn frames_of(source: &Source) -> Vec<Frame> {
    if let Asset::Clip(clip) = open(source).asset { frames(&clip) } else { Vec::new() }
}

fn frame_rows(source: &Source) -> Rows {
    let row = |(number, frame): (u32, Frame)| {
        let [cel] = &frame.cels[..] else { panic!("{source:?} has not one cel a frame") };
        let numbers = [number, cel.rect.width, cel.rect.height].map(|it| it.to_string());
        [&[source.name().to_uppercase()], &numbers[..], &[md5(&cel.pixels)]].concat()
    };
    (0..).zip(frames_of(source)).map(row).collect()
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_member_has_the_bytes_that_scummvm_extracts() {
    let mut parts = tables(".tsv");
    parts.retain(|(source, _)| source.name() != "VOL.CNF");
    assert_eq!(parts.len(), 13);
    for (part, expected) in parts {
        let row = |it: &Source| {
            vec![it.name().to_owned(), it.size().to_string(), md5(&it.read_all().unwrap())]
        };
        assert_eq!(members(&part).iter().map(row).collect::<Rows>(), expected);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_catalogue_gives_each_name_its_part_and_disk() {
    let mut catalogues = tables(".tsv");
    catalogues.retain(|(source, _)| source.name() == "VOL.CNF");
    assert_eq!(catalogues.len(), 3);
    for (catalogue, expected) in catalogues {
        let listed = archive(&catalogue);
        let row = |index| {
            let facts = listed.archive().unwrap().describe(index).unwrap();
            let member = listed.member(index).unwrap().source().unwrap();
            vec![member.name().to_owned(), fact(&facts, "volume"), fact(&facts, "disk")]
        };
        let mut rows: Rows = (0..names(&listed).len()).map(row).collect();
        rows.sort();
        assert_eq!(rows, expected);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_frame_has_the_pixels_that_scummvm_decodes() {
    let files = tables(".frames.tsv");
    assert_eq!(files.len(), 5);
    for (file, expected) in files {
        assert_eq!(members(&file).iter().flat_map(frame_rows).collect::<Rows>(), expected);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_real_atari_pictures_open_loose_and_without_their_names() {
    let table = corpus_table("cine/expected/fw-dos/PART01.frames.tsv");
    let paths = files_under(&corpus("cine/real/atari"));
    assert_eq!(paths.len(), 11);
    for path in paths {
        let loose = Source::from_path(&path).unwrap();
        let expected = table.iter().filter(|row| row[0].eq_ignore_ascii_case(loose.name()));
        assert_eq!(frame_rows(&loose), expected.cloned().collect::<Rows>());
        assert_eq!(format_of(&Source::new("1", loose.clone())), format_of(&loose));
    }
    let bird = open_clip(&registry(), &corpus_source("cine/real/atari/bird2.ani"));
    assert_eq!(fact(&bird.facts(), "palette"), "bird2.neo");
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_background_has_the_palette_that_scummvm_loads() {
    let parts = tables(".palettes.tsv");
    assert_eq!(parts.len(), 3);
    for (part, expected) in parts {
        let row = |source: &Source| {
            let colours: Vec<_> = frames_of(source)[0].palette.entries().map(|it| it.1).collect();
            vec![source.name().to_owned(), colours.len().to_string(), md5(colours.as_flattened())]
        };
        let backgrounds = members(&part).into_iter().filter(|it| it.extension() == "pi1");
        assert_eq!(backgrounds.map(|it| row(&it)).collect::<Rows>(), expected);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn messages_are_those_of_scummvm_except_that_an_empty_slot_repeats_nothing() {
    let parts = tables(".messages.tsv");
    assert_eq!(parts.len(), 2);
    for (part, expected) in parts {
        let character =
            |hex: &[u8]| match u8::from_str_radix(str::from_utf8(hex).unwrap(), 16).unwrap() {
                b'|' => '\n',
                byte @ 0x80.. => "ÇüéâäàåçêëèïîìÄÅ".chars().nth(usize::from(byte - 0x80)).unwrap(),
                byte => byte.into(),
            };
        let paragraph = |row: &Vec<String>| {
            let text: String = row[2].as_bytes().chunks(2).map(character).collect();
            format!("[{}]\n{text}\n", row[1])
        };
        let paragraphs: Vec<_> =
            expected.iter().filter(|row| row[1] != "1").map(paragraph).collect();
        let text = data(&archive(&part).file(&expected[0][0]).unwrap()).text.unwrap();
        assert_eq!(text, paragraphs.join("\n"));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_real_soundfx_song_lasts_as_long_as_in_other_players() {
    let stealth = Folder::on_disk(&corpus("cine/generated/os-amiga"));
    for song in [corpus_source("cine/real/soundfx/crockett.sfx"), find(&stealth, "SONS1/INTRO.MIG")]
    {
        let sound = open_sound(&registry(), &song);
        let values = samples(&*sound);
        let seconds = values.len() as f64 / 2.0 / f64::from(sound.info().rate);
        assert!((seconds / 163.5 - 1.0).abs() < 0.005, "{seconds}");
        assert!(values.iter().any(|&value| value > 8000));
        assert_eq!((sound.faults(), sound.caveat()), (vec![], None));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_member_of_every_game_opens_as_its_name_says() {
    for name in ["fw-dos", "os-dos", "os-amiga", "os-amiga-us"] {
        let folder = Folder::on_disk(&corpus(&format!("cine/generated/{name}")));
        let game = registry().open_game(&folder, &Options::default()).unwrap().unwrap();
        assert_eq!(game.archive().unwrap().faults(), []);
        for entry in (0..).map_while(|index| game.member(index)) {
            let source = entry.source().unwrap();
            let expected = match (source.stem(), source.extension().as_str()) {
                ("VOL", _) => "data".into(),
                ("TEXTE", _) => "cine-font".into(),
                (stem @ ("POLDAT" | "ERRMESS"), _) => format!("cine-{}", stem.to_lowercase()),
                ("SP11_01", _) => "cine-set".into(),
                (_, "anm" | "msk") => "cine-ani".into(),
                (_, "" | "dat" | "mig") => "cine-song".into(),
                (_, "spl" | "ins" | "adl") => "cine-adlib".into(),
                (_, "ami") => "cine-sample".into(),
                (_, "h32") => "cine-mt32".into(),
                (_, "hp" | "ist") => "cine-data".into(),
                (_, extension) => format!("cine-{extension}"),
            };
            let opened = open(&source);
            assert_eq!((opened.format.id, opened.faults()), (&*expected, vec![]), "{source:?}");
        }
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_file_of_another_family_is_claimed_with_or_without_its_name() {
    let mut paths = files_under(&corpus(""));
    paths.retain(|path| {
        !path.starts_with(corpus("cine")) || path.starts_with(corpus("cine/real/ootwdemo"))
    });
    for path in paths {
        let source = Source::from_path(&path).unwrap();
        assert_eq!(format_of(&source), None, "{source:?}");
        assert_eq!(format_of(&Source::new("1", source.clone())), None, "{source:?}");
        let folder = source.folder().unwrap();
        assert!(registry().open_game(folder, &Options::default()).is_none(), "{folder:?}");
    }
}
