//! A track: one voice, with its own clock.

use std::ops::Range;

use retroplay_engine::{Reader, Result};

use super::{
    bank::INSTRUMENTS,
    guesses::{Command, FIRST_INSTRUMENT, FIRST_LENGTH, command},
};

pub(super) struct Note {
    pub(super) ticks: Range<u64>,
    pub(super) key: u8,
    pub(super) instrument: u8,
}

#[derive(Default)]
pub(super) struct Track {
    /// Its number, which is also its channel on the chip and in MIDI.
    pub(super) channel: u8,
    pub(super) notes: Vec<Note>,
    /// Its length in ticks, with rests.
    pub(super) ticks: u64,
    pub(super) loop_point: Option<u64>,
    pub(super) unknown_bytes: usize,
}

impl Track {
    /// Adds what `reader` holds. After an error, the notes before it are kept.
    pub(super) fn read(&mut self, mut reader: Reader) -> Result<()> {
        let (mut length, mut instrument) = (FIRST_LENGTH, FIRST_INSTRUMENT);
        while !reader.rest().is_empty() {
            let byte = reader.u8()?;
            match command(byte) {
                Command::Rest => self.ticks += u64::from(length),
                Command::Note => {
                    let start = self.ticks;
                    self.ticks += u64::from(length);
                    self.notes.push(Note { ticks: start..self.ticks, key: byte, instrument });
                }
                Command::Length(ticks) => length = ticks,
                Command::Instrument => instrument = reader.u8()? % INSTRUMENTS,
                Command::LoopPoint => self.loop_point = self.loop_point.or(Some(self.ticks)),
                Command::End => break,
                Command::Skip { operands } => reader.skip(operands)?,
                Command::Unknown => self.unknown_bytes += 1,
            }
        }
        Ok(())
    }
}
