//! The SCI plugins, driven through the engine.

mod any_bytes;
mod archives;
mod audio;
mod common;
mod corpus;
mod graphics;
mod graphics_corpus;
mod graphics_pictures;
mod graphics_samples;
mod graphics_seq;
mod graphics_sheets;
mod graphics_views;
mod samples;
mod sounds;
