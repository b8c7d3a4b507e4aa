//! Backgrounds, collision maps, sprites, masks and the font.

pub(crate) mod animation;
pub(crate) mod background;
mod colours;
pub(crate) mod font;
mod planes;
pub(crate) mod set;
mod sprite;
mod transparency;
