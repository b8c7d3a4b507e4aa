//! Everything about EMI music that is guessed. The game's driver has not been published.

use retroplay_opl::register::{ATTACK_DECAY, CHARACTER, LEVEL, SUSTAIN_RELEASE, WAVEFORM};

/// Lengths are known in rows. Time is counted in thirds of one, so that triplets are whole.
pub(super) const TICKS_PER_ROW: u16 = 3;
pub(super) const TICKS_PER_QUARTER: u16 = 16 * TICKS_PER_ROW;
pub(super) const QUARTERS_PER_MINUTE: f64 = 120.0;

/// The length that a track starts with, in ticks.
pub(super) const FIRST_LENGTH: u16 = TICKS_PER_QUARTER;
pub(super) const FIRST_INSTRUMENT: u8 = 0;
/// The note that sounds at 440 Hz, as in MIDI.
pub(super) const CONCERT_A: u8 = 69;
/// How hard notes are struck in a MIDI file. No command is known to set a volume.
pub(super) const VELOCITY: u8 = 100;

/// An instrument opens with a pair of bytes, modulator then carrier, for each of these registers.
/// Beside each is the mask of the bits that count.
pub(super) const OPERATOR_BYTES: [(u8, u8); 5] = [
    (CHARACTER, 0xFF),
    (LEVEL, 0xFF),
    (ATTACK_DECAY, 0xFF),
    (SUSTAIN_RELEASE, 0xFF),
    (WAVEFORM, 0x03),
];
/// Where an instrument has its feedback and connection, and the mask of the bits that count.
pub(super) const FEEDBACK_BYTE: (usize, u8) = (10, 0x0F);

/// What a byte of a track does.
pub(super) enum Command {
    Rest,
    /// The byte is the note.
    Note,
    /// Notes and rests take this many ticks from now on.
    Length(u16),
    /// The next byte is a number in the bank.
    Instrument,
    LoopPoint,
    End,
    /// Its meaning is unknown, but not the bytes that follow it.
    Skip {
        operands: usize,
    },
    /// Nothing is known of it.
    Unknown,
}

pub(super) fn command(byte: u8) -> Command {
    match byte {
        0x00 => Command::Rest,
        0x01..=0x7F => Command::Note,
        // Plain notes, of 1 to 64 rows.
        0x80..=0x86 => Command::Length(TICKS_PER_ROW << (byte - 0x80)),
        // Dotted notes, of 3 to 96 rows.
        0x87..=0x8C => Command::Length((3 * TICKS_PER_ROW) << (byte - 0x87)),
        // These two are as the one public reader has them, though they break the series below.
        0x8E => Command::Length(3 * TICKS_PER_ROW),
        0x90 => Command::Length(6 * TICKS_PER_ROW),
        // Triplets, of 4/3 to 128/3 rows.
        0x8D..=0x92 => Command::Length((4 * TICKS_PER_ROW / 3) << (byte - 0x8D)),
        0xCD | 0xCE | 0xCF | 0xDC | 0xDD => Command::Skip { operands: 0 },
        0xE4 | 0xE7 | 0xE8 | 0xF7 | 0xFA | 0xFB | 0xFC => Command::Skip { operands: 1 },
        0xF8 => Command::LoopPoint,
        0xFD => Command::Instrument,
        0xFF => Command::End,
        _ => Command::Unknown,
    }
}
