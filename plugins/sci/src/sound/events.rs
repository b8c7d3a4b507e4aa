//! Event streams: MIDI's messages, with Sierra's own delays.

use retroplay_engine::{Error, Reader, Result};

pub(super) const TICKS_PER_SECOND: u32 = 60;
/// It carries messages for the game's scripts, and is never played.
pub(super) const CONTROL_CHANNEL: u8 = 15;
pub(super) const END: u8 = 0xfc;
/// A byte of a delay that is followed by more.
const LONG_DELAY: u8 = 0xf8;
const LONG_DELAY_TICKS: u32 = 240;
const FIRST_STATUS: u8 = 0x80;
const EXCLUSIVE: u8 = 0xf0;
const END_OF_EXCLUSIVE: u8 = 0xf7;
/// The program, on the control channel, that marks where a repeat begins.
const LOOP_MARK: u8 = 0x7f;

pub(super) const NOTE_OFF: u8 = 0x80;
pub(super) const NOTE_ON: u8 = 0x90;
pub(super) const CONTROLLER: u8 = 0xb0;
pub(super) const PROGRAM: u8 = 0xc0;
const PRESSURE: u8 = 0xd0;
pub(super) const BEND: u8 = 0xe0;

/// The controllers that mean something to us.
pub(super) mod controller {
    pub(in crate::sound) const VOLUME: u8 = 0x07;
    pub(in crate::sound) const HOLD_PEDAL: u8 = 0x40;
    /// How many of the synthesiser's voices the channel wants.
    pub(in crate::sound) const VOICES: u8 = 0x4b;
    /// Switches velocity on in SCI0, and mutes the channel later.
    pub(in crate::sound) const SWITCH: u8 = 0x4e;
    pub(in crate::sound) const CUE: u8 = 0x60;
    pub(in crate::sound) const ALL_NOTES_OFF: u8 = 0x7b;
}

/// A channel message.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub(super) tick: u32,
    pub(super) status: u8,
    pub(super) operands: [u8; 2],
}

impl Event {
    pub(super) fn channel(&self) -> u8 {
        self.status & 0x0f
    }

    pub(super) fn command(&self) -> u8 {
        self.status & 0xf0
    }

    pub(super) fn starts_note(&self) -> bool {
        self.command() == NOTE_ON && self.operands[1] > 0
    }

    pub(super) fn marks_loop(&self) -> bool {
        self.status == PROGRAM | CONTROL_CHANNEL && self.operands[0] == LOOP_MARK
    }

    /// The number that it signals to the game's scripts.
    pub(super) fn cue(&self) -> Option<u8> {
        match (self.command(), self.operands) {
            _ if self.channel() != CONTROL_CHANNEL || self.marks_loop() => None,
            (PROGRAM, [cue, _]) | (CONTROLLER, [controller::CUE, cue]) => Some(cue),
            _ => None,
        }
    }
}

/// The events of one or more streams.
#[derive(Clone, Default)]
pub(super) struct Events {
    pub(super) list: Vec<Event>,
    /// The system-exclusive messages, each with its tick.
    pub(super) exclusives: Vec<(u32, Vec<u8>)>,
    pub(super) last_tick: u32,
}

impl Events {
    /// Adds a stream, as far as it can be read, and gives whether it had an end mark.
    pub(super) fn read(&mut self, reader: &mut Reader) -> Result<bool> {
        let (mut tick, mut running) = (0, None);
        while !reader.rest().is_empty() {
            match reader.u8()? {
                END => return Ok(true),
                LONG_DELAY => {
                    tick += LONG_DELAY_TICKS;
                    continue;
                }
                delay => tick += u32::from(delay),
            }
            self.last_tick = self.last_tick.max(tick);
            let offset = reader.offset();
            let status = match reader.rest().first() {
                None => break,
                Some(FIRST_STATUS..) => Some(reader.u8()?),
                Some(_) => running,
            };
            match status {
                Some(END) => return Ok(true),
                Some(EXCLUSIVE) => self.exclusives.push((tick, read_exclusive(reader)?)),
                Some(status @ ..EXCLUSIVE) => {
                    self.list.push(read_message(reader, tick, status)?);
                    running = Some(status);
                }
                Some(status) => {
                    let cause = format!("there is no event {status:#04x}");
                    return Err(Error::damaged(cause).at(offset));
                }
                None => return Err(Error::damaged("the first event has no status").at(offset)),
            }
        }
        Ok(false)
    }

    /// Puts the streams in step. On one tick, those that were read first go first.
    pub(super) fn merge(&mut self) {
        self.list.sort_by_key(|event| event.tick);
    }
}

/// Whether a stream could begin with these bytes: a delay, and then a status.
pub(super) fn could_begin(stream: &[u8]) -> bool {
    let mut bytes = stream.iter().skip_while(|byte| **byte == LONG_DELAY);
    bytes.next() == Some(&END) || matches!(bytes.next(), Some(&(FIRST_STATUS..=EXCLUSIVE | END)))
}

fn read_message(reader: &mut Reader, tick: u32, status: u8) -> Result<Event> {
    let first = reader.u8()?;
    let second = if matches!(status & 0xf0, PROGRAM | PRESSURE) { 0 } else { reader.u8()? };
    Ok(Event { tick, status, operands: [first, second].map(|operand| operand & 0x7f) })
}

fn read_exclusive(reader: &mut Reader) -> Result<Vec<u8>> {
    let length = reader.rest().iter().take_while(|byte| **byte != END_OF_EXCLUSIVE).count();
    let body = reader.bytes(length)?.to_vec();
    reader.skip(1)?;
    Ok(body)
}
