//! The two row buffers that a compressed chunk is built in.
//!
//! Even rows use one and odd rows the other, and neither is ever cleared. The game keeps them back
//! to back and checks no bounds, so a copy that leaves one reaches into the other. Beyond both,
//! reads give zero and writes are dropped.

use super::cell::Cell;

/// The cells in each buffer, and so the most columns that a chunk can have.
pub(super) const MOST_COLUMNS: usize = 80;

/// Zeros before the buffers, for the furthest copy from the left.
const MARGIN: usize = 8;
const EVEN: usize = MARGIN;
const ODD: usize = EVEN + MOST_COLUMNS;
const END: usize = ODD + MOST_COLUMNS;

/// Where a copy reads.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// This many cells back in the same row.
    Left(u8),
    Above,
    /// Nowhere, which leaves the row two up.
    Keep,
}

impl Origin {
    /// By the number that the stream gives it, 0 to 5.
    #[inline]
    pub(super) fn numbered(number: u8) -> Self {
        match number {
            0..4 => Self::Left(1 << number),
            4 => Self::Above,
            _ => Self::Keep,
        }
    }
}

/// Both buffers, with the zeros that can be read on either side of them.
pub(super) struct Buffers([Cell; END + MOST_COLUMNS]);

impl Buffers {
    pub(super) fn new() -> Self {
        Self([0; _])
    }

    #[inline]
    pub(super) fn row(&mut self, y: usize, columns: usize) -> Row<'_> {
        let (start, above) = if y.is_multiple_of(2) { (EVEN, ODD) } else { (ODD, EVEN) };
        Row { cells: &mut self.0, start, above, columns: columns.min(MOST_COLUMNS), column: 0 }
    }
}

/// A row in the making.
pub(super) struct Row<'a> {
    cells: &'a mut [Cell; END + MOST_COLUMNS],
    start: usize,
    above: usize,
    columns: usize,
    column: usize,
}

impl Row<'_> {
    /// The cells that the row still lacks.
    #[inline]
    pub(super) fn left_to_do(&self) -> usize {
        self.columns.saturating_sub(self.column)
    }

    #[inline]
    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells[self.start..][..self.columns]
    }

    /// The cell that a copy from `origin` would write next.
    #[inline]
    pub(super) fn peek(&self, origin: Origin) -> Cell {
        let here = self.start + self.column;
        self.cells[match origin {
            Origin::Left(distance) => here - usize::from(distance),
            Origin::Above => self.above + self.column,
            Origin::Keep => here,
        }]
    }

    #[inline]
    pub(super) fn put(&mut self, cell: Cell) {
        self.cells[self.start + self.column] = cell;
        self.column += 1;
    }

    /// Copies cell by cell, so that a run longer than its distance repeats a pattern.
    #[inline]
    pub(super) fn copy(&mut self, origin: Origin, count: usize) {
        let here = self.start + self.column;
        let end = END.min(here + count);
        match origin {
            Origin::Left(1) => {
                let cell = self.cells[here - 1];
                self.cells[here..end].fill(cell);
            }
            Origin::Left(distance) => {
                let distance = usize::from(distance);
                (here..end).for_each(|at| self.cells[at] = self.cells[at - distance]);
            }
            Origin::Above => {
                let above = self.above + self.column;
                self.cells.copy_within(above..above + (end - here), here);
            }
            Origin::Keep => {}
        }
        self.column += count;
    }
}
