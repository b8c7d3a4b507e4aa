//! One decoded frame.

use std::sync::Arc;

use crate::{Palette, Rect};

/// Cels, back to front, and the palette in force. The frame replaces the one before it entirely.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// What is drawn.
    pub cels: Vec<Cel>,
    /// The whole palette, with this frame's changes applied.
    pub palette: Palette,
    /// How many of the first cels are left standing from the frame before, in a picture that is
    /// painted piece by piece. Listings of cels give each one once.
    pub carried: usize,
    /// How near the viewer each pixel is, if figures can walk behind this frame's scenery.
    pub depth: Option<Arc<DepthMap>>,
}

impl Frame {
    /// A frame of these cels.
    pub fn new(cels: Vec<Cel>, palette: Palette) -> Self {
        Self { cels, palette, carried: 0, depth: None }
    }

    /// The smallest rectangle that holds every cel.
    pub fn bounds(&self) -> Rect {
        self.cels.iter().fold(Rect::default(), |all, cel| all.union(cel.rect))
    }

    /// The part of the frame within `canvas` as RGB24, black where no cel covers it.
    pub fn to_rgb(&self, canvas: Rect) -> Vec<u8> {
        let mut rgb = vec![[0; 3]; canvas.size().area()];
        let colours = self.palette.colours();
        for cel in &self.cels {
            let seen = cel.rect.intersection(canvas);
            for y in (seen.y..seen.bottom()).filter(|_| !seen.is_empty()) {
                let row = &cel.row(y.abs_diff(cel.rect.y))[seen.x.abs_diff(cel.rect.x) as usize..];
                let start = y.abs_diff(canvas.y) as usize * canvas.width as usize
                    + seen.x.abs_diff(canvas.x) as usize;
                for (pixel, &index) in rgb[start..][..seen.width as usize].iter_mut().zip(row) {
                    if cel.transparent != Some(index) {
                        *pixel = colours[usize::from(index)];
                    }
                }
            }
        }
        rgb.into_flattened()
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.cels.iter().map(|cel| cel.pixels.len()).sum::<usize>()
    }
}

/// A rectangle of palette indices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cel {
    /// Its size, and its position from the clip's origin.
    pub rect: Rect,
    /// Exactly `width * height` indices, row by row from the top.
    pub pixels: Vec<u8>,
    /// The index that is not drawn.
    pub transparent: Option<u8>,
}

impl Cel {
    /// A cel of these pixels.
    pub fn new(rect: Rect, pixels: Vec<u8>, transparent: Option<u8>) -> Self {
        Self { rect, pixels, transparent }
    }

    /// Row `y`, counted from the cel's top.
    pub fn row(&self, y: u32) -> &[u8] {
        let width = self.rect.width as usize;
        &self.pixels[y as usize * width..][..width]
    }
}

/// The depth of a frame's scenery. Greater is nearer, and a figure shows where its depth is at
/// least the scenery's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DepthMap {
    /// What it covers, in the cels' coordinates.
    pub rect: Rect,
    /// The depth of each pixel, row by row.
    pub scenery: Vec<i16>,
    /// For each row, the depth of a figure whose feet are on it.
    pub standing: Vec<i16>,
}

impl DepthMap {
    /// A map of `rect`.
    pub fn new(rect: Rect, scenery: Vec<i16>, standing: Vec<i16>) -> Self {
        Self { rect, scenery, standing }
    }
}
