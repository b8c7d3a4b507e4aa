//! The four modes that paint from a few colours and a mask.

use crate::{
    layout::{QUARTER, TILE},
    mode::Mode,
};

/// Where in a tile's payload one pixel finds its colour.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    /// The byte that holds its part of the mask.
    pub(crate) mask_byte: usize,
    /// Its bit in that byte, and the bit above if it has two. Otherwise the second is 0.
    pub(crate) bits: [u8; 2],
    /// Its colour when the first bit is clear and when it is set. The second bit goes two further.
    pub(crate) colours: [usize; 2],
}

impl Choice {
    /// The rule of each mode, for the pixel at `x`, `y` of the tile.
    const fn new(mode: Mode, x: usize, y: usize) -> Self {
        if let Mode::TwoColours = mode {
            return Self { mask_byte: 2 + y, bits: [1 << x, 0], colours: [0, 1] };
        }
        let quarter = (y / QUARTER * 2 + x / QUARTER) * mode.payload_bytes() / 4;
        let (x, y) = (x % QUARTER, y % QUARTER);
        let bit = QUARTER * y + x;
        let (mask_byte, bits, [clear, set]) = match mode {
            Mode::TwoColourQuarters => (2 + bit / 8, [1 << (bit % 8), 0], [0, 1]),
            Mode::GroupedQuarters => {
                (4 + bit / 8, [1 << (bit % 8), 0], [[0, 3][y / 2], [1, 2][x / 2]])
            }
            Mode::FourColourQuarters => (4 + y, [1 << (2 * x), 2 << (2 * x)], [0, 1]),
            _ => panic!("the mode has no mask"),
        };
        Self { mask_byte: quarter + mask_byte, bits, colours: [quarter + clear, quarter + set] }
    }
}

/// The choice of each pixel of a tile, by row.
pub(crate) type Pattern = [[Choice; TILE]; TILE];

/// The pattern of the masked mode with this number.
pub(crate) const fn pattern(number: u8) -> Pattern {
    let mode = Mode::from_nibble(number).expect("the mode exists");
    let mut pattern = [[Choice::new(mode, 0, 0); TILE]; TILE];
    let mut pixel = 0;
    while pixel < TILE * TILE {
        pattern[pixel / TILE][pixel % TILE] = Choice::new(mode, pixel % TILE, pixel / TILE);
        pixel += 1;
    }
    pattern
}

/// The palette indices of a tile, by row.
pub(crate) type Pixels = [[u8; TILE]; TILE];

/// A way to paint the masked modes.
pub(crate) trait Brush: Copy {
    /// The tile that `payload` codes in the mode whose number is `MODE`.
    fn paint<const MODE: u8>(self, payload: &[u8]) -> Pixels;
}

/// Paints a pixel at a time.
#[derive(Clone, Copy)]
pub(crate) struct PlainBrush;

impl Brush for PlainBrush {
    #[inline(always)]
    fn paint<const MODE: u8>(self, payload: &[u8]) -> Pixels {
        let mut pixels = Pixels::default();
        for (row, choices) in pixels.iter_mut().zip(const { &pattern(MODE) }) {
            for (pixel, choice) in row.iter_mut().zip(choices) {
                let [low, high] = choice.bits.map(|bit| payload[choice.mask_byte] & bit != 0);
                *pixel = payload[choice.colours[usize::from(low)] + 2 * usize::from(high)];
            }
        }
        pixels
    }
}
