//! WAV, in 16 bits.

use std::io::{Seek, Write};

use super::Step;
use crate::{
    report::{Failure, Outcome},
    selection::{MIX_RATE, Selection},
};

/// A WAV file counts its bytes in 32 bits.
const MOST_VALUES: u64 = (u32::MAX as u64 - 100) / 2;

impl From<hound::Error> for Failure {
    fn from(error: hound::Error) -> Self {
        Self::Write(match error {
            hound::Error::IoError(error) => error,
            other => std::io::Error::other(other),
        })
    }
}

pub(crate) fn write_wav(
    out: &mut (impl Write + Seek),
    selection: &Selection,
    step: Step<'_>,
) -> Outcome {
    let silent = || Failure::input(format!("{} has no sound", selection.inputs[0]));
    let silent_show = (!selection.is_lone).then_some((MIX_RATE, 2));
    let (sample_rate, channels) = selection.sound_format()?.or(silent_show).ok_or_else(silent)?;
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut writer = hound::WavWriter::new(out, spec)?;
    let seconds: f64 =
        selection.cuts.iter().map(|cut| (cut.span.end - cut.span.start).seconds()).sum();
    let frames_a_sample = selection.frames() as f64 / seconds / f64::from(sample_rate);
    let mut stepped = 0;
    selection.read_sound(|piece| {
        let reached = (f64::from(writer.duration()) * frames_a_sample) as u64;
        (std::mem::replace(&mut stepped, reached)..reached).for_each(|_| step());
        if u64::from(writer.len()) + piece.len() as u64 > MOST_VALUES {
            return Err(Failure::input("the sound is over the 4 GiB that a WAV file can hold"));
        }
        let mut batch = writer.get_i16_writer(piece.len() as u32);
        piece.iter().for_each(|&value| batch.write_sample(value));
        Ok(batch.flush()?)
    })?;
    Ok(writer.finalize()?)
}
