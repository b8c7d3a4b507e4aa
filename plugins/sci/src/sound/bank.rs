//! The AdLib's instruments, which a game keeps in `patch.3`.

use retroplay_engine::Source;

use crate::resource::{Kind, companion};

const PATCH_NUMBER: u16 = 3;
const OPERATOR_BYTES: usize = 13;
const INSTRUMENT_BYTES: usize = 2 * OPERATOR_BYTES + 2;

/// 48 instruments.
const SMALL_BANK: usize = 48 * INSTRUMENT_BYTES;
/// Two small banks, with two bytes between.
const DOUBLE_BANK: usize = 2 * SMALL_BANK + 2;
/// 190 instruments, and the pitches of the drums.
const DRUM_TABLE: usize = 190 * INSTRUMENT_BYTES;
const LARGE_BANK: usize = DRUM_TABLE + (LAST_DRUM - FIRST_DRUM + 1) as usize;
const FIRST_DRUM: u8 = 27;
const LAST_DRUM: u8 = 88;
const FIRST_DRUM_INSTRUMENT: u8 = 128;

/// The games of 1988 have a small bank inside their driver instead.
const DRIVER: &str = "ADL.DRV";
const DRIVER_SIZES: [u64; 3] = [5684, 5720, 5727];
const BANK_IN_DRIVER: u64 = 0x45a;

pub(super) struct Bank {
    instruments: Vec<Instrument>,
    /// Empty, except in the large bank.
    drum_pitches: Vec<u8>,
}

/// The values of a voice's registers.
#[derive(Clone, Copy, Default)]
pub(super) struct Instrument {
    /// The modulator and the carrier.
    pub(super) operators: [Operator; 2],
    pub(super) feedback: u8,
    pub(super) is_additive: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Operator {
    pub(super) character: u8,
    pub(super) key_scale_level: u8,
    pub(super) attenuation: u8,
    pub(super) attack_decay: u8,
    pub(super) sustain_release: u8,
    pub(super) waveform: u8,
}

impl Bank {
    /// The bank of the game that `sound` belongs to, with the name of its file.
    pub(super) fn of_game(sound: &Source) -> Option<(Self, &'static str)> {
        let in_patch = || {
            let patch = companion(sound, Kind::Patch, PATCH_NUMBER)?;
            Some((Self::parse(&patch.read_up_to(0, LARGE_BANK as u64).ok()?)?, "patch.3"))
        };
        let in_driver = || {
            let beside_game = || sound.folder()?.parent()?.file(DRIVER).ok();
            let driver = sound.sibling(DRIVER).ok().or_else(beside_game)?;
            DRIVER_SIZES.contains(&driver.size()).then_some(())?;
            Some((Self::parse(&driver.read(BANK_IN_DRIVER, SMALL_BANK as u64).ok()?)?, DRIVER))
        };
        in_patch().or_else(in_driver)
    }

    /// One soft, organ-like instrument of our own, for a sound that has lost its game.
    pub(super) fn plain() -> Self {
        let carrier = Operator {
            character: 0x21,
            attack_decay: 0xf2,
            sustain_release: 0x47,
            ..Operator::default()
        };
        let operators = [Operator { attenuation: 0x1c, ..carrier }, carrier];
        let instruments = vec![Instrument { operators, feedback: 3, is_additive: false }];
        Self { instruments, drum_pitches: Vec::new() }
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (instruments, drum_pitches) = match bytes.len() {
            ..SMALL_BANK => return None,
            SMALL_BANK..DOUBLE_BANK => ([&bytes[..SMALL_BANK], &[0; SMALL_BANK]].concat(), &[][..]),
            DOUBLE_BANK..LARGE_BANK => {
                let second = &bytes[DOUBLE_BANK - SMALL_BANK..DOUBLE_BANK];
                ([&bytes[..SMALL_BANK], second].concat(), &[][..])
            }
            LARGE_BANK.. => (bytes[..DRUM_TABLE].to_vec(), &bytes[DRUM_TABLE..]),
        };
        let instruments = instruments.as_chunks().0.iter().map(Instrument::parse).collect();
        Some(Self { instruments, drum_pitches: drum_pitches.to_vec() })
    }

    /// Whether it is the General MIDI bank of the later games, whose driver shares its voices.
    pub(super) fn is_large(&self) -> bool {
        !self.drum_pitches.is_empty()
    }

    /// The instrument of that number, or the first for a number past the end.
    pub(super) fn instrument(&self, number: u8) -> Instrument {
        *self.instruments.get(usize::from(number)).unwrap_or(&self.instruments[0])
    }

    /// The instrument and the pitch of a note on the drum channel, if the bank has drums.
    pub(super) fn drum(&self, note: u8) -> Option<(u8, u8)> {
        let drum = note.clamp(FIRST_DRUM, LAST_DRUM) - FIRST_DRUM;
        Some((FIRST_DRUM_INSTRUMENT + drum, *self.drum_pitches.get(usize::from(drum))?))
    }
}

impl Instrument {
    fn parse(bytes: &[u8; INSTRUMENT_BYTES]) -> Self {
        let (operators, waveforms) = bytes.as_chunks::<OPERATOR_BYTES>();
        let [_, _, feedback, .., is_fm] = operators[0];
        Self {
            operators: [0, 1].map(|which| Operator::parse(operators[which], waveforms[which])),
            feedback: feedback & 7,
            is_additive: is_fm == 0,
        }
    }
}

impl Operator {
    fn parse(bytes: [u8; OPERATOR_BYTES], waveform: u8) -> Self {
        let [key_scale_level, multiplier, _, attack, sustain, sustaining, decay, ..] = bytes;
        let [.., release, attenuation, tremolo, vibrato, key_scale_rate, _] = bytes;
        let flags = [tremolo, vibrato, sustaining, key_scale_rate].into_iter();
        let flags = flags.fold(0, |bits, flag| bits << 1 | u8::from(flag != 0));
        let nibbles = |high: u8, low: u8| high << 4 | low & 15;
        Self {
            character: nibbles(flags, multiplier),
            key_scale_level: key_scale_level & 3,
            attenuation: attenuation & 63,
            attack_decay: nibbles(attack, decay),
            sustain_release: nibbles(sustain, release),
            waveform: waveform & 3,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_field_is_masked_and_put_in_its_register() {
        let Operator {
            character,
            key_scale_level,
            attenuation,
            attack_decay,
            sustain_release,
            waveform,
        } = Operator::parse([6, 0x12, 0, 0x13, 4, 0, 5, 0x16, 0x47, 8, 0, 2, 0], 7);
        let found =
            [character, key_scale_level, attenuation, attack_decay, sustain_release, waveform];
        assert_eq!(found, [0x92, 2, 7, 0x35, 0x46, 3]);
    }

    #[test]
    fn the_second_half_of_a_double_bank_follows_a_gap() {
        let mut bytes = [0; 2690];
        (bytes[2], bytes[1346 + 2]) = (3, 5);
        let bank = Bank::parse(&bytes).unwrap();
        assert_eq!([47, 48, 96].map(|number| bank.instrument(number).feedback), [0, 5, 3]);
    }
}
