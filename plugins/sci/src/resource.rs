//! One resource, whether it is a member of a game or a loose file.

use std::{
    any::Any,
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, PoisonError},
};

use retroplay_engine::{Folder, Options, Result, Source};

pub(crate) use crate::kind::Kind;
use crate::{
    archive::{Chunk, Game},
    name::{Id, Name, Style},
    patch,
};

/// The type of a loose file: a patch whose header agrees with its name, or an extracted resource
/// with a name like `view.12`.
pub(crate) fn kind_of(source: &Source, head: &[u8]) -> Option<Kind> {
    let Name { id, style } = Name::parse(source.name())?;
    (style != Style::NumberFirst || patch::data_start(id.kind, head).is_some()).then_some(id.kind)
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
    struct Companions(Mutex<HashMap<Id, Option<Source>>>);

    let (folder, id) = (source.folder()?, Id::new(kind, number));
    let companions: Arc<Companions> = folder.memo(Companions::default);
    let mut known = companions.0.lock().unwrap_or_else(PoisonError::into_inner);
    let load = || Some(Source::new(&id.to_string(), find(folder, id)?));
    known.entry(id).or_insert_with(load).clone()
}

fn find(folder: &Folder, id: Id) -> Option<Vec<u8>> {
    let archive = folder.archive().map(|archive| archive as &dyn Any);
    if let Some(game) = archive.and_then(<dyn Any>::downcast_ref::<Game>) {
        return game.resource(id)?.ok();
    }
    let is_part_of_parent = archive.is_some_and(<dyn Any>::is::<Chunk>);
    let in_parent = || {
        let parent = (is_part_of_parent || patch::is_patch_folder(folder)).then(|| folder.parent());
        find(&parent??, id)
    };
    loose(folder, id).or_else(|| in_game(folder, id)).or_else(in_parent)
}

/// A patch file or an extracted resource.
fn loose(folder: &Folder, id: Id) -> Option<Vec<u8>> {
    let patches = [Style::NumberFirst, Style::TypeFirst].map(|style| id.file_name(style, false));
    patches.into_iter().chain([id.to_string()]).find_map(|name| {
        let file = folder.file(&name).ok()?;
        kind_of(&file, &file.read_up_to(0, patch::HEAD_BYTES).ok()?)?;
        body(&file, id.kind).ok()?.read_all().ok()
    })
}

/// A game holds its folder, so the folder can remember only the names in it. That is enough to
/// make a miss cheap.
fn in_game(folder: &Folder, id: Id) -> Option<Vec<u8>> {
    struct Contents(HashSet<Id>);

    let open = || Game::in_folder(folder, &Options::default())?.ok();
    let contents = folder.memo(|| Contents(open().iter().flat_map(Game::all_ids).collect()));
    contents.0.contains(&id).then(open)??.resource(id)?.ok()
}
