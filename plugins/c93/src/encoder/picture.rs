//! Pictures in the form that is quickest to compare.

use retroplay_engine::Rgb;
use wide::{i16x8, i32x4};

use crate::layout::{HEIGHT, QUARTERS, WIDTH, tile_origin};

/// Red, green, blue and a zero, so that two pixels fill a vector.
pub(super) type Pixel = [i16; 4];

/// The rows of a square of pixels.
pub(super) type Patch<const N: usize> = [[Pixel; N]; N];

/// The top left corner of a square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) x: i16,
    pub(super) y: i16,
}

impl Place {
    pub(super) fn new(x: usize, y: usize) -> Self {
        Self { x: x as i16, y: y as i16 }
    }

    pub(super) fn of_tile(tile: usize) -> Self {
        let (x, y) = tile_origin(tile);
        Self::new(x, y)
    }

    #[inline]
    pub(super) fn moved(self, dx: i16, dy: i16) -> Self {
        Self { x: self.x + dx, y: self.y + dy }
    }

    /// The quarters of the tile that lies here.
    pub(super) fn quarters(self) -> [Self; 4] {
        QUARTERS.map(|(x, y)| self.moved(x as i16, y as i16))
    }

    /// Whether a square that lies here is wholly inside the picture. The format lets a copy wrap
    /// at the right edge, but nobody knows what the game then does.
    #[inline]
    pub(super) fn holds(self, side: usize) -> bool {
        (0..=(WIDTH - side) as i16).contains(&self.x)
            && (0..=(HEIGHT - side) as i16).contains(&self.y)
    }

    #[inline]
    pub(super) fn offset(self) -> usize {
        self.y as usize * WIDTH + self.x as usize
    }
}

#[inline]
pub(super) fn pixel([red, green, blue]: Rgb) -> Pixel {
    [red.into(), green.into(), blue.into(), 0]
}

/// The squared distance between two colours, which is the measure of error everywhere.
#[inline]
pub(super) fn distance(a: Pixel, b: Pixel) -> u32 {
    let square = |channel: usize| (i32::from(a[channel]) - i32::from(b[channel])).pow(2) as u32;
    square(0) + square(1) + square(2)
}

pub(super) struct Picture(Vec<Pixel>);

impl Picture {
    pub(super) fn from_rgb(pixels: &[Rgb]) -> Self {
        Self(pixels.iter().map(|&colour| pixel(colour)).collect())
    }

    pub(super) fn from_indices(indices: &[u8], colours: &[Pixel; 256]) -> Self {
        Self(indices.iter().map(|&index| colours[usize::from(index)]).collect())
    }

    pub(super) fn pixels(&self) -> &[Pixel] {
        &self.0
    }

    pub(super) fn set(&mut self, offset: usize, colour: Pixel) {
        self.0[offset] = colour;
    }

    pub(super) fn patch<const N: usize>(&self, place: Place) -> Patch<N> {
        let mut patch = [[[0; 4]; N]; N];
        for (row, source) in patch.iter_mut().zip(self.0[place.offset()..].chunks(WIDTH)) {
            row.copy_from_slice(&source[..N]);
        }
        patch
    }

    /// How much the square at `place` differs from `patch`.
    #[inline]
    pub(super) fn error<const N: usize>(&self, place: Place, patch: &Patch<N>) -> u32 {
        let square = &self.0[place.offset()..][..(N - 1) * WIDTH + N];
        let mut sums = i32x4::ZERO;
        for (y, wanted) in patch.iter().enumerate() {
            let (found, _) = square[y * WIDTH..][..N].as_flattened().as_chunks();
            let (wanted, _) = wanted.as_flattened().as_chunks();
            for pair in 0..N / 2 {
                let difference = i16x8::from_array(found[pair]) - i16x8::from_array(wanted[pair]);
                sums += difference.dot(difference);
            }
        }
        sums.reduce_add() as u32
    }
}
