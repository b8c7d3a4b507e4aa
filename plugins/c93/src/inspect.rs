//! What the debugger is told about a frame.

use retroplay_engine::{
    Annotation, Colours, CopyFrom, Fact, Facts, Inspection, Plane, PlaneRole, Point, Rect,
};

use crate::{
    container::{BlockBuffer, Container, length},
    copy,
    layout::{CANVAS, COLUMNS, PAGE_BYTES, QUARTER, QUARTERS, TILE, TILES, WIDTH, tile_origin},
    mode::Mode,
    painter::{NEVER, Stamps},
    tiles::Tiles,
};

/// The label of a tile that a damaged frame does not get to.
const NOT_DECODED: &str = "not decoded";

/// The decoder's state after the frame.
pub(crate) struct Pages<'a> {
    pub(crate) shown: &'a [u8],
    pub(crate) hidden: &'a [u8],
    /// Those of the page that is shown.
    pub(crate) stamps: &'a Stamps,
}

/// Explains frame `index` by reading it again.
pub(crate) fn frame(container: &Container, index: u32, pages: &Pages) -> Inspection {
    let mut inspection = Inspection::default();
    inspection.labels = Mode::ALL.iter().map(|mode| mode.name()).chain([NOT_DECODED]).collect();
    inspection.facts.set("page", index % 2);
    let mut buffer = BlockBuffer::default();
    if let Ok(parts) = buffer.load(container, index) {
        inspection.facts.set("offset", parts.bytes().start);
        inspection.facts.set("video_bytes", length(&parts.video));
        inspection.facts.set("new_palette", !parts.palette.is_empty());
        inspection.facts.set("sound_bytes", length(&parts.sound));
        let mut tiles = Tiles::new(buffer.part(&parts.video));
        inspection.annotations.extend((0..TILES).map_while(|tile| {
            let mode = tiles.next_tile().ok()?;
            let was_reached = mode == Mode::Keep || u32::from(pages.stamps[tile]) == index;
            let start = parts.video.start + tiles.start() as u64;
            was_reached.then(|| annotate(tile, mode, tiles.payload(), start))
        }));
    }
    let unreached = inspection.annotations.len()..TILES;
    inspection.annotations.extend(unreached.map(|tile| Annotation::new(rect(tile), NOT_DECODED)));
    for (annotation, &stamp) in inspection.annotations.iter_mut().zip(pages.stamps) {
        if u32::from(stamp) != index {
            let painter = if stamp == NEVER { Fact::from("none") } else { stamp.into() };
            annotation.facts.set("painted_in_frame", painter);
        }
    }

    let page = |name, role, pixels: &[u8]| {
        Plane::new(name, role, Colours::Palette, CANVAS, pixels.to_vec())
    };
    inspection.planes = vec![
        page("shown page", PlaneRole::ShownPage, pages.shown),
        page("hidden page", PlaneRole::HiddenPage, pages.hidden),
        Plane::new("age", PlaneRole::Age, Colours::Amounts, CANVAS, ages(index, pages.stamps)),
    ];
    inspection
}

/// Describes a tile whose payload is at offset `start` of the file.
fn annotate(tile: usize, mode: Mode, payload: &[u8], start: u64) -> Annotation {
    let mut annotation = Annotation::new(rect(tile), mode.name());
    annotation.bytes = Some(start..start + payload.len() as u64);
    annotation.facts = Facts::new().with("tile", tile).with("mode", mode as u8);
    let (side, page) = match mode {
        Mode::CopyTile => (TILE, "previous"),
        Mode::CopyQuarters => (QUARTER, "previous"),
        Mode::CopyWithin => (QUARTER, "current"),
        _ => return annotation,
    };
    let (left, top) = tile_origin(tile);
    let copies = (0..payload.len() / size_of::<u16>()).zip(QUARTERS).map(|(index, (x, y))| {
        let source = usize::from(copy::offset(payload, index));
        let source = Point::new((source % WIDTH) as i32, (source / WIDTH) as i32);
        CopyFrom::new(square(left + x, top + y, side), source, page)
    });
    annotation.copies = copies.collect();
    annotation
}

fn rect(tile: usize) -> Rect {
    let (x, y) = tile_origin(tile);
    square(x, y, TILE)
}

fn square(x: usize, y: usize, side: usize) -> Rect {
    Rect::new(x as i32, y as i32, side as u32, side as u32)
}

/// Frames since each pixel was painted. One that never was counts as the oldest.
fn ages(index: u32, stamps: &Stamps) -> Vec<u8> {
    let age = |stamp: u16| index.checked_sub(stamp.into()).and_then(|age| age.try_into().ok());
    let mut ages = Vec::with_capacity(PAGE_BYTES);
    for row in stamps.as_chunks::<COLUMNS>().0 {
        let line = row.map(|stamp| [age(stamp).unwrap_or(u8::MAX); TILE]);
        (0..TILE).for_each(|_| ages.extend_from_slice(line.as_flattened()));
    }
    ages
}
