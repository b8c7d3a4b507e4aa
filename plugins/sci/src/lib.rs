//! Sierra SCI archives, pictures, sound and SEQ video for retroplay.

mod archive;
mod audio;
mod catalogue;
mod graphics;
mod kind;
mod name;
mod patch;
mod resource;
mod sound;

use retroplay_engine::Registry;

/// Adds every SCI format.
pub fn register(registry: &mut Registry) {
    archive::register(registry);
    audio::register(registry);
    graphics::register(registry);
    sound::register(registry);
}
