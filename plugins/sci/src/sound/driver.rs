//! Sierra's AdLib driver: from a track's events to the chip's registers.

use retroplay_engine::Rate;
use retroplay_opl::{Score, register};

use super::{
    bank::{Bank, Operator},
    events::{BEND, CONTROLLER, Event, NOTE_OFF, NOTE_ON, PROGRAM, TICKS_PER_SECOND, controller},
    piece::{Dialect, Track},
    voices::{MIDI_CHANNELS, Note, Voices},
};

const DRUM_CHANNEL: u8 = 9;
const LOWEST_NOTE: u8 = 12;
const HIGHEST_NOTE: u8 = 107;
const FIRST_SCI0_PROGRAM: u8 = 13;
/// The top of every scale of loudness.
const FULL: u8 = 63;

const BEND_CENTRE: i32 = 8192;
/// The bend that makes one step of [`F_NUMBERS`], so that the wheel spans about an octave each way.
const BEND_PER_STEP: i32 = 171;
const STEPS_PER_NOTE: i32 = 4;
const HIGHEST_STEP: i32 = 508;
const HIGHEST_BLOCK: usize = 7;

/// One octave, in quarters of a semitone.
#[rustfmt::skip]
const F_NUMBERS: [u16; 48] = [
    343, 348, 353, 358, 363, 369, 374, 379, 385, 390, 396, 402, 408, 414, 420, 426,
    432, 438, 445, 451, 458, 464, 471, 478, 485, 492, 499, 506, 514, 521, 529, 536,
    544, 552, 560, 568, 577, 585, 594, 602, 611, 620, 629, 638, 647, 656, 666, 676,
];

#[rustfmt::skip]
const VELOCITY_CURVE: [u8; 64] = [
     0, 12, 13, 14, 15, 17, 18, 19, 20, 22, 23, 24, 26, 27, 28, 29,
    31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 45, 45, 46,
    47, 48, 49, 50, 50, 51, 52, 52, 53, 54, 54, 55, 56, 56, 57, 58,
    59, 59, 59, 60, 60, 60, 61, 61, 61, 62, 62, 62, 62, 63, 63, 63,
];

#[rustfmt::skip]
const LEVEL_CURVE: [u8; 64] = [
     0, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 33,
    34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 47, 48,
    49, 50, 50, 51, 52, 52, 53, 54, 54, 55, 56, 56, 57, 57, 58, 58,
    59, 59, 59, 60, 60, 60, 61, 61, 61, 62, 62, 62, 62, 63, 63, 63,
];

#[derive(Clone, Copy)]
struct Channel {
    is_played: bool,
    program: u8,
    /// From the centre.
    bend: i32,
    volume: u8,
    is_pedal_down: bool,
    /// [`controller::SWITCH`].
    switch: bool,
}

struct Driver<'a> {
    bank: &'a Bank,
    dialect: Dialect,
    /// Whether a note may take any voice.
    shares_voices: bool,
    channels: [Channel; MIDI_CHANNELS],
    voices: Voices,
    score: Score,
}

/// Plays a track. One that was written for another device has no voices of its own to keep to.
pub(super) fn perform(track: &Track, dialect: Dialect, bank: &Bank, is_stand_in: bool) -> Score {
    let program = if dialect == Dialect::Sci1 { 0 } else { FIRST_SCI0_PROGRAM };
    let channel = Channel {
        is_played: false,
        program,
        bend: 0,
        volume: FULL,
        is_pedal_down: false,
        switch: false,
    };
    let mut driver = Driver {
        bank,
        dialect,
        shares_voices: bank.is_large() || is_stand_in,
        channels: [channel; MIDI_CHANNELS],
        voices: Voices::new(dialect),
        score: Score::new(Rate::new(TICKS_PER_SECOND, 1)),
    };
    driver.score.write(register::TEST, register::ALLOW_WAVEFORMS);
    driver.score.write(register::NOTE_SELECT, 0);
    driver.score.write(register::RHYTHM, 0);
    for part in &track.parts {
        let channel = &mut driver.channels[usize::from(part.channel)];
        (channel.is_played, channel.switch) = (true, part.starts_muted);
        driver.voices.request(part.channel, part.voices.into());
    }
    track.events.list.iter().for_each(|event| driver.handle(event));
    driver.score.advance_to(track.events.last_tick.into());
    driver.score
}

