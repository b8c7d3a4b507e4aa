//! Drawing a floor, and explaining it.

use retroplay_engine::{
    Annotation, Cel, Colours, Facts, Frame, Inspection, Plane, PlaneRole, Rect,
};

use super::layout::Map;
use crate::tileset::{self, SIDE, Tile};

/// A tile number beyond the set shows index 0.
pub(super) fn draw(map: &Map, floor: usize, set: &[Tile]) -> Frame {
    let pixels = enlarge(map, map.tiles(floor), |number, y| {
        set.get(usize::from(number)).map_or([0; SIDE], |tile| tile.as_chunks().0[y])
    });
    Frame::new(vec![Cel::new(map.pixels().into(), pixels, None)], map.palette.clone())
}

/// For a map without its tileset: each tile in the colour of its number's last hex digit.
pub(super) fn stand_in_tiles() -> Vec<Tile> {
    (0..=u8::MAX).map(|number| [number & 15; _]).collect()
}

pub(super) fn inspect(map: &Map, floor: usize) -> Inspection {
    let (tiles, (offset, triggers)) = (map.tiles(floor), map.triggers(floor));
    let mut inspection = Inspection::default();
    for (index, &trigger) in triggers.iter().enumerate().filter(|(_, trigger)| **trigger != 0) {
        let mut annotation = Annotation::new(tileset::place(index, map.width), label(trigger));
        let offset = offset + index as u64;
        annotation.bytes = Some(offset..offset + 1);
        annotation.facts = Facts::new()
            .with("trigger", trigger)
            .with("tile", tiles[index])
            .with("column", index % map.width)
            .with("row", index / map.width);
        inspection.annotations.push(annotation);
    }
    for (name, grid) in [("tiles", tiles), ("triggers", triggers)] {
        if grid.len() == map.area() {
            let (rect, values) = (Rect::from(map.pixels()), enlarge(map, grid, |n, _| [n; SIDE]));
            let plane = Plane::new(name, PlaneRole::Extra, Colours::Classes, rect, values);
            inspection.planes.push(plane);
        }
    }
    inspection.facts =
        Facts::new().with("floor", floor).with("triggers", inspection.annotations.len());
    inspection
}

/// What a trigger of this value is as a rule. The game's scripts have the last word.
fn label(trigger: u8) -> &'static str {
    match trigger {
        0x20 => "exit",
        0x40..0xC0 => "item",
        0xC0.. => "character",
        _ => "trigger",
    }
}

/// Turns a grid into pixels. `line` gives row `y` of the tile for a value.
fn enlarge(map: &Map, grid: &[u8], line: impl Fn(u8, usize) -> [u8; SIDE]) -> Vec<u8> {
    let mut lines = Vec::with_capacity(grid.len() * SIDE);
    for row in grid.chunks(map.width) {
        for y in 0..SIDE {
            lines.extend(row.iter().map(|&value| line(value, y)));
        }
    }
    lines.into_flattened()
}
