//! Pictures: the backgrounds of rooms, with the depth and the walk zones that go with them.

mod bands;
mod commands;
mod drawing;
mod planes;
mod stack;
mod stamp;

use std::sync::Arc;

use retroplay_engine::{Asset, Format, Options, Reader, Result};

use super::plugin::{Resource, ResourcePlugin};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-pic", "Sierra SCI picture", &["p56", "p16", "p32", "p64"]),
    kind: Kind::Pic,
    holds_together,
    open,
};

/// Later pictures start with the length of their header. Earlier ones start with a command.
const SCI11_HEADER: u8 = 0x26;
const SCI32_HEADER: u8 = 0x0e;

fn holds_together(picture: Reader) -> bool {
    match picture.rest() {
        [SCI11_HEADER, 0, _, band_count, 0 | 1, ..] => usize::from(*band_count) == bands::COUNT,
        [SCI32_HEADER, 0, 1..=255, _, record_bytes, 0, ..] => {
            usize::from(*record_bytes) == stack::RECORD_BYTES
        }
        _ => commands::hold_together(&picture),
    }
}

fn open(Resource { source, body }: Resource, _: &Options) -> Result<Asset> {
    let picture = body.reader();
    let clip = match picture.rest() {
        [SCI11_HEADER, 0, ..] => drawing::open_sci11(&picture, &source),
        [SCI32_HEADER, 0, ..] => stack::open(&picture, &source),
        _ => drawing::open_commands(&picture, &source),
    };
    Ok(Asset::Clip(Arc::new(clip?)))
}
