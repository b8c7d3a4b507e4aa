//! WAV, read from the file as it plays.

mod adpcm;
mod cd;
mod coding;
mod riff;
mod sound;

use std::sync::Arc;

use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Result, Source};

pub(crate) use cd::{cd_header, cd_samples};

pub(crate) const FORMAT: Format = Format::new("wav", "WAV", &["wav"]);

pub(crate) struct WavPlugin;

impl Plugin for WavPlugin {
    fn format(&self) -> Format {
        FORMAT
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if riff::is_wave(head) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Sound(Arc::new(sound::Wav::open(source)?)))
    }
}
