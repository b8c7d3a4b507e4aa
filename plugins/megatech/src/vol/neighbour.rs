//! Finding a member of another volume: a map's tileset, or a song's instruments.

use retroplay_engine::{Error, Folder, Result, Source};

use super::table;

/// Member `index` of the volume called `name`, for a `source` that is in a volume or was extracted
/// from one. The other volume may itself have been extracted, to a folder of its name or its stem.
pub(crate) fn find_member(source: &Source, name: &str, index: usize) -> Result<Source> {
    let stem = name.split('.').next().unwrap_or(name);
    let look_in = |folder: &Folder| {
        folder.entry(name).or_else(|| folder.entry(stem).filter(|entry| entry.folder().is_some()))
    };
    let entry = source
        .folder()
        .and_then(|folder| look_in(folder).or_else(|| look_in(&folder.parent()?)))
        .ok_or_else(|| Error::not_found(format!("{name} is missing")))?;
    let member = match entry.folder() {
        Some(extracted) => extracted.file(&index.to_string()),
        None => entry.source().and_then(|volume| table::member(&volume, index)),
    };
    member.map_err(|error| error.in_file(entry.path()))
}
