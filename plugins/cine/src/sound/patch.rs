//! AdLib instruments: INS in Future Wars and ADL in Operation Stealth.

use retroplay_engine::{Error, Facts, Reader, Result};

use super::{Title, note::Note};

/// The chip's drums, numbered as the voices that follow the six melodic ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Drum {
    Bass = 6,
    Snare = 7,
    Tom = 8,
    Cymbal = 9,
    HiHat = 10,
}

/// One operator's settings. The files give each a word, and the driver cuts them to fit.
#[derive(Clone, Copy, Default)]
pub(super) struct Operator {
    pub(super) level_scaling: u8,
    pub(super) multiplier: u8,
    pub(super) feedback: u8,
    pub(super) attack: u8,
    pub(super) sustain_level: u8,
    pub(super) sustains: bool,
    pub(super) decay: u8,
    pub(super) release: u8,
    pub(super) level: u8,
    pub(super) tremolo: bool,
    pub(super) vibrato: bool,
    pub(super) rate_scaling: bool,
    /// Whether it modulates the carrier, rather than being heard beside it.
    pub(super) modulates: bool,
    pub(super) waveform: u8,
}

impl Operator {
    fn parse(reader: &mut Reader<'_>, waveform: u8) -> Result<Self> {
        Ok(Self {
            level_scaling: reader.u16()? as u8,
            multiplier: reader.u16()? as u8,
            feedback: reader.u16()? as u8,
            attack: reader.u16()? as u8,
            sustain_level: reader.u16()? as u8,
            sustains: reader.u16()? != 0,
            decay: reader.u16()? as u8,
            release: reader.u16()? as u8,
            level: reader.u16()? as u8,
            tremolo: reader.u16()? != 0,
            vibrato: reader.u16()? != 0,
            rate_scaling: reader.u16()? != 0,
            modulates: reader.u16()? != 0,
            waveform: waveform & 3,
        })
    }
}

/// An instrument. The default is a silent melodic one.
#[derive(Clone, Copy, Default)]
pub(super) struct Patch {
    pub(super) drum: Option<Drum>,
    pub(super) modulator: Operator,
    pub(super) carrier: Operator,
    /// The note that it plays whatever the song says.
    pub(super) fixed_note: Option<Note>,
}

impl Patch {
    /// The bytes that either layout uses.
    pub(super) const BYTES: usize = 58;
    const OPERATORS_BYTES: usize = 52;

    pub(super) fn extension(title: Title) -> &'static str {
        match title {
            Title::FutureWars => "INS",
            Title::Stealth => "ADL",
        }
    }

    /// Reads one from `start` in `file`.
    pub(super) fn parse(file: &[u8], start: usize, title: Title) -> Result<Self> {
        let mut reader = Reader::le(file).at(start).take(Self::BYTES)?;
        let drum = match reader.array()? {
            [0, _] => None,
            [_, 6] => Some(Drum::Bass),
            [_, 7] => Some(Drum::Snare),
            [_, 8] => Some(Drum::Tom),
            [_, 9] => Some(Drum::Cymbal),
            [_, 10] => Some(Drum::HiHat),
            [_, voice] => {
                let cause = format!("the instrument is drum {voice}, but drums are 6 to 10");
                return Err(Error::damaged(cause).at(start as u64 + 1));
            }
        };
        let (mut operators, waveforms, note) = match title {
            Title::FutureWars => {
                let operators = reader.take(Self::OPERATORS_BYTES)?;
                let [modulator, _, carrier, _] = reader.array()?;
                (operators, [modulator, carrier], 0)
            }
            Title::Stealth => {
                let [modulator, carrier, note, _] = reader.array()?;
                (reader, [modulator, carrier], note)
            }
        };
        Ok(Self {
            drum,
            modulator: Operator::parse(&mut operators, waveforms[0])?,
            carrier: Operator::parse(&mut operators, waveforms[1])?,
            fixed_note: (note > 0).then_some(Note(note)),
        })
    }

    /// Whether there is one at `start` that would be heard, with rates that fit their registers.
    pub(super) fn is_at(file: &[u8], start: usize, title: Title) -> bool {
        Self::parse(file, start, title).is_ok_and(|Self { modulator, carrier, .. }| {
            let fits = |it: Operator| (it.attack | it.decay | it.sustain_level | it.release) < 16;
            (fits(modulator) || fits(carrier)) && modulator.attack | carrier.attack > 0
        })
    }

    pub(super) fn facts(&self) -> Facts {
        let voice = match self.drum {
            None => "melodic",
            Some(Drum::Bass) => "bass drum",
            Some(Drum::Snare) => "snare drum",
            Some(Drum::Tom) => "tom",
            Some(Drum::Cymbal) => "cymbal",
            Some(Drum::HiHat) => "hi-hat",
        };
        let mut facts = Facts::new().with("voice", voice);
        if let Some(Note(note)) = self.fixed_note {
            facts.set("fixed_note", note);
        }
        facts
    }
}
