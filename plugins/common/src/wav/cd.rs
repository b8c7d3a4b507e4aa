//! Compact disc audio, into and out of WAV.

use retroplay_engine::{Result, Source, limits};

use super::{
    coding::{Coding, Layout, PCM},
    sound::Wav,
};

const CD: Layout =
    Layout { coding: Coding::Signed(2), channels: 2, rate: 44_100, bits: 16, block_bytes: 4 };

/// The header that makes a WAV file of `size` bytes of CD audio.
pub(crate) fn cd_header(size: u64) -> Result<Vec<u8>> {
    let byte_rate = CD.rate * CD.block_bytes as u32;
    // Within this limit the sizes fit their 32 bits.
    limits::SOUND_LENGTH.check(size / u64::from(byte_rate))?;
    let format = [
        &PCM.to_le_bytes()[..],
        &CD.channels.to_le_bytes(),
        &CD.rate.to_le_bytes(),
        &byte_rate.to_le_bytes(),
        &(CD.block_bytes as u16).to_le_bytes(),
        &CD.bits.to_le_bytes(),
    ]
    .concat();
    let length = |bytes: u64| (bytes as u32).to_le_bytes();
    let chunks =
        [b"WAVEfmt ", &length(format.len() as u64)[..], &format, b"data", &length(size)].concat();
    Ok([b"RIFF", &length(chunks.len() as u64 + size)[..], &chunks].concat())
}

/// The samples of a WAV file, if they are as a CD has them.
pub(crate) fn cd_samples(file: &Source) -> Result<Option<Source>> {
    let Wav { layout, data, .. } = Wav::open(file)?;
    (layout == CD).then(|| file.slice(data.start, data.end - data.start)).transpose()
}
