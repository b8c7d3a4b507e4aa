//! The five MegaTech formats, through the engine's API.

mod corpus;
mod map;
mod picture;
mod robustness;
mod samples;
mod song;
mod support;
mod tileset;
mod volume;
