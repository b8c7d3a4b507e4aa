//! Sierra Robot animations for retroplay.
//!
//! A Robot is a sprite with sound, made to be drawn inside a scene of an SCI32 game.

mod audio;
mod cel;
mod clip;
mod container;
mod decoder;
mod header;
mod placement;
mod soundtrack;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Format, Options, Plugin, Registry, Result, Role, Source,
};

/// Adds the `robot` format.
pub fn register(registry: &mut Registry) {
    registry.add(RobotPlugin);
}

struct RobotPlugin;

impl Plugin for RobotPlugin {
    fn format(&self) -> Format {
        Format::new("robot", "Sierra Robot", &["rbt"]).with_role(Role::Cutscene)
    }

    fn probe(&self, _source: &Source, head: &[u8]) -> Confidence {
        if header::has_signature(head) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        Ok(Asset::Clip(Arc::new(clip::Robot::open(source)?)))
    }
}
