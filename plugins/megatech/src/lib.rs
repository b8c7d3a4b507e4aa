//! MegaTech VOL archives, pictures, maps and music for retroplay.

mod emi;
mod gc;
mod map;
mod palette;
mod text;
mod tileset;
mod vol;

use retroplay_engine::{Registry, Size};

/// The area that the game draws in. Its pixels are square.
const SCREEN: Size = Size::new(640, 400);

/// Adds the formats of Cobra Mission: the archive, and the four kinds of member that are its own.
pub fn register(registry: &mut Registry) {
    registry.add(vol::VolPlugin);
    registry.add(gc::GcPlugin);
    registry.add(tileset::TilesetPlugin);
    registry.add(map::MapPlugin);
    registry.add(emi::EmiPlugin);
}
