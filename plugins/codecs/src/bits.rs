//! The bit reader that every codec unpacks with.
//!
//! It keeps 64 bits in hand, so a decoder calls [`refill`](Bits::refill) once for a whole token
//! and takes the token's fields without a check. Zeros follow the end of the data. The next
//! `refill`, or [`check`](Bits::check), reports that some of them were taken.

use retroplay_engine::{Error, Result, text::grouped};

/// The bits that can be taken after each [`Bits::refill`].
pub(crate) const REFILL_BITS: u32 = 56;

/// Bits leave each byte from the top, and the first of a field is its most significant.
pub(crate) type HighFirst<'a> = Bits<'a, true>;
/// Bits leave each byte from the bottom, and the first of a field is its least significant.
pub(crate) type LowFirst<'a> = Bits<'a, false>;

/// A cursor over bits. A field has 0 to 32 of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits<'a, const HIGH_FIRST: bool> {
    bytes: &'a [u8],
    /// The first byte that `count` does not include.
    next: usize,
    /// The coming bits, starting at the end that they leave from.
    hand: u64,
    count: u32,
}

impl<'a, const HIGH_FIRST: bool> Bits<'a, HIGH_FIRST> {
    /// Reads `bytes` from their start.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self::after(bytes, 0)
    }

    /// Reads the bits that follow a header of that many bytes. Offsets still count from `bytes`.
    #[inline]
    pub(crate) fn after(bytes: &'a [u8], header: usize) -> Self {
        Self { bytes, next: header, hand: 0, count: 0 }
    }

    /// Makes [`REFILL_BITS`] ready. It fails if bits were already taken from beyond the end.
    #[inline(always)]
    pub(crate) fn refill(&mut self) -> Result<()> {
        let word = match self.bytes.get(self.next..).and_then(<[u8]>::first_chunk) {
            Some(word) => *word,
            None => {
                self.check()?;
                padded_tail(self.bytes, self.next)
            }
        };
        // Bits of a byte that fits only in part are set again, to the same values, next time.
        self.hand |= if HIGH_FIRST {
            u64::from_be_bytes(word) >> self.count
        } else {
            u64::from_le_bytes(word) << self.count
        };
        self.next += (63 - self.count as usize) / 8;
        self.count |= REFILL_BITS;
        Ok(())
    }

    /// The next `width` of the ready bits, which stay.
    #[inline(always)]
    pub(crate) fn peek(&self, width: u32) -> u32 {
        let field = if HIGH_FIRST {
            self.hand >> 1 >> (63 - width)
        } else {
            self.hand & ((1 << width) - 1)
        };
        field as u32
    }

    /// Passes over `width` of the ready bits.
    #[inline(always)]
    pub(crate) fn skip(&mut self, width: u32) {
        self.hand = if HIGH_FIRST { self.hand << width } else { self.hand >> width };
        self.count -= width;
    }

    /// The next `width` of the ready bits.
    #[inline(always)]
    pub(crate) fn take(&mut self, width: u32) -> u32 {
        let field = self.peek(width);
        self.skip(width);
        field
    }

    /// The next `width` bits, with every check: for where speed does not matter.
    #[inline]
    pub(crate) fn read(&mut self, width: u32) -> Result<u32> {
        self.refill()?;
        let field = self.take(width);
        self.check().map(|()| field)
    }

    /// The offset of the byte that holds the bit last taken.
    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.bytes_begun().saturating_sub(1)
    }

    /// Fails if bits were taken from beyond the end. A decoder calls it when it has finished.
    #[inline(always)]
    pub(crate) fn check(&self) -> Result<()> {
        if self.bytes_begun() <= self.bytes.len() { Ok(()) } else { Err(ran_out(self.bytes.len())) }
    }

    /// Places `error` at the bit last taken. If that was beyond the end, the true cause is that
    /// the data ran out, and that is the error given.
    #[inline(always)]
    pub(crate) fn blame(&self, error: Error) -> Error {
        self.check().err().unwrap_or(error).at(self.offset() as u64)
    }

    #[inline(always)]
    fn bytes_begun(&self) -> usize {
        self.next - self.count as usize / 8
    }
}

// These two take no `self`, so that a reader never has to leave the registers.

#[cold]
fn padded_tail(bytes: &[u8], from: usize) -> [u8; 8] {
    let tail = bytes.get(from..).unwrap_or_default();
    let mut word = [0; 8];
    word[..tail.len()].copy_from_slice(tail);
    word
}

#[cold]
fn ran_out(length: usize) -> Error {
    let length = length as u64;
    Error::cut_short(format!("the {} packed bytes run out too soon", grouped(length))).at(length)
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};
    use retroplay_engine::ErrorKind;
    use retroplay_testkit::seeded;

    use super::Bits;

    /// Reads fields until the bytes run out, and compares each with one put together bit by bit.
    fn compare<const HIGH_FIRST: bool>(bytes: &[u8], widths: &[u32]) {
        let bit = |at: usize| {
            u32::from(bytes[at / 8] >> if HIGH_FIRST { 7 - at % 8 } else { at % 8 } & 1)
        };
        let mut bits = Bits::<HIGH_FIRST>::new(bytes);
        let mut start = 0;
        for &width in widths {
            let end = start + width as usize;
            if end > bytes.len() * 8 {
                let error = bits.read(width).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::CutShort);
                assert_eq!(error.offset(), Some(bytes.len() as u64));
                return;
            }
            let place = |at: usize| if HIGH_FIRST { end - 1 - at } else { at - start };
            assert_eq!(bits.read(width), Ok((start..end).map(|at| bit(at) << place(at)).sum()));
            assert_eq!(bits.offset(), end.saturating_sub(1) / 8);
            start = end;
        }
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn fields_of_any_width_come_out_in_either_order_until_the_bytes_end(
            bytes in vec(any::<u8>(), 0..40),
            widths in vec(0..=32_u32, 0..30),
        ) {
            compare::<true>(&bytes, &widths);
            compare::<false>(&bytes, &widths);
        }
    }
}
