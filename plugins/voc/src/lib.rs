//! Creative Voice (VOC) sound for retroplay.
//!
//! The blocks and codecs are in [`retroplay_codecs::voc`], since C93 movies hold them too.

use std::sync::Arc;

use retroplay_codecs::voc::{SIGNATURE, TrackBuilder};
use retroplay_engine::{
    Asset, Confidence, Error, Format, Options, Plugin, Registry, Result, Source,
};

/// How much of the signature a file that is cut inside it must have.
const SHORTEST_SIGNATURE: usize = "Creative V".len();

/// Adds the `voc` format.
pub fn register(registry: &mut Registry) {
    registry.add(Voc);
}

struct Voc;

impl Plugin for Voc {
    fn format(&self) -> Format {
        Format::new("voc", "Creative Voice (VOC)", &["voc"])
    }

    fn probe(&self, _source: &Source, head: &[u8]) -> Confidence {
        if head.starts_with(SIGNATURE) {
            Confidence::Certain
        } else if head.len() >= SHORTEST_SIGNATURE && SIGNATURE.starts_with(head) {
            Confidence::Possible
        } else {
            Confidence::No
        }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        let mut builder = TrackBuilder::new(source);
        let fault = builder.append(0..source.size()).err();
        let track = builder.finish(fault.into_iter().collect())?;
        let track = track.ok_or_else(|| Error::damaged("it holds no block of sound or silence"))?;
        Ok(Asset::Sound(Arc::new(track)))
    }
}
