//! The SCI plugins, driven through the engine.

mod graphics;
mod graphics_corpus;
mod graphics_pictures;
mod graphics_samples;
mod graphics_seq;
mod graphics_sheets;
mod graphics_views;
mod any_bytes;
mod archives;
mod audio;
mod common;
mod corpus;
mod samples;
mod sounds;
