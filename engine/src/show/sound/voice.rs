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
use crate::{Error, Rate, Result, Sound};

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
    /// A voice that begins `since` seconds into its sound, and puts out `pace` samples for each
    /// second of it.
    pub(super) fn new(
        sound: Arc<dyn Sound>,
        repeat: Repeat,
        since: f64,
        pace: f64,
        gains: Stereo,
    ) -> Result<Self> {
        let rate = sound.info().rate;
        let (start, step) = (since * f64::from(rate), f64::from(rate) / pace);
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
            // A seek sounds as playing through does if the resampler starts where the samples of
            // both rates coincide, and half a filter early, so that the filter holds the true past.
            let period =
                if pace.fract() == 0.0 { Rate::new(rate, pace as u32).fraction().0 } else { rate };
            let meeting = (start / f64::from(period)).floor() * f64::from(period);
            first = meeting as i64 - taps as i64 / 2;
            // Its output n is its input at (n + 1) * step - taps / 2.
            let delay = (taps as f64 / step).round().max(1.0) - 1.0;
            early = (delay + (start - meeting) / step).round() as usize;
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
