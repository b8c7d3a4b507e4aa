//! Cells: eight pixels, which the file holds as one byte for each bit plane.

/// Eight palette indices, the leftmost in the lowest byte. Planes are spread into this form as they
/// are read, so that a cell which is copied needs no more work.
pub(super) type Cell = u64;

/// The pixels in a cell.
pub(super) const WIDTH: usize = 8;

/// The lowest bit of every index.
const PLANE_0: Cell = 0x0101_0101_0101_0101;

/// Each byte as plane 0. Its highest bit is the leftmost pixel.
static SPREAD: [Cell; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < table.len() {
        table[byte] = table[byte >> 1] >> 8 | (byte as Cell & 1) << 56;
        byte += 1;
    }
    table
};

/// Eight pixels of one colour.
#[inline]
pub(super) fn solid(colour: u8) -> Cell {
    PLANE_0 * Cell::from(colour)
}

/// `cell` with one of its planes replaced.
#[inline]
pub(super) fn with_plane(cell: Cell, plane: usize, byte: u8) -> Cell {
    cell & !(PLANE_0 << plane) | SPREAD[usize::from(byte)] << plane
}

/// The cell of these planes, lowest first.
#[inline]
pub(super) fn from_planes(planes: impl IntoIterator<Item = u8>) -> Cell {
    let planes = planes.into_iter().enumerate();
    planes.fold(0, |cell, (plane, byte)| cell | SPREAD[usize::from(byte)] << plane)
}
