//! Writes C93 movies.
//!
//! ```
//! use retroplay_c93::encoder::{Encoder, HEIGHT, Settings, WIDTH};
//!
//! let mut encoder = Encoder::new(Settings::default(), None)?;
//! for grey in [0, 60, 120, 180] {
//!     encoder.push_rgb(&vec![grey; 3 * WIDTH * HEIGHT])?;
//! }
//! let file = encoder.finish()?;
//! assert_eq!(file.len(), 5 * 2048);
//! # Ok::<(), retroplay_engine::Error>(())
//! ```

mod budget;
mod choice;
mod colours;
mod file;
mod fit;
mod frame;
mod lookahead;
mod lossless;
mod lossy;
mod motion;
mod picture;
mod renewal;
mod tree;

use retroplay_engine::{Error, Palette, Rate, Result, text::grouped};

use self::{budget::Budget, file::Movie, lossless::Lossless, lossy::Lossy};
use crate::layout::{self, PAGE_BYTES};

/// The width of every frame.
pub const WIDTH: usize = layout::WIDTH;
/// The height of every frame.
pub const HEIGHT: usize = layout::HEIGHT;
/// The frame rate of every movie.
pub const FRAME_RATE: Rate = layout::FRAME_RATE;
/// The sample rate of the sound, in Hz.
pub const SAMPLE_RATE: u32 = 16_129;
/// The most frames that a movie can have.
pub const MAX_FRAMES: u32 = (layout::MAX_BLOCKS * layout::MAX_BLOCK_FRAMES) as u32;
/// The rate of a single-speed CD, in KiB/s.
pub const DEFAULT_RATE: u32 = 150;

/// How to encode. Start from the default and set the fields that differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The most that the whole file may take, in KiB for each second. Without one, a lossy movie
    /// gets [`DEFAULT_RATE`] and a lossless one whatever it needs.
    pub rate: Option<u32>,
    /// Whether every pixel must keep its colour. No frame may then have more than 256 colours.
    pub lossless: bool,
    /// How many frames will come, if that is known. A movie that is too long is then refused at
    /// once, and one that would outgrow the format at its rate gets a lower rate.
    pub frames: Option<u32>,
}

/// Takes frames one at a time and gives a file. The same input always gives the same bytes.
pub struct Encoder {
    coder: Coder,
    budget: Option<Budget>,
    movie: Movie,
    pushed: u32,
}

enum Coder {
    Lossy(Box<Lossy>),
    Lossless(Box<Lossless>),
}

impl Encoder {
    /// Starts a movie. `sound` is mono at [`SAMPLE_RATE`]; it is cut, or filled up with silence,
    /// to the length of the pictures.
    pub fn new(settings: Settings, sound: Option<&[i16]>) -> Result<Self> {
        file::check_frame_count(settings.frames.unwrap_or(0))?;
        let rate = settings.rate.or((!settings.lossless).then_some(DEFAULT_RATE));
        let budget = rate.map(|rate| Budget::new(rate, settings.frames));
        let coder = match budget {
            Some(budget) if !settings.lossless => Coder::Lossy(Box::new(Lossy::new(budget))),
            _ => Coder::Lossless(Box::new(Lossless::new())),
        };
        Ok(Self { coder, budget, movie: Movie::new(sound.unwrap_or_default()), pushed: 0 })
    }

    /// Adds a frame of [`WIDTH`] by [`HEIGHT`] pixels, each a red, a green and a blue byte.
    pub fn push_rgb(&mut self, rgb: &[u8]) -> Result<()> {
        self.admit(rgb.len(), 3 * PAGE_BYTES)?;
        let (pixels, _) = rgb.as_chunks();
        match &mut self.coder {
            Coder::Lossy(coder) => coder.push(pixels.to_vec(), &mut self.movie),
            Coder::Lossless(coder) => coder.push_rgb(pixels, &mut self.movie),
        }
    }

    /// Adds a frame of [`WIDTH`] by [`HEIGHT`] indices. A lossless movie keeps them as they are.
    pub fn push_indexed(&mut self, indices: &[u8], palette: &Palette) -> Result<()> {
        self.admit(indices.len(), PAGE_BYTES)?;
        let colours = palette.colours();
        match &mut self.coder {
            Coder::Lossy(coder) => {
                let pixels = indices.iter().map(|&index| colours[usize::from(index)]).collect();
                coder.push(pixels, &mut self.movie)
            }
            Coder::Lossless(coder) => coder.push_indexed(indices, colours, &mut self.movie),
        }
    }

    /// Encodes the frames that still wait, 44 at most, and gives the file.
    pub fn finish(mut self) -> Result<Vec<u8>> {
        if let Coder::Lossy(coder) = self.coder {
            coder.finish(&mut self.movie)?;
        }
        if self.movie.len() == 0 {
            return Err(Error::invalid("there are no frames to encode"));
        }
        if let Some(budget) = self.budget {
            budget.check(&self.movie.plan(0)?)?;
        }
        self.movie.into_file()
    }

    fn admit(&mut self, bytes: usize, expected: usize) -> Result<()> {
        if bytes != expected {
            let (bytes, expected) = (grouped(bytes as u64), grouped(expected as u64));
            let cause = format!("it has {bytes} bytes, but {WIDTH}x{HEIGHT} takes {expected}");
            return Err(Error::invalid(cause).within(format_args!("frame {}", self.pushed)));
        }
        file::check_frame_count(self.pushed + 1)?;
        self.pushed += 1;
        Ok(())
    }
}
