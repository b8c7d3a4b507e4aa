//! MCG tilesets: 32x32 tiles of one byte a pixel, with no header.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Asset, Cel, ClipInfo, ClipKind, Confidence, Facts, Format, Frame, Inspection,
    Options, Plugin, Rate, Rect, Result, Slides, Source, limits,
};

use crate::{SCREEN, palette};

pub(crate) const FORMAT: Format = Format::new("megatech-mcg", "MegaTech MCG tileset", &[]);
/// The volume that holds the game's tilesets.
pub(crate) const VOLUME: &str = "MCG.VOL";
/// What each of its members is. Maps go by these names, but the volume does not store them.
pub(crate) const NAMES: [&str; 14] = [
    "characters",
    "weapons",
    "CASTLE",
    "AREA1",
    "AREA2",
    "AREA3",
    "AREA4",
    "AREA5",
    "HOUSE",
    "BAR",
    "CORP",
    "BRICK",
    "LAB",
    "SEASIDE",
];

/// The width and the height of a tile.
pub(crate) const SIDE: usize = 32;
const TILE_BYTES: usize = SIDE * SIDE;
/// All the tiles that a map can number.
const MOST_USED_BYTES: u64 = 256 * TILE_BYTES as u64;
/// With this many tiles across, a tile's row and column are the hex digits of its number.
const SHEET_COLUMNS: usize = 16;

/// Palette indices, row by row.
pub(crate) type Tile = [u8; TILE_BYTES];

/// The tiles of a set that a map can number.
pub(crate) fn read_for_map(set: &Source) -> Result<Vec<Tile>> {
    Ok(tiles(&set.read_up_to(0, MOST_USED_BYTES)?).collect())
}

/// An index is in both nibbles of its byte. Where they differ, the high one counts.
fn tiles(bytes: &[u8]) -> impl Iterator<Item = Tile> {
    bytes.as_chunks().0.iter().map(|tile: &Tile| tile.map(|byte| byte >> 4))
}

/// The pixels of the tile at `index` in a grid that is `columns` wide.
pub(crate) fn place(index: usize, columns: usize) -> Rect {
    let [x, y] = [index % columns, index / columns].map(|tiles| (tiles * SIDE) as i32);
    Rect::new(x, y, SIDE as u32, SIDE as u32)
}

pub(crate) fn is_whole_tiles(size: u64) -> bool {
    size > 0 && size.is_multiple_of(TILE_BYTES as u64)
}

/// Whether a member of a volume has the bytes of a tileset.
pub(crate) fn has_doubled_nibbles(member: &Source) -> bool {
    member.read_up_to(0, MOST_USED_BYTES).is_ok_and(|bytes| are_mostly_doubled(&bytes))
}

fn are_mostly_doubled(bytes: &[u8]) -> bool {
    let doubled = bytes.iter().filter(|&&byte| byte >> 4 == byte & 15).count();
    doubled * 10 >= bytes.len() * 9
}

/// The test for a loose file. Padding and one-bit pictures are full of 0x00 and 0xFF, and fillers
/// of other such bytes, so here it takes a fair share of several other colours.
pub(crate) fn looks_drawn(file: &Source) -> bool {
    let Ok(mut bytes) = file.read_up_to(0, MOST_USED_BYTES) else { return false };
    let size = bytes.len();
    bytes.retain(|byte| !matches!(byte, 0x00 | 0xFF));
    let colours = (1..15).filter(|colour| bytes.contains(&(colour * 0x11))).count();
    bytes.len() * 16 >= size && colours >= 3 && are_mostly_doubled(&bytes)
}

pub(crate) struct TilesetPlugin;

impl Plugin for TilesetPlugin {
    fn format(&self) -> Format {
        FORMAT
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        let holds =
            is_whole_tiles(source.size()) && are_mostly_doubled(head) && looks_drawn(source);
        if holds { Confidence::Likely } else { Confidence::No }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        let count = source.size() / TILE_BYTES as u64;
        limits::PICTURE_SIDE.check(count.div_ceil(SHEET_COLUMNS as u64) * SIDE as u64)?;
        Ok(Asset::Clip(Arc::new(sheet(source.clone(), count as usize))))
    }
}

/// One frame, with a cel for each tile.
fn sheet(set: Source, count: usize) -> Slides {
    let places = move || (0..count).map(|index| place(index, SHEET_COLUMNS));
    let canvas = places().fold(Rect::default(), Rect::union);
    let mut info = ClipInfo::new(ClipKind::Picture, 1, Rate::new(1, 1), canvas);
    info.screen = SCREEN;
    info.square_pixels = true;

    let mut sheet = Slides::new(info, move |_| {
        let bytes = set.read_all()?;
        let cels =
            places().zip(tiles(&bytes)).map(|(rect, tile)| Cel::new(rect, tile.into(), None));
        Ok(Frame::new(cels.collect(), palette::fallback()))
    });
    sheet.facts = Facts::new().with("tiles", count).with("palette", "fallback");
    sheet.timeline.frame_bytes = vec![(count * TILE_BYTES) as u32];
    sheet.explained(move |_| {
        let mut inspection = Inspection::default();
        inspection.annotations = places().enumerate().map(annotate).collect();
        inspection
    })
}

fn annotate((index, rect): (usize, Rect)) -> Annotation {
    let mut annotation = Annotation::new(rect, "tile");
    let start = (index * TILE_BYTES) as u64;
    annotation.bytes = Some(start..start + TILE_BYTES as u64);
    annotation.facts.set("tile", index);
    annotation
}
