//! The engine, driven through toy formats.

mod config;
mod files;
mod scene;
mod sound;
mod toys;
mod transport;
