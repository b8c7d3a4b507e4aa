//! A palette that can find its nearest entry.

use std::sync::OnceLock;

use retroplay_engine::Rgb;

use super::picture::{Pixel, distance, pixel};

/// The colour cube is cut into cells of this side.
const CELL: i16 = 16;
const CELLS_A_SIDE: i16 = 256 / CELL;

pub(super) struct Colours {
    rgb: [Rgb; 256],
    pixels: [Pixel; 256],
    /// For each cell, the entries that can be the nearest to some colour in it.
    cells: Vec<OnceLock<Vec<u8>>>,
}

impl Colours {
    pub(super) fn new(rgb: [Rgb; 256]) -> Self {
        let cells = vec![OnceLock::new(); CELLS_A_SIDE.pow(3) as usize];
        Self { rgb, pixels: rgb.map(pixel), cells }
    }

    pub(super) fn rgb(&self) -> &[Rgb; 256] {
        &self.rgb
    }

    pub(super) fn pixels(&self) -> &[Pixel; 256] {
        &self.pixels
    }

    #[inline]
    pub(super) fn get(&self, index: u8) -> Pixel {
        self.pixels[usize::from(index)]
    }

    /// The nearest entry, and its distance.
    pub(super) fn nearest(&self, colour: Pixel) -> (u8, u32) {
        let [red, green, blue] = [colour[0] / CELL, colour[1] / CELL, colour[2] / CELL];
        let cell = &self.cells[((red * CELLS_A_SIDE + green) * CELLS_A_SIDE + blue) as usize];
        let mut best = (0, u32::MAX);
        for &index in cell.get_or_init(|| self.contenders([red, green, blue])) {
            let distance = distance(colour, self.get(index));
            if distance < best.1 {
                best = (index, distance);
            }
        }
        best
    }

    /// An entry contends unless another is nearer even to the cell's farthest corner.
    fn contenders(&self, cell: [i16; 3]) -> Vec<u8> {
        let mut least = [0; 256];
        let mut bound = u32::MAX;
        for (entry, least) in self.pixels.iter().zip(&mut least) {
            let (mut near, mut far) = ([0; 4], [0; 4]);
            for channel in 0..3 {
                let (low, high) = (cell[channel] * CELL, cell[channel] * CELL + CELL - 1);
                near[channel] = entry[channel].clamp(low, high);
                far[channel] = if entry[channel] < low + CELL / 2 { high } else { low };
            }
            *least = distance(*entry, near);
            bound = bound.min(distance(*entry, far));
        }
        let mut contenders: Vec<u8> =
            (0..=255).filter(|&index| least[usize::from(index)] <= bound).collect();
        contenders.dedup_by_key(|index| self.get(*index));
        contenders
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_entry_is_the_one_that_a_full_search_finds() {
        let scatter = |n: usize| [(n * 37) as u8, (n * n / 3) as u8, (n * 101 / 7) as u8];
        let colours = Colours::new(std::array::from_fn(scatter));
        for colour in (1000..3000).map(|n| pixel(scatter(n))) {
            let least = colours.pixels().iter().map(|&entry| distance(colour, entry)).min();
            assert_eq!(Some(colours.nearest(colour).1), least);
        }
    }
}
