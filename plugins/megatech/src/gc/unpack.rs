//! The operations of a compressed chunk.

use super::{
    cell::{self, Cell},
    rows::{Buffers, Origin, Row},
    stream::Stream,
};

const SHORTEST_RUN: usize = 2;
const SHORTEST_LONG_RUN: usize = 18;
/// The selector that does not stand for a mask of all planes, but for a copy.
const ALL_PLANES: u8 = 15;

/// What painted some cells, as the debugger tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Keep,
    CopyAbove,
    CopyLeft,
    Solid,
    PatchKept,
    PatchLeft,
    Literal,
    Recall,
}

impl Operation {
    /// In the order of their numbers.
    pub(super) const NAMES: [&str; 8] = [
        "keep",
        "copy from above",
        "copy from the left",
        "solid",
        "patch the kept cell",
        "patch the left cell",
        "literal",
        "recall from the cache",
    ];
}

/// Unpacks `height` rows of `columns` cells, or those that the payload completes. `trace` is told
/// each operation and the cells of the row that it covered.
#[inline]
pub(super) fn unpack<const PLANES: usize>(
    payload: &[u8],
    columns: usize,
    height: usize,
    mut trace: impl FnMut(Operation, usize),
) -> Vec<u8> {
    let mut pixels = Vec::with_capacity(columns * height);
    let mut buffers = Buffers::new();
    let mut cache = [0; _];
    let mut unpacker =
        Unpacker::<PLANES> { stream: Stream::new(payload), cache: &mut cache, next_slot: 0 };
    'rows: for y in 0..height {
        let mut row = buffers.row(y, columns);
        while let before @ 1.. = row.left_to_do() {
            let Some(operation) = unpacker.step(&mut row) else { break 'rows };
            trace(operation, before - row.left_to_do());
        }
        pixels.extend(row.cells().iter().map(|cell| cell.to_le_bytes()));
    }
    pixels.into_flattened()
}

struct Unpacker<'a, const PLANES: usize> {
    stream: Stream<'a>,
    /// The last 256 literals.
    cache: &'a mut [Cell; 256],
    next_slot: u8,
}

// Inlining all of this keeps the stream and the row in registers.
impl<const PLANES: usize> Unpacker<'_, PLANES> {
    /// Reads one code and runs it.
    #[inline(always)]
    fn step(&mut self, row: &mut Row) -> Option<Operation> {
        match [self.stream.bit()?, self.stream.bit()?] {
            [false, false] => self.short_copy(row),
            [false, true] => self.change_kept(row),
            [true, false] => copy(row, Origin::Keep, 1),
            [true, true] if !self.stream.bit()? => self.literal(row),
            [true, true] if !self.stream.bit()? => self.change_left(row),
            [true, true] => {
                let cell = self.cache[usize::from(self.stream.byte()?)];
                put(row, cell, Operation::Recall)
            }
        }
    }

    /// Code `00`.
    #[inline(always)]
    fn short_copy(&mut self, row: &mut Row) -> Option<Operation> {
        match self.stream.nibble()? {
            number @ 0..4 => put(row, row.peek(Origin::numbered(number)), Operation::CopyLeft),
            number @ 4..10 => {
                let count = usize::from(self.stream.nibble()?) + SHORTEST_RUN;
                copy(row, Origin::numbered(number - 4), count)
            }
            number => copy(row, Origin::numbered(number - 10), row.left_to_do()),
        }
    }

    /// Code `01`.
    #[inline(always)]
    fn change_kept(&mut self, row: &mut Row) -> Option<Operation> {
        match self.selector()? {
            0 => put(row, cell::solid(self.selector()? % (1 << PLANES)), Operation::Solid),
            ALL_PLANES => put(row, row.peek(Origin::Above), Operation::CopyAbove),
            mask => put(row, self.patch(row.peek(Origin::Keep), mask)?, Operation::PatchKept),
        }
    }

    /// Code `110`.
    #[inline(always)]
    fn literal(&mut self, row: &mut Row) -> Option<Operation> {
        let cell = cell::from_planes(self.stream.bytes::<PLANES>()?);
        self.cache[usize::from(self.next_slot)] = cell;
        self.next_slot = self.next_slot.wrapping_add(1);
        put(row, cell, Operation::Literal)
    }

    /// Code `1110`.
    #[inline(always)]
    fn change_left(&mut self, row: &mut Row) -> Option<Operation> {
        let selector = self.selector()?;
        if !matches!(selector, 0 | ALL_PLANES) {
            let cell = self.patch(row.peek(Origin::Left(1)), selector)?;
            return put(row, cell, Operation::PatchLeft);
        }
        let run = self.stream.byte()?;
        let origin = match (selector, run >> 6) {
            (0, number) => Origin::numbered(number),
            (_, 0) => Origin::Above,
            _ => Origin::Keep,
        };
        copy(row, origin, usize::from(run & 63) + SHORTEST_LONG_RUN)
    }

    /// One bit for each plane: a nibble, or with three planes three control bits.
    #[inline(always)]
    fn selector(&mut self) -> Option<u8> {
        if PLANES == 4 {
            return self.stream.nibble();
        }
        let bits = (0..3).try_fold(0, |bits, _| Some(bits << 1 | u8::from(self.stream.bit()?)))?;
        Some(if bits == 7 { ALL_PLANES } else { bits })
    }

    /// `cell` with a new byte for each plane in `mask`.
    #[inline(always)]
    fn patch(&mut self, mut cell: Cell, mask: u8) -> Option<Cell> {
        for plane in 0..PLANES {
            if mask >> plane & 1 == 1 {
                cell = cell::with_plane(cell, plane, self.stream.byte()?);
            }
        }
        Some(cell)
    }
}

#[inline(always)]
fn put(row: &mut Row, cell: Cell, operation: Operation) -> Option<Operation> {
    row.put(cell);
    Some(operation)
}

#[inline(always)]
fn copy(row: &mut Row, origin: Origin, count: usize) -> Option<Operation> {
    row.copy(origin, count);
    Some(match origin {
        Origin::Left(_) => Operation::CopyLeft,
        Origin::Above => Operation::CopyAbove,
        Origin::Keep => Operation::Keep,
    })
}
