//! Autodesk FLI and FLC animations, as a plugin that uses nothing but the engine's public API.
//!
//! `docs/plugins.md` walks through it.

mod chunk;
mod clip;
mod decoder;
mod header;
mod strokes;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Format, Options, Plugin, Registry, Result, Role, Source,
};

/// Adds the format `flic`.
pub fn register(registry: &mut Registry) {
    registry.add(FlicPlugin);
}

struct FlicPlugin;

impl Plugin for FlicPlugin {
    fn format(&self) -> Format {
        Format::new("flic", "Autodesk FLIC", &["fli", "flc"]).with_role(Role::Cutscene)
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if header::is_flic(head) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Clip(Arc::new(clip::Flic::open(source)?)))
    }
}
