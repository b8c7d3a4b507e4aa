//! Sierra SCI archives, pictures, sound and SEQ video for retroplay.

mod graphics;
mod kind;
mod patch;
mod resource;

use retroplay_engine::Registry;

/// Adds every SCI format.
pub fn register(registry: &mut Registry) {
    graphics::register(registry);
}
