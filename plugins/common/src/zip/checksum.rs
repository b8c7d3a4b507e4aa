//! The CRC-32 of a member, worked out as it is read.

use std::sync::{Mutex, PoisonError};

use retroplay_engine::{Error, ReadAt, Result};

use crate::bytes::Extent;

/// The sum of a member's first bytes.
#[derive(Clone)]
pub(super) struct Checksum {
    hasher: crc32fast::Hasher,
    summed: u64,
    size: u64,
    expected: u32,
}

impl Checksum {
    pub(super) fn new(size: u64, expected: u32) -> Self {
        Self { hasher: crc32fast::Hasher::new(), summed: 0, size, expected }
    }

    /// How many bytes have been added.
    pub(super) fn summed(&self) -> u64 {
        self.summed
    }

    /// Adds the next bytes. If that makes all of them, the sum must be right.
    pub(super) fn add(&mut self, bytes: &[u8]) -> Result<()> {
        self.hasher.update(bytes);
        self.summed += bytes.len() as u64;
        let (found, expected) = (self.hasher.clone().finalize(), self.expected);
        if self.summed == self.size && found != expected {
            let cause = format!("its CRC is {found:08x}, but the zip says {expected:08x}");
            return Err(Error::damaged(cause));
        }
        Ok(())
    }
}

/// A stored member. It is checked once reads have covered it from start to end.
pub(super) struct Stored {
    extent: Extent,
    checksum: Mutex<Checksum>,
}

impl Stored {
    pub(super) fn new(extent: Extent, crc: u32) -> Self {
        Self { checksum: Mutex::new(Checksum::new(extent.size(), crc)), extent }
    }
}

impl ReadAt for Stored {
    fn size(&self) -> u64 {
        self.extent.size()
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self.extent.read_at(offset, out)?;
        let mut checksum = self.checksum.lock().unwrap_or_else(PoisonError::into_inner);
        match checksum.summed().checked_sub(offset) {
            Some(known) if known <= out.len() as u64 => checksum.add(&out[known as usize..]),
            _ => Ok(()),
        }
    }
}
