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
    video: &'a [u8],
    /// The payload of the last tile.
    start: usize,
    end: usize,
    /// What is left of the last mode byte, and where it lies.
    modes: u8,
    modes_at: usize,
}

impl<'a> Tiles<'a> {
    pub(crate) fn new(video: &'a [u8]) -> Self {
        Self { video, start: 0, end: 0, modes: 0, modes_at: 0 }
    }

    /// Goes on to the next tile. A high nibble of 0 is no tile, so then a fresh byte is read.
    #[inline(always)]
    pub(crate) fn next_tile(&mut self) -> Result<Mode, Flaw> {
        self.start = self.end;
        if self.modes == 0 {
            self.modes = *self.video.get(self.start).ok_or(Flaw::OutOfData)?;
            self.modes_at = self.start;
            self.start += 1;
        }
        let number = self.modes & 0xF;
        self.modes >>= 4;
        let Some(mode) = Mode::from_nibble(number) else {
            self.start = self.modes_at;
            return Err(Flaw::UnknownMode(number));
        };
        self.end = self.start + mode.payload_bytes();
        if self.end > self.video.len() { Err(Flaw::OutOfData) } else { Ok(mode) }
    }

    /// Passes two tiles at once, if they share a mode byte and have no flaw, as nearly all do.
    /// Gives the number of each one's mode and where its payload starts.
    #[inline(always)]
    pub(crate) fn next_pair(&mut self) -> Option<([u8; 2], [usize; 2])> {
        let byte = *self.video.get(self.end).filter(|_| self.modes == 0)?;
        let [second, size] = PAIRS[usize::from(byte)].map(usize::from);
        let at = self.end;
        (size > 0 && at + size <= self.video.len()).then(|| {
            self.end = at + size;
            ([byte & 0xF, byte >> 4], [at + 1, at + second])
        })
    }

    /// Where in the video the payload of the last single tile starts, or its unknown mode lies.
    #[inline(always)]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    /// The payload of a tile that has no flaw.
    pub(crate) fn payload(&self) -> &'a [u8] {
        &self.video[self.start..self.end]
    }
}

/// For each mode byte, how far from it the second payload starts and ends, or zeros if it does not
/// hold two modes.
static PAIRS: [[u8; 2]; 256] = {
    let (mut pairs, mut byte) = ([[0; 2]; 256], 0);
    while byte < pairs.len() {
        if let (Some(left), Some(right)) =
            (Mode::from_nibble(byte as u8 & 0xF), Mode::from_nibble(byte as u8 >> 4))
        {
            let second = 1 + left.payload_bytes() as u8;
            pairs[byte] = [second, second + right.payload_bytes() as u8];
        }
        byte += 1;
    }
    pairs
};
