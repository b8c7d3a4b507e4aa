//! The emulator, behind a trait that is all the rest of the crate knows of it.

use crate::register::{
    ALLOW_WAVEFORMS, CARRIERS, CHANNELS, FEEDBACK, FREQUENCY, KEY_BLOCK, KEY_ON, MODULATORS,
    RHYTHM, RHYTHM_MODE, TEST, WAVEFORM,
};

/// The samples that the chip makes in a second.
pub const SAMPLE_RATE: u32 = 49_716;

/// An OPL2. The default is one that has just been reset.
pub(crate) trait Chip: Default {
    fn write(&mut self, register: u8, value: u8);

    /// The next sample, at [`SAMPLE_RATE`].
    fn sample(&mut self) -> i16;
}

/// The `oplon` emulator, with its registers made to act as a YM3812's do.
pub(crate) struct Oplon {
    core: oplon::Opl2,
    registers: [u8; 256],
}

impl Default for Oplon {
    fn default() -> Self {
        Self { core: oplon::Opl2::with_native_rate(SAMPLE_RATE, SAMPLE_RATE), registers: [0; 256] }
    }
}

impl Oplon {
    fn get(&self, register: u8) -> u8 {
        self.registers[usize::from(register)]
    }

    /// `oplon` always allows waveforms, as an OPL3 does.
    fn select_waveform(&mut self, register: u8) {
        let allowed = self.get(TEST) & ALLOW_WAVEFORMS != 0;
        self.core.write_reg(register, if allowed { self.get(register) } else { 0 });
    }

    fn retune(&mut self, channel: u8) {
        let (low, high) = (self.get(FREQUENCY + channel), self.get(KEY_BLOCK + channel));
        let f_number = u16::from_le_bytes([low, high & 3]);
        self.core.set_frequency(channel.into(), f_number, high >> 2 & 7);
    }
}

impl Chip for Oplon {
    fn write(&mut self, register: u8, value: u8) {
        let before = std::mem::replace(&mut self.registers[usize::from(register)], value);
        let of_channel = |base: u8| (base..base + CHANNELS as u8).contains(&register);
        match register {
            TEST => {
                for operator in MODULATORS.into_iter().chain(CARRIERS) {
                    self.select_waveform(WAVEFORM + operator);
                }
            }
            WAVEFORM.. => self.select_waveform(register),
            // `oplon` leaves the drums held when their mode ends.
            RHYTHM if before & !value & RHYTHM_MODE != 0 => {
                self.core.write_reg(RHYTHM, RHYTHM_MODE);
                self.core.write_reg(RHYTHM, value);
            }
            _ if of_channel(FREQUENCY) => self.retune(register - FREQUENCY),
            _ if of_channel(KEY_BLOCK) => {
                // `oplon` would restart a held note at every write, and so at every step of a bend.
                if (before ^ value) & KEY_ON != 0 {
                    self.core.write_reg(register, value);
                }
                self.retune(register - KEY_BLOCK);
            }
            // The high bits are an OPL3's panning.
            _ if of_channel(FEEDBACK) => self.core.write_reg(register, value & 0x0F),
            _ => self.core.write_reg(register, value),
        }
    }

    fn sample(&mut self) -> i16 {
        self.core.render_frame().0.clamp(i16::MIN.into(), i16::MAX.into()) as i16
    }
}
