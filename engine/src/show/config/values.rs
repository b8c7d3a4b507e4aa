//! Numbers that are checked as they are parsed, so that the error can show their line.

use serde::Deserialize;

use crate::{Rate, Size, limits, show::Time};

/// The farthest that a layer may be from the screen's corner.
const FARTHEST: f64 = 1_000_000.0;

macro_rules! checked_number {
    ($(#[$doc:meta])* $name:ident, $range:expr, $what:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Deserialize)]
        #[serde(try_from = "f64")]
        pub(crate) struct $name(pub(crate) f64);

        impl TryFrom<f64> for $name {
            type Error = String;

            fn try_from(value: f64) -> Result<Self, String> {
                let (least, most): (f64, f64) = $range;
                match (least..=most).contains(&value) {
                    true => Ok(Self(value)),
                    false => Err(format!("{} must be from {least} to {most}, not {value}", $what)),
                }
            }
        }
    };
}

checked_number!(
    /// A percentage.
    Scale, (0.01, 10_000.0), "a scale, in per cent,"
);
checked_number!(
    /// A factor on a sound's amplitude.
    Volume, (0.0, 16.0), "a volume, where 1 is unchanged,"
);
checked_number!(
    /// From left, -1, to right, 1.
    Pan, (-1.0, 1.0), "a pan"
);
checked_number!(
    /// Frames a second.
    Fps, (0.01, 300.0), "a frame rate"
);
checked_number!(
    /// A factor on the speed of music.
    Tempo, (0.1, 10.0), "a tempo, where 1 is unchanged,"
);

/// Frames a second as a fraction, exact to three decimals.
pub fn rate_of(per_second: f64) -> Rate {
    Rate::new((per_second * 1000.0).round() as u32, 1000)
}

/// A time in a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Seconds(pub(crate) Time);

impl TryFrom<f64> for Seconds {
    type Error = String;

    fn try_from(seconds: f64) -> Result<Self, String> {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(format!("a time cannot be negative, and {seconds} is"));
        }
        limits::SCENE_LENGTH.check(seconds.ceil() as u64).map_err(|error| error.to_string())?;
        Ok(Self(Time::from_seconds(seconds)))
    }
}

/// Where a layer's origin lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(try_from = "(f64, f64)")]
pub struct Position {
    /// From the left.
    pub x: f64,
    /// From the top.
    pub y: f64,
}

impl TryFrom<(f64, f64)> for Position {
    type Error = String;

    fn try_from((x, y): (f64, f64)) -> Result<Self, String> {
        match x.abs() <= FARTHEST && y.abs() <= FARTHEST {
            true => Ok(Self { x, y }),
            false => Err(format!("a position must be within {FARTHEST} of the screen's corner")),
        }
    }
}

/// A width and a height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "(u64, u64)")]
pub(crate) struct Extent(pub(crate) Size);

impl TryFrom<(u64, u64)> for Extent {
    type Error = String;

    fn try_from((width, height): (u64, u64)) -> Result<Self, String> {
        if width == 0 || height == 0 {
            return Err(format!("a screen of {width}x{height} has no pixels"));
        }
        let size = Size::new(width as u32, height as u32);
        let checked = limits::PICTURE_SIDE.check(width.max(height));
        match checked.and_then(|()| limits::check_picture(size)) {
            Ok(()) => Ok(Self(size)),
            Err(error) => Err(format!("a screen of {width}x{height} is too large: {error}")),
        }
    }
}

/// A screen, by name or by size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "ScreenName")]
pub(crate) struct Screen(pub(crate) Size);

#[derive(Deserialize)]
#[serde(rename = "Screen")]
enum ScreenName {
    Vga,
    Svga,
    Custom(u64, u64),
}

impl TryFrom<ScreenName> for Screen {
    type Error = String;

    fn try_from(name: ScreenName) -> Result<Self, String> {
        Ok(Self(match name {
            ScreenName::Vga => Size::VGA,
            ScreenName::Svga => Size::SVGA,
            ScreenName::Custom(width, height) => Extent::try_from((width, height))?.0,
        }))
    }
}
