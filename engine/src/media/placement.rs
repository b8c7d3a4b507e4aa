//! The hook by which a plugin places cels as its game did.

use crate::{Point, Rect, Size};

/// What a game's script would have said.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Staging {
    /// The screen, in pixels.
    pub screen: Size,
    /// The screen, in the script's units.
    pub script: Size,
    /// The layer's position, in the script's units.
    pub at: Point,
    /// The layer's scale, as a percentage above 0.
    pub scale: f64,
}

impl Staging {
    /// A staging.
    pub fn new(screen: Size, script: Size, at: Point, scale: f64) -> Self {
        Self { screen, script, at, scale }
    }
}

/// Where a cel lands on the screen, and how it is stretched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The rectangle on the screen, before clipping.
    pub rect: Rect,
    /// Which column of the cel each column of the screen shows.
    pub columns: Sampling,
    /// Which row of the cel each row of the screen shows.
    pub rows: Sampling,
    /// The game's priority for the cel: greater is nearer. Equal ones keep their order.
    pub depth: i32,
}

impl Placement {
    /// A placement.
    pub fn new(rect: Rect, columns: Sampling, rows: Sampling, depth: i32) -> Self {
        Self { rect, columns, rows, depth }
    }
}

/// Nearest-neighbour sampling along one axis: screen position `p` shows the cel's pixel
/// `floor((p - origin) * cel_pixels / screen_pixels) - skip`, kept within the cel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sampling {
    origin: i64,
    cel_pixels: i64,
    screen_pixels: i64,
    skip: i64,
}

impl Sampling {
    /// `cel_pixels` of the cel take `screen_pixels` of the screen, on a grid through `origin`.
    pub fn new(origin: i64, cel_pixels: i64, screen_pixels: i64, skip: i64) -> Self {
        Self { origin, cel_pixels, screen_pixels: screen_pixels.max(1), skip }
    }

    /// The pixel, of a cel `length` long, that screen position `position` shows.
    pub fn sample(self, position: i32, length: u32) -> u32 {
        let along = i64::from(position).saturating_sub(self.origin).saturating_mul(self.cel_pixels);
        let pixel = along.div_euclid(self.screen_pixels).saturating_sub(self.skip);
        pixel.clamp(0, i64::from(length.saturating_sub(1))) as u32
    }
}
