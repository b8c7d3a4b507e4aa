//! What a format implements.

use std::sync::Arc;

use crate::{Archive, Clip, Data, Folder, Rate, Result, Sound, Source};

/// One file format.
///
/// Errors need not name the file that was being opened: the engine adds that.
pub trait Plugin: Send + Sync {
    /// Describes the format.
    fn format(&self) -> Format;

    /// How sure the plugin is that `source` is its own. `head` is the first 4 KiB, or all of a
    /// shorter file. Every file is offered to every plugin, so refuse from `head` where possible.
    fn probe(&self, source: &Source, head: &[u8]) -> Confidence;

    /// Opens the source, reading no more than its tables.
    fn open(&self, source: &Source, options: &Options) -> Result<Asset>;

    /// Opens a whole folder as one archive, if it holds a game of this format.
    fn open_game(&self, _folder: &Folder, _options: &Options) -> Option<Result<Arc<dyn Archive>>> {
        None
    }
}

/// A format's description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// A short, lower-case name that never changes, such as `c93`.
    pub id: &'static str,
    /// What people call it.
    pub name: &'static str,
    /// Its usual extensions, in lower case. They settle a tie between plugins, and a file that has
    /// one is expected to open: `check` reports it if no plugin claims it.
    pub extensions: &'static [&'static str],
    /// What its files are, as far as can be said without opening one.
    pub role: Role,
}

/// What a format's files are, which decides what is done with them in a folder or a glob.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Pictures, sprites or sounds.
    Media,
    /// Movies. They are what plays when a whole folder is named.
    Cutscene,
    /// A game's own archive.
    Archive,
    /// An archive that people keep folders in, such as a zip. Globs look inside it.
    Container,
    /// Text or tables, with nothing to play.
    Data,
}

impl Role {
    /// Whether such a file opens as a folder.
    pub fn has_members(self) -> bool {
        matches!(self, Self::Archive | Self::Container)
    }
}

impl Format {
    /// What an archive's member is when it can only be listed and extracted.
    pub const DATA: Self = Self::new("data", "data", &[]).with_role(Role::Data);

    /// A description, with the role [`Role::Media`].
    pub const fn new(
        id: &'static str,
        name: &'static str,
        extensions: &'static [&'static str],
    ) -> Self {
        Self { id, name, extensions, role: Role::Media }
    }

    /// The same description with another role.
    #[must_use]
    pub const fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Whether its files have a picture or sound of their own.
    pub fn plays(self) -> bool {
        matches!(self.role, Role::Media | Role::Cutscene)
    }
}

/// The answer of [`Plugin::probe`]. The most confident plugin opens the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Confidence {
    /// It is not of this format.
    No,
    /// The name says so and the bytes do not rule it out.
    Possible,
    /// There is no signature, but the structure holds together.
    Likely,
    /// It has the signature.
    Certain,
}

/// What a file turns out to be.
#[derive(Clone)]
#[non_exhaustive]
pub enum Asset {
    /// Moving or still pictures.
    Clip(Arc<dyn Clip>),
    /// Samples or music.
    Sound(Arc<dyn Sound>),
    /// Named members.
    Archive(Arc<dyn Archive>),
    /// Text, or bytes that are only described.
    Data(Data),
}

/// What the user can say about a file that the file does not say itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Show an archive as it was shipped, without the loose files that replace its members.
    pub no_patches: bool,
    /// The frame rate, for a format that stores none.
    pub frame_rate: Option<Rate>,
    /// The sample rate, for a format that stores none.
    pub sample_rate: Option<u32>,
    /// A factor on the speed of music whose true tempo is not known: 2 is twice as fast.
    pub tempo: Option<f64>,
}
