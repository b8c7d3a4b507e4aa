//! What an archive format implements.

use std::{any::Any, sync::Arc};

use crate::{Error, Facts, ReadAt, Result};

/// Named members. The engine shows every archive as a [`Folder`](crate::Folder).
pub trait Archive: Any + Send + Sync {
    /// Every member, in the order that `list` prints. This must be cheap.
    fn members(&self) -> &[Member];

    /// A member's unpacked bytes. A stored member is best given as a
    /// [`Source::slice`](crate::Source::slice), which reads on demand.
    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>>;

    /// What `list` prints about a member, which may take a small read. It should hold `size`, the
    /// unpacked size, and where they apply `kind`, `packed_size`, `method` and `volume`.
    fn describe(&self, index: usize) -> Result<Facts>;

    /// What heads the listing.
    fn facts(&self) -> Facts {
        Facts::new()
    }

    /// What was found wrong on opening but leaves members to read.
    fn faults(&self) -> Vec<Error> {
        Vec::new()
    }

    /// The files beside it that it reads, so that a search does not go through them a second time.
    fn volumes(&self) -> Vec<String> {
        Vec::new()
    }

    /// The files beside it that are archives of their own but belong to it, such as a game's
    /// speech. A name that is none of its members is looked for in them.
    fn annexes(&self) -> Vec<String> {
        Vec::new()
    }

    /// The member that goes by another spelling of its name, such as with leading zeros.
    fn alias(&self, _name: &str) -> Option<usize> {
        None
    }

    /// The name and bytes of a loose file that the game would load in place of the member.
    fn patch_file(&self, _index: usize) -> Option<Result<(String, Vec<u8>)>> {
        None
    }
}

/// One member of an [`Archive`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// Its name as stored, with `/` between folders. The engine makes it safe to print and write.
    pub name: String,
    /// The [`Format::id`](crate::Format::id) that opens it, if the archive knows: then it is not
    /// probed. That of [`Format::DATA`](crate::Format::DATA) marks a member that is only listed.
    pub format: Option<&'static str>,
}

impl Member {
    /// A member whose format is found by probing.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), format: None }
    }

    /// A member of a known format.
    pub fn of_format(name: impl Into<String>, format: &'static str) -> Self {
        Self { name: name.into(), format: Some(format) }
    }
}

/// Files held in memory.
pub(super) struct InMemory {
    pub(super) members: Vec<Member>,
    pub(super) contents: Vec<Arc<dyn ReadAt>>,
}

impl Archive for InMemory {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(self.contents[index].clone())
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        Ok(Facts::new().with("size", self.contents[index].size()))
    }
}
