//! Files that are made of parts of other files.

use retroplay_engine::{Error, ReadAt, Result, Source, text::grouped};

/// A member that is stored as it is. Unlike a slice it may reach past the end of a cut archive:
/// it keeps its true size, and only reading the lost part fails.
pub(crate) struct Extent {
    archive: Source,
    start: u64,
    size: u64,
}

impl Extent {
    /// Refuses a member of which nothing is left.
    pub(crate) fn new(archive: &Source, start: u64, size: u64) -> Result<Self> {
        let extent = Self { archive: archive.clone(), start, size };
        extent.require(size.min(1))?;
        Ok(extent)
    }

    fn require(&self, count: u64) -> Result<()> {
        let left = self.archive.size().saturating_sub(self.start);
        if count <= left {
            return Ok(());
        }
        let (name, size) = (self.archive.name(), grouped(self.size));
        let cause = format!("{name} ends after {} of this file's {size} bytes", grouped(left));
        Err(Error::cut_short(cause).at(left))
    }
}

impl ReadAt for Extent {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        self.require(offset + out.len() as u64)?;
        self.archive.read_into(self.start + offset, out)
    }
}

/// One run of bytes after another.
pub(crate) struct Joined<A, B>(pub(crate) A, pub(crate) B);

impl<A: ReadAt, B: ReadAt> ReadAt for Joined<A, B> {
    fn size(&self) -> u64 {
        self.0.size() + self.1.size()
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        let seam = self.0.size();
        let before_seam = seam.saturating_sub(offset).min(out.len() as u64);
        let (first, second) = out.split_at_mut(before_seam as usize);
        self.0.read_at(offset.min(seam), first)?;
        self.1.read_at(offset.saturating_sub(seam), second)
    }
}
