//! Turns light into pixels, and pixels into indices.

use glam::{Vec2, Vec3, vec2};
use quantette::{
    PaletteSize,
    deps::palette::Srgb,
    kmeans::{Kmeans, KmeansOptions},
    wu::{BinnerU8x3, WuU8x3},
};
use rayon::prelude::*;
use retroplay_engine::Rgb;

/// Where in a pixel its light is sampled.
pub(crate) const SUBPIXELS: [Vec2; 4] =
    [vec2(0.375, 0.125), vec2(0.875, 0.375), vec2(0.125, 0.625), vec2(0.625, 0.875)];
/// Light above this spills onto its neighbours, as in a lens.
const GLARE_FROM: f32 = 0.9;
const GLARE_RADIUS: usize = 4;
const GLARE_STRENGTH: f32 = 0.3;
/// One sample counts for no more than this, or bright edges would be jagged.
const BRIGHTEST: f32 = 5.0;

/// Takes a picture of `light`, row by row.
pub(crate) fn photograph(
    width: usize,
    height: usize,
    light: impl Fn(Vec2) -> Vec3 + Sync,
) -> Vec<Rgb> {
    let sample = |at: usize| {
        let corner = vec2((at % width) as f32, (at / width) as f32);
        let samples = SUBPIXELS.map(|offset| light(corner + offset).min(Vec3::splat(BRIGHTEST)));
        samples.iter().sum::<Vec3>() / samples.len() as f32
    };
    let sharp: Vec<Vec3> = (0..width * height).into_par_iter().map(sample).collect();
    let mut glare: Vec<Vec3> =
        sharp.iter().map(|light| (light - GLARE_FROM).max(Vec3::ZERO)).collect();
    for length in [width, height, width, height] {
        glare = blur_and_transpose(&glare, length);
    }
    sharp.iter().zip(glare).map(|(sharp, glare)| develop(sharp + GLARE_STRENGTH * glare)).collect()
}

fn blur_and_transpose(image: &[Vec3], width: usize) -> Vec<Vec3> {
    let column = |x: usize| {
        let window = x.saturating_sub(GLARE_RADIUS)..width.min(x + GLARE_RADIUS + 1);
        let mean =
            move |row: &[Vec3]| row[window.clone()].iter().sum::<Vec3>() / window.len() as f32;
        image.chunks(width).map(mean)
    };
    (0..width).flat_map(column).collect()
}

/// Film's response: bright light rolls off to white, and shadows are deep.
pub(crate) fn develop(light: Vec3) -> Rgb {
    let shade = |light: f32| (1.0 - (-1.4 * light.max(0.0)).exp()).powf(0.55);
    light.to_array().map(|light| (255.0 * shade(light)).round() as u8)
}

/// At most `count` colours that suit the pixels.
pub(crate) fn palette_for(pixels: &[Rgb], count: usize) -> Vec<Rgb> {
    const FEW: &str = "a picture has few enough pixels";
    let pixels: Vec<Srgb<u8>> = pixels.iter().map(|&colour| colour.into()).collect();
    let boxes = WuU8x3::run_slice(&pixels, BinnerU8x3::<64, 64, 64>::new()).expect(FEW);
    let seeds = boxes.palette(PaletteSize::from_usize_clamped(count));
    let palette = Kmeans::run_slice(&pixels, seeds, KmeansOptions::new()).expect(FEW);
    palette.into_palette().iter().map(|&colour| colour.into()).collect()
}

pub(crate) fn nearest(palette: &[Rgb], colour: Rgb) -> u8 {
    let distance =
        |entry: &Rgb| (0..3).map(|c| u32::from(entry[c].abs_diff(colour[c])).pow(2)).sum::<u32>();
    (0..=255).zip(palette).min_by_key(|(_, entry)| distance(entry)).map_or(0, |(index, _)| index)
}
