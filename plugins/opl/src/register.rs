//! The OPL2's registers.
//!
//! A channel is two operators. An operator's register is the base plus the operator's offset from
//! [`MODULATORS`] or [`CARRIERS`]; a channel's register is the base plus the channel's number.

/// How many channels the chip has.
pub const CHANNELS: usize = 9;
/// The offset of each channel's first operator.
pub const MODULATORS: [u8; CHANNELS] = [0x00, 0x01, 0x02, 0x08, 0x09, 0x0A, 0x10, 0x11, 0x12];
/// The offset of each channel's second operator.
pub const CARRIERS: [u8; CHANNELS] = [0x03, 0x04, 0x05, 0x0B, 0x0C, 0x0D, 0x13, 0x14, 0x15];

/// For the chip: holds [`ALLOW_WAVEFORMS`].
pub const TEST: u8 = 0x01;
/// For the chip: the keyboard split.
pub const NOTE_SELECT: u8 = 0x08;
/// For the chip: the depths of tremolo and vibrato, [`RHYTHM_MODE`] and the five drums' keys.
pub const RHYTHM: u8 = 0xBD;

/// For an operator: tremolo, vibrato, sustaining, key scaling of rate, and the multiplier.
pub const CHARACTER: u8 = 0x20;
/// For an operator: key scaling of level, and six bits of attenuation.
pub const LEVEL: u8 = 0x40;
/// For an operator: the rates of attack and decay.
pub const ATTACK_DECAY: u8 = 0x60;
/// For an operator: the sustain level and the rate of release.
pub const SUSTAIN_RELEASE: u8 = 0x80;
/// For an operator: one of four waveforms.
pub const WAVEFORM: u8 = 0xE0;

/// For a channel: the low byte of the F-number.
pub const FREQUENCY: u8 = 0xA0;
/// For a channel: [`KEY_ON`], the block, and the top two bits of the F-number.
pub const KEY_BLOCK: u8 = 0xB0;
/// For a channel: the feedback, and in bit 0 whether the operators are added instead of chained.
pub const FEEDBACK: u8 = 0xC0;

/// In [`TEST`]: without it every operator is a sine.
pub const ALLOW_WAVEFORMS: u8 = 0x20;
/// In [`RHYTHM`]: channels 6 to 8 are drums.
pub const RHYTHM_MODE: u8 = 0x20;
/// In [`KEY_BLOCK`]: the note is held.
pub const KEY_ON: u8 = 0x20;
