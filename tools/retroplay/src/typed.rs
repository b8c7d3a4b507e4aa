//! Numbers and times as people type them.

use std::{ops::RangeInclusive, str::FromStr};

use retroplay_engine::show::{Time, scene::Scene};

/// A number as people type it, with a decimal point or a decimal comma.
fn decimal(text: &str) -> Result<f64, String> {
    let text = text.trim();
    if let Some((whole, part)) = text.split_once(',')
        && part.len() == 3
    {
        return Err(format!("{text} could be {whole}{part} or {whole}.{part}; write one of those"));
    }
    let number = text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or(format!("`{text}` is not a number"))
}

pub(crate) fn number_in(
    range: RangeInclusive<f64>,
) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match decimal(text)? {
        number if range.contains(&number) => Ok(number),
        _ => Err(format!("it must be from {} to {}", range.start(), range.end())),
    }
}

/// A place in a clip, as typed after `--start` or `g`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    Frame(u64),
    Time(Time),
}

impl Moment {
    /// Its time in `scene`, or why it has none.
    pub(crate) fn within(self, scene: &Scene) -> Result<Time, String> {
        match self {
            Self::Frame(frame) if frame < scene.frames.into() => Ok(scene.time_of(frame as u32)),
            Self::Time(time) if time < scene.length => Ok(time),
            _ => Err(format!(
                "{} ends with frame {}, at {}",
                scene.name,
                scene.frames - 1,
                scene.length
            )),
        }
    }
}

impl FromStr for Moment {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORMS: &str = "write a frame (120), seconds (1.5s) or minutes and seconds (1:20)";
        let text = text.trim().to_lowercase();
        if let Ok(frame) = text.parse() {
            return Ok(Self::Frame(frame));
        }
        let units = [("ms", 0.001), ("sec", 1.0), ("s", 1.0), ("min", 60.0)];
        let unit =
            units.iter().find_map(|(name, seconds)| Some((text.strip_suffix(name)?, *seconds)));
        let (clock, unit) = match unit {
            Some(found) => found,
            None if text.contains(':') => (text.as_str(), 1.0),
            None if decimal(&text).is_ok() && !text.starts_with('-') => {
                return Err(format!("a frame is a whole number; for seconds write {text}s"));
            }
            None => return Err(FORMS.into()),
        };
        let mut seconds = 0.0;
        for (place, part) in clock.split(':').enumerate() {
            let value = decimal(part).map_err(|cause| format!("{cause}; {FORMS}"))?;
            if part.contains('-') || place > 2 || (place > 0 && value >= 60.0) {
                return Err(FORMS.into());
            }
            seconds = seconds * 60.0 + value;
        }
        Ok(Self::Time(Time::from_seconds(seconds * unit)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_are_read_as_people_type_them() {
        assert_eq!(" 120".parse(), Ok(Moment::Frame(120)));
        let typed = [
            ("1.5s", 1.5),
            ("1,5s", 1.5),
            ("1.5 S", 1.5),
            ("1:20", 80.0),
            ("01:00:02.5", 3602.5),
            ("0:01,25", 1.25),
            ("250ms", 0.25),
            ("2min", 120.0),
        ];
        for (text, seconds) in typed {
            assert_eq!(text.parse(), Ok(Moment::Time(Time::from_seconds(seconds))), "{text}");
        }
    }

    #[test]
    fn an_unclear_moment_gets_advice() {
        let advice = [
            ("1.5", "write 1.5s"),
            ("1,500s", "1500 or 1.500"),
            ("1:75", "1:20"),
            ("-0:30", "1:20"),
            ("nans", "not a number"),
            ("", "a frame"),
        ];
        for (text, words) in advice {
            assert!(text.parse::<Moment>().unwrap_err().contains(words), "{text}");
        }
    }
}
