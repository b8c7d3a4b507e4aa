//! Makes palettes, and works out whether a new one pays for its bytes.

use std::collections::BTreeSet;

use quantette::{
    PaletteBuf, PaletteSize,
    deps::palette::Srgb,
    kmeans::{Kmeans, KmeansOptions},
    wu::{BinnerU8x3, WuU8x3},
};
use rayon::prelude::*;
use retroplay_engine::Rgb;

use super::{
    colours::Colours,
    picture::{Picture, distance, pixel},
};
use crate::layout::{COLUMNS, PAGE_BYTES, TILE, TILES, WIDTH};

/// About how many pixels stand for a shot.
const SAMPLES: usize = 100_000;
/// How many of them k-means learns from.
const KMEANS_SAMPLES: u32 = 32_768;

/// A palette and the error that it leaves, beside that of the palette in force.
pub(super) struct Proposal {
    pub(super) colours: Colours,
    pub(super) old_error: f64,
    pub(super) new_error: f64,
}

impl Proposal {
    pub(super) fn gain(&self) -> f64 {
        self.old_error - self.new_error
    }
}

/// The colours of some pixels, if a palette can hold them all.
pub(super) fn few_colours<'a>(pixels: impl IntoIterator<Item = &'a Rgb>) -> Option<BTreeSet<Rgb>> {
    let (mut colours, mut last) = (BTreeSet::new(), None);
    for colour in pixels {
        if last.replace(colour) != Some(colour) && colours.insert(*colour) && colours.len() > 256 {
            return None;
        }
    }
    Some(colours)
}

/// Frames that are to share a palette.
pub(super) struct Shot<'a> {
    frames: Vec<&'a [Rgb]>,
    samples: Vec<Rgb>,
}

impl<'a> Shot<'a> {
    pub(super) fn new(frames: Vec<&'a [Rgb]>) -> Self {
        // One pixel from each run, at a scrambled place in it: a regular pattern would line up with
        // some slanted edge and miss its colours.
        let runs = frames
            .iter()
            .flat_map(|frame| frame.chunks((frames.len() * PAGE_BYTES).div_ceil(SAMPLES)));
        let scrambled = |n: u32| (n.wrapping_mul(n).wrapping_mul(0x9e37_79b1) >> 16) as usize;
        let samples = runs.zip(0..).map(|(run, n)| run[scrambled(n) % run.len()]).collect();
        Self { frames, samples }
    }

    /// An estimate of the error that a palette leaves in all the frames.
    pub(super) fn error(&self, palette: &Colours) -> f64 {
        let error = |run: &[Rgb]| run.len() as u64 * u64::from(palette.nearest(pixel(run[0])).1);
        let sum: u64 = self.samples.par_chunk_by(|a, b| a == b).map(error).sum();
        sum as f64 * (self.frames.len() * PAGE_BYTES) as f64 / self.samples.len() as f64
    }

    /// A fresh palette, ordered so that the pages change as little as they can.
    pub(super) fn palette(&self, old: &Colours) -> Colours {
        let colours = match few_colours(self.frames.iter().copied().flatten()) {
            Some(all) => all.into_iter().collect(),
            None => quantise(&self.samples),
        };
        Colours::new(arrange(&colours, old))
    }
}

/// Wu's method, refined by k-means.
fn quantise(samples: &[Rgb]) -> Vec<Rgb> {
    const FEW: &str = "the samples are few but not none";
    let srgb: Vec<Srgb<u8>> = samples.iter().map(|&colour| colour.into()).collect();
    let boxes = WuU8x3::run_slice(&srgb, BinnerU8x3::<64, 64, 64>::new()).expect(FEW);
    let mut seeds = boxes.palette(PaletteSize::MAX).to_vec();
    // A picture of little contrast fills too few of Wu's bins.
    for sample in srgb.iter().step_by(srgb.len() / 512) {
        if seeds.len() < 256 && !seeds.contains(sample) {
            seeds.push(*sample);
        }
    }
    let seeds = PaletteBuf::new(seeds).expect("there are 1 to 256 seeds");
    let options = KmeansOptions::new().max_samples(KMEANS_SAMPLES);
    let found = Kmeans::run_slice(&srgb, seeds, options).expect(FEW).into_palette();

    // The quantiser rounds down, which would miss the colour of a flat area by one.
    let palette = Colours::new(std::array::from_fn(|at| found[at.min(found.len() - 1)].into()));
    let pick = |run: &[Rgb]| (palette.nearest(pixel(run[0])).0, run[0], run.len() as f64);
    let picks = samples.chunk_by(|a, b| a == b).map(pick);
    means(picks, &palette)[..found.len()].to_vec()
}

/// Gives each colour the place of the old entry that is most like it, the closest pairs first.
fn arrange(colours: &[Rgb], old: &Colours) -> [Rgb; 256] {
    let mut pairs: Vec<(u32, u8, u8)> = Vec::with_capacity(256 * colours.len());
    for (number, &colour) in (0..=255).zip(colours) {
        pairs.extend((0..=255).map(|at| (distance(pixel(colour), old.get(at)), at, number)));
    }
    pairs.sort_unstable();
    let mut palette = *old.rgb();
    let (mut taken, mut placed) = ([false; 256], [false; 256]);
    for (at, number) in pairs.into_iter().map(|(_, at, n)| (usize::from(at), usize::from(n))) {
        if !taken[at] && !placed[number] {
            (taken[at], placed[number], palette[at]) = (true, true, colours[number]);
        }
    }
    palette
}

/// Moves each entry to the weighted mean of the colours that it stands for.
fn means(picks: impl Iterator<Item = (u8, Rgb, f64)>, old: &Colours) -> [Rgb; 256] {
    let mut sums = [([0.0; 3], 0.0); 256];
    for (index, colour, weight) in picks {
        let (sum, total) = &mut sums[usize::from(index)];
        (0..3).for_each(|channel| sum[channel] += weight * f64::from(colour[channel]));
        *total += weight;
    }
    std::array::from_fn(|index| match sums[index] {
        (sum, total) if total > 0.0 => sum.map(|sum| (sum / total + 0.5) as u8),
        _ => old.rgb()[index],
    })
}

/// The palette under which a page, as it stands, looks most like `target`.
pub(super) fn refit(page: &[u8], target: &[Rgb], weights: &[f64], old: &Colours) -> Proposal {
    let picks = || (0..PAGE_BYTES).map(|at| (page[at], target[at], weights[tile_of(at)]));
    let error = |palette: &Colours| {
        let error = |index, colour| f64::from(distance(palette.get(index), pixel(colour)));
        picks().map(|(index, colour, weight)| weight * error(index, colour)).sum()
    };
    let colours = Colours::new(means(picks(), old));
    Proposal { old_error: error(old), new_error: error(&colours), colours }
}

/// For each tile of a page, how much further a new palette takes it from `target`.
pub(super) fn harm(page: &[u8], target: &Picture, old: &Colours, new: &Colours) -> Vec<f64> {
    let mut harm = vec![0.0; TILES];
    for (at, (&index, &wanted)) in page.iter().zip(target.pixels()).enumerate() {
        let error = |palette: &Colours| f64::from(distance(palette.get(index), wanted));
        harm[tile_of(at)] += error(new) - error(old);
    }
    harm
}

fn tile_of(offset: usize) -> usize {
    offset / WIDTH / TILE * COLUMNS + offset % WIDTH / TILE
}
