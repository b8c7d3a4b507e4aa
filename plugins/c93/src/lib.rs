//! Interplay C93 (Cyberia) video for retroplay.

mod band;
mod container;
mod copy;
mod decoder;
mod directory;
pub mod encoder;
mod inspect;
mod layout;
mod mode;
mod movie;
mod painter;
mod pattern;
mod shuffle;
mod soundtrack;
mod tiles;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Format, Options, Plugin, Registry, Result, Role, Source,
};

use crate::{container::Container, movie::Movie};

/// Adds the `c93` format.
pub fn register(registry: &mut Registry) {
    registry.add(C93);
}

struct C93;

impl Plugin for C93 {
    fn format(&self) -> Format {
        Format::new("c93", "Interplay C93", &["c93"]).with_role(Role::Cutscene)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        directory::probe(head, source.extension() == "c93")
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        Ok(Asset::Clip(Arc::new(Movie::new(Container::open(source)?))))
    }
}
