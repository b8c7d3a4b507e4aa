//! Delphine Cine archives, pictures and music for retroplay: the files of Future Wars and
//! Operation Stealth on DOS, the Amiga and the Atari ST.

mod archive;
mod game;
mod handler;
mod picture;
mod sound;
mod table;
mod text;
mod timer;

use retroplay_engine::Registry;

/// Adds every Cine format.
pub fn register(registry: &mut Registry) {
    registry.add(archive::PartPlugin);
    for handler in [
        archive::catalogue::CATALOGUE,
        picture::background::PI1,
        picture::background::NEO,
        picture::set::SET,
        picture::animation::ANIMATION,
        picture::font::FONT,
        table::messages::MESSAGES,
        table::messages::REFUSALS,
        table::objects::OBJECTS,
        table::scripts::PROCEDURES,
        table::scripts::RELATIONS,
        table::walks::WALKS,
        table::dithers::DITHERS,
        table::characters::CHARACTERS,
        sound::SONG,
        sound::effect::EFFECT,
        sound::sample::SAMPLE,
        sound::mt32::MT32,
        // Last, so that it loses every tie.
        table::other::OTHER,
    ] {
        registry.add(handler);
    }
}
