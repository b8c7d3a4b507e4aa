//! Cue sheets: a disc's files and its audio tracks as one archive.

mod disc;
mod files;
mod sheet;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Format, Options, Plugin, Result, Role, Source, limits, text,
};

pub(crate) struct CuePlugin;

impl Plugin for CuePlugin {
    fn format(&self) -> Format {
        // GOG calls its sheets .ins, but so are the instruments of many games.
        Format::new("cue", "cue sheet", &["cue"]).with_role(Role::Container)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        sheet::confidence(&text::decode(head), source.extension() == "cue")
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        limits::CONFIG_SIZE.check(source.size())?;
        let text = text::decode(&source.read_all()?);
        Ok(Asset::Archive(Arc::new(disc::Disc::open(source, &sheet::Sheet::parse(&text)?)?)))
    }
}
