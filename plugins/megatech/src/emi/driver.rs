//! A song as OPL2 register writes.

use retroplay_engine::Rate;
use retroplay_opl::{
    SAMPLE_RATE, Score,
    register::{ALLOW_WAVEFORMS, CARRIERS, FEEDBACK, MODULATORS, TEST},
};

use super::{
    bank::Bank,
    guesses::{CONCERT_A, FEEDBACK_BYTE, OPERATOR_BYTES},
    song::{Song, TRACKS},
};

const HIGHEST_F_NUMBER: u16 = 1023;
const HIGHEST_BLOCK: u8 = 7;

pub(super) fn score(song: &Song, bank: &Bank, rate: Rate) -> Score {
    let mut keys = Vec::new();
    for track in &song.tracks {
        for note in &track.notes {
            keys.push((note.ticks.start, true, track.channel, note));
            keys.push((note.ticks.end, false, track.channel, note));
        }
    }
    keys.sort_by_key(|&(tick, ..)| tick);

    let mut score = Score::new(rate);
    score.write(TEST, ALLOW_WAVEFORMS);
    let mut loaded = [None; TRACKS];
    for (tick, key_on, channel, note) in keys {
        score.advance_to(tick);
        if loaded[usize::from(channel)].replace(note.instrument) != Some(note.instrument) {
            load(&mut score, channel, bank.instrument(note.instrument));
        }
        let (f_number, block) = pitch(note.key);
        score.tune(channel, f_number, block, key_on);
    }
    score.advance_to(song.ticks());
    score
}

fn load(score: &mut Score, channel: u8, instrument: &[u8]) {
    let operators = [MODULATORS, CARRIERS].map(|offsets| offsets[usize::from(channel)]);
    for ((register, mask), pair) in OPERATOR_BYTES.into_iter().zip(instrument.chunks(2)) {
        for (operator, value) in operators.into_iter().zip(pair) {
            score.write(register + operator, value & mask);
        }
    }
    let (at, mask) = FEEDBACK_BYTE;
    score.write(FEEDBACK + channel, instrument[at] & mask);
}

/// The F-number and block of a note. The lowest block that reaches it tunes it most finely.
fn pitch(key: u8) -> (u16, u8) {
    let hertz = 440.0 * ((f64::from(key) - f64::from(CONCERT_A)) / 12.0).exp2();
    let in_block = |block: u8| {
        let f_number = hertz * f64::from(1 << (20 - block)) / f64::from(SAMPLE_RATE);
        (f_number.round() as u16, block)
    };
    let reached = (0..=HIGHEST_BLOCK).map(in_block).find(|pitch| pitch.0 <= HIGHEST_F_NUMBER);
    reached.unwrap_or((HIGHEST_F_NUMBER, HIGHEST_BLOCK))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_takes_the_lowest_block_that_reaches_it() {
        assert_eq!([1, 69, 81, 127].map(pitch), [(183, 0), (580, 4), (580, 5), (1023, 7)]);
    }

    #[test]
    fn an_instrument_is_pairs_of_modulator_and_carrier() {
        let mut score = Score::new(Rate::new(1, 1));
        load(&mut score, 3, &[1, 2, 3, 4, 5, 6, 7, 8, 0xF1, 0xF2, 0xFB, 99]);
        let (registers, values): (Vec<u8>, Vec<u8>) =
            score.writes().iter().map(|write| (write.register, write.value)).unzip();
        assert_eq!(registers, [0x28, 0x2B, 0x48, 0x4B, 0x68, 0x6B, 0x88, 0x8B, 0xE8, 0xEB, 0xC3]);
        assert_eq!(values, [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 11]);
    }
}
