//! A score as a [`Sound`].

use std::{
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use retroplay_engine::{Error, Facts, Result, Sound, SoundInfo, SoundStream};

use crate::{SAMPLE_RATE, Score, chip::Oplon, tape::Tape};

/// The samples kept for seeking: over eleven minutes, in 64 MiB.
const TAPE_CAPACITY: usize = 1 << 25;
/// The samples made at a time. Between such steps, other streams get their turn at the tape.
const STEP: usize = 1024;

type SharedTape = Arc<Mutex<Tape<Oplon>>>;

/// A [`Score`] played on an OPL2, in mono at [`SAMPLE_RATE`].
///
/// Nothing is synthesised until it is read. What has been is kept and shared between streams, so
/// that seeking back is immediate; the first read after a seek ahead plays up to there.
#[derive(Clone)]
#[non_exhaustive]
pub struct Music {
    /// What [`Sound::facts`] gives.
    pub facts: Facts,
    /// What [`Sound::faults`] gives.
    pub faults: Vec<Error>,
    /// What [`Sound::caveat`] gives.
    pub caveat: Option<String>,
    /// What [`Sound::midi`] gives.
    pub midi: Option<Vec<u8>>,
    info: SoundInfo,
    performance: Arc<Performance>,
}

/// What the streams of one piece share.
struct Performance {
    score: Score,
    capacity: usize,
    /// The tape that new streams start with.
    latest: Mutex<SharedTape>,
}

impl Music {
    /// Music that lasts until the score's [`now`](Score::now), unless that passes a limit.
    pub fn new(score: Score) -> Result<Self> {
        Self::with_capacity(score, TAPE_CAPACITY)
    }

    fn with_capacity(score: Score, capacity: usize) -> Result<Self> {
        score.check_size()?;
        let info = SoundInfo::new(SAMPLE_RATE, 1, score.sample_at(score.now()))?;
        let latest = Mutex::new(blank_tape(capacity));
        let performance = Arc::new(Performance { score, capacity, latest });
        let (facts, faults) = (Facts::new(), Vec::new());
        Ok(Self { facts, faults, caveat: None, midi: None, info, performance })
    }

    /// Names the ticks that the game repeats for ever. An empty range is no loop.
    pub fn set_loop(&mut self, ticks: Range<u64>) {
        let [start, end] = [ticks.start, ticks.end]
            .map(|tick| self.score().sample_at(tick).min(self.info.samples));
        self.info.endless_loop = (start < end).then_some(start..end);
    }

    /// What it plays.
    pub fn score(&self) -> &Score {
        &self.performance.score
    }
}

impl Sound for Music {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let performance = self.performance.clone();
        let tape = lock(&performance.latest).clone();
        Ok(Box::new(Stream { performance, tape, unread: start..self.info.samples }))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn caveat(&self) -> Option<String> {
        self.caveat.clone()
    }

    fn midi(&self) -> Option<Result<Vec<u8>>> {
        self.midi.clone().map(Ok)
    }

    fn cannot_fail(&self) -> bool {
        true
    }
}

struct Stream {
    performance: Arc<Performance>,
    tape: SharedTape,
    unread: Range<u64>,
}

impl SoundStream for Stream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        let left = self.unread.end.saturating_sub(self.unread.start);
        let wanted = left.min(out.len() as u64) as usize;
        let mut filled = 0;
        while filled < wanted {
            let mut tape = lock(&self.tape);
            if tape.span().contains(&self.unread.start) {
                let count = tape.copy(self.unread.start, &mut out[filled..wanted]);
                self.unread.start += count as u64;
                filled += count;
            } else if self.unread.start >= tape.span().end {
                tape.record(&self.performance.score, STEP);
            } else {
                // The place has run off the tape. Streams that are further on keep the old one.
                drop(tape);
                self.tape = blank_tape(self.performance.capacity);
                *lock(&self.performance.latest) = self.tape.clone();
            }
        }
        Ok(filled)
    }
}

fn blank_tape(capacity: usize) -> SharedTape {
    Arc::new(Mutex::new(Tape::new(capacity)))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use retroplay_engine::Rate;
    use retroplay_testkit::samples;

    use super::*;
    use crate::register::{ATTACK_DECAY, CARRIERS};

    #[test]
    fn streams_further_apart_than_the_tape_is_long_both_play_true() {
        let mut score = Score::new(Rate::new(10, 1));
        score.write(ATTACK_DECAY + CARRIERS[0], 0x80);
        score.tune(0, 580, 4, true);
        score.advance_to(4);
        let whole = samples(&Music::new(score.clone()).unwrap());

        let music = Music::with_capacity(score, 2 * STEP).unwrap();
        let mut streams = [12_000, 5].map(|start| (start, music.stream(start as u64).unwrap()));
        for _ in 0..2 {
            for (start, stream) in &mut streams {
                let mut piece = [0; 3000];
                assert_eq!(stream.read(&mut piece), Ok(3000));
                assert_eq!(piece, whole[*start..][..3000]);
                *start += 3000;
            }
        }
    }
}
