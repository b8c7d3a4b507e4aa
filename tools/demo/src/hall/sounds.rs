//! Footsteps and rain. Both are loops: what rings past the end comes in at the start.

use std::{f32::consts::TAU, io::Cursor};

use super::{CYCLE_FRAMES, FRAMES_A_SECOND};
use crate::noise::{hiss, random};

/// A VOC file can state this rate exactly.
const STEPS_RATE: usize = 12_500;
const RAIN_RATE: usize = 16_000;
const RAIN_SECONDS: usize = 4;
const DROPS: i32 = 260;
/// The delays, in seconds, and strengths of the hall's echoes.
const ECHOES: [(f32, f32); 6] =
    [(0.0, 1.0), (0.029, 0.3), (0.047, 0.22), (0.083, 0.16), (0.127, 0.1), (0.191, 0.05)];

struct Loop {
    rate: f32,
    values: Vec<f32>,
}

impl Loop {
    fn new(rate: usize, samples: usize, value: impl Fn(usize) -> f32) -> Self {
        Self { rate: rate as f32, values: (0..samples).map(value).collect() }
    }

    /// Adds a knock: a tone and some noise that die away together.
    fn knock(&mut self, start: f32, level: f32, pitch: f32, decay: f32, noise: f32) {
        let (first, samples) = ((start * self.rate) as usize, self.values.len());
        for sample in 0..(8.0 / decay * self.rate) as usize {
            let time = sample as f32 / self.rate;
            let sound = (TAU * pitch * time).sin() + noise * hiss(sample, pitch as i32);
            self.values[(first + sample) % samples] += level * (-decay * time).exp() * sound;
        }
    }

    /// Dulls the sound above `cutoff` Hz. The filter goes round once first, to leave no seam.
    fn muffle(&mut self, cutoff: f32) {
        let share = 1.0 - (-TAU * cutoff / self.rate).exp();
        let follow = |level: f32, value: &f32| level + share * (value - level);
        let mut level = self.values.iter().fold(0.0, follow);
        for value in &mut self.values {
            level = follow(level, value);
            *value = level;
        }
    }

    fn to_bytes(&self) -> impl Iterator<Item = i8> {
        let peak = self.values.iter().fold(0.0, |peak, value| value.abs().max(peak));
        self.values.iter().map(move |value| (112.0 * value / peak).round() as i8)
    }
}

/// Two steps, each a heel and then a toe, as a VOC file.
pub(crate) fn steps() -> Vec<u8> {
    let samples = STEPS_RATE * usize::from(CYCLE_FRAMES) / usize::from(FRAMES_A_SECOND);
    let mut steps = Loop::new(STEPS_RATE, samples, |_| 0.0);
    for (strike, tone) in [(0.0, 1.0), (0.5 * samples as f32 / steps.rate, 0.9)] {
        for (delay, level) in ECHOES {
            steps.knock(strike + delay, level, 105.0 * tone, 42.0, 0.3);
            steps.knock(strike + delay, 0.6 * level, 620.0 * tone, 130.0, 1.2);
            steps.knock(strike + delay + 0.1, 0.2 * level, 340.0 * tone, 80.0, 1.6);
        }
    }
    steps.muffle(1800.0);

    let mut file = b"Creative Voice File\x1a\x1a\x00\x0a\x01\x29\x11".to_vec();
    let (sound_block, unsigned_bytes, end_block) = (1, 0, 0);
    file.push(sound_block);
    file.extend(&(2 + samples as u32).to_le_bytes()[..3]);
    file.extend([(256 - 1_000_000 / STEPS_RATE) as u8, unsigned_bytes]);
    file.extend(steps.to_bytes().map(|value| value as u8 ^ 0x80));
    file.push(end_block);
    file
}

/// A steady wash with single drops on the glass, as a WAV file.
pub(crate) fn rain() -> hound::Result<Vec<u8>> {
    let samples = RAIN_RATE * RAIN_SECONDS;
    let gust = |sample: usize| 1.0 + 0.12 * (TAU * sample as f32 / samples as f32).sin();
    let mut rain = Loop::new(RAIN_RATE, samples, |sample| 0.5 * gust(sample) * hiss(sample, 0));
    rain.muffle(1100.0);
    for drop in 0..DROPS {
        let (start, level) = (RAIN_SECONDS as f32 * random(drop, 1), 0.5 * random(drop, 2).powi(3));
        rain.knock(start, level, 1300.0 + 2600.0 * random(drop, 3), 380.0, 0.9);
    }
    rain.muffle(4500.0);

    let format = hound::WavSpec {
        channels: 1,
        sample_rate: RAIN_RATE as u32,
        bits_per_sample: 8,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, format)?;
    rain.to_bytes().try_for_each(|value| writer.write_sample(value))?;
    writer.finalize()?;
    Ok(file.into_inner())
}
