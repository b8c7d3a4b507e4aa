//! Patch files: one resource each, named for it and led by a short header.

use std::collections::BTreeMap;

use retroplay_engine::{Entry, Facts, Folder, Result, Source};

use crate::{
    kind::{Kind, KindSet, TYPE_MARK},
    name::{Id, Name, Style},
};

/// How much of a file [`data_start`] looks at.
pub(crate) const HEAD_BYTES: u64 = 8;
/// Where a game keeps patches besides its own folder, whose files win.
const FOLDERS: [&str; 2] = ["PATCH", "PATCHES"];

/// A second byte below this counts the rest of the header. From here on it is a code.
const CODED: u8 = 0x80;
/// Each code, with the header's length.
const LONG: (u8, usize) = (0x80, 26);
const SHORT: (u8, usize) = (0x81, 4);
const MIDDLE: (u8, usize) = (0x84, 10);

/// Which interpreter a patch file is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Era {
    Sci0,
    Sci1,
    Sci11,
    Sci32(KindSet),
}

/// A patch file whose header agrees with its name.
#[derive(Clone)]
pub(crate) struct Patch {
    file: Entry,
    /// Its path from the game's folder.
    path: String,
    start: u64,
    size: u64,
}

impl Patch {
    /// Checks a file that lies in the folder `prefix` of its game.
    pub(crate) fn of(file: &Entry, prefix: &str) -> Option<(Name, Self)> {
        let name = Name::parse(file.name()).filter(|name| name.style != Style::Member)?;
        // A game's own member is whole, however it begins.
        let source = file.source().ok().filter(|source| source.declared_format().is_none())?;
        let start = data_start(name.id.kind, &source.read_up_to(0, HEAD_BYTES).ok()?)?;
        let size = source.size().checked_sub(start).filter(|size| *size > 0)?;
        let path = format!("{prefix}{}", file.name());
        Some((name, Self { file: file.clone(), path, start, size }))
    }

    pub(crate) fn read(&self) -> Result<Source> {
        self.file.source()?.slice(self.start, self.size)
    }

    pub(crate) fn describe(&self, facts: Facts) -> Facts {
        let sizes = facts.with("size", self.size).with("packed_size", self.size);
        sizes.with("method", "patch").with("volume", self.path.as_str())
    }
}

/// The patch files that a game in `folder` would load.
pub(crate) fn find_all(folder: &Folder) -> BTreeMap<Id, Patch> {
    let inner = FOLDERS.iter().filter_map(|name| folder.entry(name));
    let inner = inner.filter_map(|entry| Some((entry.folder()?, format!("{}/", entry.name()))));
    let mut patches = BTreeMap::new();
    for (folder, prefix) in inner.chain([(folder.clone(), String::new())]) {
        let files = folder.entries().unwrap_or_default();
        let mut found: Vec<_> = files.iter().filter_map(|file| Patch::of(file, &prefix)).collect();
        found.sort_by_key(|(name, _)| name.style);
        patches.extend(found.into_iter().map(|(name, patch)| (name.id, patch)));
    }
    patches
}

/// Whether a game would look for patches in a folder of this path inside its own.
pub(crate) fn is_patch_folder(folder: &Folder) -> bool {
    let name = folder.path().trim_end_matches(['/', '\\']).rsplit(['/', '\\']).next();
    FOLDERS.iter().any(|known| name.is_some_and(|name| name.eq_ignore_ascii_case(known)))
}

/// Where the resource starts in a file that begins with `head`, if that is a patch of type `kind`.
pub(crate) fn data_start(kind: Kind, head: &[u8]) -> Option<u64> {
    let (&[type_byte, second], _) = head.split_first_chunk()?;
    if is_whole(kind, head) {
        return Some(0);
    }
    if !kind.has_type_byte(type_byte) && !header_kind(kind).has_type_byte(type_byte) {
        return None;
    }
    let coded = [LONG, SHORT, MIDDLE].into_iter().find(|(code, _)| *code == second);
    let length = if second < CODED { 2 + usize::from(second) } else { coded?.1 };
    Some(length as u64)
}

/// Like [`data_start`], for a file that may also be a bare resource. Those can begin with their
/// own type's number, so only a name like `12.v56` lets the type byte go without its mark.
pub(crate) fn loose_data_start(kind: Kind, file_name: &str, head: &[u8]) -> Option<u64> {
    let marked = head.first().is_some_and(|byte| byte & TYPE_MARK != 0);
    let numbered = Name::parse(file_name).is_some_and(|name| name.style == Style::NumberFirst);
    data_start(kind, head).filter(|_| marked || numbered)
}

/// The name and bytes of the patch file for a resource.
pub(crate) fn write(id: Id, body: Vec<u8>, era: Era) -> (String, Vec<u8>) {
    let style = if era == Era::Sci0 { Style::TypeFirst } else { Style::NumberFirst };
    let name = id.file_name(style, matches!(era, Era::Sci32(_)));
    if is_whole(id.kind, &body) {
        return (name, body);
    }
    // From SCI1.1 on, an interpreter expects these lengths whatever the second byte says.
    let (second, length) = match (id.kind, era) {
        (_, Era::Sci0 | Era::Sci1) => (0, 2),
        (Kind::View, _) | (Kind::Pic, Era::Sci11) => LONG,
        (Kind::Pic | Kind::Palette, _) => SHORT,
        _ => (0, 2),
    };
    let set = if let Era::Sci32(set) = era { set } else { KindSet::Early };
    let mut bytes = vec![TYPE_MARK | header_kind(id.kind).number(set), second];
    bytes.resize(length, 0);
    bytes.extend(body);
    (name, bytes)
}

/// Whether these bytes are a patch file as they stand: a sample or a Robot, whose own header
/// doubles as that of a patch.
fn is_whole(kind: Kind, head: &[u8]) -> bool {
    match (header_kind(kind), head) {
        (Kind::Audio, [b'R', b'I', b'F', b'F', ..]) => true,
        (kind @ (Kind::Audio | Kind::Robot), [type_byte, _, b'S', b'O', b'L', 0, ..]) => {
            kind.has_type_byte(*type_byte)
        }
        _ => false,
    }
}

/// Speech is headed like any other sample.
fn header_kind(kind: Kind) -> Kind {
    match kind {
        Kind::Audio36 => Kind::Audio,
        Kind::Sync36 => Kind::Sync,
        other => other,
    }
}
