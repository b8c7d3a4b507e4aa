//! From a block's bytes to 16-bit samples.

use retroplay_engine::{Error, Result, SoundInfo};

use super::adpcm::{self, Packing, Predictor};

/// ADPCM is defined for mono and stereo only.
const ADPCM_CHANNELS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    Unsigned8,
    Signed16,
    ALaw,
    MuLaw,
    /// 8-bit samples in 4, 2.6 or 2 bits.
    NarrowAdpcm(&'static Packing),
    /// 16-bit samples in 4 bits.
    WideAdpcm,
}

/// Each codec with its number in the file and its name.
const CODECS: [(u16, Codec, &str); 8] = [
    (0, Codec::Unsigned8, "8-bit PCM"),
    (1, Codec::NarrowAdpcm(&adpcm::FOUR_BITS), "4-bit ADPCM"),
    (2, Codec::NarrowAdpcm(&adpcm::THREE_BITS), "2.6-bit ADPCM"),
    (3, Codec::NarrowAdpcm(&adpcm::TWO_BITS), "2-bit ADPCM"),
    (4, Codec::Signed16, "16-bit PCM"),
    (6, Codec::ALaw, "A-law"),
    (7, Codec::MuLaw, "mu-law"),
    (0x200, Codec::WideAdpcm, "16-bit to 4-bit ADPCM"),
];

impl Codec {
    pub(super) fn from_id(id: u16) -> Result<Self> {
        let known = CODECS.iter().find(|(known, ..)| *known == id);
        let unknown = || Error::unsupported(format!("codec {id:#x} is no Creative Voice codec"));
        known.map(|&(_, codec, _)| codec).ok_or_else(unknown)
    }

    pub(super) fn name(self) -> &'static str {
        CODECS.iter().find(|(_, codec, _)| *codec == self).map_or("", |(.., name)| name)
    }

    /// Whether a sample depends on those before it.
    pub(super) fn is_adpcm(self) -> bool {
        matches!(self, Self::NarrowAdpcm(_) | Self::WideAdpcm)
    }

    /// The fewest bytes that hold whole values, and how many values they hold.
    fn bytes_to_values(self) -> (usize, usize) {
        match self {
            Self::Unsigned8 | Self::ALaw | Self::MuLaw => (1, 1),
            Self::Signed16 => (2, 1),
            Self::NarrowAdpcm(packing) => (1, packing.code_bits.len()),
            Self::WideAdpcm => (1, 2),
        }
    }
}

/// How the bytes of a block stand for sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Coding {
    pub(super) codec: Codec,
    pub(super) rate: u32,
    pub(super) channels: u16,
}

impl Coding {
    pub(super) fn new(codec: Codec, rate: u32, channels: u16) -> Result<Self> {
        SoundInfo::new(rate, channels, 0)?;
        if codec.is_adpcm() && usize::from(channels) > ADPCM_CHANNELS {
            return Err(Error::unsupported(format!("{} has {channels} channels", codec.name())));
        }
        Ok(Self { codec, rate, channels })
    }
}

/// A coding, and all that its next bytes depend on.
#[derive(Clone, Copy, Debug)]
pub(super) struct SampleDecoder {
    pub(super) coding: Coding,
    predictors: [Predictor; ADPCM_CHANNELS],
    /// Whether the next bytes are plain samples, one a channel, for 8-bit ADPCM to start from.
    wants_reference: bool,
}

impl SampleDecoder {
    /// The decoder for a block that states its coding and follows what `before` decoded.
    pub(super) fn new(coding: Coding, before: Option<Self>) -> Self {
        match before {
            // This codec has no reference sample to start again from.
            Some(before) if before.coding == coding && coding.codec == Codec::WideAdpcm => before,
            _ => Self {
                coding,
                predictors: [Predictor::WIDE_START; ADPCM_CHANNELS],
                wants_reference: matches!(coding.codec, Codec::NarrowAdpcm(_)),
            },
        }
    }

    /// How many of the next `bytes` make whole samples, and how many samples those are.
    pub(super) fn measure(&self, bytes: usize) -> (usize, usize) {
        let channels = usize::from(self.coding.channels);
        let reference = if self.wants_reference { channels } else { 0 };
        let Some(coded) = bytes.checked_sub(reference) else { return (0, 0) };
        let (mut unit_bytes, mut unit_values) = self.coding.codec.bytes_to_values();
        if !unit_values.is_multiple_of(channels) {
            (unit_bytes, unit_values) = (unit_bytes * channels, unit_values * channels);
        }
        let units = coded / unit_bytes;
        (reference + units * unit_bytes, (reference + units * unit_values) / channels)
    }

    /// Replaces `values` with those of `bytes`, which make whole samples.
    pub(super) fn decode(&mut self, mut bytes: &[u8], values: &mut Vec<i16>) {
        values.clear();
        let channels = usize::from(self.coding.channels);
        if self.wants_reference
            && let Some(references) = bytes.split_off(..channels)
        {
            for (predictor, &sample) in self.predictors.iter_mut().zip(references) {
                *predictor = Predictor::from_reference(sample);
                values.push(widen(sample));
            }
            self.wants_reference = false;
        }
        // In stereo the codes belong to the channels in turn.
        let other_channel = channels - 1;
        match self.coding.codec {
            Codec::Unsigned8 => values.extend(bytes.iter().copied().map(widen)),
            Codec::Signed16 => {
                values.extend(bytes.as_chunks().0.iter().copied().map(i16::from_le_bytes));
            }
            Codec::ALaw => values.extend(bytes.iter().copied().map(a_law)),
            Codec::MuLaw => values.extend(bytes.iter().copied().map(mu_law)),
            Codec::NarrowAdpcm(packing) => {
                let mut channel = 0;
                for &(mut byte) in bytes {
                    for &bits in packing.code_bits {
                        byte = byte.rotate_left(bits.into());
                        values.push(widen(self.predictors[channel].narrow(byte, bits, packing)));
                        channel ^= other_channel;
                    }
                }
            }
            Codec::WideAdpcm => {
                for &byte in bytes {
                    values.push(self.predictors[0].wide(byte >> 4));
                    values.push(self.predictors[other_channel].wide(byte));
                }
            }
        }
    }
}

fn widen(sample: u8) -> i16 {
    (i16::from(sample) - 128) * 256
}

/// The top bit, the exponent and the mantissa of a companded sample.
fn law_fields(byte: u8) -> (bool, u8, i16) {
    (byte & 0x80 != 0, byte >> 4 & 7, i16::from(byte & 15))
}

fn a_law(byte: u8) -> i16 {
    let (positive, exponent, mantissa) = law_fields(byte ^ 0x55);
    let magnitude = match exponent {
        0 => 16 * mantissa + 8,
        _ => (16 * mantissa + 264) << (exponent - 1),
    };
    if positive { magnitude } else { -magnitude }
}

fn mu_law(byte: u8) -> i16 {
    let (negative, exponent, mantissa) = law_fields(!byte);
    let magnitude = ((8 * mantissa + 132) << exponent) - 132;
    if negative { -magnitude } else { magnitude }
}
