//! A layer's sound as an endless run of samples at its own rate.

use std::sync::Arc;

use crate::{Rate, Result, Sound, SoundInfo, SoundStream, show::Time};

/// What follows when a sound has run out.
#[derive(Clone, Copy)]
pub(super) enum Repeat {
    /// Silence.
    Never,
    /// Its own loop, or else all of it again.
    Itself,
    /// It starts again with each pass of a clip of this length, so that the two cannot drift.
    Every(Time),
}

pub(super) struct Tape {
    sound: Arc<dyn Sound>,
    info: SoundInfo,
    repeat: Repeat,
    /// The next sample, counted from the layer's start.
    position: i64,
    /// An open stream, and the sample of the sound that it is at.
    stream: Option<(Box<dyn SoundStream>, u64)>,
    values: Vec<i16>,
}

impl Tape {
    pub(super) fn new(sound: Arc<dyn Sound>, repeat: Repeat, position: i64) -> Self {
        Self { info: sound.info(), sound, repeat, position, stream: None, values: Vec::new() }
    }

    /// The channels that [`read`](Self::read) gives. More than two are folded into two.
    pub(super) fn channels(&self) -> usize {
        usize::from(self.info.channels.min(2))
    }

    /// Fills `out` with interleaved values.
    pub(super) fn read(&mut self, mut out: &mut [f32]) -> Result<()> {
        let channels = self.channels();
        while !out.is_empty() {
            let (sample, stretch) = self.locate();
            let wanted = ((out.len() / channels) as u64).min(stretch.max(1)) as usize;
            let given = match sample {
                Some(sample) => self.decode(sample, &mut out[..wanted * channels])?,
                None => 0,
            };
            let count = if given > 0 { given } else { wanted };
            out[given * channels..count * channels].fill(0.0);
            self.position += count as i64;
            out = &mut out[count * channels..];
        }
        Ok(())
    }

    /// The sound's sample at this position, or `None` in silence, and how long that holds.
    fn locate(&self) -> (Option<u64>, u64) {
        let Ok(position) = u64::try_from(self.position) else {
            return (None, self.position.unsigned_abs());
        };
        let samples = self.info.samples;
        let (sample, end) = match self.repeat {
            Repeat::Never => (position, u64::MAX),
            Repeat::Itself => {
                let cycle = self.info.endless_loop.clone().filter(|cycle| !cycle.is_empty());
                let cycle = cycle.unwrap_or(0..samples.max(1));
                let into = position.saturating_sub(cycle.start) % (cycle.end - cycle.start);
                (position.min(cycle.start) + into, cycle.end)
            }
            Repeat::Every(length) => {
                let rate = Rate::new(self.info.rate, 1);
                let pass = (Time::of_frame(position, rate).seconds() / length.seconds()).floor();
                let begins = |pass: f64| length.times(pass).frames_before(rate);
                let pass = if begins(pass + 1.0) <= position { pass + 1.0 } else { pass };
                let first = begins(pass).min(position);
                (position - first, begins(pass + 1.0) - first)
            }
        };
        match sample < samples {
            true => (Some(sample), end.min(samples).saturating_sub(sample)),
            false => (None, end.saturating_sub(sample)),
        }
    }

    /// Decodes from `sample` into `out`, and gives the number of samples.
    fn decode(&mut self, sample: u64, out: &mut [f32]) -> Result<usize> {
        let (stored, channels) = (usize::from(self.info.channels), self.channels());
        let mut stream = match self.stream.take() {
            Some((stream, at)) if at == sample => stream,
            _ => self.sound.stream(sample)?,
        };
        self.values.resize(out.len() / channels * stored, 0);
        let count = stream.read(&mut self.values)? / stored;
        for (out, values) in out.chunks_mut(channels).zip(self.values.chunks(stored)).take(count) {
            let (front, others) = values.split_at(channels);
            let others: f32 = others.iter().map(|&value| f32::from(value) * 0.5).sum();
            for (out, &value) in out.iter_mut().zip(front) {
                *out = (f32::from(value) + others) / 32768.0;
            }
        }
        self.stream = Some((stream, sample + count as u64));
        Ok(count)
    }
}
