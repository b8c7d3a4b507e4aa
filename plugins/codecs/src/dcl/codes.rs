//! The three fixed prefix codes, each given by the width of every symbol.

use crate::bits::LowFirst;

/// The symbols of [`LENGTH_RANGES`].
pub(super) static LENGTHS: Code<128> = Code::new(&[3, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 7, 7]);

/// The least length of each symbol, and how many plain bits follow to be added to it.
#[rustfmt::skip]
pub(super) const LENGTH_RANGES: [(u16, u8); 16] = [
    (2, 0), (3, 0), (4, 0), (5, 0), (6, 0), (7, 0), (8, 0), (9, 0),
    (10, 1), (12, 2), (16, 3), (24, 4), (40, 5), (72, 6), (136, 7), (264, 8),
];

/// The high six bits of a distance.
#[rustfmt::skip]
pub(super) static DISTANCES: Code<256> = Code::new(&[
    2, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 6,
    6, 6, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7,
    7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7,
    8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8,
]);

/// The bytes of ASCII mode.
#[rustfmt::skip]
pub(super) static LITERALS: Code<8192> = Code::new(&[
    11, 12, 12, 12, 12, 12, 12, 12, 12,  8,  7, 12, 12,  7, 12, 12,
    12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 13, 12, 12, 12, 12, 12,
     4, 10,  8, 12, 10, 12, 10,  8,  7,  7,  8,  9,  7,  6,  7,  8,
     7,  6,  7,  7,  7,  7,  8,  7,  7,  8,  8, 12, 11,  7,  9, 11,
    12,  6,  7,  6,  6,  5,  7,  8,  8,  6, 11,  9,  6,  7,  6,  6,
     7, 11,  6,  6,  6,  7,  9,  8,  9,  9, 11,  8, 11,  9, 12,  8,
    12,  5,  6,  6,  6,  5,  6,  6,  6,  5, 11,  7,  5,  6,  5,  5,
     6, 10,  5,  5,  5,  5,  8,  7,  8,  8, 10, 11, 11, 12, 12, 12,
    13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13,
    13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13,
    13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13,
    12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
    12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
    12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12,
    13, 12, 13, 13, 13, 12, 13, 13, 13, 12, 13, 13, 13, 13, 12, 13,
    13, 13, 12, 12, 12, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13,
]);

/// The symbol and its width, for every value of as many bits as the widest symbol has.
pub(super) struct Code<const SIZE: usize>([(u8, u8); SIZE]);

impl<const SIZE: usize> Code<SIZE> {
    const WIDEST: u32 = SIZE.ilog2();

    /// Symbols take their codes in order of width and then of value, counting down from all ones.
    const fn new(widths: &[u8]) -> Self {
        let mut table = [(0, 0); SIZE];
        let mut free = SIZE;
        let mut width = 1;
        while width as u32 <= Self::WIDEST {
            let mut symbol = 0;
            while symbol < widths.len() {
                let taken = if widths[symbol] == width { SIZE >> width } else { 0 };
                let first = free - taken;
                while free > first {
                    free -= 1;
                    // A code's first bit is its highest, but the reader gives it as the lowest.
                    table[free.reverse_bits() >> (usize::BITS - Self::WIDEST)] =
                        (symbol as u8, width);
                }
                symbol += 1;
            }
            width += 1;
        }
        assert!(free == 0, "the widths leave codes unused");
        Self(table)
    }

    #[inline(always)]
    pub(super) fn read(&self, bits: &mut LowFirst) -> u8 {
        let (symbol, width) = self.0[bits.peek(Self::WIDEST) as usize];
        bits.skip(width.into());
        symbol
    }
}
