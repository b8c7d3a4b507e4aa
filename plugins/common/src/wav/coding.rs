//! The `fmt ` chunk, and the way from each coding to 16 bits.

use audio_codec_algorithms::{decode_alaw, decode_ulaw};
use retroplay_engine::{Error, Reader, Result};

use super::adpcm;

pub(super) const PCM: u16 = 0x01;
const MICROSOFT_ADPCM: u16 = 0x02;
const FLOAT: u16 = 0x03;
const A_LAW: u16 = 0x06;
const MU_LAW: u16 = 0x07;
const IMA_ADPCM: u16 = 0x11;
/// The real tag is the start of a GUID further on.
const EXTENSIBLE: u16 = 0xfffe;
const SUBFORMAT_OFFSET: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Unsigned8,
    /// Of 2 to 4 bytes, with any unused bits at the low end.
    Signed(usize),
    Float32,
    Float64,
    ALaw,
    MuLaw,
    MicrosoftAdpcm,
    ImaAdpcm,
}

/// How the data chunk is laid out: in blocks that each decode alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) coding: Coding,
    pub(super) channels: u16,
    pub(super) rate: u32,
    pub(super) bits: u16,
    /// One sample, except in ADPCM.
    pub(super) block_bytes: usize,
}

impl Layout {
    pub(super) fn parse(mut chunk: Reader) -> Result<Self> {
        let (mut tag, channels, rate) = (chunk.u16()?, chunk.u16()?, chunk.u32()?);
        let (_byte_rate, stated_block, bits) = (chunk.u32()?, chunk.u16()?, chunk.u16()?);
        if tag == EXTENSIBLE {
            tag = chunk.at(SUBFORMAT_OFFSET).u16()?;
        }
        if channels == 0 {
            return Err(Error::damaged("the sound has 0 channels"));
        }
        // Old writers get the block size of plain samples wrong, so it counts only where it says
        // that 24 bits lie in 32.
        let padded = bits == 24 && u32::from(stated_block) == 4 * u32::from(channels);
        let width = if padded { 4 } else { usize::from(bits.div_ceil(8)) };
        let coding = match (tag, bits) {
            (PCM, 1..=8) => Coding::Unsigned8,
            (PCM, 9..=32) => Coding::Signed(width),
            (FLOAT, 32) => Coding::Float32,
            (FLOAT, 64) => Coding::Float64,
            (A_LAW, 8) => Coding::ALaw,
            (MU_LAW, 8) => Coding::MuLaw,
            (MICROSOFT_ADPCM, 4) => Coding::MicrosoftAdpcm,
            (IMA_ADPCM, 4) => Coding::ImaAdpcm,
            _ => {
                let cause = format!("its samples are in coding {tag:#06x}, with {bits} bits each");
                return Err(Error::unsupported(cause).note("save it as 16-bit PCM"));
            }
        };
        let block_bytes = match coding {
            Coding::MicrosoftAdpcm | Coding::ImaAdpcm => stated_block.into(),
            _ => width * usize::from(channels),
        };
        let layout = Self { coding, channels, rate, bits, block_bytes };
        if layout.samples_in_block(block_bytes) == 0 {
            return Err(Error::damaged(format!("a block of {block_bytes} bytes holds no sample")));
        }
        Ok(layout)
    }

    pub(super) fn name(&self) -> &'static str {
        match self.coding {
            Coding::Unsigned8 | Coding::Signed(_) => "PCM",
            Coding::Float32 | Coding::Float64 => "float",
            Coding::ALaw => "A-law",
            Coding::MuLaw => "mu-law",
            Coding::MicrosoftAdpcm => "Microsoft ADPCM",
            Coding::ImaAdpcm => "IMA ADPCM",
        }
    }

    /// The samples in `bytes` of data, whose last block may be short.
    pub(super) fn samples_in(&self, bytes: u64) -> u64 {
        let block = self.block_bytes as u64;
        let whole = bytes / block * self.samples_in_block(self.block_bytes) as u64;
        whole + self.samples_in_block((bytes % block) as usize) as u64
    }

    pub(super) fn samples_in_block(&self, bytes: usize) -> usize {
        match self.coding {
            Coding::MicrosoftAdpcm => adpcm::microsoft_samples(bytes, self.channels.into()),
            Coding::ImaAdpcm => adpcm::ima_samples(bytes, self.channels.into()),
            _ => bytes / self.block_bytes,
        }
    }

    /// Appends the values of `bytes`, which start on a block.
    pub(super) fn decode(&self, bytes: &[u8], out: &mut Vec<i16>) -> Result<()> {
        let channels = usize::from(self.channels);
        let mut blocks = bytes.chunks(self.block_bytes);
        let whole = &bytes[..bytes.len() - bytes.len() % self.block_bytes];
        match self.coding {
            Coding::Unsigned8 => out.extend(whole.iter().map(|&byte| (i16::from(byte) - 128) << 8)),
            Coding::Signed(width) => {
                let top = |value: &[u8]| i16::from_le_bytes([value[width - 2], value[width - 1]]);
                out.extend(whole.chunks_exact(width).map(top));
            }
            Coding::Float32 => {
                let values = whole.as_chunks().0.iter().map(|&value| f32::from_le_bytes(value));
                out.extend(values.map(f64::from).map(from_float));
            }
            Coding::Float64 => {
                let values = whole.as_chunks().0.iter().map(|&value| f64::from_le_bytes(value));
                out.extend(values.map(from_float));
            }
            Coding::ALaw => out.extend(whole.iter().copied().map(decode_alaw)),
            Coding::MuLaw => out.extend(whole.iter().copied().map(decode_ulaw)),
            Coding::MicrosoftAdpcm => {
                blocks.try_for_each(|block| adpcm::microsoft(block, channels, out))?;
            }
            Coding::ImaAdpcm => blocks.for_each(|block| adpcm::ima(block, channels, out)),
        }
        Ok(())
    }
}

/// The cast clips what is too loud, and makes silence of what is not a number.
fn from_float(value: f64) -> i16 {
    (value * 32768.0).round_ties_even() as i16
}
