//! A game's folder as one archive: the members of every part file, and the loose files.

use std::{collections::HashMap, sync::Arc};

use retroplay_engine::{Archive, Entry, Error, Facts, Folder, Format, Member, Result};

use super::{
    catalogue::{self, Catalogue},
    collection::{Collection, Place},
    part::Part,
};
use crate::text::split_name;

/// How the names of Future Wars' part files begin. `DEMO` is also the start of `DEMO_OS`.
const FUTURE_WARS_PARTS: [&str; 3] = ["PART", "BASESON", "DEMO"];
const STEALTH_PARTS: [&str; 6] = ["PROC", "RSC", "SONS", "LABYBASE", "EGOUBASE", "DEMO_OS"];

/// The part file that a folder's entry is, if it is one. Files with another extension than the
/// games use are not read.
pub(crate) fn part_in(entry: &Entry) -> Option<Part> {
    let (_, extension) = split_name(entry.name());
    let candidate = extension.is_empty() || extension.eq_ignore_ascii_case("SND");
    candidate.then(|| Part::try_open(&entry.source().ok()?))?
}

/// The game in `folder`, if it has a part file under one of the games' names or beside a catalogue.
pub(super) fn open(folder: &Folder) -> Option<Result<Collection>> {
    let entries = folder.entries().ok()?;
    let has_part = |starts: &[&str]| {
        let named = |entry: &&Entry| {
            let name = entry.name().to_ascii_uppercase();
            starts.iter().any(|start| name.starts_with(start))
        };
        entries.iter().filter(named).any(|entry| part_in(entry).is_some())
    };
    let catalogued = folder.entry(catalogue::FILE_NAME).is_some() && has_part(&[""]);
    let title = if catalogued || has_part(&STEALTH_PARTS) {
        "Operation Stealth"
    } else if has_part(&FUTURE_WARS_PARTS) {
        "Future Wars"
    } else {
        return None;
    };
    Some(collect(folder, entries, title))
}

fn collect(folder: &Folder, entries: Vec<Entry>, title: &str) -> Result<Collection> {
    let mut game = Collection::default();
    let disks = disks(folder, &mut game.faults);
    for entry in entries.into_iter().filter(|entry| entry.folder().is_none()) {
        let volume = entry.name().to_owned();
        if let Some(part) = part_in(&entry).map(Arc::new) {
            let disk = disks.get(&volume.to_uppercase()).copied();
            for (index, (name, _)) in part.extents().enumerate() {
                let member = Member::new(format!("{volume}/{name}"));
                game.add(member, Place::Part(part.clone(), index), disk)?;
            }
            game.add_volume(&part);
        } else if volume.eq_ignore_ascii_case(catalogue::FILE_NAME) {
            // Opened as an archive, it would give every member a second time.
            game.add(Member::of_format(volume, Format::DATA.id), Place::Loose(entry), None)?;
        } else {
            if is_numbered_part(&volume) {
                let fault = Error::damaged("it has the name of a part file, but not its table");
                game.faults.push(fault.at(0).in_file(entry.path()));
            }
            game.add(Member::new(volume), Place::Loose(entry), None)?;
        }
    }
    game.facts = Facts::new().with("game", title).with("volumes", game.volumes());
    Ok(game)
}

fn is_numbered_part(name: &str) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_uppercase();
    letters.len() < name.len() && matches!(letters.as_str(), "PART" | "PROCS" | "RSC" | "SONS")
}

/// The disk of each part file, as far as there is a catalogue to say it. A part that it lists and
/// the folder lacks is a fault.
fn disks(folder: &Folder, faults: &mut Vec<Error>) -> HashMap<String, i16> {
    let mut disks = HashMap::new();
    let Some(entry) = folder.entry(catalogue::FILE_NAME) else { return disks };
    match entry.source().and_then(|source| Catalogue::read(&source)) {
        Ok(catalogue) => {
            for volume in catalogue.volumes {
                if folder.entry(&volume.name).is_none() {
                    let cause = format!("{}, from disk {}, is missing", volume.name, volume.disk);
                    faults.push(Error::not_found(cause));
                }
                disks.insert(volume.name.to_uppercase(), volume.disk);
            }
        }
        Err(error) => faults.push(error.in_file(entry.path())),
    }
    disks
}
