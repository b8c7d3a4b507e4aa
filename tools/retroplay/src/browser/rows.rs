//! What the browser lists. Making a list reads no member.

use std::sync::Arc;

use retroplay_engine::{
    Asset, Entry, Folder, Location, Result,
    show::{Item, Library, Playlist},
    text::natural_order,
};

use crate::shows;

/// Something that has rows.
#[derive(Clone)]
pub(crate) enum Place {
    BuiltIn,
    /// A playlist, and the item that is playing.
    Playlist(Arc<Playlist>, usize),
    Folder(Folder),
    /// The parts of a clip.
    Parts(Entry, Vec<String>),
}

/// What a row stands for.
#[derive(Clone)]
pub(crate) enum Target {
    Show(&'static str),
    Item(Arc<Playlist>, usize),
    Path(Location),
    /// A folder's files as they are, where the folder itself opens as a game.
    Files(Folder),
    /// Nothing: the folder could not be listed.
    Unreadable(retroplay_engine::Error),
}

pub(super) struct Row {
    pub(super) name: String,
    pub(super) target: Target,
}

impl Place {
    pub(super) fn title(&self) -> String {
        match self {
            Self::BuiltIn => "Built-in shows".into(),
            Self::Playlist(..) => "Playlist".into(),
            Self::Folder(folder) => folder.path().into(),
            Self::Parts(entry, _) => entry.path(),
        }
    }

    pub(super) fn playing(&self) -> Option<usize> {
        if let Self::Playlist(_, playing) = self { Some(*playing) } else { None }
    }

    pub(super) fn rows(&self, library: &Library) -> Vec<Row> {
        let row = |name: String, target| Row { name, target };
        match self {
            Self::BuiltIn => {
                shows::built_in_names().map(|name| row(name.into(), Target::Show(name))).collect()
            }
            Self::Playlist(playlist, _) => {
                let items = playlist.items().iter().enumerate();
                items
                    .map(|(index, item)| row(item.name(), Target::Item(playlist.clone(), index)))
                    .collect()
            }
            Self::Parts(entry, parts) => {
                let part = |name: &String| Location::Part(entry.clone(), name.clone());
                parts.iter().map(part).map(|part| row(part.name(), Target::Path(part))).collect()
            }
            Self::Folder(folder) => match folder.entries() {
                Ok(mut entries) => {
                    entries
                        .retain(|entry| entry.member().is_some() || !entry.name().starts_with('.'));
                    entries.extend(folder.annexes());
                    let mut ranked: Vec<_> =
                        entries.into_iter().map(|entry| (rank(library, &entry), entry)).collect();
                    ranked.sort_by(|a, b| {
                        a.0.cmp(&b.0).then_with(|| natural_order(a.1.name(), b.1.name()))
                    });
                    let rows = ranked
                        .into_iter()
                        .map(|(_, entry)| row(entry.name().into(), Target::Path(entry.into())));
                    let files = folder.parent().filter(|outer| outer.path() == folder.path());
                    rows.chain(
                        files.map(|files| {
                            row("(the folder's own files)".into(), Target::Files(files))
                        }),
                    )
                    .collect()
                }
                Err(error) => vec![row(folder.path().into(), Target::Unreadable(error))],
            },
        }
    }

    /// The folder that Backspace leads to, and this place's name in it.
    pub(super) fn outside(&self) -> Option<(Folder, String)> {
        let around = |entry: &Entry| Some((entry.parent().clone(), entry.name().to_owned()));
        match self {
            Self::BuiltIn => Some((Folder::on_disk(&std::env::current_dir().ok()?), String::new())),
            Self::Playlist(playlist, playing) => match playlist.items().get(*playing)? {
                Item::File(location) => around(location.entry()?),
                Item::Staged(_, data, _) => Some((data.clone(), String::new())),
                _ => None,
            },
            Self::Parts(entry, _) => around(entry),
            Self::Folder(folder) => {
                // A game lies in the folder of the same path, which is no step up.
                let mut outer = std::iter::successors(folder.parent(), Folder::parent);
                Some((
                    outer.find(|outer| outer.path() != folder.path())?,
                    Location::Folder(folder.clone()).name(),
                ))
            }
        }
    }
}

/// Folders come first, and members that are known not to play come last.
fn rank(library: &Library, entry: &Entry) -> u8 {
    match entry.member().map(|(archive, index)| archive.members()[index].format) {
        Some(Some(_)) => {
            1 + u8::from(
                !library.format_of(entry).ok().flatten().is_some_and(|format| format.plays()),
            )
        }
        Some(None) => 1,
        None => u8::from(entry.folder().is_none()),
    }
}

impl Target {
    /// What tells its thumbnail from others.
    pub(super) fn key(&self) -> String {
        match self {
            Self::Show(name) => format!("show {name}"),
            Self::Item(playlist, index) => format!("item {:p} {index}", Arc::as_ptr(playlist)),
            Self::Path(location) => format!("path {}", location.path()),
            Self::Files(folder) => format!("files {}", folder.path()),
            Self::Unreadable(error) => error.to_string(),
        }
    }

    /// The place inside it, if it is a folder or an archive, or with `parts` a clip that has any.
    pub(super) fn inside(&self, library: &Library, parts: bool) -> Result<Option<Place>> {
        let location = match self {
            Self::Path(location) => location,
            Self::Files(folder) => return Ok(Some(Place::Folder(folder.clone()))),
            Self::Unreadable(error) => return Err(error.clone()),
            _ => return Ok(None),
        };
        if let (Location::File(entry), true) = (location, parts)
            && let Asset::Clip(clip) = library.open(location)?.asset
        {
            return Ok(Some(clip.parts())
                .filter(|parts| !parts.is_empty())
                .map(|parts| Place::Parts(entry.clone(), parts)));
        }
        Ok(Playlist::inside(library, location)?.map(Place::Folder))
    }
}
