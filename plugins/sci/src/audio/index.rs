//! Audio maps: the resources that say where in an audio volume each sample lies.

use retroplay_engine::{Error, Reader, Result};

use crate::{kind::Kind, name::Id};

/// The map of the sound effects. Any other is that of the speech of the module of its number.
pub(super) const EFFECTS_MAP: u16 = 65535;
const LAST_NUMBER: u16 = 0xffff;
const LAST_SEQUENCE: u8 = 0xff;
const HAS_SYNC: u8 = 0x80;
/// In King's Quest 6, for its high-resolution portraits. Other games set it to mean other things.
const HAS_RAVE: u8 = 0x40;
/// How many of a map's entries are followed to test a form.
const TRIALS: usize = 4;

/// One resource in an audio volume.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) id: Id,
    pub(super) offset: u64,
    /// Most samples give their own.
    pub(super) size: Option<u32>,
}

/// How a map's entries are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// A number, and a step from the sample before.
    Steps,
    /// A number and an offset.
    Offsets,
    /// A number, two FF bytes and an offset: `map.0` of Laura Bow 2 and Mother Goose.
    PaddedOffsets,
    /// A big-endian number, an offset and a length: `map.0` of the Quest for Glory 3 demo.
    Ranges,
    /// A line, and a step from the one before.
    SpeechSteps { with_rave: bool },
    /// A line, an offset and the length of its lip sync.
    SpeechOffsets,
}

const SPEECH_FORMS: [Form; 3] = [
    Form::SpeechSteps { with_rave: false },
    Form::SpeechSteps { with_rave: true },
    Form::SpeechOffsets,
];

/// What a map lists, and what is wrong with its end.
pub(super) struct Index {
    pub(super) items: Vec<Item>,
    pub(super) fault: Option<Error>,
}

impl Index {
    /// Reads `map` in the form whose entries lead to samples. The FF bytes at its end hint at the
    /// form, and settle it where the volume does not.
    pub(super) fn read(number: u16, map: &[u8], is_sample_at: impl Fn(u64) -> bool) -> Self {
        let mut forms = match number {
            EFFECTS_MAP => vec![Form::Steps, Form::Offsets],
            0 => [&SPEECH_FORMS[..], &[Form::PaddedOffsets, Form::Ranges]].concat(),
            _ => SPEECH_FORMS.to_vec(),
        };
        let end_bytes = map.iter().rev().take_while(|byte| **byte == 0xff).count();
        forms.sort_by_key(|form| form.end_bytes() != end_bytes);
        let mut best: Option<(usize, Self)> = None;
        for form in forms {
            let index = form.read(number, map);
            let hits = index.hits(&is_sample_at);
            if hits == TRIALS && index.fault.is_none() {
                return index;
            }
            if best.as_ref().is_none_or(|(most, _)| hits > *most) {
                best = Some((hits, index));
            }
        }
        best.map_or(Self { items: Vec::new(), fault: None }, |(_, index)| index)
    }

    /// Tries samples from the first to the last, where a wrong form has strayed the most.
    fn hits(&self, is_sample_at: impl Fn(u64) -> bool) -> usize {
        let samples: Vec<&Item> = self.items.iter().filter(|item| item.is_sample()).collect();
        let Some(last) = samples.len().checked_sub(1) else { return 0 };
        (0..TRIALS)
            .filter(|trial| is_sample_at(samples[trial * last / (TRIALS - 1)].offset))
            .count()
    }
}

impl Item {
    pub(super) fn is_sample(&self) -> bool {
        matches!(self.id.kind, Kind::Audio | Kind::Audio36)
    }
}

impl Form {
    /// How many FF bytes end such a map in SCI1.1.
    fn end_bytes(self) -> usize {
        match self {
            Self::Steps => 5,
            Self::Offsets => 6,
            Self::PaddedOffsets => 8,
            Self::Ranges | Self::SpeechOffsets => 10,
            Self::SpeechSteps { .. } => 11,
        }
    }

    fn read(self, number: u16, map: &[u8]) -> Index {
        let (mut reader, mut items) = (Reader::le(map), Vec::new());
        let outcome = match self {
            Self::SpeechSteps { .. } | Self::SpeechOffsets => {
                self.read_speech(number, &mut reader, &mut items)
            }
            _ => self.read_effects(&mut reader, &mut items),
        };
        Index { items, fault: outcome.err() }
    }

    fn read_effects(self, reader: &mut Reader, items: &mut Vec<Item>) -> Result<()> {
        let mut offset = 0;
        loop {
            let (mut number, mut size) = (reader.u16()?, None);
            if number == LAST_NUMBER {
                return Ok(());
            }
            if self == Self::PaddedOffsets {
                reader.skip(2)?;
            }
            offset = match self {
                Self::Steps => offset + u64::from(reader.u24()?),
                _ => reader.u32()?.into(),
            };
            if self == Self::Ranges {
                (number, size) = (number.swap_bytes(), Some(reader.u32()?));
            }
            items.push(Item { id: Id::new(Kind::Audio, number), offset, size });
        }
    }

    fn read_speech(self, number: u16, reader: &mut Reader, items: &mut Vec<Item>) -> Result<()> {
        let is_stepped = self != Self::SpeechOffsets;
        let mut start = if is_stepped { u64::from(reader.u32()?) } else { 0 };
        loop {
            let [noun, verb, condition, flags] = reader.array()?;
            if flags == LAST_SEQUENCE {
                return Ok(());
            }
            start =
                if is_stepped { start + u64::from(reader.u24()?) } else { reader.u32()?.into() };
            let has_sync = !is_stepped || flags & HAS_SYNC != 0;
            let has_rave = self == Self::SpeechSteps { with_rave: true } && flags & HAS_RAVE != 0;
            let line = Some([noun, verb, condition, flags & !(HAS_SYNC | HAS_RAVE)]);
            let mut offset = start;
            for (kind, is_there) in [(Kind::Sync36, has_sync), (Kind::Rave, has_rave)] {
                let size = if is_there { reader.u16()? } else { 0 };
                if size > 0 {
                    let size = Some(size.into());
                    items.push(Item { id: Id { kind, number, line }, offset, size });
                }
                offset += u64::from(size);
            }
            items.push(Item { id: Id { kind: Kind::Audio36, number, line }, offset, size: None });
        }
    }
}
