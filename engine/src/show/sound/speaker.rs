//! The device's end of the ring. Nothing here locks, allocates or does I/O.

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, AtomicU32, AtomicU64, Ordering},
    },
    time::Duration,
};

use ringbuf::{HeapCons, traits::Consumer};

use super::Stereo;

/// The samples in a block, and in a fade: about 3 ms.
pub(super) const BLOCK: usize = 128;

/// Samples of one *run*: an unbroken stretch of play between two pauses or seeks.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) run: u32,
    /// The number within the run of its first sample.
    pub(super) first: u64,
    pub(super) samples: [Stereo; BLOCK],
}

/// What the loop and the device tell each other.
#[derive(Default)]
pub(super) struct Shared {
    /// The run that should sound. Blocks of any other are thrown away.
    pub(super) run: AtomicU32,
    /// The bits of an `f32`.
    pub(super) gain: AtomicU32,
    pub(super) underruns: AtomicU64,
    heard_run: AtomicU32,
    /// In microseconds of wall time, as is `reported`.
    began: AtomicI64,
    reported: AtomicI64,
}

/// The device's account of a run, in seconds of wall time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heard {
    /// When the run's first sample sounded, reckoned back from the latest one.
    pub(crate) began: f64,
    /// When the device said so.
    pub(crate) reported: f64,
}

impl Shared {
    /// The account of the current run, once it sounds.
    pub(super) fn heard(&self) -> Option<Heard> {
        let seconds = |micros: &AtomicI64| micros.load(Ordering::Acquire) as f64 / 1e6;
        let sounds = self.heard_run.load(Ordering::Acquire) == self.run.load(Ordering::Acquire);
        let reported = seconds(&self.reported);
        sounds.then(|| Heard { began: seconds(&self.began), reported })
    }
}

/// What a device's callback pulls samples from.
pub struct Speaker {
    ring: HeapCons<Block>,
    shared: Arc<Shared>,
    rate: u32,
    /// The block that is playing, and how much of it has played.
    block: Option<(Block, usize)>,
    gain: f32,
    /// The last sample put out, from which a break in the sound glides to silence.
    last: Stereo,
    /// What is left of that glide, and its step.
    tail: (usize, Stereo),
}

impl Speaker {
    pub(super) fn new(ring: HeapCons<Block>, shared: Arc<Shared>, rate: u32) -> Self {
        let gain = f32::from_bits(shared.gain.load(Ordering::Relaxed));
        Self { ring, shared, rate, block: None, gain, last: [0.0; 2], tail: (0, [0.0; 2]) }
    }

    /// Gives `put` the next `count` samples. It is `now` on the loop's wall clock, and the first
    /// of them will sound after `latency`.
    pub fn play(
        &mut self,
        count: usize,
        now: Duration,
        latency: Duration,
        mut put: impl FnMut(Stereo),
    ) {
        let run = self.shared.run.load(Ordering::Acquire);
        let wanted_gain = f32::from_bits(self.shared.gain.load(Ordering::Relaxed));
        if self.block.take_if(|(block, _)| block.run != run).is_some() {
            self.break_off();
        }
        let mut latest = None;
        for position in 0..count {
            let mut sample = [0.0; 2];
            if let Some((number, values)) = self.next_sample(run) {
                let glide = 1.0 / BLOCK as f32;
                self.gain += (wanted_gain - self.gain).clamp(-glide, glide);
                sample = values.map(|value| value * self.gain);
                latest = Some(number as i64 - position as i64);
            }
            if let (left @ 1.., step) = &mut self.tail {
                *left -= 1;
                sample = [0, 1].map(|side| sample[side] + step[side] * *left as f32);
            }
            self.last = sample;
            put(sample);
        }
        if let Some(first) = latest {
            let began =
                (now + latency).as_micros() as i64 - first * 1_000_000 / i64::from(self.rate);
            self.shared.began.store(began, Ordering::Release);
            self.shared.reported.store(now.as_micros() as i64, Ordering::Release);
            self.shared.heard_run.store(run, Ordering::Release);
        }
    }

    /// Counts a gap that the device itself reports.
    pub fn underrun_counter(&self) -> impl Fn() + Send + use<> {
        let shared = self.shared.clone();
        move || _ = shared.underruns.fetch_add(1, Ordering::Relaxed)
    }

    /// The next sample of `run` with its number, if it has arrived.
    fn next_sample(&mut self, run: u32) -> Option<(u64, Stereo)> {
        if self.block.as_ref().is_none_or(|(_, played)| *played == BLOCK) {
            // A block of a later run waits for the next call, which will know of that run.
            while self.ring.first().is_some_and(|block| block.run < run) {
                self.ring.skip(1);
            }
            let due = self.ring.first().is_some_and(|block| block.run == run);
            let next = due.then(|| self.ring.try_pop()).flatten().map(|block| (block, 0));
            if std::mem::replace(&mut self.block, next).is_some() && !due {
                self.shared.underruns.fetch_add(1, Ordering::Relaxed);
                self.break_off();
            }
        }
        let (block, played) = self.block.as_mut()?;
        *played += 1;
        Some((block.first + *played as u64 - 1, block.samples[*played - 1]))
    }

    fn break_off(&mut self) {
        self.tail = (BLOCK, self.last.map(|value| value / BLOCK as f32));
    }
}
