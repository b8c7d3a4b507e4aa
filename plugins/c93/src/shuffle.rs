//! The masked modes as byte shuffles, half a tile at a time.
//!
//! All that half a tile needs lies within 16 bytes of its payload. One shuffle of those hands each
//! pixel its byte of the mask, and a second hands it the colour that its bits choose.

use fearless_simd::{prelude::*, u8x16, u8x32};

use crate::{
    layout::{QUARTER, TILE},
    mode::Mode,
    pattern::{Brush, Pixels, pattern},
};

/// The bytes that one shuffle can choose from.
const WINDOW: usize = 16;
/// The pixels of half a tile.
const LANES: usize = TILE * QUARTER;

/// The [`Choice`](crate::pattern::Choice)s of half a tile, a lane for each pixel.
struct Half {
    /// Where in the payload the window starts. The positions below count from there.
    window: usize,
    mask_bytes: [u8; LANES],
    bits: [[u8; LANES]; 2],
    colours: [[u8; LANES]; 2],
}

impl Half {
    const fn new(number: u8, top: usize) -> Self {
        let payload_bytes = Mode::from_nibble(number).expect("the mode exists").payload_bytes();
        let window = if top == 0 { 0 } else { payload_bytes.saturating_sub(WINDOW) };
        let blank = [0; LANES];
        let mut half = Self { window, mask_bytes: blank, bits: [blank; 2], colours: [blank; 2] };
        let (pattern, mut lane) = (pattern(number), 0);
        while lane < LANES {
            let choice = pattern[top + lane / TILE][lane % TILE];
            half.mask_bytes[lane] = (choice.mask_byte - window) as u8;
            [half.bits[0][lane], half.bits[1][lane]] = choice.bits;
            half.colours[0][lane] = (choice.colours[0] - window) as u8;
            half.colours[1][lane] = (choice.colours[1] - window) as u8;
            lane += 1;
        }
        half
    }
}

/// Paints with the vector instructions that `S` stands for.
#[derive(Clone, Copy)]
pub(crate) struct ShuffleBrush<S>(pub(crate) S);

impl<S: Simd> Brush for ShuffleBrush<S> {
    #[inline(always)]
    fn paint<const MODE: u8>(self, payload: &[u8]) -> Pixels {
        let mut pixels = Pixels::default();
        let (upper, lower) = pixels.as_flattened_mut().split_at_mut(LANES);
        self.paint_half(const { &Half::new(MODE, 0) }, payload).store_slice(upper);
        self.paint_half(const { &Half::new(MODE, QUARTER) }, payload).store_slice(lower);
        pixels
    }
}

impl<S: Simd> ShuffleBrush<S> {
    #[inline(always)]
    fn paint_half(self, half: &Half, payload: &[u8]) -> u8x32<S> {
        let Self(simd) = self;
        let mut window = [0; WINDOW];
        let used = payload.len().min(WINDOW);
        window[..used].copy_from_slice(&payload[half.window..][..used]);
        let window = u8x32::block_splat(u8x16::load_array(simd, window));

        let masks = window.swizzle_dyn_within_blocks(half.mask_bytes);
        let [clear, set] = half.colours;
        let (clear, set) = (u8x32::load_array(simd, clear), u8x32::load_array(simd, set));
        let low = masks & u8x32::load_array(simd, half.bits[0]);
        let high = masks & u8x32::load_array(simd, half.bits[1]);
        let colours = low.simd_eq(0).select(clear, set);
        let colours = high.simd_eq(0).select(colours, colours + 2);
        window.swizzle_dyn_within_blocks(colours)
    }
}
