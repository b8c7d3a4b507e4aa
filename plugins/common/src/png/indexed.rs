//! Indexed pictures, which keep their indices and their palette.

use std::array;

use retroplay_engine::{Error, Palette};

use super::{Image, Indexed, OPAQUE_FROM};

pub(super) fn convert(image: &mut Image) -> Indexed {
    let (colours, _) = image.info.palette.as_deref().unwrap_or_default().as_chunks();
    let mut pixels = unpack(image);
    if let Some(stray) = pixels.iter().find(|&&index| usize::from(index) >= colours.len()) {
        let cause = format!("a pixel has index {stray}, but the palette ends at {}", colours.len());
        image.faults.push(Error::damaged(cause).note("such pixels are shown black"));
    }

    // A cel has one transparent index, so the first stands in for any others.
    let alphas = image.info.trns.as_deref().unwrap_or_default();
    let is_clear = |index: u8| alphas.get(usize::from(index)).is_some_and(|&a| a < OPAQUE_FROM);
    let transparent = (0..=u8::MAX).find(|&index| is_clear(index));
    if let Some(key) = transparent {
        let keyed: [u8; 256] = array::from_fn(|at| if is_clear(at as u8) { key } else { at as u8 });
        pixels.iter_mut().for_each(|pixel| *pixel = keyed[usize::from(*pixel)]);
    }
    image.facts.set("colours", colours.len());
    Indexed { pixels, palette: Palette::from_colours(colours), transparent }
}

/// Gives each pixel a byte. A row starts on a byte, with its first pixel in the high bits.
fn unpack(image: &Image) -> Vec<u8> {
    let (depth, width) = (image.info.bit_depth as usize, image.size.width as usize);
    if depth == 8 {
        return image.samples.clone();
    }
    let mut pixels = Vec::with_capacity(image.size.area());
    for row in image.samples.chunks_exact((width * depth).div_ceil(8)) {
        let bits = (0..width).map(|x| x * depth);
        pixels.extend(bits.map(|bit| row[bit / 8] << (bit % 8) >> (8 - depth)));
    }
    pixels
}
