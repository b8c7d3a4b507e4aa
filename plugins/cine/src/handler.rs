//! A format as a pair of functions, and the rule by which formats without a signature claim files.

use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Result, Source};

use crate::game::is_member;

/// A plugin that has no state.
pub(crate) struct Handler {
    pub(crate) format: Format,
    pub(crate) probe: fn(&Source, &[u8]) -> Confidence,
    pub(crate) open: fn(&Source, &Options) -> Result<Asset>,
}

impl Plugin for Handler {
    fn format(&self) -> Format {
        self.format
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        (self.probe)(source, head)
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        (self.open)(source, options)
    }
}

/// How well a file's bytes fit a format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// They rule it out.
    Poor,
    /// They could be many things, this among them.
    Plausible,
    /// They start in a way that nothing else does, but the file is not whole.
    Start,
    /// They hold together to the end of the file.
    Whole,
}

impl Fit {
    /// Weighs the bytes together with the name. Cine's extensions are all shared with other
    /// programs, so only inside a part file does the name settle it.
    pub(crate) fn claim(self, source: &Source, extensions: &[&str]) -> Confidence {
        let named = extensions.contains(&source.extension().as_str());
        match self {
            _ if named && is_member(source) => Confidence::Certain,
            Self::Whole => Confidence::Likely,
            Self::Start => Confidence::Possible,
            Self::Plausible if named => Confidence::Possible,
            Self::Plausible | Self::Poor => Confidence::No,
        }
    }
}

/// The big-endian word at `offset`, if there is one.
pub(crate) fn word_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}
