//! The four ways in which a sample's values are stored.

use std::ops::Range;

use retroplay_codecs::dpcm::{CHANGES_16, NEW_CHANGES_8, OLD_CHANGES_8};
use retroplay_engine::{Result, SoundStream, Source};

/// How much is read at a time. It holds whole samples in every coding.
const BLOCK_BYTES: u64 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    Pcm8,
    Pcm16,
    /// Two changes to a byte, the high nibble first.
    Dpcm8,
    Dpcm16,
}

impl Coding {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Pcm8 => "8-bit PCM",
            Self::Pcm16 => "16-bit PCM",
            Self::Dpcm8 => "8-bit DPCM",
            Self::Dpcm16 => "16-bit DPCM",
        }
    }

    pub(super) fn values_in(self, bytes: u64) -> u64 {
        match self {
            Self::Pcm8 | Self::Dpcm16 => bytes,
            Self::Pcm16 => bytes / 2,
            Self::Dpcm8 => bytes * 2,
        }
    }
}

/// What the nibbles of 8-bit DPCM mean, which changed with SCI2.1. No header says so reliably.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Table {
    Old,
    New,
}

impl Table {
    /// Sound ends near where it began, so the wrong table is the one that drifts further.
    pub(super) fn suited_to(data: &Source, on_a_tie: Self) -> Result<Self> {
        let mut counts = [0_i64; 16];
        for offset in (0..data.size()).step_by(BLOCK_BYTES as usize) {
            for nibble in data.read_up_to(offset, BLOCK_BYTES)?.into_iter().flat_map(nibbles) {
                counts[nibble] += 1;
            }
        }
        let drift = |table: Self| -> i64 {
            counts.iter().zip(table.changes()).map(|(count, by)| count * i64::from(by)).sum()
        };
        let tables = [on_a_tie, Self::Old, Self::New].into_iter();
        Ok(tables.min_by_key(|table| drift(*table).abs()).unwrap_or(on_a_tie))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Old => "old",
            Self::New => "new",
        }
    }

    fn changes(self) -> [i8; 16] {
        match self {
            Self::Old => OLD_CHANGES_8,
            Self::New => NEW_CHANGES_8,
        }
    }
}

/// Unsigned 8-bit sound as 16-bit.
pub(crate) fn widen(value: u8) -> i16 {
    (i16::from(value) - 128) * 256
}

fn nibbles(byte: u8) -> [usize; 2] {
    [byte >> 4, byte & 15].map(usize::from)
}

/// Decodes a block at a time.
pub(super) struct Stream {
    data: Source,
    coding: Coding,
    changes: [i8; 16],
    is_stereo: bool,
    /// The values that are still to be given, counted through all channels.
    wanted: Range<u64>,
    /// The running value of each channel, and then of the other.
    running: [i16; 2],
    next_offset: u64,
    /// The decoded values that end at `next_offset`.
    block: Vec<i16>,
}

impl Stream {
    pub(super) fn new(
        data: Source,
        coding: Coding,
        table: Table,
        is_stereo: bool,
        wanted: Range<u64>,
    ) -> Self {
        // DPCM cannot be entered midway.
        let next_offset = match coding {
            Coding::Pcm8 => wanted.start,
            Coding::Pcm16 => wanted.start * 2,
            Coding::Dpcm8 | Coding::Dpcm16 => 0,
        };
        let (changes, block) = (table.changes(), Vec::new());
        Self { data, coding, changes, is_stereo, wanted, running: [0; 2], next_offset, block }
    }

    fn decode_block(&mut self) -> Result<()> {
        let bytes = self.data.read_up_to(self.next_offset, BLOCK_BYTES)?;
        self.next_offset += bytes.len() as u64;
        self.block.clear();
        let changes = self.changes;
        match self.coding {
            Coding::Pcm8 => self.block.extend(bytes.into_iter().map(widen)),
            Coding::Pcm16 => {
                self.block.extend(bytes.as_chunks().0.iter().map(|pair| i16::from_le_bytes(*pair)));
            }
            Coding::Dpcm8 => {
                let steps = bytes.into_iter().flat_map(nibbles).map(|nibble| changes[nibble]);
                self.accumulate(steps.map(|step| i16::from(step) * 256), widen(u8::MAX));
            }
            Coding::Dpcm16 => {
                let steps = bytes.into_iter().map(|code| CHANGES_16[usize::from(code)]);
                self.accumulate(steps, i16::MAX);
            }
        }
        Ok(())
    }

    /// Sierra's SCI32 lets the value wrap, which is heard as pops. Here it stops at the ends.
    fn accumulate(&mut self, steps: impl Iterator<Item = i16>, highest: i16) {
        let (mut running, is_stereo) = (self.running, self.is_stereo);
        self.block.extend(steps.map(|step| {
            let value = running[0].saturating_add(step).min(highest);
            running = if is_stereo { [running[1], value] } else { [value, 0] };
            value
        }));
        self.running = running;
    }
}

impl SoundStream for Stream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        if self.wanted.is_empty() {
            return Ok(0);
        }
        while self.coding.values_in(self.next_offset) <= self.wanted.start {
            self.decode_block()?;
        }
        let ready = self.coding.values_in(self.next_offset) - self.wanted.start;
        let count = ready.min(self.wanted.end - self.wanted.start).min(out.len() as u64) as usize;
        out[..count].copy_from_slice(&self.block[self.block.len() - ready as usize..][..count]);
        self.wanted.start += count as u64;
        Ok(count)
    }
}
