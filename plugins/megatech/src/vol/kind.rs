//! Telling members apart, which the table does not.

use retroplay_engine::{Format, Member, Source};

use crate::{emi, gc, map, tileset};

/// The most bytes that a signature has.
pub(super) const SIGNATURE_BYTES: u64 = 20;

/// Each kind that has a signature, with the least size that it can have.
const SIGNED: [(Kind, &[u8], u64); 4] = [
    (Kind::Picture, gc::SIGNATURE, 24),
    (Kind::Map, map::SIGNATURE, 96),
    (Kind::Song, emi::SIGNATURE, 29),
    (Kind::Voice, b"Creative Voice File\x1a", 0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Picture,
    Map,
    Song,
    Voice,
    Bank,
    Tileset,
    Unknown,
    /// Its bytes cannot be had.
    Unreadable,
}

impl Kind {
    /// The kind of a member of `size` bytes that starts with the signature of one.
    pub(super) fn signed(head: &[u8], size: u64) -> Option<Self> {
        let found = SIGNED.iter().find(|(_, sign, least)| head.starts_with(sign) && size >= *least);
        found.map(|&(kind, ..)| kind)
    }

    /// The kind of a member, as far as it can be told alone. A bank cannot.
    pub(super) fn of(member: &Source, among_tilesets: bool) -> Self {
        let Ok(head) = member.read_up_to(0, SIGNATURE_BYTES) else { return Self::Unreadable };
        match Self::signed(&head, member.size()) {
            Some(kind) => kind,
            None if head.is_empty() => Self::Empty,
            None if !tileset::is_whole_tiles(member.size()) => Self::Unknown,
            None if among_tilesets || tileset::has_doubled_nibbles(member) => Self::Tileset,
            None => Self::Unknown,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Picture => "picture",
            Self::Map => "map",
            Self::Song => "song",
            Self::Voice => "sound",
            Self::Bank => "instrument bank",
            Self::Tileset => "tileset",
            Self::Unknown => "data",
            Self::Unreadable => "unreadable",
        }
    }

    pub(super) fn member(self, index: usize) -> Member {
        let format = match self {
            Self::Picture => gc::FORMAT,
            Self::Map => map::FORMAT,
            Self::Song => emi::FORMAT,
            Self::Tileset => tileset::FORMAT,
            Self::Empty | Self::Bank | Self::Unknown => Format::DATA,
            Self::Voice | Self::Unreadable => return Member::new(index.to_string()),
        };
        Member::of_format(index.to_string(), format.id)
    }
}