impl Driver<'_> {
    fn handle(&mut self, event: &Event) {
        let number = event.channel();
        let channel = &mut self.channels[usize::from(number)];
        if !channel.is_played {
            return;
        }
        self.score.advance_to(event.tick.into());
        match (event.command(), event.operands) {
            (NOTE_OFF, [key, _]) | (NOTE_ON, [key, 0]) => self.lift_key(number, key),
            (NOTE_ON, [key, velocity]) => self.press_key(number, key, velocity >> 1, event.tick),
            (CONTROLLER, [controller, value]) => self.control(number, controller, value),
            (PROGRAM, [program, _]) => channel.program = program,
            (BEND, [low, high]) => {
                channel.bend = (i32::from(high) << 7 | i32::from(low)) - BEND_CENTRE;
                self.renew(number);
            }
            _ => {}
        }
    }

    fn control(&mut self, number: u8, controller: u8, value: u8) {
        let channel = &mut self.channels[usize::from(number)];
        let ended = match controller {
            controller::VOLUME => {
                channel.volume = value >> 1;
                return self.renew(number);
            }
            controller::HOLD_PEDAL => {
                channel.is_pedal_down = value != 0;
                self.voices.sounding(number, |note| note.is_held && value == 0)
            }
            controller::VOICES => self.voices.request(number, value.into()),
            controller::SWITCH => {
                channel.switch = value != 0;
                self.voices.sounding(number, |_| self.is_muted(number))
            }
            controller::ALL_NOTES_OFF => self.voices.sounding(number, |_| true),
            _ => return,
        };
        ended.into_iter().for_each(|voice| self.release(voice));
    }

    fn is_muted(&self, channel: u8) -> bool {
        self.dialect == Dialect::Sci1 && self.channels[usize::from(channel)].switch
    }

    fn press_key(&mut self, channel: u8, key: u8, velocity: u8, now: u32) {
        if !(LOWEST_NOTE..=HIGHEST_NOTE).contains(&key) || self.is_muted(channel) {
            return;
        }
        let program = self.channels[usize::from(channel)].program;
        let voice = match self.voices.sounding(channel, |note| note.key == key).first() {
            Some(same) => Some(*same),
            None if self.shares_voices => self.voices.choose_any(channel, program),
            None => self.voices.choose_own(channel, now),
        };
        let Some(voice) = voice else { return };
        self.release(voice);
        let drum = self.bank.drum(key).filter(|_| channel == DRUM_CHANNEL);
        let (instrument, pitch) = drum.unwrap_or((program, key));
        if self.voices.all[voice].instrument.replace(instrument) != Some(instrument) {
            self.load(voice, instrument);
        }
        let note = Note { channel, key, pitch, velocity, began: now, is_held: false };
        self.voices.set_note(voice, Some(note));
        self.sound(voice, note, true);
    }

    fn lift_key(&mut self, channel: u8, key: u8) {
        for voice in self.voices.sounding(channel, |note| note.key == key) {
            match &mut self.voices.all[voice].note {
                Some(note) if self.channels[usize::from(channel)].is_pedal_down => {
                    note.is_held = true;
                }
                _ => self.release(voice),
            }
        }
    }

    fn release(&mut self, voice: usize) {
        if let Some(note) = self.voices.all[voice].note {
            self.voices.set_note(voice, None);
            self.sound(voice, note, false);
        }
    }

    /// Applies a channel's bend and volume to the notes that it is sounding.
    fn renew(&mut self, channel: u8) {
        for voice in 0..self.voices.all.len() {
            if let Some(note) = self.voices.all[voice].note.filter(|note| note.channel == channel) {
                self.sound(voice, note, true);
            }
        }
    }

    fn load(&mut self, voice: usize, instrument: u8) {
        let instrument = self.bank.instrument(instrument);
        for (operator, offset) in instrument.operators.iter().zip(operator_offsets(voice)) {
            self.score.write(register::CHARACTER + offset, operator.character);
            self.write_level(offset, operator, operator.attenuation);
            self.score.write(register::ATTACK_DECAY + offset, operator.attack_decay);
            self.score.write(register::SUSTAIN_RELEASE + offset, operator.sustain_release);
            self.score.write(register::WAVEFORM + offset, operator.waveform);
        }
        let connection = instrument.feedback << 1 | u8::from(instrument.is_additive);
        self.score.write(register::FEEDBACK + voice as u8, connection);
    }

    /// Writes a note's pitch, and then the loudness of each operator that is heard.
    fn sound(&mut self, voice: usize, note: Note, key_on: bool) {
        let channel = self.channels[usize::from(note.channel)];
        let step = STEPS_PER_NOTE * i32::from(note.pitch) + channel.bend / BEND_PER_STEP;
        let step = step.clamp(0, HIGHEST_STEP) as usize;
        let block = (step / F_NUMBERS.len()).saturating_sub(1).min(HIGHEST_BLOCK);
        self.score.tune(voice as u8, F_NUMBERS[step % F_NUMBERS.len()], block as u8, key_on);

        let instrument = self.bank.instrument(self.voices.all[voice].instrument.unwrap_or(0));
        let operators = instrument.operators.iter().zip(operator_offsets(voice));
        for (operator, offset) in operators.skip(usize::from(!instrument.is_additive)) {
            let level = self.level(&channel, note.velocity, FULL - operator.attenuation);
            self.write_level(offset, operator, FULL - level);
        }
    }

    fn level(&self, channel: &Channel, velocity: u8, own_level: u8) -> u8 {
        if self.dialect != Dialect::Sci1 {
            return if channel.switch { velocity } else { own_level };
        }
        let force = usize::from(VELOCITY_CURVE[usize::from(velocity)]);
        let loudness = (usize::from(channel.volume) + 1) * (force + 1) / LEVEL_CURVE.len();
        let level = u16::from(LEVEL_CURVE[loudness.saturating_sub(1)]);
        (level * u16::from(own_level) / u16::from(FULL)) as u8
    }

    fn write_level(&mut self, offset: u8, operator: &Operator, attenuation: u8) {
        self.score.write(register::LEVEL + offset, operator.key_scale_level << 6 | attenuation);
    }
}

