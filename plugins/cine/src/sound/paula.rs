//! One channel of the Amiga's sound chip.

use std::sync::Arc;

pub(super) const OUTPUT_RATE: u32 = 44_100;
pub(super) const FULL_VOLUME: u8 = 64;
/// A channel plays this many samples a second, divided by its period.
const CLOCK: u64 = 3_546_895;
/// The bits of a position that lie between two samples.
const FRACTION_BITS: u32 = 32;

/// A sample as it is heard: once through, and then its loop for ever.
#[derive(Clone)]
pub(super) struct Wave {
    /// Both parts, and then the value that follows them, to interpolate towards.
    values: Arc<[i8]>,
    loop_length: u64,
}

impl Wave {
    pub(super) fn new(once: &[u8], repeated: &[u8]) -> Self {
        let bytes = once.iter().chain(repeated).chain([repeated.first().unwrap_or(&0)]);
        let values = bytes.map(|byte| byte.cast_signed()).collect();
        Self { values, loop_length: (repeated.len() as u64) << FRACTION_BITS }
    }

    /// `position` brought back into the loop, or `None` if the wave has ended there.
    fn wrap(&self, position: u64) -> Option<u64> {
        let end = (self.values.len() as u64 - 1) << FRACTION_BITS;
        match position.checked_sub(end) {
            None => Some(position),
            Some(past) => Some(end - self.loop_length + past.checked_rem(self.loop_length)?),
        }
    }

    /// The value at `position`, in 16 bits.
    fn at(&self, position: u64) -> i32 {
        let index = (position >> FRACTION_BITS) as usize;
        let [here, next] = [index, index + 1].map(|index| i32::from(self.values[index]));
        let fraction = i32::from((position >> (FRACTION_BITS - 8)) as u8);
        (here << 8) + (next - here) * fraction
    }
}

#[derive(Default)]
pub(super) struct Voice {
    wave: Option<Wave>,
    position: u64,
    /// How far the position moves with each sample of the output. 0 until there is a pitch.
    step: u64,
    volume: i32,
}

impl Voice {
    pub(super) fn start(&mut self, wave: Wave) {
        (self.wave, self.position) = (Some(wave), 0);
    }

    pub(super) fn stop(&mut self) {
        self.wave = None;
    }

    pub(super) fn set_volume(&mut self, volume: u8) {
        self.volume = volume.min(FULL_VOLUME).into();
    }

    /// `period` is not 0.
    pub(super) fn set_period(&mut self, period: u32) {
        self.step = (CLOCK << FRACTION_BITS) / (u64::from(period) * u64::from(OUTPUT_RATE));
    }

    /// Passes over `count` samples of the output, at most a row's.
    pub(super) fn skip(&mut self, count: u64) {
        match self.wave.as_ref().and_then(|wave| wave.wrap(self.position + count * self.step)) {
            Some(position) => self.position = position,
            None => self.stop(),
        }
    }

    /// Adds itself to `out` at half the full scale, since two voices share a side.
    pub(super) fn add_to<'a>(&mut self, out: impl Iterator<Item = &'a mut i16>) {
        for value in out {
            let Some(wave) = self.wave.as_ref().filter(|_| self.step > 0) else { return };
            *value += (wave.at(self.position) * self.volume / (2 * i32::from(FULL_VOLUME))) as i16;
            self.skip(1);
        }
    }
}
