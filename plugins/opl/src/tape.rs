//! A chip that plays a score, and a recording of what it has played.
//!
//! The emulator's state cannot be copied, so the way back to an earlier moment is the recording.

use std::{collections::VecDeque, ops::Range};

use crate::{Score, chip::Chip};

pub(crate) struct Tape<C> {
    chip: C,
    /// How many of the score's writes the chip has had.
    written: usize,
    /// The latest samples, at most `capacity` of them.
    recording: VecDeque<i16>,
    capacity: usize,
    /// The number of the sample that the chip makes next.
    end: u64,
}

impl<C: Chip> Tape<C> {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { chip: C::default(), written: 0, recording: VecDeque::new(), capacity, end: 0 }
    }

    /// The samples that are on the tape.
    pub(crate) fn span(&self) -> Range<u64> {
        self.end - self.recording.len() as u64..self.end
    }

    /// Plays `count` more samples, which is no more than the capacity.
    pub(crate) fn record(&mut self, score: &Score, count: usize) {
        self.recording.drain(..(self.recording.len() + count).saturating_sub(self.capacity));
        let goal = self.end + count as u64;
        while self.end < goal {
            let next = score.writes().get(self.written);
            let due = next.map_or(goal, |write| score.sample_at(write.tick).min(goal));
            self.recording.extend((self.end..due).map(|_| self.chip.sample()));
            self.end = due;
            if let Some(write) = next.filter(|_| due < goal) {
                self.chip.write(write.register, write.value);
                self.written += 1;
            }
        }
    }

    /// Copies what there is from sample `start`, which is in the span, and gives how many.
    pub(crate) fn copy(&self, start: u64, out: &mut [i16]) -> usize {
        let recorded = self.recording.range((start - self.span().start) as usize..);
        let count = recorded.len().min(out.len());
        out.iter_mut().zip(recorded).for_each(|(out, &sample)| *out = sample);
        count
    }
}
