//! Exact rates and moments.

use std::fmt;

/// Frames a second, as an exact fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rate {
    frames: u32,
    seconds: u32,
}

impl Rate {
    /// `frames` frames every `seconds` seconds. Zero counts as one.
    pub const fn new(frames: u32, seconds: u32) -> Self {
        let frames = if frames == 0 { 1 } else { frames };
        let seconds = if seconds == 0 { 1 } else { seconds };
        let (mut common, mut rest) = (frames, seconds);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        Self { frames: frames / common, seconds: seconds / common }
    }

    /// The numerator and the denominator, in lowest terms.
    pub const fn fraction(self) -> (u32, u32) {
        (self.frames, self.seconds)
    }

    /// Frames a second, rounded.
    pub fn per_second(self) -> f64 {
        f64::from(self.frames) / f64::from(self.seconds)
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", (self.per_second() * 1000.0).round() / 1000.0)
    }
}
