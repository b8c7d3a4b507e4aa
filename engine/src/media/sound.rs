//! Sampled and synthesised sound. A *sample* here is one value for each channel.

use std::{ops::Range, sync::Arc};

use crate::{Error, Facts, Result, limits};

/// A sound of known length. It never changes; what changes lives in its [`SoundStream`]s.
pub trait Sound: Send + Sync {
    /// Its rate, channels and length.
    fn info(&self) -> SoundInfo;

    /// The samples from `start` on: the same that a stream from 0 gives there.
    /// `start` may lie past the end.
    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>>;

    /// What `info` prints beyond [`SoundInfo`].
    fn facts(&self) -> Facts {
        Facts::new()
    }

    /// What was found wrong on opening but leaves something to play.
    fn faults(&self) -> Vec<Error> {
        Vec::new()
    }

    /// A few words that the player shows if the sound is not known to be the game's.
    fn caveat(&self) -> Option<String> {
        None
    }

    /// The music as a standard MIDI file, if it is made of notes.
    fn midi(&self) -> Option<Result<Vec<u8>>> {
        None
    }

    /// Whether making the samples reads nothing that opening did not check, as with synthesised
    /// music. `check` does not render such a sound.
    fn cannot_fail(&self) -> bool {
        false
    }
}

/// A position in a [`Sound`].
pub trait SoundStream: Send {
    /// Writes the next values, channels interleaved, and gives how many: whole samples only, and 0
    /// only at the end. The length of `out` is a multiple of the channel count, and not 0.
    fn read(&mut self, out: &mut [i16]) -> Result<usize>;
}

/// A sound's rate, channels and length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SoundInfo {
    /// Samples a second.
    pub rate: u32,
    /// 1 for mono, 2 for left and right.
    pub channels: u16,
    /// The length, with an endless loop played once.
    pub samples: u64,
    /// The samples that the game repeats for ever. A layer with `repeat` does the same.
    pub endless_loop: Option<Range<u64>>,
}

impl SoundInfo {
    /// Describes a sound, or refuses one that has no rate, no channel or passes a limit.
    pub fn new(rate: u32, channels: u16, samples: u64) -> Result<Self> {
        if rate == 0 || channels == 0 {
            let cause = format!("the sound has a rate of {rate} Hz and {channels} channels");
            return Err(Error::damaged(cause));
        }
        limits::SAMPLE_RATE.check(rate.into())?;
        limits::CHANNELS.check(channels.into())?;
        limits::SOUND_LENGTH.check(samples.div_ceil(rate.into()))?;
        Ok(Self { rate, channels, samples, endless_loop: None })
    }

    /// The length in seconds.
    pub fn seconds(&self) -> f64 {
        self.samples as f64 / f64::from(self.rate)
    }
}

/// A sound that is already decoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pcm {
    /// What [`Sound::facts`] gives.
    pub facts: Facts,
    /// What [`Sound::faults`] gives.
    pub faults: Vec<Error>,
    info: SoundInfo,
    values: Arc<Vec<i16>>,
}

impl Pcm {
    /// A sound of these interleaved values. A last sample that lacks a channel is dropped.
    pub fn new(rate: u32, channels: u16, mut values: Vec<i16>) -> Result<Self> {
        let samples = values.len() / usize::from(channels.max(1));
        let info = SoundInfo::new(rate, channels, samples as u64)?;
        values.truncate(samples * usize::from(channels));
        Ok(Self { facts: Facts::new(), faults: Vec::new(), info, values: Arc::new(values) })
    }
}

impl Sound for Pcm {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let position = start.min(self.info.samples) as usize * usize::from(self.info.channels);
        Ok(Box::new(PcmStream { values: self.values.clone(), position }))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }
}

struct PcmStream {
    values: Arc<Vec<i16>>,
    position: usize,
}

impl SoundStream for PcmStream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        let rest = &self.values[self.position..];
        let count = rest.len().min(out.len());
        out[..count].copy_from_slice(&rest[..count]);
        self.position += count;
        Ok(count)
    }
}
