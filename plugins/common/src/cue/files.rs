//! Finding the files that a sheet names.

use retroplay_engine::{Entry, Error, Folder, Result, Source};

use super::sheet::File;

/// What the files of a disc are usually called.
const IMAGE_EXTENSIONS: [&str; 4] = ["bin", "img", "iso", "gog"];

/// Follows the name down from the sheet's folder. Sheets often keep the path that they were ripped
/// to, so leading folders are dropped until it is found. A sheet never reaches above its folder.
pub(super) fn find(sheet: &Source, file: &File) -> Result<Source> {
    let parts = file.name.split(['/', '\\', ':']).filter(|part| !matches!(*part, "" | "."));
    let parts: Vec<&str> = parts.collect();
    let follow = |first: usize| {
        let (name, folders) = parts[first..].split_last()?;
        let descend = |folder: Folder, part: &&str| folder.entry(part)?.folder();
        folders.iter().try_fold(sheet.folder()?.clone(), descend)?.entry(name)
    };
    match (0..parts.len()).find_map(follow) {
        Some(entry) => entry.source(),
        None => {
            let missing = Error::not_found(format!("{} is not beside the cue sheet", file.name));
            Err(file.line.blame(missing).note(match likely_file(sheet, file.name) {
                Some(name) => format!("if it has been renamed to {name}, write that name here"),
                None => "put the file in the sheet's folder, or correct its name here".to_owned(),
            }))
        }
    }
}

/// The file that was probably meant: one named like the sheet, or the only one of its kind.
fn likely_file(sheet: &Source, wanted: &str) -> Option<String> {
    let (_, wanted) = split_extension(wanted);
    let is_image = |extension: &str| IMAGE_EXTENSIONS.contains(&extension);
    let is_alike = |name: &&str| {
        let (_, extension) = split_extension(name);
        extension == wanted || is_image(&extension) && is_image(&wanted)
    };
    let entries = sheet.folder()?.entries().ok()?;
    let alike: Vec<&str> = entries.iter().map(Entry::name).filter(is_alike).collect();
    let namesake =
        alike.iter().find(|name| split_extension(name).0.eq_ignore_ascii_case(sheet.stem()));
    namesake.or(alike.first().filter(|_| alike.len() == 1)).map(|name| name.to_string())
}

pub(super) fn split_extension(name: &str) -> (&str, String) {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem, extension.to_lowercase())
}
