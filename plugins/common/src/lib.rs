//! The everyday formats around a game: PNG pictures, WAV sounds, zips, disc images and cue sheets.
//!
//! `examples/decode.rs` opens a file with them and prints what it holds.

mod bytes;
mod cue;
mod iso;
mod png;
mod wav;
mod zip;

use retroplay_engine::Registry;

/// Adds the formats `png`, `wav`, `zip`, `iso` and `cue`.
pub fn register(registry: &mut Registry) {
    registry.add(png::PngPlugin);
    registry.add(wav::WavPlugin);
    registry.add(zip::ZipPlugin);
    registry.add(iso::IsoPlugin);
    registry.add(cue::CuePlugin);
}