fn operator_offsets(voice: usize) -> [u8; 2] {
    [register::MODULATORS[voice], register::CARRIERS[voice]]
}

#[cfg(test)]
mod tests {
    use retroplay_engine::Reader;

    use super::*;
    use crate::sound::piece::Part;

    /// Plays `stream` on channels that want these numbers of voices.
    fn play(dialect: Dialect, shares_voices: bool, wants: &[u8], stream: &[u8]) -> Score {
        let part =
            |(channel, voices): (u8, &u8)| Part { channel, voices: *voices, starts_muted: false };
        let mut track = Track { parts: (0..).zip(wants).map(part).collect(), ..Track::default() };
        track.events.read(&mut Reader::le(stream)).unwrap();
        perform(&track, dialect, &Bank::plain(), shares_voices)
    }

    /// The tick and the voice of each write with the key on, or off.
    fn keyed(score: &Score, on: bool) -> Vec<(u64, u8)> {
        let keys = score.writes().iter().filter(|write| (0xb0..=0xb8).contains(&write.register));
        let keys = keys.filter(|write| (write.value & register::KEY_ON != 0) == on);
        keys.map(|write| (write.tick, write.register - register::KEY_BLOCK)).collect()
    }

    fn carrier_level(score: &Score) -> u8 {
        score.writes().iter().rfind(|write| write.register == 0x43).unwrap().value
    }

    #[test]
    fn a_channel_goes_round_its_voices_and_then_takes_the_oldest() {
        let notes = [0, 0x90, 60, 9, 1, 61, 9, 1, 62, 9, 1, 63, 9, 1, 62, 9];
        let score = play(Dialect::Sci0, false, &[3], &notes);
        assert_eq!(keyed(&score, true), [(0, 1), (1, 2), (2, 0), (3, 1), (4, 0)]);
    }

    #[test]
    fn a_note_is_dropped_rather_than_cut_one_of_the_same_tick() {
        let score = play(Dialect::Sci0, false, &[1], &[0, 0x90, 60, 9, 0, 61, 9]);
        assert_eq!(keyed(&score, true), [(0, 0)]);
    }

    #[test]
    fn only_sci1_serves_a_request_for_voices_later() {
        let stream = [0, 0xb0, 0x4b, 8, 1, 0x91, 60, 9];
        assert_eq!(keyed(&play(Dialect::Sci0, false, &[9, 1], &stream), true), []);
        assert_eq!(keyed(&play(Dialect::Sci1, false, &[9, 1], &stream), true), [(1, 0)]);
    }

    #[test]
    fn shared_voices_are_taken_from_the_channel_furthest_over_its_share() {
        let chord = (60..68).flat_map(|key| [0, 0x91, key, 9]);
        let stream: Vec<u8> =
            [0, 0x90, 50, 9].into_iter().chain(chord).chain([1, 0x90, 51, 9]).collect();
        let score = play(Dialect::Sci1, true, &[2, 2], &stream);
        assert_eq!(keyed(&score, true).last(), Some(&(1, 1)));
    }

    #[test]
    fn the_pedal_holds_a_note_until_it_is_lifted() {
        let stream = [0, 0xb0, 0x40, 127, 0, 0x90, 60, 9, 1, 60, 0, 4, 0xb0, 0x40, 0];
        assert_eq!(keyed(&play(Dialect::Sci0, false, &[1], &stream), false), [(5, 0)]);
    }

    #[test]
    fn sci0_heeds_velocity_only_when_told_to() {
        let note = [0, 0xb0, 7, 10, 0, 0x90, 60, 80];
        assert_eq!(carrier_level(&play(Dialect::Sci0, false, &[1], &note)), 0);
        let stream = [&[0, 0xb0, 0x4e, 1], &note[..]].concat();
        assert_eq!(carrier_level(&play(Dialect::Sci0, false, &[1], &stream)), 63 - 40);
    }

    #[test]
    fn sci1_blends_velocity_and_volume_through_its_curves() {
        // A velocity of 40 gives 53, and 33 * 54 / 64 - 1 = 26 gives 44.
        let score = play(Dialect::Sci1, false, &[1], &[0, 0x90, 60, 80, 0, 0xb0, 7, 64]);
        assert_eq!(carrier_level(&score), 63 - 44);
    }
}
