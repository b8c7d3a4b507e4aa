//! The games' two AdLib drivers, which write a score of registers.

use retroplay_engine::Rate;
use retroplay_opl::{Score, register::*};

use super::{
    Title,
    note::Note,
    patch::{Drum, Operator, Patch},
    song,
};
use crate::timer;

pub(super) const TICK_RATE: Rate = Rate::new(timer::CLOCK, timer::COUNTS_PER_TICK);
/// The loudness at which an instrument has its own levels.
pub(super) const FULL_LOUDNESS: u8 = 127;

const F_NUMBERS: [u16; 12] = [343, 364, 385, 408, 433, 459, 486, 515, 546, 579, 614, 650];
const KEYBOARD_SPLIT: u8 = 0x40;
const QUIETEST: u8 = 63;

impl Drum {
    /// The chip's channel that gives it its pitch.
    fn channel(self) -> u8 {
        match self {
            Self::Bass => 6,
            Self::Snare | Self::HiHat => 7,
            Self::Tom | Self::Cymbal => 8,
        }
    }

    /// Its bit in [`RHYTHM`].
    fn key(self) -> u8 {
        1 << (Self::HiHat as u8 - self as u8)
    }
}

pub(super) struct Driver {
    pub(super) score: Score,
    title: Title,
    /// The drums that are held down.
    drums: u8,
    /// Each song channel's instrument and loudness.
    channels: [(Patch, u8); song::CHANNELS],
}

impl Driver {
    /// A driver that has set the chip up. Waveforms stay off, as the games leave them.
    pub(super) fn new(title: Title) -> Self {
        let mut score = Score::new(TICK_RATE);
        score.write(RHYTHM, RHYTHM_MODE);
        score.write(NOTE_SELECT, KEYBOARD_SPLIT);
        Self { score, title, drums: 0, channels: Default::default() }
    }

    /// Gives a song channel an instrument, at a loudness up to [`FULL_LOUDNESS`].
    pub(super) fn program(&mut self, channel: u8, patch: Patch, loudness: u8) {
        self.channels[usize::from(channel)] = (patch, loudness);
        let chip_channel = patch.drum.map_or(channel, Drum::channel);
        let [modulator, carrier] = [MODULATORS, CARRIERS].map(|it| it[usize::from(chip_channel)]);
        if let None | Some(Drum::Bass) = patch.drum {
            let settings = patch.modulator;
            let loudness = if settings.modulates { FULL_LOUDNESS } else { loudness };
            self.set_operator(modulator, settings, loudness);
            let feedback = settings.feedback << 1 | u8::from(!settings.modulates);
            self.score.write(FEEDBACK + chip_channel, feedback);
            self.score.write(WAVEFORM + modulator, settings.waveform);
        }
        // The other drums have one operator each, and take the carrier's settings.
        let heard =
            if let Some(Drum::Tom | Drum::HiHat) = patch.drum { modulator } else { carrier };
        self.set_operator(heard, patch.carrier, loudness);
        self.score.write(WAVEFORM + heard, patch.carrier.waveform);
    }

    fn set_operator(&mut self, offset: u8, settings: Operator, loudness: u8) {
        let flags = [settings.tremolo, settings.vibrato, settings.sustains, settings.rate_scaling];
        let flags = flags.into_iter().fold(0, |bits, flag| bits << 1 | u8::from(flag));
        let [strength, loudness, full] =
            [QUIETEST - (settings.level & QUIETEST), loudness, FULL_LOUDNESS].map(u16::from);
        let attenuation = QUIETEST - ((2 * strength * loudness + full) / (2 * full)) as u8;
        let nibbles = |high: u8, low: u8| high << 4 | low & 15;
        self.score.write(CHARACTER + offset, nibbles(flags, settings.multiplier));
        self.score.write(LEVEL + offset, settings.level_scaling << 6 | attenuation);
        self.score.write(ATTACK_DECAY + offset, nibbles(settings.attack, settings.decay));
        self.score
            .write(SUSTAIN_RELEASE + offset, nibbles(settings.sustain_level, settings.release));
    }

    pub(super) fn key_off(&mut self, channel: u8) {
        let drum = self.channels[usize::from(channel)].0.drum;
        match (drum, self.title) {
            (Some(Drum::Bass), Title::FutureWars) => {
                self.score.write(KEY_BLOCK + Drum::Bass.channel(), 0);
            }
            (None | Some(Drum::Bass), _) => self.score.write(KEY_BLOCK + channel, 0),
            _ => {}
        }
        if let Some(drum) = drum {
            self.hold_drums(self.drums & !drum.key());
        }
    }

    /// Strikes a note of a song.
    pub(super) fn key_on(&mut self, channel: u8, note: Note) {
        let (patch, loudness) = self.channels[usize::from(channel)];
        let note = match self.title {
            Title::FutureWars if patch.drum.is_some() => Note(note.semitone()),
            Title::FutureWars => note,
            Title::Stealth => {
                self.program(channel, patch, loudness);
                note
            }
        };
        self.strike(channel, note);
    }

    /// Strikes exactly that note, unless the instrument has a fixed one.
    pub(super) fn strike(&mut self, channel: u8, note: Note) {
        let (Patch { drum, fixed_note, .. }, _) = self.channels[usize::from(channel)];
        if self.title == Title::Stealth || matches!(drum, None | Some(Drum::Bass)) {
            let note = fixed_note.unwrap_or(note);
            let f_number = F_NUMBERS[usize::from(note.semitone())];
            let tuned = drum.map_or(channel, Drum::channel);
            self.score.tune(tuned, f_number, note.octave(), drum.is_none());
        }
        if let Some(drum) = drum {
            self.hold_drums(self.drums | drum.key());
        }
    }

    /// Silences everything, as Future Wars does before an effect.
    pub(super) fn hush(&mut self) {
        let mut operators = [MODULATORS, CARRIERS].concat();
        operators.sort_unstable();
        operators.into_iter().for_each(|offset| self.score.write(LEVEL + offset, QUIETEST));
        (0..CHANNELS as u8).for_each(|channel| self.score.write(KEY_BLOCK + channel, 0));
        self.score.write(RHYTHM, 0);
    }

    fn hold_drums(&mut self, drums: u8) {
        self.drums = drums;
        self.score.write(RHYTHM, RHYTHM_MODE | drums);
    }
}
