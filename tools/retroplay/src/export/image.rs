//! A picture on its way to a file: indexed wherever 256 entries hold it.

use std::collections::HashMap;

use retroplay_engine::{
    Rgb, Size,
    show::scene::{Framebuffer, Nearest},
};

use crate::paint::{Sheet, unpack};

pub(super) type Rgba = [u8; 4];
pub(super) const CLEAR: Rgba = [0; 4];
const BLACK: Rgba = [0, 0, 0, 255];

pub(crate) struct Image {
    pub(super) size: Size,
    pub(super) pixels: Pixels,
}

pub(super) enum Pixels {
    Indexed(Vec<u8>, Vec<Rgba>),
    Direct(Vec<Rgba>),
}

fn opaque([red, green, blue]: Rgb) -> Rgba {
    [red, green, blue, 255]
}

impl Image {
    /// A screen with its own indices. What nothing covers takes an entry that no pixel uses.
    pub(crate) fn of_screen(screen: &Framebuffer, alpha: bool) -> Self {
        let (size, mut palette) = (screen.size, screen.palette.map(opaque).to_vec());
        if screen.is_covered() {
            return Self { size, pixels: Pixels::Indexed(screen.pixels.clone(), palette) };
        }
        let (blank, used) = (if alpha { CLEAR } else { BLACK }, screen.used());
        let black = palette.iter().position(|&colour| colour == blank);
        let Some(entry) = black.or_else(|| used.iter().rposition(|used| !used)) else {
            return Self::of_colours(
                size,
                screen.colours().map(|colour| colour.map_or(blank, opaque)).collect(),
            );
        };
        palette[entry] = blank;
        let pixels = screen.pixels.iter().zip(&screen.owners);
        let pixels = pixels.map(
            |(&index, &owner)| if owner == Framebuffer::UNCOVERED { entry as u8 } else { index },
        );
        Self { size, pixels: Pixels::Indexed(pixels.collect(), palette) }
    }

    pub(super) fn of_sheet(sheet: &Sheet) -> Self {
        Self::of_colours(
            sheet.size,
            sheet.pixels.iter().map(|&pixel| opaque(unpack(pixel))).collect(),
        )
    }

    fn of_colours(size: Size, colours: Vec<Rgba>) -> Self {
        let direct = Self { size, pixels: Pixels::Direct(colours) };
        let mut census = Census::default();
        census.add(&direct);
        match census.palette() {
            Some(palette) => {
                Self { size, pixels: Pixels::Indexed(census.indices(&direct), palette.to_vec()) }
            }
            None => direct,
        }
    }

    pub(super) fn colours(&self) -> Vec<Rgba> {
        match &self.pixels {
            Pixels::Indexed(pixels, palette) => {
                pixels.iter().map(|&index| palette[usize::from(index)]).collect()
            }
            Pixels::Direct(colours) => colours.clone(),
        }
    }

    /// It at another size, by repeating pixels.
    pub(super) fn stretched(self, size: Size) -> Self {
        fn stretch<T: Copy>(pixels: &[T], from: Size, to: Size) -> Vec<T> {
            let pick = |at: u32, from: u32, to: u32| {
                ((2 * u64::from(at) + 1) * u64::from(from) / (2 * u64::from(to))) as usize
            };
            let columns: Vec<usize> =
                (0..to.width).map(|x| pick(x, from.width, to.width)).collect();
            let mut out = Vec::with_capacity(to.area());
            for y in 0..to.height {
                let row = &pixels[pick(y, from.height, to.height) * from.width as usize..];
                out.extend(columns.iter().map(|&column| row[column]));
            }
            out
        }
        let pixels = match self.pixels {
            same if size == self.size => same,
            Pixels::Indexed(pixels, palette) => {
                Pixels::Indexed(stretch(&pixels, self.size, size), palette)
            }
            Pixels::Direct(colours) => Pixels::Direct(stretch(&colours, self.size, size)),
        };
        Self { size, pixels }
    }

