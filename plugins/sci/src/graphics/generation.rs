//! The four generations of SCI art. A resource usually shows its own; if not, its game's views do.

use retroplay_engine::{Reader, Source};

use super::view;
use crate::resource::{self, Kind};

/// The view numbers that are tried in a poll, and how many views have a vote.
const POLLED_NUMBERS: std::ops::Range<u16> = 0..1000;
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

        let vote = |number| {
            let bytes = resource::companion(source, Kind::View, number)?.read_all().ok()?;
            view::generation(&Reader::le(&bytes))
        };
        let poll = || {
            let votes: Vec<Self> = POLLED_NUMBERS.filter_map(vote).take(VOTERS).collect();
            let count = |side: &Self| votes.iter().filter(|vote| *vote == side).count();
            Poll(Self::ALL.into_iter().max_by_key(count).filter(|_| !votes.is_empty()))
        };
        source.folder()?.memo(poll).0
    }
}
