//! Codes frames exactly.

use std::collections::BTreeMap;

use retroplay_engine::{Error, Result, Rgb};

use super::{
    choice::LOWEST_PRICE,
    colours::Colours,
    file::{BLOCK_FRAMES, CodedFrame, Movie},
    frame::{Draft, Pages},
    picture::Picture,
    renewal::few_colours,
};
use crate::layout::TILES;

pub(super) struct Lossless {
    pages: Pages,
    /// A colour of its own for each index, so that no error means the same indices.
    marks: Colours,
    palette: [Rgb; 256],
    /// For each entry, how many frames had been coded when true-colour input last showed it.
    last_shown: [usize; 256],
}

impl Lossless {
    pub(super) fn new() -> Self {
        let mark = |index: usize| [index, index * 37, index * 101].map(|channel| channel as u8);
        let marks = Colours::new(std::array::from_fn(mark));
        Self { pages: Pages::new(), marks, palette: [[0; 3]; 256], last_shown: [0; 256] }
    }

    /// Leaves known colours where they are, and gives new ones the entries longest out of use.
    pub(super) fn push_rgb(&mut self, pixels: &[Rgb], movie: &mut Movie) -> Result<()> {
        let Some(mut new) = few_colours(pixels) else {
            let error = Error::invalid("it has more than the 256 colours that can be kept exactly");
            let advice = "reduce its colours first, or encode it with loss";
            return Err(error.within(format_args!("frame {}", movie.len())).note(advice));
        };
        let mut palette = self.palette;
        let (mut used, mut free): (Vec<usize>, Vec<usize>) =
            (0..256).partition(|&at| new.remove(&palette[at]));
        free.sort_by_key(|&at| self.last_shown[at]);
        for (colour, at) in new.into_iter().zip(free) {
            palette[at] = colour;
            used.push(at);
        }
        used.iter().for_each(|&at| self.last_shown[at] = movie.len() + 1);

        let index_of: BTreeMap<Rgb, u8> = used.iter().map(|&at| (palette[at], at as u8)).collect();
        let mut indices = Vec::with_capacity(pixels.len());
        for run in pixels.chunk_by(|a, b| a == b) {
            indices.resize(indices.len() + run.len(), index_of[&run[0]]);
        }
        self.push_indexed(&indices, &palette, movie)
    }

    pub(super) fn push_indexed(
        &mut self,
        indices: &[u8],
        palette: &[Rgb; 256],
        movie: &mut Movie,
    ) -> Result<()> {
        let target = Picture::from_indices(indices, self.marks.pixels());
        let draft = Draft::new(&mut self.pages, &target, &self.marks, &[1.0; TILES], LOWEST_PRICE);
        let video = draft.paint(LOWEST_PRICE);
        let renewed = movie.len() == 0 || *palette != self.palette;
        self.palette = *palette;
        movie.push(CodedFrame { video, palette: renewed.then(|| Box::new(*palette)) });
        if movie.len().is_multiple_of(BLOCK_FRAMES) {
            movie.plan(0)?;
        }
        Ok(())
    }
}
