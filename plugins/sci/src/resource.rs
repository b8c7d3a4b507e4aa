//! One resource, whether it is a member of a game or a loose file.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use retroplay_engine::{Folder, Result, Source};

pub(crate) use crate::kind::Kind;
use crate::patch::{self, Name, Style};

/// The type of a loose file: a patch whose header agrees with its name, or an extracted resource
/// with a name like `view.12`.
pub(crate) fn kind_of(source: &Source, head: &[u8]) -> Option<Kind> {
    let Name { kind, style, .. } = Name::parse(source.name())?;
    (style == Style::TypeFirst || patch::data_start(kind, head).is_some()).then_some(kind)
}

/// The resource without any patch header.
pub(crate) fn body(source: &Source, kind: Kind) -> Result<Source> {
    if source.declared_format().is_some() {
        return Ok(source.clone());
    }
    let head = source.read_up_to(0, patch::HEAD_BYTES)?;
    let start = patch::loose_data_start(kind, source.name(), &head).unwrap_or(0);
    source.slice(start, source.size().saturating_sub(start))
}

/// The body of another resource of the same game. It is read once for each folder, and the result
/// lies in no folder.
pub(crate) fn companion(source: &Source, kind: Kind, number: u16) -> Option<Source> {
    #[derive(Default)]
    struct Companions(Mutex<HashMap<(Kind, u16), Option<Source>>>);

    let folder = source.folder()?;
    let companions: Arc<Companions> = folder.memo(Companions::default);
    let mut known = companions.0.lock().unwrap_or_else(PoisonError::into_inner);
    let load = || {
        let bytes = find(folder, kind, number)?;
        Some(Source::new(&format!("{}.{number}", kind.name()), bytes))
    };
    known.entry((kind, number)).or_insert_with(load).clone()
}

fn find(folder: &Folder, kind: Kind, number: u16) -> Option<Vec<u8>> {
    let number_first = kind.suffixes().iter().map(|suffix| format!("{number}.{suffix}"));
    let type_first = [format!("{}.{number:03}", kind.name()), format!("{}.{number}", kind.name())];
    let file = number_first.chain(type_first).find_map(|name| folder.file(&name).ok())?;
    body(&file, kind).ok()?.read_all().ok()
}
