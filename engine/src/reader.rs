//! The byte reader that every plugin parses with.

use crate::{Error, Result, text::grouped};

/// Which end of a number comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The low byte, as on a PC.
    Little,
    /// The high byte, as on a Mac, an Amiga or an Atari.
    Big,
}

/// A cursor over bytes. Reading past the end is an error that gives the offset in the file.
#[derive(Clone, Debug)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    base: u64,
    order: ByteOrder,
}

macro_rules! numbers {
    ($($number:ident),+) => {$(
        #[doc = concat!("The next `", stringify!($number), "`.")]
        #[inline]
        pub fn $number(&mut self) -> Result<$number> {
            let bytes = self.array()?;
            Ok(match self.order {
                ByteOrder::Little => $number::from_le_bytes(bytes),
                ByteOrder::Big => $number::from_be_bytes(bytes),
            })
        }
    )+};
}

impl<'a> Reader<'a> {
    /// Reads `bytes` in the given order.
    pub fn new(bytes: &'a [u8], order: ByteOrder) -> Self {
        Self { bytes, position: 0, base: 0, order }
    }

    /// Reads little-endian `bytes`.
    pub fn le(bytes: &'a [u8]) -> Self {
        Self::new(bytes, ByteOrder::Little)
    }

    /// Reads big-endian `bytes`.
    pub fn be(bytes: &'a [u8]) -> Self {
        Self::new(bytes, ByteOrder::Big)
    }

    /// Says where in their file the bytes begin, for errors and [`offset`](Self::offset).
    #[must_use]
    pub fn based_at(self, base: u64) -> Self {
        Self { base, ..self }
    }

    /// A second cursor over the same bytes, at `position`.
    #[must_use]
    #[inline]
    pub fn at(&self, position: usize) -> Self {
        Self { position, ..*self }
    }

    /// The position within the bytes.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The position within the file.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.base.saturating_add(self.position as u64)
    }

    /// What has not been read.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.position..).unwrap_or_default()
    }

    /// The next `count` bytes.
    #[inline]
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let bytes = self.rest().get(..count).ok_or_else(|| self.too_short(count))?;
        self.position += count;
        Ok(bytes)
    }

    /// The next `N` bytes.
    #[inline]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = *self.rest().first_chunk().ok_or_else(|| self.too_short(N))?;
        self.position += N;
        Ok(bytes)
    }

    /// Passes over `count` bytes.
    #[inline]
    pub fn skip(&mut self, count: usize) -> Result<()> {
        self.bytes(count).map(drop)
    }

    /// The next `count` bytes, as a reader of their own that still knows its place in the file.
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<Self> {
        let base = self.offset();
        Ok(Self::new(self.bytes(count)?, self.order).based_at(base))
    }

    numbers!(u8, i8, u16, i16, u32, i32);

    /// The next three bytes, as a number.
    #[inline]
    pub fn u24(&mut self) -> Result<u32> {
        let [a, b, c] = self.array()?;
        Ok(match self.order {
            ByteOrder::Little => u32::from_le_bytes([a, b, c, 0]),
            ByteOrder::Big => u32::from_be_bytes([0, a, b, c]),
        })
    }

    #[cold]
    fn too_short(&self, count: usize) -> Error {
        shortage(count as u64, self.offset(), self.rest().len() as u64)
    }
}

/// The error for `needed` bytes at `offset`, where only `left` remain.
pub(crate) fn shortage(needed: u64, offset: u64, left: u64) -> Error {
    let bytes = if needed == 1 { "byte is" } else { "bytes are" };
    let (needed, left) = (grouped(needed), grouped(left));
    let cause =
        format!("{needed} {bytes} needed at offset {offset:#x}, but the data ends after {left}");
    Error::cut_short(cause).at(offset)
}
