//! A frame's video: a byte with two modes, the payloads of those two tiles, and so on.

use retroplay_engine::Error;

use crate::{
    layout::{HEIGHT, WIDTH, tile_origin},
    mode::Mode,
};

/// Why a tile cannot be painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    UnknownMode(u8),
    OutOfData,
    /// A copy from this offset would read below the last row.
    BelowPicture(u16),
}

impl Flaw {
    pub(crate) fn in_tile(self, tile: usize) -> Error {
        let what = match self {
            Self::UnknownMode(number) => format!("has mode {number:X}, which does not exist"),
            Self::OutOfData => "lies past the end of the frame's video".to_owned(),
            Self::BelowPicture(offset) => {
                let (x, y) = (usize::from(offset) % WIDTH, usize::from(offset) / WIDTH);
                format!("copies from ({x}, {y}), which reaches below row {}", HEIGHT - 1)
            }
        };
        let (x, y) = tile_origin(tile);
        Error::damaged(format!("tile {tile} at ({x}, {y}) {what}"))
    }
}

/// A cursor over the tiles of one frame.
pub(crate) struct Tiles<'a> {
    rest: &'a [u8],
    /// What is left of the last mode byte.
    modes: u8,
}

impl<'a> Tiles<'a> {
    pub(crate) fn new(video: &'a [u8]) -> Self {
        Self { rest: video, modes: 0 }
    }

    /// How many bytes have not been read.
    pub(crate) fn left(&self) -> usize {
        self.rest.len()
    }

    /// The next tile's mode. A high nibble of 0 is no tile, so the next comes from a fresh byte.
    #[inline(always)]
    pub(crate) fn mode(&mut self) -> Result<Mode, Flaw> {
        if self.modes == 0 {
            self.modes = *self.rest.split_off_first().ok_or(Flaw::OutOfData)?;
        }
        let number = self.modes & 0xF;
        self.modes >>= 4;
        Mode::from_nibble(number).ok_or(Flaw::UnknownMode(number))
    }

    /// The payload of the tile whose mode was just read.
    #[inline(always)]
    pub(crate) fn payload(&mut self, mode: Mode) -> Result<&'a [u8], Flaw> {
        self.rest.split_off(..mode.payload_bytes()).ok_or(Flaw::OutOfData)
    }
}
