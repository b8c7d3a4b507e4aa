//! The four generations of SCI art. A resource usually shows its own; if not, its game's views do.

use std::any::Any;

use retroplay_engine::{Entry, Folder, Options, Reader, Source};

use super::view;
use crate::{
    archive::Game,
    name::Name,
    patch,
    resource::{self, Kind},
};

/// How many views have a vote, so that a poll does not unpack a whole game.
const VOTERS: usize = 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generation {
    Ega,
    Vga,
    Sci11,
    Sci32,
}

impl Generation {
    const ALL: [Self; 4] = [Self::Ega, Self::Vga, Self::Sci11, Self::Sci32];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ega => "EGA",
            Self::Vga => "VGA",
            Self::Sci11 => "SCI1.1",
            Self::Sci32 => "SCI32",
        }
    }

    /// What most of the first views beside `source` are, if it has any.
    pub(super) fn of_game(source: &Source) -> Option<Self> {
        struct Poll(Option<Generation>);

        let folder = source.folder()?;
        let poll = || {
            let above = || folder.parent().filter(|_| patch::is_patch_folder(folder));
            Poll(poll_folder(folder).or_else(|| poll_folder(&above()?)))
        };
        folder.memo(poll).0
    }
}

/// Polls a game, whether or not it has been opened, or else a folder of extracted resources.
fn poll_folder(folder: &Folder) -> Option<Generation> {
    if let Some(game) = folder.archive().and_then(|archive| (archive as &dyn Any).downcast_ref()) {
        return poll_game(game);
    }
    if let Some(Ok(game)) = Game::in_folder(folder, &Options::default()) {
        return poll_game(&game);
    }
    let read = |entry: Entry| {
        Name::parse(entry.name()).filter(|name| name.id.kind == Kind::View)?;
        resource::body(&entry.source().ok()?, Kind::View).ok()?.read_all().ok()
    };
    majority(folder.entries().ok()?.into_iter().filter_map(read))
}

fn poll_game(game: &Game) -> Option<Generation> {
    let mut views: Vec<_> = game.ids(Kind::View).collect();
    views.sort_unstable();
    majority(views.into_iter().filter_map(|id| game.resource(id)?.ok()))
}

fn majority(views: impl Iterator<Item = Vec<u8>>) -> Option<Generation> {
    let votes = views.take(VOTERS).filter_map(|bytes| view::generation(&Reader::le(&bytes)));
    let votes: Vec<Generation> = votes.collect();
    let count = |side: &Generation| votes.iter().filter(|vote| *vote == side).count();
    Generation::ALL.into_iter().max_by_key(count).filter(|_| !votes.is_empty())
}
