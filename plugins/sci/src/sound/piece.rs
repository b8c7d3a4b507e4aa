//! What a sound resource holds, whichever layout it has.

use retroplay_engine::{Error, Reader, Result, text::grouped};

use super::{events::Events, sci0, sci1};

/// Offsets and lengths have 16 bits, so a real resource is far smaller.
pub(super) const LARGEST_RESOURCE: u64 = 1 << 18;

/// Whose rules the driver follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// The games of 1988, which use only eight voices.
    EarlySci0,
    Sci0,
    Sci1,
}

pub(super) struct Piece {
    pub(super) dialect: Dialect,
    /// What the AdLib plays.
    pub(super) track: Track,
    /// The device that `track` was written for, if there is none for the AdLib.
    pub(super) stand_in: Option<String>,
    pub(super) general_midi: Option<Track>,
    /// Every device that has a track.
    pub(super) devices: Vec<String>,
    pub(super) sample: Option<Sample>,
    pub(super) faults: Vec<Error>,
}

#[derive(Default)]
pub(super) struct Track {
    pub(super) events: Events,
    /// The channels that are played, in the order in which they get voices.
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    pub(super) channel: u8,
    pub(super) voices: u8,
    pub(super) starts_muted: bool,
}

/// Unsigned 8-bit mono sound.
pub(super) struct Sample {
    pub(super) rate: u16,
    pub(super) bytes: Vec<u8>,
}

impl Piece {
    /// The version of the game does not tell the layouts apart, but the bytes do.
    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let directory = sci1::Directory::parse(bytes);
        match directory.filter(|found| found.is_convincing(bytes.len()) || !sci0::is_header(bytes))
        {
            Some(directory) => Ok(directory.piece(bytes)),
            None => sci0::parse(bytes),
        }
    }
}

impl Sample {
    /// Takes `length` bytes from `data`, or as many as there are.
    pub(super) fn read(rate: u16, length: u16, data: &Reader, faults: &mut Vec<Error>) -> Self {
        let present = data.rest().len().min(length.into());
        if present < length.into() {
            let (length, present) = (grouped(length.into()), grouped(present as u64));
            let cause =
                format!("the sample needs {length} bytes, but the data ends after {present}");
            faults.push(Error::cut_short(cause).at(data.offset()));
        }
        Self { rate, bytes: data.rest()[..present].to_vec() }
    }
}
