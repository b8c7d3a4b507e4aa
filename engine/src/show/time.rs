//! Moments of a show.

use std::{
    fmt,
    ops::{Add, Sub},
    time::Duration,
};

use crate::Rate;

/// The steps that the loop takes in a second.
const TICKS_PER_SECOND: i64 = 300;
/// Units of [`Time`] in a second. A tick, and a frame or sample at any usual rate, is a whole number.
const UNITS_PER_SECOND: i64 = 705_600_000;

/// A moment or a length of time. A frame's time is worked out from its number, so none drifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    /// The start.
    pub const ZERO: Self = Self(0);
    /// One step of the loop.
    pub(crate) const TICK: Self = Self(UNITS_PER_SECOND / TICKS_PER_SECOND);
    /// The least time that can pass.
    pub(crate) const INSTANT: Self = Self(1);
    /// Later than any show ends.
    pub(crate) const NEVER: Self = Self(i64::MAX / 4);

    /// That many seconds.
    pub fn from_seconds(seconds: f64) -> Self {
        let units = (seconds * UNITS_PER_SECOND as f64).round() as i64;
        Self(units.clamp(-Self::NEVER.0, Self::NEVER.0))
    }

    /// It in seconds.
    pub fn seconds(self) -> f64 {
        self.0 as f64 / UNITS_PER_SECOND as f64
    }

    /// When frame, or sample, number `frame` begins.
    pub fn of_frame(frame: u64, rate: Rate) -> Self {
        let (frames, seconds) = rate.fraction();
        let units = u128::from(frame) * u128::from(seconds) * UNITS_PER_SECOND as u128;
        Self(units.div_ceil(frames.into()).min(Self::NEVER.0 as u128) as i64)
    }

    /// The frame, or sample, that is current at this moment.
    pub fn frame(self, rate: Rate) -> u64 {
        let (frames, seconds) = rate.fraction();
        let units = self.0.max(0) as u128 * u128::from(frames);
        (units / (u128::from(seconds) * UNITS_PER_SECOND as u128)) as u64
    }

    /// How many frames, or samples, begin before this moment.
    pub fn frames_before(self, rate: Rate) -> u64 {
        if self.0 > 0 { (self - Self::INSTANT).frame(rate) + 1 } else { 0 }
    }

    /// This length, `factor` times.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self((self.0 as f64 * factor).round() as i64)
    }
}

/// The whole ticks in a span of wall time.
pub(crate) fn ticks_in(span: Duration) -> u64 {
    (span.as_nanos() * TICKS_PER_SECOND as u128 / 1_000_000_000) as u64
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl fmt::Display for Time {
    /// As minutes, seconds and hundredths: `1:20.08`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hundredths = self.frame(Rate::new(100, 1));
        write!(f, "{}:{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_is_current_from_its_own_start_at_any_rate() {
        for rate in [Rate::new(25, 2), Rate::new(30_000, 1001), Rate::new(1_193_180, 131_072)] {
            for frame in [1, 2, 999, 1_000_003] {
                let start = Time::of_frame(frame, rate);
                assert_eq!(start.frame(rate), frame);
                assert_eq!(start.frames_before(rate), frame);
                assert_eq!((start - Time::INSTANT).frame(rate), frame - 1);
            }
        }
    }

    #[test]
    fn a_c93_frame_is_24_ticks() {
        assert_eq!(Time::of_frame(1, Rate::new(25, 2)), Time::TICK.times(24.0));
        assert_eq!(Time::of_frame(1001, Rate::new(25, 2)).to_string(), "1:20.08");
    }
}
