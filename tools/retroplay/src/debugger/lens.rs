//! Between pixels of the screen and pixels of the window.

use retroplay_engine::{Point, Rect, Size};

use super::middle;
use crate::paint::{BLACK, Canvas, Font, fit, inset};

/// From this size in the window on, pixels get a grid.
const GRID_FROM: u32 = 8;
/// Window coordinates are kept within this, so that sums of them cannot overflow.
const FAR: i64 = 1 << 28;

/// How the screen lies in one pane.
#[derive(Clone, Copy)]
pub(super) struct Lens {
    /// Where the pane's title goes.
    pub(super) title: Rect,
    /// The part of the window that shows the screen.
    pub(super) cell: Rect,
    /// Where the whole screen is, which when zoomed reaches past the cell.
    pub(super) place: Rect,
    screen: Size,
}

/// Lays out `count` panes in the grid that shows them largest.
pub(super) fn arrange(
    stage: Rect,
    count: usize,
    screen: Size,
    shape: f64,
    font: Font,
) -> Vec<Lens> {
    let heading = if count > 1 { font.line() } else { 0 };
    let grid = |columns: usize| -> Vec<Lens> {
        let (width, height) =
            (stage.width / columns as u32, stage.height / count.div_ceil(columns) as u32);
        let lens = |number: usize| {
            let (x, y) = ((number % columns) as u32 * width, (number / columns) as u32 * height);
            let slot = inset(
                Rect::new(stage.x + x as i32, stage.y + y as i32, width, height),
                heading / 4,
            );
            let cell = fit(
                screen,
                shape,
                Rect::between(slot.x, slot.y + heading, slot.right(), slot.bottom()),
            );
            Lens {
                title: Rect::between(cell.x, cell.y - heading, slot.right(), cell.y),
                cell,
                place: cell,
                screen,
            }
        };
        (0..count).map(lens).collect()
    };
    (1..=count).map(grid).max_by_key(|lenses| lenses[0].cell.width).unwrap_or_default()
}

impl Lens {
    /// Enlarges by `zoom` with `focus`, in shares of the screen's sides, in the middle.
    pub(super) fn aim(&mut self, zoom: f64, focus: (f64, f64)) {
        let (width, height) =
            (f64::from(self.cell.width) * zoom, f64::from(self.cell.height) * zoom);
        let start = |edge: i32, cell: u32, offset: f64| {
            (f64::from(edge) + f64::from(cell) / 2.0 - offset).round() as i32
        };
        let (x, y) = (
            start(self.cell.x, self.cell.width, focus.0 * width),
            start(self.cell.y, self.cell.height, focus.1 * height),
        );
        self.place = Rect::new(x, y, width.round() as u32, height.round() as u32);
    }

    /// Where a point of the window is on the screen, in shares of its sides.
    pub(super) fn share_at(&self, point: Point) -> (f64, f64) {
        let share =
            |at: i32, edge: i32, length: u32| (f64::from(at - edge) + 0.5) / f64::from(length);
        (
            share(point.x, self.place.x, self.place.width),
            share(point.y, self.place.y, self.place.height),
        )
    }

    /// The pixel of the screen under a point of the window.
    pub(super) fn pixel_at(&self, point: Point) -> Option<Point> {
        let (across, down) = self.share_at(point);
        let pixel = Point::new(
            (across * f64::from(self.screen.width)) as i32,
            (down * f64::from(self.screen.height)) as i32,
        );
        (self.cell.contains(point) && Rect::from(self.screen).contains(pixel)).then_some(pixel)
    }

    /// Where a rectangle of the screen is in the window.
    pub(super) fn project(&self, rect: Rect) -> Rect {
        let edge = |at: i32, start: i32, length: u32, screen: u32| {
            let scaled = (2 * i64::from(at) * i64::from(length) + i64::from(screen))
                .div_euclid(2 * i64::from(screen));
            (i64::from(start) + scaled).clamp(-FAR, FAR) as i32
        };
        let across = |x: i32| edge(x, self.place.x, self.place.width, self.screen.width);
        let down = |y: i32| edge(y, self.place.y, self.place.height, self.screen.height);
        Rect::between(across(rect.x), down(rect.y), across(rect.right()), down(rect.bottom()))
    }

    /// Where the middle of a rectangle of the screen is in the window.
    pub(super) fn middle(&self, rect: Rect) -> Point {
        middle(self.project(rect))
    }

    pub(super) fn draw_grid(&self, canvas: &mut Canvas<'_>) {
        if self.place.width < self.screen.width * GRID_FROM {
            return;
        }
        for at in 0..self.screen.width.max(self.screen.height) as i32 {
            let corner = self.project(Rect::new(at, at, 1, 1));
            canvas.tint(Rect { x: corner.x, width: 1, ..self.cell }, BLACK, 96);
            canvas.tint(Rect { y: corner.y, height: 1, ..self.cell }, BLACK, 96);
        }
    }
}
