//! The frames that wait to be coded, and what they tell about the next one.

use std::collections::VecDeque;

use retroplay_engine::Rgb;

use super::{
    motion::Search,
    picture::{Patch, Picture, Place, distance},
};
use crate::{
    layout::{PAGE_BYTES, TILE, TILES},
    mode::Mode,
};

/// A tile that changes by this much passes half of its error on to the next frame.
const HALF_CHANGE: f64 = (TILE * TILE * 12) as f64;
/// An error is taken to fade by this factor with each frame, even where nothing moves.
const FADING: f64 = 0.9;
/// The novelty of a tile that merely moves, which still takes a copy.
const MOVING: u32 = 64;
/// A cut changes the average pixel by this much, and by several times more than the frame before.
const CUT_CHANGE: u64 = 3 * 16 * 16;
const CUT_JUMP: u64 = 3;

pub(super) struct Waiting {
    pub(super) pixels: Vec<Rgb>,
    pub(super) is_cut: bool,
    /// How many frames just before it are the same picture.
    pub(super) repeats: usize,
    /// For each tile, how much of an error in the frame before would remain.
    stillness: Vec<f64>,
    /// For each tile, how much it differs from its best match in the frame before, or from
    /// a flat colour.
    novelty: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Lookahead {
    frames: VecDeque<Waiting>,
    /// The newest frame, and how much it changed.
    newest: Option<(Picture, u64)>,
}

/// What the frames after the next one mean for it.
pub(super) struct Outlook {
    /// For each tile of the next frame, for how many frames its error will show.
    pub(super) weights: Vec<f64>,
    /// That of the next frame, unless it is a cut.
    pub(super) next: Option<Demand>,
    pub(super) later: Demand,
}

/// How many tiles have each order of magnitude of weighted novelty.
pub(super) struct Demand([u32; 64]);

impl Demand {
    fn add(&mut self, novelty: &[f64], weights: &[f64]) {
        for (novelty, weight) in novelty.iter().zip(weights) {
            if let Some(order) = ((novelty * weight) as u64).checked_ilog2() {
                self.0[order as usize] += 1;
            }
        }
    }

    /// Roughly the bytes that the tiles take at a price.
    pub(super) fn at(&self, price: f64) -> f64 {
        let bytes = |order: usize| match ((1_u64 << order) as f64 / price).sqrt() {
            ..=0.5 => 0.0,
            bytes => bytes.min(Mode::Raw.payload_bytes() as f64),
        };
        self.0.iter().enumerate().map(|(order, &tiles)| f64::from(tiles) * bytes(order)).sum()
    }
}

impl Lookahead {
    pub(super) fn frames(&self) -> &VecDeque<Waiting> {
        &self.frames
    }

    pub(super) fn push(&mut self, pixels: Vec<Rgb>) {
        let picture = Picture::from_rgb(&pixels);
        let (mut stillness, mut novelty, mut total) = (Vec::new(), Vec::new(), 0);
        for place in (0..TILES).map(Place::of_tile) {
            let patch = picture.patch(place);
            let change = self.newest.as_ref().map_or(u32::MAX, |(old, _)| old.error(place, &patch));
            stillness.push(FADING * HALF_CHANGE / (HALF_CHANGE + f64::from(change)));
            novelty.push(self.novelty(place, patch, change).into());
            total += u64::from(change);
        }
        let change = total / PAGE_BYTES as u64;
        let is_cut = (self.newest.as_ref())
            .is_none_or(|(_, before)| change > CUT_CHANGE.max(CUT_JUMP * before));
        // The first frame has no change of its own for the second to be measured against.
        self.newest = Some((picture, if self.newest.is_none() { 0 } else { change }));
        let repeated = self.frames.back().filter(|_| total == 0);
        let repeats = repeated.map_or(0, |before| before.repeats + 1);
        self.frames.push_back(Waiting { pixels, is_cut, repeats, stillness, novelty });
    }

    fn novelty(&self, place: Place, patch: Patch<TILE>, change: u32) -> u32 {
        match &self.newest {
            Some(_) if change == 0 => 0,
            Some((old, _)) => {
                let mut search = Search::new(old, patch, |_| true);
                search.try_place(place);
                search.settle().error.min(detail(&patch)) + MOVING
            }
            None => detail(&patch),
        }
    }

    pub(super) fn drop_next(&mut self) {
        self.frames.pop_front();
    }

    pub(super) fn outlook(&self) -> Outlook {
        let mut weights = vec![1.0; TILES];
        let (mut next, mut later) = (Demand([0; 64]), Demand([0; 64]));
        for frame in self.frames.iter().skip(1).rev() {
            later.add(&frame.novelty, &weights);
            for (weight, stillness) in weights.iter_mut().zip(&frame.stillness) {
                *weight = 1.0 + *weight * stillness;
            }
        }
        next.add(&self.frames[0].novelty, &weights);
        Outlook { weights, next: (!self.frames[0].is_cut).then_some(next), later }
    }
}

/// The error of painting a tile in its mean colour.
fn detail(patch: &Patch<TILE>) -> u32 {
    let pixels = patch.as_flattened();
    let sum = |channel: usize| pixels.iter().map(|pixel| pixel[channel]).sum::<i16>();
    let mean = [0, 1, 2, 3].map(|channel| sum(channel) / pixels.len() as i16);
    pixels.iter().map(|&pixel| distance(pixel, mean)).sum()
}
