//! Playing a track from any sample.

use std::sync::Arc;

use retroplay_engine::{Result, SoundStream};

use super::track::{Coded, Piece, Place, Score};

pub(super) struct Stream {
    score: Arc<Score>,
    position: u64,
    /// The piece that `values` holds.
    decoded: Option<usize>,
    bytes: Vec<u8>,
    values: Vec<i16>,
}

impl Stream {
    pub(super) fn new(score: Arc<Score>, position: u64) -> Self {
        Self { score, position, decoded: None, bytes: Vec::new(), values: Vec::new() }
    }
}

impl SoundStream for Stream {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        let Some(place) = self.score.find(self.position) else { return Ok(0) };
        let channels = usize::from(self.score.info.channels);
        let samples = (place.length - place.into).min((out.len() / channels) as u64);
        let out = &mut out[..samples as usize * channels];
        match &self.score.pieces[place.piece] {
            Piece::Coded(coded) => {
                if self.decoded != Some(place.piece) {
                    coded.decode(&self.score.source, &mut self.bytes, &mut self.values)?;
                    self.decoded = Some(place.piece);
                }
                let (own, track) = (coded.decoder.coding, &self.score.info);
                if (own.rate, own.channels) == (track.rate, track.channels) {
                    out.copy_from_slice(
                        &self.values[place.into as usize * channels..][..out.len()],
                    );
                } else {
                    convert(coded, &self.values, &place, channels, out);
                }
            }
            Piece::Silence { .. } | Piece::SilenceUntil(_) => out.fill(0),
        }
        self.position += samples;
        Ok(out.len())
    }
}

/// Fills `out` from a piece whose rate or channels are not the track's, by linear interpolation.
fn convert(coded: &Coded, values: &[i16], place: &Place, channels: usize, out: &mut [i16]) {
    let own_channels = usize::from(coded.decoder.coding.channels);
    let value = |sample: usize, channel: usize| {
        let sample = &values[sample.min(coded.samples - 1) * own_channels..][..own_channels];
        match channels {
            1 => sample.iter().copied().map(f64::from).sum::<f64>() / own_channels as f64,
            _ => f64::from(sample[channel.min(own_channels - 1)]),
        }
    };
    let stride = coded.samples as f64 / place.length as f64;
    for (position, sample) in (place.into..).zip(out.chunks_exact_mut(channels)) {
        let exact = position as f64 * stride;
        let before = exact as usize;
        let fraction = exact - before as f64;
        for (channel, slot) in sample.iter_mut().enumerate() {
            let (from, to) = (value(before, channel), value(before + 1, channel));
            *slot = (from + (to - from) * fraction) as i16;
        }
    }
}
