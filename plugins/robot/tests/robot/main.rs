//! The Robot plugin, through the engine's API.

mod corpus;
mod damage;
mod pictures;
mod placement;
mod samples;
mod sound;

use std::sync::Arc;

use retroplay_engine::{Clip, Registry, Source};

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_robot::register)
}

fn open(bytes: Vec<u8>) -> Arc<dyn Clip> {
    retroplay_testkit::open_clip(&registry(), &Source::new("1", bytes))
}
