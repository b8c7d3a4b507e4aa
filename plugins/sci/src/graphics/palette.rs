//! Palette resources, shown as a sheet of 16 by 16 swatches.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Asset, Cel, Facts, Format, Frame, Inspection, Options, Palette, Reader, Rect,
    Result, Slides,
};

use super::{
    colours::{Layout, hunk_length},
    generation::Generation,
    plugin::{Resource, ResourcePlugin},
};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-palette", "Sierra SCI palette", &[]),
    kind: Kind::Palette,
    holds_together,
    open,
};

const COLUMNS: u32 = 16;
const SWATCH_SIDE: u32 = 12;
const SHEET_SIDE: u32 = COLUMNS * SWATCH_SIDE;

fn holds_together(stored: Reader) -> bool {
    let bytes = stored.rest();
    match Layout::of(bytes) {
        Layout::Empty => false,
        Layout::Flat => (0..16).eq(bytes[..16].iter().copied()),
        Layout::Hunk => hunk_length(bytes) == Some(bytes.len()),
    }
}

fn open(resource: Resource, _: &Options) -> Result<Asset> {
    let stored = resource.body.reader();
    let layout = Layout::of(stored.rest());
    let mut palette = Palette::EMPTY;
    let generation = Generation::of_game(&resource.source).unwrap_or(Generation::Sci11);
    let fault = layout.read(stored, generation, &mut palette).err();

    let index_at = |x: u32, y: u32| (y / SWATCH_SIDE * COLUMNS + x / SWATCH_SIDE) as u8;
    let pixels = (0..SHEET_SIDE).flat_map(|y| (0..SHEET_SIDE).map(move |x| index_at(x, y)));
    let cel = Cel::new(Rect::new(0, 0, SHEET_SIDE, SHEET_SIDE), pixels.collect(), None);

    let mut sheet = Slides::still(Frame::new(vec![cel], palette.clone()));
    sheet.info.square_pixels = true;
    sheet.facts.set("layout", format!("{layout:?}").to_lowercase());
    sheet.facts.set("colours", palette.entries().count());
    sheet.faults.extend(fault);
    Ok(Asset::Clip(Arc::new(sheet.explained(move |_| explain(&palette)))))
}

fn explain(palette: &Palette) -> Inspection {
    let swatch = |index: u8| {
        let [x, y] = [u32::from(index) % COLUMNS, u32::from(index) / COLUMNS]
            .map(|place| (place * SWATCH_SIDE) as i32);
        let label = if palette.get(index).is_some() { "defined" } else { "undefined" };
        let mut swatch = Annotation::new(Rect::new(x, y, SWATCH_SIDE, SWATCH_SIDE), label);
        swatch.facts = Facts::new().with("index", index);
        swatch
    };
    let mut inspection = Inspection::default();
    inspection.annotations = (0..=255).map(swatch).collect();
    inspection
}
