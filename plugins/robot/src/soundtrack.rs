//! Merges the audio blocks into one signal, a page at a time, as it is played.

use std::{ops::Range, sync::Arc};

use retroplay_codecs::dpcm::CHANGES_16;
use retroplay_engine::{Error, Facts, Result, Sound, SoundInfo, SoundStream, Source};

use crate::{
    audio::{self, Block},
    container::Container,
};

/// The samples merged at once. Pages lie on a fixed grid, so a seek changes no sample.
const PAGE: u64 = 16_384;
/// The samples merged on either side of a page, from which its holes are filled.
const MARGIN: u64 = 4;

#[derive(Clone)]
pub(crate) struct Soundtrack {
    source: Source,
    info: SoundInfo,
    /// The even and the odd half, each in order of time.
    halves: Arc<[Vec<Span>; 2]>,
    facts: Facts,
}

/// A block, with the samples of its half that fall to it.
///
/// They start where the block before ended. Usually that is eight codes into this one: the
/// "runway", on which the value climbs from 0 to the signal. If it is before this block's first
/// code, there is a hole to fill.
struct Span {
    samples: Range<u64>,
    block: Block,
}

impl Soundtrack {
    /// Reads the header of each block, and no code.
    pub(crate) fn open(container: &Container, faults: &mut Vec<Error>) -> Result<Self> {
        let samples = audio::samples_in(container.records.len(), &container.header);
        let info = SoundInfo::new(audio::RATE, 1, samples)?;
        let mut halves = [Vec::new(), Vec::new()];
        for block in audio::find_blocks(container, faults) {
            let parity = block.position % 2;
            let half = &mut halves[parity as usize];
            let written = half.last().map_or(parity, |span: &Span| span.samples.end);
            if block.end() > written {
                half.push(Span { samples: written..block.end(), block });
            }
        }
        let in_records = || halves.iter().flatten().filter(|span| span.block.frame.is_some());
        let holes = in_records().filter(|span| span.block.position > span.samples.start);
        let facts = Facts::new()
            .with("codec", "Sierra 16-bit DPCM")
            .with(
                "primer",
                if container.header.primer_area.is_empty() { "silent" } else { "stored" },
            )
            .with("blocks", in_records().count())
            .with("short_blocks", in_records().filter(|span| span.block.silence > 0).count())
            .with("holes", holes.count());
        Ok(Self { source: container.source.clone(), info, halves: Arc::new(halves), facts })
    }

    /// The blocks that are heard.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.halves.iter().flatten().map(|span| &span.block)
    }
}

impl Sound for Soundtrack {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let position = start.min(self.info.samples);
        Ok(Box::new(Stream {
            track: self.clone(),
            position,
            page: None,
            merger: Merger::default(),
        }))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }
}

struct Stream {
    track: Soundtrack,
    position: u64,
    /// The page that `merger` holds.
    page: Option<u64>,
    merger: Merger,
}

impl SoundStream for Stream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        let page = self.position / PAGE;
        let page_end = self.track.info.samples.min((page + 1) * PAGE);
        let count = out.len().min((page_end - self.position) as usize);
        if count == 0 {
            return Ok(0);
        }
        if self.page != Some(page) {
            self.merger
                .merge(&self.track, (page * PAGE).saturating_sub(MARGIN)..page_end + MARGIN)?;
            self.page = Some(page);
        }
        let first = (self.position - self.merger.window.start) as usize;
        out[..count].copy_from_slice(&self.merger.samples[first..][..count]);
        self.position += count as u64;
        Ok(count)
    }
}

/// A window on the signal.
#[derive(Default)]
struct Merger {
    window: Range<u64>,
    samples: Vec<i16>,
    codes: Vec<u8>,
}

impl Merger {
    fn merge(&mut self, track: &Soundtrack, window: Range<u64>) -> Result<()> {
        self.samples.clear();
        self.samples.resize((window.end - window.start) as usize, 0);
        let mut halves = track.halves.each_ref().map(|half| {
            let first = half.partition_point(|span| span.samples.end <= window.start);
            &half[first..half.partition_point(|span| span.samples.start < window.end)]
        });
        self.window = window;
        // A hole is filled from what came before it in the file, so the halves take turns by frame.
        while let Some(half) =
            halves.iter_mut().filter(|half| !half.is_empty()).min_by_key(|half| half[0].block.frame)
        {
            self.fill_hole(&half[0]);
            self.decode(&half[0], &track.source)?;
            *half = &half[1..];
        }
        Ok(())
    }

    /// Makes up the samples before a late block from their neighbours in the other half.
    fn fill_hole(&mut self, span: &Span) {
        let hole = span.samples.start..span.block.position;
        let first = hole.start + self.window.start.saturating_sub(hole.start).next_multiple_of(2);
        for sample in (first..hole.end.min(self.window.end - 1)).step_by(2) {
            let at = (sample - self.window.start) as usize;
            let right = self.samples[at + 1];
            let left = if sample == hole.start || at == 0 { right } else { self.samples[at - 1] };
            self.samples[at] = ((i32::from(left) + i32::from(right)) >> 1) as i16;
        }
    }

    /// Zero codes leave the value at 0, as the window already is, so only stored codes matter.
    fn decode(&mut self, Span { samples, block }: &Span, source: &Source) -> Result<()> {
        let first = block.position + 2 * block.silence;
        let wanted = samples.start.max(self.window.start)..samples.end.min(self.window.end);
        self.codes.resize(wanted.end.saturating_sub(first).div_ceil(2) as usize, 0);
        source.read_into(block.codes.start, &mut self.codes).map_err(|e| e.within("sound"))?;
        let mut value = 0_i16;
        for (sample, &code) in (first..).step_by(2).zip(&self.codes) {
            value = value.wrapping_add(CHANGES_16[usize::from(code)]);
            if sample >= wanted.start {
                self.samples[(sample - self.window.start) as usize] = value;
            }
        }
        Ok(())
    }
}
