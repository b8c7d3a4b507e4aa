//! Random access to a deflated member.
//!
//! The member is divided into spans. The first pass over each leaves the inflater's state at its
//! start, so that going back costs at most one span. The spans in use are kept, each inflated only
//! as far as it has been read.

use std::sync::{Mutex, PoisonError};

use miniz_oxide::{
    DataFormat, MZError, MZFlush,
    inflate::stream::{InflateState, inflate},
};
use retroplay_engine::{Error, ReadAt, Result, Source, text::grouped};

use super::checksum::Checksum;

/// A saved state takes about 43 KiB, so a CD needs 14 MiB of them.
pub(super) const SPAN: u64 = 2 << 20;
/// Enough for a picture, its sound and another thread to read in different places.
const SPANS_KEPT: usize = 4;
/// How much is read, and the most that is inflated, in one step.
const STEP: usize = 32 << 10;

pub(super) struct Inflated {
    packed: Source,
    size: u64,
    progress: Mutex<Progress>,
}

struct Progress {
    /// The state at the start of each span that has been reached.
    starts: Vec<Inflater>,
    /// The one used last is last.
    kept: Vec<Span>,
    /// How many bytes can be had, and why no more.
    failure: Option<(u64, Error)>,
}

struct Span {
    number: usize,
    bytes: Vec<u8>,
    /// The state at the end of `bytes`.
    inflater: Inflater,
}

#[derive(Clone)]
struct Inflater {
    state: Box<InflateState>,
    consumed: u64,
    checksum: Checksum,
}

impl Inflated {
    pub(super) fn new(packed: Source, size: u64, crc: u32) -> Self {
        let state = InflateState::new_boxed(DataFormat::Raw);
        let starts = vec![Inflater { state, consumed: 0, checksum: Checksum::new(size, crc) }];
        let progress = Mutex::new(Progress { starts, kept: Vec::new(), failure: None });
        Self { packed, size, progress }
    }
}

impl ReadAt for Inflated {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, mut offset: u64, mut out: &mut [u8]) -> Result<()> {
        let mut progress = self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        while !out.is_empty() {
            let (number, from) = ((offset / SPAN) as usize, (offset % SPAN) as usize);
            let count = out.len().min(SPAN as usize - from);
            while progress.starts.len() <= number {
                let last = progress.starts.len() - 1;
                progress.fill(&self.packed, last, SPAN as usize)?;
            }
            let (now, later) = out.split_at_mut(count);
            now.copy_from_slice(
                &progress.fill(&self.packed, number, from + count)?[from..][..count],
            );
            (offset, out) = (offset + count as u64, later);
        }
        Ok(())
    }
}

impl Progress {
    /// At least the first `length` bytes of a span whose start has been reached.
    fn fill(&mut self, packed: &Source, number: usize, length: usize) -> Result<&[u8]> {
        let start = number as u64 * SPAN;
        if let Some((intact, error)) = &self.failure
            && start + length as u64 > *intact
        {
            return Err(error.clone());
        }
        let mut span = self.take(number);
        let outcome = span.inflater.extend(packed, &mut span.bytes, length);
        if let Err(error) = &outcome {
            self.failure = Some((start + span.bytes.len().min(length - 1) as u64, error.clone()));
        } else if span.bytes.len() as u64 == SPAN && self.starts.len() == number + 1 {
            self.starts.push(span.inflater.clone());
        }
        self.kept.push(span);
        outcome.map(|()| &self.kept[self.kept.len() - 1].bytes[..])
    }

    /// Takes a span from those kept, or begins it in place of the one unused for longest.
    fn take(&mut self, number: usize) -> Span {
        if let Some(place) = self.kept.iter().position(|span| span.number == number) {
            return self.kept.remove(place);
        }
        let full = self.kept.len() == SPANS_KEPT;
        let mut bytes = if full { self.kept.remove(0).bytes } else { Vec::new() };
        bytes.clear();
        Span { number, bytes, inflater: self.starts[number].clone() }
    }
}

impl Inflater {
    /// Inflates until `bytes` has `length` of them. After an error it holds those that came out.
    fn extend(&mut self, packed: &Source, bytes: &mut Vec<u8>, length: usize) -> Result<()> {
        let (mut input, mut used) = (Vec::new(), 0);
        while bytes.len() < length {
            let had = bytes.len();
            if used == input.len() {
                // A short read needs little input, and most need none beyond the last step's.
                let wanted = (length - had).clamp(STEP / 8, STEP);
                (input, used) = (packed.read_up_to(self.consumed, wanted as u64)?, 0);
            }
            bytes.resize(length.min(had + STEP), 0);
            let step = inflate(&mut self.state, &input[used..], &mut bytes[had..], MZFlush::None);
            bytes.truncate(had + step.bytes_written);
            used += step.bytes_consumed;
            self.consumed += step.bytes_consumed as u64;
            self.checksum.add(&bytes[had..])?;
            let stuck = step.bytes_consumed == 0 && step.bytes_written == 0;
            if bytes.len() < length && (stuck || step.status == Err(MZError::Data)) {
                return Err(self.breakdown(step.status == Err(MZError::Buf)));
            }
        }
        Ok(())
    }

    fn breakdown(&self, starved: bool) -> Error {
        let given = self.checksum.summed();
        let error = if starved {
            Error::cut_short(format!("its packed data ends after giving {} bytes", grouped(given)))
        } else {
            Error::damaged(format!(
                "its packed data breaks off after giving {} bytes",
                grouped(given)
            ))
        };
        error.at(given)
    }
}
