//! The 16 by 16 cursors of SCI0 and SCI1.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Asset, Cel, Format, Frame, Inspection, Options, Palette, Point, Reader, Rect,
    Result, Slides,
};

use super::{
    colours::{BLACK, GREY, WHITE},
    plugin::{Resource, ResourcePlugin},
};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-cursor", "Sierra SCI cursor", &[]),
    kind: Kind::Cursor,
    holds_together,
    open,
};

const SIDE: u32 = 16;
const PLANE_BYTES: usize = 32;
const CURSOR_BYTES: usize = 4 + 2 * PLANE_BYTES;

/// A pixel's index is its bit of the first plane, then its bit of the second.
const TRANSPARENT: u8 = 0b10;

fn holds_together(stored: Reader) -> bool {
    stored.rest().len() == CURSOR_BYTES && matches!(stored.rest(), [0..=16, 0, 0..=16, 0 | 1, ..])
}

fn open(resource: Resource, _: &Options) -> Result<Asset> {
    let mut stored = resource.body.reader();
    let start = stored.offset();
    let mut cursor = stored.take(CURSOR_BYTES)?;
    let hot_spot = match [cursor.u16()?, cursor.u16()?] {
        // SCI0 has only a flag, where SCI1 has the high byte of y.
        [_, 0x100..=u16::MAX] => Point::new(8, 8),
        [x, y] => Point::new(x.into(), y.into()),
    };
    let mut first_plane = cursor.take(PLANE_BYTES)?;
    let mut pixels = Vec::new();
    for _ in 0..SIDE {
        let (first, second) = (first_plane.u16()?, cursor.u16()?);
        pixels.extend(
            (0..SIDE).rev().map(|bit| ((first >> bit & 1) * 2 + (second >> bit & 1)) as u8),
        );
    }

    let rect = Rect::new(0, 0, SIDE, SIDE);
    let mut annotation = Annotation::new(rect, "cursor");
    annotation.origin = Some(hot_spot);
    annotation.bytes = Some(start..stored.offset());
    let mut inspection = Inspection::default();
    inspection.annotations.push(annotation);

    let palette = Palette::from_colours(&[BLACK, WHITE, BLACK, GREY]);
    let mut sheet =
        Slides::still(Frame::new(vec![Cel::new(rect, pixels, Some(TRANSPARENT))], palette));
    sheet.facts.set("hot_spot_x", hot_spot.x);
    sheet.facts.set("hot_spot_y", hot_spot.y);
    Ok(Asset::Clip(Arc::new(sheet.explained(move |_| inspection.clone()))))
}
