//! Shows: configs, scenes, the mixer and the player.
//!
//! This is the inside of the `retroplay` program, which names this crate by its exact version. It
//! is no part of the plugin API.

pub mod config;
mod glob;
mod library;
pub mod player;
mod playlist;
pub mod scene;
pub mod sound;
mod time;

pub use glob::{glob, is_glob, name_matches};
pub use library::Library;
pub use playlist::{Item, Playlist};
pub use time::Time;
