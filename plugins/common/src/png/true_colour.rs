//! Grey and true-colour pictures, which are given a palette.

use png::ColorType;
use quantette::{
    PaletteSize, Pipeline, QuantizeMethod,
    color_map::{IndexedColorMap, NearestNeighborColorMap},
    color_space::{oklab_to_srgb8, srgb8_to_oklab},
    deps::palette::Srgb,
};
use retroplay_engine::{Palette, Rgb};

use super::{Image, Indexed, OPAQUE_FROM};

/// About the most pixels that a palette is chosen from,
/// and the most colours matched to it one by one.
const ENOUGH: usize = 1 << 19;

/// A byte for each of the 2^24 colours. The system supplies only the pages that are touched.
struct ByColour(Vec<u8>);

impl ByColour {
    fn new() -> Self {
        Self(vec![0; 1 << 24])
    }

    fn at(&mut self, [red, green, blue]: Rgb) -> &mut u8 {
        &mut self.0[u32::from_be_bytes([0, red, green, blue]) as usize]
    }
}

/// Keeps the colours exactly if they fit in a palette. Transparency takes the entry after them.
pub(super) fn convert(image: &mut Image) -> Indexed {
    let (mut seen, mut distinct, mut drawn) = (ByColour::new(), Vec::new(), 0);
    for colour in colours(image).flatten() {
        drawn += 1;
        if std::mem::replace(seen.at(colour), 1) == 0 {
            distinct.push(colour);
        }
    }
    let has_holes = drawn < image.size.area();
    let room = 256 - usize::from(has_holes);
    let quantised = distinct.len() > room;

    let mut index_of = seen;
    let palette = if quantised {
        // An odd step does not fall in with the columns of a picture of even width.
        let sample = colours(image).flatten().step_by((drawn / ENOUGH) | 1);
        quantise(&sample.map(Srgb::from).collect::<Vec<_>>(), room, &distinct, &mut index_of)
    } else {
        distinct.iter().zip(0..=u8::MAX).for_each(|(&colour, index)| *index_of.at(colour) = index);
        distinct.clone()
    };
    let transparent = has_holes.then_some(palette.len() as u8);
    let index = |pixel: Option<Rgb>| pixel.map(|colour| *index_of.at(colour)).or(transparent);
    let pixels = colours(image).map(index).map(Option::unwrap_or_default).collect();

    image.facts.set("colours", distinct.len());
    image.facts.set("quantised", quantised);
    Indexed { pixels, palette: Palette::from_colours(&palette), transparent }
}

/// The colour of each pixel, or `None` where it is transparent.
fn colours(image: &Image) -> impl Iterator<Item = Option<Rgb>> {
    let colour_type = image.colour_type;
    image.samples.chunks_exact(colour_type.samples()).map(move |pixel| {
        let (colour, alpha) = match colour_type {
            ColorType::Grayscale | ColorType::Indexed => ([pixel[0]; 3], u8::MAX),
            ColorType::GrayscaleAlpha => ([pixel[0]; 3], pixel[1]),
            ColorType::Rgb => ([pixel[0], pixel[1], pixel[2]], u8::MAX),
            ColorType::Rgba => ([pixel[0], pixel[1], pixel[2]], pixel[3]),
        };
        (alpha >= OPAQUE_FROM).then_some(colour)
    })
}

/// Chooses up to `room` colours for `sample`, and files the nearest to each of `distinct`.
/// The k-means is seeded and runs on one thread, so a picture always gets the same palette.
fn quantise(
    sample: &[Srgb<u8>],
    room: usize,
    distinct: &[Rgb],
    index_of: &mut ByColour,
) -> Vec<Rgb> {
    let chosen = Pipeline::new()
        .palette_size(PaletteSize::from_usize_clamped(room))
        .quantize_method(QuantizeMethod::kmeans())
        .input_slice(sample)
        .expect("the sample is neither empty nor huge")
        .output_oklab_palette();
    let palette = oklab_to_srgb8(&chosen).into_iter().map(Rgb::from).collect();
    let nearest = NearestNeighborColorMap::new(chosen);
    let mut search = |colours: &[Rgb]| {
        let converted = srgb8_to_oklab(&Vec::from_iter(colours.iter().copied().map(Srgb::from)));
        for (&colour, converted) in colours.iter().zip(&converted) {
            *index_of.at(colour) = nearest.palette_index(converted);
        }
    };
    if distinct.len() <= ENOUGH {
        search(distinct);
    } else {
        // Millions of searches take seconds, so each 4x4x4 cube of colours shares its centre's.
        let centre = |colour: Rgb| colour.map(|level| level & !3 | 2);
        let cubes = (0..1_u32 << 18).map(|cube| [12, 6, 0].map(|shift| (cube >> shift << 2) as u8));
        search(&Vec::from_iter(cubes.map(centre)));
        distinct.iter().for_each(|&colour| *index_of.at(colour) = *index_of.at(centre(colour)));
    }
    palette
}
