//! Real games and sounds against the tables of other decoders.

use std::path::Path;

use retroplay_engine::{Folder, Options, Source};
use retroplay_testkit::{
    corpus, corpus_source, corpus_table, md5, md5_s16, open_archive, open_sound, samples,
};

use crate::common::*;

fn game(path: &str, options: &Options) -> Folder {
    REGISTRY.open_game(&Folder::on_disk(&corpus(path)), options).unwrap().unwrap()
}

/// The name of each game that has a table in `folder`.
fn tabled(folder: &str) -> Vec<String> {
    let files = Folder::on_disk(&corpus(folder)).entries().unwrap();
    files.iter().filter_map(|file| file.name().strip_suffix(".tsv")).map(String::from).collect()
}

fn listing(game: &Folder) -> Vec<Vec<String>> {
    assert_eq!(archive_of(game).faults(), []);
    let line = |(index, name): (usize, &str)| {
        let facts = archive_of(game).describe(index).unwrap();
        let hash = md5(&read(game, name).unwrap());
        vec![name.into(), fact(&facts, "method"), fact(&facts, "size"), hash]
    };
    names(game).into_iter().enumerate().map(line).collect()
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_game_matches_its_table_with_and_without_patches() {
    let (games, patched) = (tabled("sci/expected"), tabled("sci/expected/with-patches"));
    assert_eq!((games.len(), patched.len()), (13, 3));
    for name in games {
        let folder = format!("sci/{name}");
        let shipped = corpus_table(&format!("sci/expected/{name}.tsv"));
        assert_eq!(listing(&game(&folder, &without_patches())), shipped, "{name}");
        let tables = if patched.contains(&name) { "expected/with-patches" } else { "expected" };
        let expected = corpus_table(&format!("sci/{tables}/{name}.tsv"));
        assert_eq!(listing(&game(&folder, &Options::default())), expected, "{name}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_built_archive_matches_its_table() {
    let games = tabled("sci/vectors/expected");
    assert_eq!(games.len(), 5);
    for name in games {
        let expected = corpus_table(&format!("sci/vectors/expected/{name}.tsv"));
        assert_eq!(listing(&game(&format!("sci/vectors/{name}"), &Options::default())), expected);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn each_games_layout_and_generation_are_found() {
    let games = [
        ("sci0-blackjack", "A+V0", "SCI0, SCI01 or SCI1 EGA"),
        ("vectors/made-sci0", "A+V0", "SCI0 or SCI01"),
        ("vectors/made-sci1-early", "A+V0", "SCI1 EGA or early SCI1"),
        ("sci1-middle-template", "B+V0", "middle SCI1"),
        ("fairytales-demo", "D+V1", "late SCI1"),
        ("vectors/made-sci11-dcl", "D+V11", "SCI1.1"),
        ("sci11-redux", "E+V11", "SCI1.1"),
        ("sci2-template", "D+V32", "SCI2"),
        ("sci21-template", "D+V32", "SCI2.1"),
        ("vectors/made-sci21", "F+V32", "SCI2.1"),
    ];
    for (name, layout, generation) in games {
        let facts = archive_of(&game(&format!("sci/{name}"), &Options::default())).facts();
        assert_eq!([fact(&facts, "layout"), fact(&facts, "generation")], [layout, generation]);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn patch_files_open_to_the_bytes_that_they_were_made_from() {
    for name in tabled("sci/expected") {
        let game = game(&format!("sci/{name}"), &Options::default());
        let files = names(&game).into_iter().map(|name| patch_file(&game, name));
        let extracted = Folder::in_memory("extracted", files);
        let again = REGISTRY.open_game(&extracted, &Options::default()).unwrap().unwrap();
        assert_eq!(names(&again), names(&game));
        for member in names(&game) {
            assert_eq!(read(&again, member), read(&game, member), "{name}/{member}");
        }
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_sol_file_matches_its_table() {
    let table = corpus_table("sci-media/expected/audio.txt");
    assert_eq!(table.len(), 8);
    for line in table {
        let sound = open_sound(&REGISTRY, &corpus_source(&format!("sci-media/{}", line[0])));
        let info = sound.info();
        let found = [info.rate.into(), info.channels.into(), info.samples].map(|n| n.to_string());
        assert_eq!(line[1..4], found, "{}", line[0]);
        assert_eq!((md5_s16(&samples(&*sound)), sound.faults()), (line[4].clone(), vec![]));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_templates_audio_volumes_hold_an_effect_and_a_line() {
    for (file, member, size) in [("sfx", "audio.1", 93_451), ("aud", "audio36.110.2.1.0.1", 31_057)]
    {
        let source = corpus_source(&format!("sci/sci11-template/resource.{file}"));
        let volume = open_archive(&REGISTRY, &source);
        assert_eq!((names(&volume), archive_of(&volume).faults()), (vec![member], vec![]));
        let sample = volume.file(member).unwrap();
        assert_eq!((sample.size(), open_sound(&REGISTRY, &sample).faults()), (size, vec![]));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_sound_resource_matches_its_table() {
    let table = corpus_table("sci-media/expected/sounds.txt");
    assert_eq!(table.len(), 62);
    for line in table {
        let game = game(&format!("sci/{}", line[0]), &Options::default());
        let sound = open_sound(&REGISTRY, &game.file(&line[1]).unwrap());
        let facts = sound.facts();
        // The table counts the AdLib's track alone.
        let count =
            |name| if fact(&facts, "track") == "AdLib" { fact(&facts, name) } else { "0".into() };
        let mut found = vec![fact(&facts, "layout")];
        found.extend(["events", "note_ons", "last_tick"].map(count));
        if fact(&facts, "plays") == "sample" {
            let narrow = |value: &i16| (value / 256 + 128) as u8;
            let bytes: Vec<u8> = samples(&*sound).iter().map(narrow).collect();
            found.extend([sound.info().rate.to_string(), bytes.len().to_string(), md5(&bytes)]);
        }
        found.resize(7, "-".into());
        assert_eq!((&found[..], sound.faults()), (&line[2..], vec![]), "{line:?}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn real_music_is_heard_on_its_games_own_instruments() {
    for (name, member) in [("sci0-template", "sound.1"), ("sci11-template", "sound.1000")] {
        let game = game(&format!("sci/{name}"), &Options::default());
        let sound = open_sound(&REGISTRY, &game.file(member).unwrap());
        assert_eq!(sound.caveat(), None);
        assert!(samples(&*sound).iter().any(|value| *value > 500), "{name} is silent");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_file_of_another_family_is_claimed() {
    fn visit(path: &Path) {
        if path.is_dir() {
            return path.read_dir().unwrap().for_each(|entry| visit(&entry.unwrap().path()));
        }
        let renamed = Source::new("1", Source::from_path(path).unwrap());
        assert_eq!(REGISTRY.identify(&renamed), Ok(None), "{}", path.display());
    }
    let families = Folder::on_disk(&corpus("")).entries().unwrap();
    let others = families.iter().filter(|family| !family.name().starts_with("sci"));
    others.for_each(|family| visit(&corpus(family.name())));
}
