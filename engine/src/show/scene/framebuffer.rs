//! The palettized screen.

use crate::{Rgb, Size};

/// A screen of palette indices, as on VGA, that also knows which layer drew each pixel. What no
/// layer drew is black, whatever the palette holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Framebuffer {
    /// Its size.
    pub size: Size,
    /// An index for each pixel, row by row.
    pub pixels: Vec<u8>,
    /// For each pixel, the number of its layer counted from 1, or [`Self::UNCOVERED`].
    pub owners: Vec<u8>,
    /// The one palette of the screen.
    pub palette: [Rgb; 256],
}

impl Default for Framebuffer {
    fn default() -> Self {
        Self {
            size: Size::default(),
            pixels: Vec::new(),
            owners: Vec::new(),
            palette: [[0; 3]; 256],
        }
    }
}

impl Framebuffer {
    /// The owner of a pixel that no layer drew.
    pub const UNCOVERED: u8 = 0;

    pub(super) fn clear(&mut self, size: Size) {
        self.size = size;
        for plane in [&mut self.pixels, &mut self.owners] {
            plane.clear();
            plane.resize(size.area(), Self::UNCOVERED);
        }
    }

    /// The colour of each pixel, or `None` where no layer drew.
    pub fn colours(&self) -> impl Iterator<Item = Option<Rgb>> {
        let pixels = self.pixels.iter().zip(&self.owners);
        pixels.map(|(&index, &owner)| {
            (owner != Self::UNCOVERED).then_some(self.palette[usize::from(index)])
        })
    }

    /// The whole screen as RGB24.
    pub fn to_rgb(&self) -> Vec<u8> {
        self.colours().map(Option::unwrap_or_default).collect::<Vec<Rgb>>().into_flattened()
    }

    /// Whether every pixel was drawn by some layer.
    pub fn is_covered(&self) -> bool {
        !self.owners.contains(&Self::UNCOVERED)
    }

    /// Which entries of the palette some pixel shows.
    pub fn used(&self) -> [bool; 256] {
        let mut used = [[false; 256]; 2];
        for (&index, &owner) in self.pixels.iter().zip(&self.owners) {
            used[usize::from(owner != Self::UNCOVERED)][usize::from(index)] = true;
        }
        used[1]
    }
}
