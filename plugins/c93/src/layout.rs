//! The format's fixed sizes.

use retroplay_engine::{Rate, Rect};

/// Pixels across a picture.
pub(crate) const WIDTH: usize = 320;
/// Pixels down a picture.
pub(crate) const HEIGHT: usize = 192;
/// The pixels of one picture.
pub(crate) const PAGE_BYTES: usize = WIDTH * HEIGHT;
/// The picture, at the top of the VGA screen.
pub(crate) const CANVAS: Rect = Rect::new(0, 0, WIDTH as u32, HEIGHT as u32);
/// The file stores no rate.
pub(crate) const FRAME_RATE: Rate = Rate::new(25, 2);

/// The side of a tile.
pub(crate) const TILE: usize = 8;
/// The side of a quarter of a tile.
pub(crate) const QUARTER: usize = 4;
/// Tiles across a picture.
pub(crate) const COLUMNS: usize = WIDTH / TILE;
/// The tiles of one picture.
pub(crate) const TILES: usize = COLUMNS * (HEIGHT / TILE);
/// Where a tile's quarters lie in it, as `(x, y)`, in the order that they are stored.
pub(crate) const QUARTERS: [(usize, usize); 4] =
    [(0, 0), (QUARTER, 0), (0, QUARTER), (QUARTER, QUARTER)];

/// Blocks start on a sector, and the directory fills the first.
pub(crate) const SECTOR: usize = 2048;
/// The entries of the directory.
pub(crate) const MAX_BLOCKS: usize = 512;
/// The slots of a block's offset table.
pub(crate) const MAX_BLOCK_FRAMES: usize = 32;
/// The offset table has all its slots however few frames the block holds.
pub(crate) const OFFSET_TABLE_BYTES: usize = 4 * MAX_BLOCK_FRAMES;
/// Red, green and blue for each of 256 entries.
pub(crate) const PALETTE_BYTES: usize = 768;
/// A sound part of up to this many bytes counts as no sound.
pub(crate) const EMPTY_SOUND_BYTES: usize = 42;

/// The top left pixel of a tile, as `(x, y)`.
pub(crate) const fn tile_origin(tile: usize) -> (usize, usize) {
    (tile % COLUMNS * TILE, tile / COLUMNS * TILE)
}
