//! The ways to paint each tile, and the choice among them.
//!
//! A *price* is the error that one byte must remove to be worth spending. At one price for all
//! tiles, no other choice of that size has less error.

use std::ops::Range;

use crate::mode::Mode;

/// At this price every tile takes its least error, in the fewest bytes.
pub(super) const LOWEST_PRICE: f64 = 1.0 / 128.0;
/// At this price every tile is kept.
const HIGHEST_PRICE: f64 = 1e10;
const BISECTIONS: usize = 24;

/// One way to paint a tile.
#[derive(Clone)]
pub(super) struct Coding {
    pub(super) mode: Mode,
    pub(super) payload: Vec<u8>,
    pub(super) error: u32,
}

impl Coding {
    pub(super) fn new(mode: Mode) -> Self {
        Self { mode, payload: Vec::with_capacity(mode.payload_bytes()), error: 0 }
    }

    /// Appends the payload of a part of the tile.
    pub(super) fn add(&mut self, payload: &[u8], error: u32) {
        self.payload.extend(payload);
        self.error += error;
    }
}

/// The ways to paint one tile.
pub(super) struct Options {
    pub(super) codings: Vec<Coding>,
    /// For how many frames its error will show.
    pub(super) weight: f64,
    /// The error that the palette leaves in any mode.
    pub(super) least_error: u32,
}

impl Options {
    pub(super) fn cost(&self, coding: &Coding, price: f64) -> f64 {
        self.weight * f64::from(coding.error) + price * coding.payload.len() as f64
    }

    pub(super) fn best(&self, price: f64) -> &Coding {
        let cheaper =
            |a: &&Coding, b: &&Coding| self.cost(a, price).total_cmp(&self.cost(b, price));
        self.codings.iter().min_by(cheaper).expect("a tile can always be kept")
    }

    /// Whether a mode might win at that price or a higher one, if it came out as well as it can.
    pub(super) fn might_use(&self, mode: Mode, price: f64) -> bool {
        let ideal = self.weight * f64::from(self.least_error) + price * mode.payload_bytes() as f64;
        let cheaper = |coding: &&Coding| coding.payload.len() <= mode.payload_bytes();
        self.codings.iter().filter(cheaper).all(|coding| ideal < self.cost(coding, price))
    }
}

/// The payload of a frame at a price.
pub(super) fn bytes_at(tiles: &[Options], price: f64) -> usize {
    tiles.iter().map(|tile| tile.best(price).payload.len()).sum()
}

/// The lowest price that `fits`.
pub(super) fn lowest_price(fits: impl Fn(f64) -> bool) -> f64 {
    let mut prices: Range<f64> = LOWEST_PRICE..HIGHEST_PRICE;
    if fits(prices.start) {
        return prices.start;
    }
    for _ in 0..BISECTIONS {
        let middle = (prices.start * prices.end).sqrt();
        *(if fits(middle) { &mut prices.end } else { &mut prices.start }) = middle;
    }
    prices.end
}