    /// It in the middle of a canvas that is at least as large.
    pub(super) fn centred_on(self, canvas: Size, alpha: bool) -> Self {
        if canvas == self.size {
            return self;
        }
        let mut all = vec![if alpha { CLEAR } else { BLACK }; canvas.area()];
        let (left, top) =
            ((canvas.width - self.size.width) / 2, (canvas.height - self.size.height) / 2);
        let rows = all.chunks_mut(canvas.width as usize).skip(top as usize);
        for (row, own) in rows.zip(self.colours().chunks(self.size.width as usize)) {
            row[left as usize..][..own.len()].copy_from_slice(own);
        }
        Self::of_colours(canvas, all)
    }

    /// Its indices and palette, and whether they are exact. If not, the rarest colours have taken
    /// their nearest.
    pub(super) fn into_indexed(self) -> (Vec<u8>, Vec<Rgba>, bool) {
        let colours = match self.pixels {
            Pixels::Indexed(pixels, palette) => return (pixels, palette, true),
            Pixels::Direct(colours) => colours,
        };
        let mut counts: HashMap<Rgba, usize> = HashMap::new();
        colours
            .chunk_by(|a, b| a == b)
            .for_each(|run| *counts.entry(run[0]).or_default() += run.len());
        let mut palette: Vec<Rgba> = counts.keys().copied().collect();
        palette.sort_by_key(|colour| (*colour == CLEAR, counts[colour], *colour));
        palette.drain(..palette.len().saturating_sub(256));
        let rgb = |colour: &Rgba| [colour[0], colour[1], colour[2]];
        let solid: Vec<Rgb> = palette.iter().filter(|&&colour| colour != CLEAR).map(rgb).collect();
        let nearest = Nearest::among(&solid);
        let entry = |colour: &Rgba| {
            if *colour == CLEAR { solid.len() as u8 } else { nearest.to(rgb(colour)) }
        };
        let entries: HashMap<Rgba, u8> =
            counts.keys().map(|colour| (*colour, entry(colour))).collect();
        (colours.iter().map(|colour| entries[colour]).collect(), palette, false)
    }
}

/// The colours of many images, for formats that have one palette for all of them.
#[derive(Default)]
pub(super) struct Census {
    palette: Vec<Rgba>,
    entries: HashMap<Rgba, u8>,
    overflowed: bool,
}

impl Census {
    pub(super) fn add(&mut self, image: &Image) {
        match &image.pixels {
            Pixels::Indexed(pixels, palette) => {
                let mut used = [false; 256];
                pixels.iter().for_each(|&index| used[usize::from(index)] = true);
                self.count(
                    palette.iter().zip(used).filter(|(_, used)| *used).map(|(colour, _)| *colour),
                );
            }
            Pixels::Direct(colours) => {
                self.count(colours.chunk_by(|a, b| a == b).map(|run| run[0]))
            }
        }
    }

    pub(super) fn count(&mut self, colours: impl IntoIterator<Item = Rgba>) {
        for colour in colours {
            if !self.entries.contains_key(&colour) {
                let Ok(entry) = u8::try_from(self.palette.len()) else {
                    return self.overflowed = true;
                };
                self.entries.insert(colour, entry);
                self.palette.push(colour);
            }
        }
    }

    /// The one palette, unless it would need more than 256 entries.
    pub(super) fn palette(&self) -> Option<&[Rgba]> {
        (!self.overflowed).then_some(&self.palette)
    }

    /// An image that has been counted, in that palette.
    pub(super) fn indices(&self, image: &Image) -> Vec<u8> {
        let entry = |colour: &Rgba| self.entries.get(colour).copied().unwrap_or(0);
        match &image.pixels {
            Pixels::Indexed(pixels, palette) => {
                let map: Vec<u8> = palette.iter().map(entry).collect();
                pixels.iter().map(|&index| map[usize::from(index)]).collect()
            }
            Pixels::Direct(colours) => colours.iter().map(entry).collect(),
        }
    }
}
