//! Views, pictures, palettes, fonts, cursors, text and SEQ video.

use retroplay_engine::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
