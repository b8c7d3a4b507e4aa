//! The two 4-bit codings that came with Windows. A block starts with each channel's state.

use audio_codec_algorithms::{AdpcmImaState, decode_adpcm_ima};
use retroplay_engine::{Error, Reader, Result};

const MICROSOFT_HEADER: usize = 7;
/// The weights of the last two values in a prediction, in 256ths.
const PREDICTORS: [[i32; 2]; 7] =
    [[256, 0], [512, -256], [0, 0], [192, 64], [240, 0], [460, -208], [392, -232]];
/// How the step changes after a code of each magnitude, in 256ths.
const ADAPTATION: [i32; 9] = [230, 230, 230, 230, 307, 409, 512, 614, 768];
const LEAST_STEP: i32 = 16;
/// Far above any step that is not already clipping, and low enough not to overflow.
const GREATEST_STEP: i32 = 1 << 21;

/// In IMA the channels take turns a word at a time, and each one's first word is its state.
const IMA_WORD: usize = 4;
const IMA_LAST_STEP: u8 = 88;

pub(super) fn microsoft_samples(bytes: usize, channels: usize) -> usize {
    bytes.checked_sub(MICROSOFT_HEADER * channels).map_or(0, |codes| 2 + codes * 2 / channels)
}

pub(super) fn microsoft(block: &[u8], channels: usize, out: &mut Vec<i16>) -> Result<()> {
    let Some(coded) = microsoft_samples(block.len(), channels).checked_sub(2) else {
        return Ok(());
    };
    let mut block = Reader::le(block);
    let weights = block.bytes(channels)?.iter().map(|&number| {
        let unknown = || Error::damaged(format!("an ADPCM block names predictor {number} of 7"));
        PREDICTORS.get(usize::from(number)).ok_or_else(unknown)
    });
    let weights = weights.collect::<Result<Vec<_>>>()?;
    let mut each_channel = || (0..channels).map(|_| block.i16()).collect::<Result<Vec<i16>>>();
    let mut steps: Vec<i32> = each_channel()?.into_iter().map(i32::from).collect();
    let (second, first) = (each_channel()?, each_channel()?);
    out.extend(first.into_iter().chain(second));

    let codes = block.rest().iter().flat_map(|&byte| [byte as i8 >> 4, (byte << 4) as i8 >> 4]);
    for (code, channel) in codes.take(coded * channels).zip((0..channels).cycle()) {
        let before = |samples: usize| i32::from(out[out.len() - samples * channels]);
        let (weight, step) = (weights[channel], &mut steps[channel]);
        let value = (before(1) * weight[0] + before(2) * weight[1]) / 256 + i32::from(code) * *step;
        out.push(value.clamp(i16::MIN.into(), i16::MAX.into()) as i16);
        let adapted = (*step * ADAPTATION[usize::from(code.unsigned_abs())]) >> 8;
        *step = adapted.clamp(LEAST_STEP, GREATEST_STEP);
    }
    Ok(())
}

pub(super) fn ima_samples(bytes: usize, channels: usize) -> usize {
    (bytes / (IMA_WORD * channels)).checked_sub(1).map_or(0, |words| 1 + words * IMA_WORD * 2)
}

pub(super) fn ima(block: &[u8], channels: usize, out: &mut Vec<i16>) {
    let start = out.len();
    out.resize(start + ima_samples(block.len(), channels) * channels, 0);
    for channel in 0..channels {
        let mut words = block.as_chunks::<IMA_WORD>().0.iter().skip(channel).step_by(channels);
        let Some(&[low, high, step, _]) = words.next() else { return };
        let first = i16::from_le_bytes([low, high]);
        let mut state = AdpcmImaState { predictor: first, step_index: step.min(IMA_LAST_STEP) };
        let codes = words.flatten().flat_map(|byte| [byte & 0xf, byte >> 4]);
        let values =
            [first].into_iter().chain(codes.map(|code| decode_adpcm_ima(code, &mut state)));
        let places = out[start..].iter_mut().skip(channel).step_by(channels);
        places.zip(values).for_each(|(place, value)| *place = value);
    }
}
