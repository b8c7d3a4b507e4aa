//! ISO 9660 disc images, of cooked or raw sectors.

mod directory;
mod record;
mod sectors;
mod volume;

use std::sync::Arc;

use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Result, Role, Source};

pub(crate) use volume::Volume;

pub(crate) struct IsoPlugin;

impl Plugin for IsoPlugin {
    fn format(&self) -> Format {
        // Too many other files are called .bin and .img for those to be expected to open.
        Format::new("iso", "ISO 9660 disc image", &["iso", "gog"]).with_role(Role::Container)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        // The first 16 sectors may hold anything, so the head cannot rule an image out.
        match sectors::Layout::detect(source) {
            Ok(Some(_)) => Confidence::Certain,
            _ if sectors::is_cut_raw_image(source, head) => Confidence::Likely,
            _ => Confidence::No,
        }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Volume::open(source)?)))
    }
}
