//! Views: the loops of cels that actors and props are drawn with.

mod classic;
mod clip;
mod layout;
mod table;

use retroplay_engine::{Format, Reader, Result, Source};

use self::layout::Layout;
use super::{generation::Generation, plugin::ResourcePlugin};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-view", "Sierra SCI view", &["v56", "v16", "v32", "v64"]),
    kind: Kind::View,
    holds_together,
    open: clip::open,
};

/// The generation of a view, if its own bytes settle that.
pub(super) fn generation(view: &Reader) -> Option<Generation> {
    match table::Header::read(view) {
        Some(header) => header.generation(view),
        None => classic::generation(view).ok(),
    }
}

fn layout(view: &Reader, source: &Source) -> Result<Layout> {
    let Some(header) = table::Header::read(view) else { return classic::layout(view) };
    let generation = header.generation(view).or_else(|| Generation::of_game(source));
    let generation = generation.filter(|&generation| generation == Generation::Sci32);
    Ok(header.layout(view, generation.unwrap_or(Generation::Sci11)))
}

fn holds_together(view: Reader) -> bool {
    match table::Header::read(&view) {
        Some(header) => header.is_usual(),
        None => classic::holds_together(&view),
    }
}
