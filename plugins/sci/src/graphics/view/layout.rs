//! Where the loops and cels of a view are, whatever its generation.

use retroplay_engine::{Point, Rect, Result, Size};

use crate::graphics::{cel::StoredCel, generation::Generation};

pub(super) struct Layout {
    pub(super) generation: Generation,
    /// The screen that the art was made for.
    pub(super) screen: Size,
    /// The position of its own palette.
    pub(super) palette: Option<usize>,
    /// A loop that cannot be found fails alone, and so does a cel.
    pub(super) loops: Vec<Result<Loop>>,
}

pub(super) struct Loop {
    pub(super) mirrored: bool,
    pub(super) poses: Vec<Result<Pose>>,
}

/// A cel in its loop.
pub(super) struct Pose {
    pub(super) cel: StoredCel,
    pub(super) displacement: Point,
}

impl Pose {
    /// Where the cel is drawn for an actor whose feet are at (0, 0).
    pub(super) fn rect(&self, mirrored: bool, generation: Generation) -> Rect {
        let Point { x: dx, y: dy } = self.displacement;
        let (width, height) = (self.cel.size.width as i32, self.cel.size.height as i32);
        let left = match (mirrored, generation) {
            (false, _) => dx - width / 2,
            (true, Generation::Sci32) => width / 2 - dx - width + 1,
            (true, _) => -dx - width / 2,
        };
        Rect::from(self.cel.size).moved(left, dy - height + 1)
    }
}
