//! Views, pictures, palettes, fonts, cursors, text and SEQ video.

mod cel;
mod colours;
mod cursor;
mod font;
mod generation;
mod message;
mod palette;
mod picture;
mod plugin;
mod runs;
mod seq;
mod text;
mod view;

use retroplay_engine::Registry;

pub(crate) fn register(registry: &mut Registry) {
    registry.add(view::PLUGIN);
    registry.add(picture::PLUGIN);
    registry.add(palette::PLUGIN);
    registry.add(font::PLUGIN);
    registry.add(cursor::PLUGIN);
    registry.add(text::PLUGIN);
    registry.add(message::PLUGIN);
    registry.add(seq::SeqPlugin);
}
