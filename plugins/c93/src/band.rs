//! A run of tiles whose modes have been read, so that they can be visited in any order.

use crate::{
    layout::TILES,
    mode::Mode,
    tiles::{Flaw, Tiles},
};

/// A bit for each tile of a band.
type TileSet = u64;

pub(crate) const BAND_TILES: usize = TileSet::BITS as usize;
const _: () = assert!(TILES.is_multiple_of(BAND_TILES));

/// Tiles are numbered from the band's first.
pub(crate) struct Band<'a> {
    video: &'a [u8],
    /// The number of each tile's mode. From a flaw on, tiles count as kept.
    modes: [u8; BAND_TILES],
    /// Where in the video each tile's payload starts.
    starts: [u16; BAND_TILES],
    /// For each of the four bits of a mode's number, the tiles that have it set.
    mode_bits: [TileSet; 4],
    /// The tiles ahead of the flaw.
    intact: TileSet,
    flaw: Option<(usize, Flaw)>,
}

impl<'a> Band<'a> {
    /// An empty band of the frame that `video` codes.
    pub(crate) fn new(video: &'a [u8]) -> Self {
        Self {
            video,
            modes: [0; BAND_TILES],
            starts: [0; BAND_TILES],
            mode_bits: [0; 4],
            intact: TileSet::MAX,
            flaw: None,
        }
    }

    /// Becomes the next band of `tiles`, or as much of it as lies ahead of a flaw.
    #[inline(always)]
    pub(crate) fn read(&mut self, tiles: &mut Tiles) {
        let mut pairs = 0;
        while pairs < BAND_TILES / 2
            && let Some((modes, starts)) = tiles.next_pair()
        {
            self.modes.as_chunks_mut().0[pairs] = modes;
            self.starts.as_chunks_mut().0[pairs] = starts.map(|start| start as u16);
            pairs += 1;
        }
        for tile in 2 * pairs..BAND_TILES {
            let mode = tiles.next_tile();
            self.starts[tile] = tiles.start() as u16;
            match mode {
                Ok(mode) => self.modes[tile] = mode as u8,
                Err(flaw) => {
                    self.end_at(tile, flaw);
                    break;
                }
            }
        }
        self.mode_bits = [0; 4];
        for (group, &eight) in self.modes.as_chunks().0.iter().enumerate() {
            for (bit, tiles) in self.mode_bits.iter_mut().enumerate() {
                *tiles |= low_bits(u64::from_le_bytes(eight) >> bit) << (8 * group);
            }
        }
    }

    /// Leaves out `tile` and all after it, unless the band already ends sooner.
    pub(crate) fn end_at(&mut self, tile: usize, flaw: Flaw) {
        if self.intact >> tile & 1 == 1 {
            self.intact = (1 << tile) - 1;
            self.modes[tile..].fill(Mode::Keep as u8);
            self.flaw = Some((tile, flaw));
        }
    }

    /// The first tile that cannot be painted, and why.
    pub(crate) fn flaw(&self) -> Option<(usize, Flaw)> {
        self.flaw
    }

    /// The tiles of one mode, each with its payload.
    #[inline(always)]
    pub(crate) fn of_mode(&self, mode: Mode) -> impl Iterator<Item = (usize, &'a [u8])> {
        members(self.set_of(mode)).map(move |tile| (tile, self.payload(tile, mode)))
    }

    /// The tiles that are not kept, in order, each with its payload if it is a self-copy.
    #[inline(always)]
    pub(crate) fn painted(&self) -> impl Iterator<Item = (usize, Option<&'a [u8]>)> {
        let self_copies = self.set_of(Mode::CopyWithin);
        members(self.intact & !self.set_of(Mode::Keep)).map(move |tile| {
            (tile, (self_copies >> tile & 1 == 1).then(|| self.payload(tile, Mode::CopyWithin)))
        })
    }

    /// Sets the stamp of each tile that is not kept.
    #[inline(always)]
    pub(crate) fn stamp(&self, stamps: &mut [u16; BAND_TILES], frame: u16) {
        for (stamp, mode) in stamps.iter_mut().zip(self.modes) {
            *stamp = std::hint::select_unpredictable(mode == Mode::Keep as u8, *stamp, frame);
        }
    }

    /// Where in the video a tile's payload starts.
    #[inline(always)]
    pub(crate) fn start_of(&self, tile: usize) -> usize {
        self.starts[tile].into()
    }

    #[inline(always)]
    fn set_of(&self, mode: Mode) -> TileSet {
        let agree =
            |(bit, &set): (usize, &TileSet)| if mode as u8 >> bit & 1 == 1 { set } else { !set };
        self.mode_bits.iter().enumerate().map(agree).fold(self.intact, |all, set| all & set)
    }

    /// A constant `mode` gives a constant length, so what reads the payload needs no checks.
    #[inline(always)]
    fn payload(&self, tile: usize, mode: Mode) -> &'a [u8] {
        let start = self.start_of(tile);
        &self.video[start..start + mode.payload_bytes()]
    }
}

/// The lowest bits of eight bytes, side by side. The multiplication moves each to the top byte.
#[inline(always)]
fn low_bits(bytes: u64) -> TileSet {
    (bytes & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

#[inline(always)]
fn members(mut set: TileSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let tile = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(tile)
    })
}
