//! Rectangles and lines on true-colour pixels.

use retroplay_engine::{Point, Rect, Size};

use super::{Colour, Rows, mix};

/// True-colour pixels of our own.
#[derive(Clone, Default)]
pub(crate) struct Sheet {
    pub(crate) size: Size,
    pub(crate) pixels: Vec<Colour>,
}

impl Sheet {
    /// A black sheet.
    pub(crate) fn new(size: Size) -> Self {
        Self { size, pixels: vec![0; size.area()] }
    }

    /// A copy of a picture.
    pub(crate) fn of(picture: &impl Rows) -> Self {
        let (size, mut row) = (picture.size(), Vec::new());
        let mut pixels = Vec::with_capacity(size.area());
        for y in 0..size.height as usize {
            picture.row(y, &mut row);
            pixels.extend_from_slice(&row);
        }
        Self { size, pixels }
    }

    pub(crate) fn canvas(&mut self) -> Canvas<'_> {
        Canvas::new(&mut self.pixels, self.size, self.size.width as usize)
    }
}

impl Rows for Sheet {
    fn size(&self) -> Size {
        self.size
    }

    fn row(&self, y: usize, out: &mut Vec<Colour>) {
        let width = self.size.width as usize;
        out.clear();
        out.extend_from_slice(&self.pixels[y * width..][..width]);
    }
}

/// Pixels to draw on. Whatever falls outside [`area`](Self::area) is clipped.
pub(crate) struct Canvas<'a> {
    pixels: &'a mut [Colour],
    pitch: usize,
    pub(crate) area: Rect,
}

impl<'a> Canvas<'a> {
    /// Rows of `size` that begin `pitch` pixels apart.
    pub(crate) fn new(pixels: &'a mut [Colour], size: Size, pitch: usize) -> Self {
        Self { pixels, pitch, area: size.into() }
    }

    /// The part of it within `rect`, in the same coordinates.
    pub(crate) fn clipped(&mut self, rect: Rect) -> Canvas<'_> {
        Canvas { pixels: self.pixels, pitch: self.pitch, area: self.area.intersection(rect) }
    }

    /// The rows of `rect` that are on the canvas.
    pub(super) fn rows(&mut self, rect: Rect) -> impl Iterator<Item = &mut [Colour]> {
        let rect = rect.intersection(self.area);
        let rows = if rect.is_empty() { 0 } else { rect.height as usize };
        let below = self.pixels.chunks_mut(self.pitch.max(1)).skip(rect.y.max(0) as usize);
        below.take(rows).map(move |row| &mut row[rect.x as usize..][..rect.width as usize])
    }

    pub(crate) fn fill(&mut self, rect: Rect, colour: Colour) {
        self.rows(rect).for_each(|row| row.fill(colour));
    }

    /// Fills all but `rect`.
    pub(crate) fn fill_around(&mut self, rect: Rect, colour: Colour) {
        let all = self.area;
        self.fill(Rect::between(all.x, all.y, all.right(), rect.y), colour);
        self.fill(Rect::between(all.x, rect.bottom(), all.right(), all.bottom()), colour);
        self.fill(Rect::between(all.x, rect.y, rect.x, rect.bottom()), colour);
        self.fill(Rect::between(rect.right(), rect.y, all.right(), rect.bottom()), colour);
    }

    /// Lays `share` 256ths of a colour over `rect`.
    pub(crate) fn tint(&mut self, rect: Rect, colour: Colour, share: u32) {
        for row in self.rows(rect) {
            row.iter_mut().for_each(|pixel| *pixel = mix(*pixel, colour, share));
        }
    }

    /// Draws a frame just inside `rect`.
    pub(crate) fn outline(&mut self, rect: Rect, thickness: i32, colour: Colour) {
        self.clipped(rect).fill_around(super::inset(rect, thickness), colour);
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, thickness: i32, colour: Colour) {
        let (dx, dy) = (i64::from(to.x) - i64::from(from.x), i64::from(to.y) - i64::from(from.y));
        let steps = dx.abs().max(dy.abs()).max(1);
        // Only the steps that lie within the canvas along the longer axis, since a zoomed line is long.
        let (start, run, edges) = match dx.abs() >= dy.abs() {
            true => (from.x, dx, [self.area.x, self.area.right()]),
            false => (from.y, dy, [self.area.y, self.area.bottom()]),
        };
        let [a, b] =
            edges.map(|edge| (i64::from(edge) - i64::from(start)) * if run < 0 { -1 } else { 1 });
        for step in a.min(b).max(0)..=a.max(b).min(steps) {
            let along = |start: i32, run: i64| {
                start + ((2 * run * step + steps).div_euclid(2 * steps)) as i32
            };
            let (x, y) = (along(from.x, dx) - thickness / 2, along(from.y, dy) - thickness / 2);
            for offset in 0..thickness * thickness {
                self.plot(Point::new(x + offset % thickness, y + offset / thickness), colour);
            }
        }
    }

    /// A line with a head, `head` long, at `to`.
    pub(crate) fn arrow(
        &mut self,
        from: Point,
        to: Point,
        head: f64,
        thickness: i32,
        colour: Colour,
    ) {
        self.line(from, to, thickness, colour);
        let back = (f64::from(from.y) - f64::from(to.y)).atan2(f64::from(from.x) - f64::from(to.x));
        for angle in [back - 0.45, back + 0.45] {
            let (dx, dy) =
                ((angle.cos() * head).round() as i32, (angle.sin() * head).round() as i32);
            self.line(to, Point::new(to.x + dx, to.y + dy), thickness, colour);
        }
    }

    fn plot(&mut self, point: Point, colour: Colour) {
        if self.area.contains(point) {
            self.pixels[point.y as usize * self.pitch + point.x as usize] = colour;
        }
    }
}
