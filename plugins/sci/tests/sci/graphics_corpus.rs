//! Real views, pictures and text, against the corpus's tables.

use std::sync::Arc;

use retroplay_engine::{Asset, Clip, Entry, Folder, Options, Size, Source};
use retroplay_testkit::{corpus, corpus_source, corpus_table, frames, md5, open_clip};

use crate::graphics::{examine, registry};

const KINDS: [&str; 7] = ["view", "pic", "palette", "font", "cursor", "text", "message"];

fn games() -> Vec<(String, Folder)> {
    let folders = Folder::on_disk(&corpus("sci")).entries().unwrap();
    let names = folders.iter().filter(|entry| !["expected", "vectors"].contains(&entry.name()));
    let open = |entry: &Entry| {
        let game = registry().open_game(&entry.folder()?, &Options::default()).unwrap().unwrap();
        Some((entry.name().to_owned(), game))
    };
    let games: Vec<_> = names.filter_map(open).collect();
    assert_eq!(games.len(), 13);
    games
}

fn table(name: &str) -> Vec<String> {
    corpus_table(&format!("sci-media/expected/{name}")).iter().map(|row| row.join(" ")).collect()
}

/// The members of one kind, in the order of their numbers.
fn members(game: &Folder, kind: &str) -> Vec<Source> {
    let entries = game.entries().unwrap();
    let of_kind = entries.iter().filter(|entry| entry.name().split('.').next() == Some(kind));
    let mut sources: Vec<Source> = of_kind.map(|entry| entry.source().unwrap()).collect();
    sources.sort_by_key(|source| source.extension().parse::<u16>().unwrap());
    sources
}

fn cel_lines(name: &str, view: &Arc<dyn Clip>) -> Vec<String> {
    let mut lines = Vec::new();
    for number in 0..view.parts().len() {
        for (index, frame) in view.part(number).iter().flat_map(frames).enumerate() {
            let (Size { width, height }, hash) =
                (frame.bounds().size(), md5(&frame.cels[0].pixels));
            lines.push(format!("{name} {number} {index} {width} {height} {hash}"));
        }
    }
    assert_eq!(lines.len(), view.info().frames as usize);
    lines
}

/// The size and the visual plane's hash, then the hashes of the other planes.
fn picture_fields(source: &Source) -> (String, Vec<String>) {
    let (frame, inspection, faults) = examine(&open_clip(&registry(), source), 0);
    assert_eq!(faults, [], "{source:?}");
    let (Size { width, height }, hash) = (frame.bounds().size(), md5(&frame.cels[0].pixels));
    let planes = ["priority", "control"].map(|name| {
        let plane = inspection.planes.iter().find(|plane| plane.name == name);
        plane.map_or("-".into(), |plane| md5(&plane.pixels))
    });
    (format!("{width} {height} {hash}"), planes.into())
}

/// The file under its own name, and under one that says nothing.
fn named_and_renamed(path: &str) -> [Source; 2] {
    let source = corpus_source(&format!("sci-media/{path}"));
    [Source::new("1", source.read_all().unwrap()), source]
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_cel_of_every_game_matches() {
    let mut count = 0;
    for (name, game) in games() {
        let lines = |view: &Source| cel_lines(view.name(), &open_clip(&registry(), view));
        let lines: Vec<String> = members(&game, "view").iter().flat_map(lines).collect();
        assert_eq!(lines, table(&format!("{name}.cels")), "{name}");
        count += lines.len();
    }
    assert_eq!(count, 3158);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_picture_of_every_game_matches() {
    let mut count = 0;
    for (name, game) in games() {
        let line = |picture: &Source| format!("{} {}", picture.name(), picture_fields(picture).0);
        let lines: Vec<String> = members(&game, "pic").iter().map(line).collect();
        assert_eq!(lines, table(&format!("{name}.pics")), "{name}");
        count += lines.len();
    }
    assert_eq!(count, 43);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn loose_views_match_under_any_name() {
    for naming in 0..2 {
        let lines = [104, 152, 153].map(|number| {
            let source = &named_and_renamed(&format!("views/{number}.v56"))[naming];
            cel_lines(&format!("view.{number}"), &open_clip(&registry(), source))
        });
        assert_eq!(lines.concat(), table("loose-views.cels"));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn loose_pictures_match_in_all_three_planes_under_any_name() {
    for line in table("loose-pics.txt") {
        let path = line.split(' ').next().unwrap();
        for source in named_and_renamed(path) {
            let (visual, others) = picture_fields(&source);
            assert_eq!(format!("{path} {visual} {}", others.join(" ")), line);
        }
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_seq_of_every_code_matches_under_any_name() {
    for source in named_and_renamed("made/all-ops.seq") {
        let frames = frames(&open_clip(&registry(), &source));
        let hashes = frames.iter().map(|frame| md5(&frame.to_rgb(Size::VGA.into())));
        let lines = hashes.enumerate().map(|(index, hash)| format!("{index} 320 200 {hash}"));
        assert_eq!(lines.collect::<Vec<_>>(), table("all-ops.seq.frames"));
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_graphics_and_text_member_opens_without_a_fault() {
    let (registry, mut broken) = (registry(), Vec::new());
    for (name, game) in games() {
        for member in KINDS.iter().flat_map(|kind| members(&game, kind)) {
            let faults = match registry.open(&member, &Options::default()) {
                Ok(opened) => {
                    assert_eq!(opened.format.id, format!("sci-{}", member.stem()));
                    if let Asset::Clip(clip) = &opened.asset {
                        frames(clip);
                    }
                    opened.faults()
                }
                Err(error) => vec![error],
            };
            broken.extend(
                faults.iter().map(|fault| format!("{name}/{}: {}", member.name(), fault.cause())),
            );
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_games_messages_read_as_text() {
    let (_, game) = games().into_iter().find(|(name, _)| name == "sci11-template").unwrap();
    let opened = registry().open(&game.file("message.20").unwrap(), &Options::default()).unwrap();
    let Asset::Data(data) = opened.asset else { panic!("no data") };
    let line = "noun 1 verb 0 condition 0 sequence 1 talker 99\t\\r\\n\\r\\nYou are dead.\n";
    assert_eq!(data.text.unwrap(), line);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_blank_patch_file_takes_its_white_from_the_game_beside_it() {
    let picture = corpus_source("sci/sci1-middle-template/110.p56");
    let line = format!("pic.110 {}", picture_fields(&picture).0);
    assert!(table("sci1-middle-template.pics").contains(&line));
}
