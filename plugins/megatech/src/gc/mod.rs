//! GC pictures: rectangles of sixteen colours, in bit planes.

mod cell;
mod chunk;
mod clip;
mod inspect;
mod picture;
mod rows;
mod stream;
mod unpack;

use std::sync::Arc;

use clip::Painting;
use picture::Picture;
use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Rate, Result, Source};

pub(crate) const FORMAT: Format = Format::new("megatech-gc", "MegaTech GC picture", &[]);
pub(crate) const SIGNATURE: &[u8] = b"GC\0\x02";

/// The file has no timing: the game's scripts say when a chunk is drawn.
const CHUNK_RATE: Rate = Rate::new(4, 1);

pub(crate) struct GcPlugin;

impl Plugin for GcPlugin {
    fn format(&self) -> Format {
        FORMAT
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head.starts_with(SIGNATURE) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let picture = Picture::parse(source.read_all()?)?;
        Ok(Asset::Clip(Arc::new(Painting::new(picture, options.frame_rate.unwrap_or(CHUNK_RATE)))))
    }
}
