//! One sound at the output's rate.

use std::sync::Arc;

use rubato::{
    Async, FixedAsync, Resampler, SincInterpolationParameters, SincInterpolationType,
    WindowFunction, audioadapter_buffers::direct::InterleavedSlice,
};

use super::{
    Stereo,
    tape::{Repeat, Tape},
};
use crate::{Error, Result, Sound};

/// The samples that the resampler makes at a time.
const CHUNK: usize = 512;
/// The length of the filter, in samples of the lower of the two rates.
const TAPS: usize = 64;

pub(super) struct Voice {
    tape: Tape,
    resampler: Option<Async<f32>>,
    gains: Stereo,
    input: Vec<f32>,
    output: Vec<f32>,
    /// The samples of `output` that have been used.
    taken: usize,
    /// The samples still to come that lie before the start.
    early: usize,
}

impl Voice {
    /// A voice whose first output is the sound at sample `start`, and that moves on by `step`
    /// samples for each one put out.
    pub(super) fn new(
        sound: Arc<dyn Sound>,
        repeat: Repeat,
        start: f64,
        step: f64,
        gains: Stereo,
    ) -> Result<Self> {
        let channels = usize::from(sound.info().channels.min(2));
        let (mut first, mut early, mut resampler) = (start.round() as i64, 0, None);
        if step != 1.0 {
            let taps = TAPS * step.ceil().min(16.0) as usize;
            let mut filter =
                SincInterpolationParameters::new(taps, WindowFunction::BlackmanHarris2);
            filter.interpolation = SincInterpolationType::Linear;
            filter.oversampling_factor = 256;
            let made =
                Async::new_sinc(1.0 / step, 1.0, &filter, CHUNK, channels, FixedAsync::Output);
            resampler = Some(made.map_err(|error| Error::unsupported(error.to_string()))?);
            // Its output n is its input at (n + 1) * step - taps / 2. Starting half a filter early
            // fills the filter with the true past, so that a seek sounds as playing through does.
            first = start.floor() as i64 - taps as i64 / 2;
            early =
                (((start - first as f64 + taps as f64 / 2.0) / step).round() as usize).max(1) - 1;
        }
        let (tape, output) = (Tape::new(sound, repeat, first), vec![0.0; CHUNK * channels]);
        Ok(Self { tape, resampler, gains, input: Vec::new(), output, taken: CHUNK, early })
    }

    /// Adds its next samples to `out`.
    pub(super) fn add_to(&mut self, mut out: &mut [Stereo]) -> Result<()> {
        let channels = self.tape.channels();
        while !out.is_empty() {
            if self.taken == CHUNK {
                self.make_chunk()?;
                self.taken = self.early.min(CHUNK);
                self.early -= self.taken;
            }
            let (now, later) = out.split_at_mut(out.len().min(CHUNK - self.taken));
            for (mixed, own) in
                now.iter_mut().zip(self.output[self.taken * channels..].chunks(channels))
            {
                mixed[0] += own[0] * self.gains[0];
                mixed[1] += own[channels - 1] * self.gains[1];
            }
            self.taken += now.len();
            out = later;
        }
        Ok(())
    }

    fn make_chunk(&mut self) -> Result<()> {
        let Some(resampler) = &mut self.resampler else { return self.tape.read(&mut self.output) };
        let (channels, needed) = (self.tape.channels(), resampler.input_frames_next());
        self.input.resize(needed * channels, 0.0);
        self.tape.read(&mut self.input)?;
        let sized = "the buffers are sized as the resampler asks";
        let input = InterleavedSlice::new(&self.input, channels, needed).expect(sized);
        let mut output = InterleavedSlice::new_mut(&mut self.output, channels, CHUNK).expect(sized);
        resampler.process_into_buffer(&input, &mut output, None).expect(sized);
        Ok(())
    }
}
