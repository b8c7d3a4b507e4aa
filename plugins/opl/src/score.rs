//! A piece of music as timed register writes.

use retroplay_engine::{Rate, Result, limits};

use crate::{
    SAMPLE_RATE,
    register::{FREQUENCY, KEY_BLOCK, KEY_ON},
};

/// One entry of a [`Score`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Write {
    /// When, in the score's ticks.
    pub tick: u64,
    /// Where.
    pub register: u8,
    /// What.
    pub value: u8,
}

/// What a driver tells a freshly reset chip, in order. Its clock starts at tick 0, and the piece
/// ends where the clock is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Score {
    rate: Rate,
    now: u64,
    writes: Vec<Write>,
    /// The memory that every write so far would take. None is kept once this passes the limit.
    bytes: u64,
}

impl Score {
    /// An empty score whose ticks pass at `rate`.
    pub fn new(rate: Rate) -> Self {
        Self { rate, now: 0, writes: Vec::new(), bytes: 0 }
    }

    /// The tick that the clock is at.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Moves the clock on to `tick`. It never goes back.
    pub fn advance_to(&mut self, tick: u64) {
        self.now = self.now.max(tick);
    }

    /// Writes a register now. A key that is released and pressed on one tick strikes a new note.
    pub fn write(&mut self, register: u8, value: u8) {
        self.bytes += size_of::<Write>() as u64;
        if self.bytes <= limits::UNPACKED_SIZE.most {
            self.writes.push(Write { tick: self.now, register, value });
        }
    }

    /// Writes the [`FREQUENCY`] and then the [`KEY_BLOCK`] of `channel`, which is 0 to 8. The pitch
    /// is `f_number * SAMPLE_RATE / 2^(20 - block)` Hz.
    pub fn tune(&mut self, channel: u8, f_number: u16, block: u8, key_on: bool) {
        let [low, high] = f_number.to_le_bytes();
        let key = if key_on { KEY_ON } else { 0 };
        self.write(FREQUENCY + channel, low);
        self.write(KEY_BLOCK + channel, key | (block & 7) << 2 | high & 3);
    }

    /// Every write so far.
    pub fn writes(&self) -> &[Write] {
        &self.writes
    }

    /// Refuses a score that has outgrown its memory.
    pub(crate) fn check_size(&self) -> Result<()> {
        limits::UNPACKED_SIZE.check(self.bytes).map_err(|error| error.within("the music's score"))
    }

    /// The sample on which `tick` falls.
    pub(crate) fn sample_at(&self, tick: u64) -> u64 {
        let (ticks, seconds) = self.rate.fraction();
        let scaled = u128::from(tick) * u128::from(seconds) * u128::from(SAMPLE_RATE);
        (scaled / u128::from(ticks)).try_into().unwrap_or(u64::MAX)
    }
}
