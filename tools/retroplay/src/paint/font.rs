//! Text, in a bitmap font that is chosen for the window's size.

use std::convert::Infallible;

use embedded_graphics::{
    mono_font::{MonoFont, MonoTextStyle, iso_8859_1},
    pixelcolor::BinaryColor,
    prelude as eg,
    prelude::Drawable,
    text::{Baseline, Text},
};
use retroplay_engine::{Point, Rect, Size, text::printable};

use super::{Canvas, Colour};

/// A face, and the size of its pixels.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    face: &'static MonoFont<'static>,
    zoom: u32,
}

impl Font {
    /// The largest font that leaves about 100 columns and 36 lines.
    pub(crate) fn for_window(window: Size) -> Self {
        use iso_8859_1::{FONT_7X13, FONT_9X18, FONT_10X20};
        let (face, zoom) = match window.height.min(window.width * 3 / 4) {
            0..700 => (&FONT_7X13, 1),
            700..900 => (&FONT_9X18, 1),
            900..1400 => (&FONT_10X20, 1),
            1400..1800 => (&FONT_9X18, 2),
            height => (&FONT_10X20, (height / 900).max(2)),
        };
        Self { face, zoom }
    }

    /// The width of a character.
    pub(crate) fn column(self) -> i32 {
        (self.face.character_size.width * self.zoom) as i32
    }

    /// The distance between lines.
    pub(crate) fn line(self) -> i32 {
        ((self.face.character_size.height + 1) * self.zoom) as i32
    }

    /// The thickness of its strokes, which suits lines drawn beside it.
    pub(crate) fn stroke(self) -> i32 {
        self.zoom as i32
    }

    pub(crate) fn width_of(self, text: &str) -> i32 {
        text.chars().count() as i32 * self.column()
    }

    /// How many characters fit in `width`.
    pub(crate) fn columns_in(self, width: u32) -> usize {
        width as usize / self.column() as usize
    }
}

impl Canvas<'_> {
    /// Draws one line from its top left corner, and gives the point where it ends.
    pub(crate) fn text(&mut self, font: Font, at: Point, colour: Colour, text: &str) -> Point {
        let fits = font.columns_in(self.area.right().saturating_sub(at.x).max(0) as u32);
        let text: String = printable(text).chars().take(fits).collect();
        let style = MonoTextStyle::new(font.face, BinaryColor::On);
        let mut pen = Pen { canvas: self, at, zoom: font.zoom, colour };
        let Ok(_) =
            Text::with_baseline(&text, eg::Point::zero(), style, Baseline::Top).draw(&mut pen);
        Point::new(at.x + font.width_of(&text), at.y)
    }
}

struct Pen<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    at: Point,
    zoom: u32,
    colour: Colour,
}

impl eg::OriginDimensions for Pen<'_, '_> {
    fn size(&self) -> eg::Size {
        eg::Size::new(self.canvas.area.width, self.canvas.area.height)
    }
}

impl eg::DrawTarget for Pen<'_, '_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = eg::Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for eg::Pixel(point, _) in pixels {
            let (x, y) =
                (self.at.x + point.x * self.zoom as i32, self.at.y + point.y * self.zoom as i32);
            self.canvas.fill(Rect::new(x, y, self.zoom, self.zoom), self.colour);
        }
        Ok(())
    }
}

/// `text` in lines of at most `columns` characters, broken at spaces where it has any.
pub(crate) fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for mut rest in text.lines() {
        while let Some((end, _)) = rest.char_indices().nth(columns.max(1)) {
            let space = rest[..end].rfind(' ').filter(|&at| !rest[..at].trim().is_empty());
            let (line, after) = rest.split_at(if rest[end..].starts_with(' ') {
                end
            } else {
                space.unwrap_or(end)
            });
            lines.push(line.into());
            rest = after.trim_start();
        }
        lines.push(rest.into());
    }
    lines
}
