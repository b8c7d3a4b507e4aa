//! A WAV file as a sound.

use std::ops::Range;

use retroplay_engine::{Error, Facts, Reader, Result, Sound, SoundInfo, SoundStream, Source};

use super::{coding::Layout, riff::Chunks};

/// About how much is read from the file at a time.
const PIECE_BYTES: usize = 16 << 10;

pub(super) struct Wav {
    source: Source,
    pub(super) layout: Layout,
    pub(super) data: Range<u64>,
    info: SoundInfo,
    shortfall: Option<Error>,
}

impl Wav {
    pub(super) fn open(source: &Source) -> Result<Self> {
        let Chunks { format, format_offset, data, shortfall } = Chunks::find(source)?;
        let in_format = |error: Error| error.at(format_offset).within("fmt chunk");
        let layout =
            Layout::parse(Reader::le(&format).based_at(format_offset)).map_err(in_format)?;
        let samples = layout.samples_in(data.end - data.start);
        let info = SoundInfo::new(layout.rate, layout.channels, samples)
            .map_err(|error| error.at(format_offset))?;
        Ok(Self { source: source.clone(), layout, data, info, shortfall })
    }
}

impl Sound for Wav {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let (layout, start) = (self.layout, start.min(self.info.samples));
        let per_block = layout.samples_in_block(layout.block_bytes) as u64;
        Ok(Box::new(Stream {
            source: self.source.clone(),
            layout,
            unread: self.data.start + start / per_block * layout.block_bytes as u64..self.data.end,
            values: Vec::new(),
            given: (start % per_block) as usize * usize::from(layout.channels),
        }))
    }

    fn facts(&self) -> Facts {
        Facts::new()
            .with("coding", self.layout.name())
            .with("bits", self.layout.bits)
            .with("data_offset", self.data.start)
            .with("data_size", self.data.end - self.data.start)
    }

    fn faults(&self) -> Vec<Error> {
        Vec::from_iter(self.shortfall.clone())
    }
}

struct Stream {
    source: Source,
    layout: Layout,
    unread: Range<u64>,
    /// The piece last decoded.
    values: Vec<i16>,
    /// How many of them are used up. After a seek into a block it reaches into the next piece.
    given: usize,
}

impl Stream {
    fn decode_piece(&mut self) -> Result<()> {
        self.given -= self.values.len();
        self.values.clear();
        let Range { start, end } = self.unread;
        let count = (end - start).min(PIECE_BYTES.next_multiple_of(self.layout.block_bytes) as u64);
        self.unread.start += count;
        let piece = self.source.read(start, count)?;
        self.layout.decode(&piece, &mut self.values).map_err(|error| error.at(start))
    }
}

impl SoundStream for Stream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        while self.given >= self.values.len() && !self.unread.is_empty() {
            self.decode_piece()?;
        }
        let ready = self.values.get(self.given..).unwrap_or_default();
        let count = ready.len().min(out.len());
        out[..count].copy_from_slice(&ready[..count]);
        self.given += count;
        Ok(count)
    }
}
