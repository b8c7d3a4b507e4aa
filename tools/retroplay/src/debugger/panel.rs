//! The column of legends and facts beside the picture.

use retroplay_engine::{Point, Rect};

use crate::paint::{Canvas, Colour, DIM, Font, RULE, TEXT, YELLOW, wrap};

struct Line {
    swatch: Option<Colour>,
    colour: Colour,
    text: String,
}

/// Lines that views add to, drawn last.
pub(super) struct Panel {
    font: Font,
    area: Rect,
    lines: Vec<Line>,
}

impl Panel {
    pub(super) fn new(font: Font, area: Rect) -> Self {
        Self { font, area, lines: Vec::new() }
    }

    fn columns(&self) -> usize {
        self.font.columns_in(self.area.width)
    }

    fn add(&mut self, colour: Colour, text: &str) {
        let lines = wrap(text, self.columns());
        self.lines.extend(lines.into_iter().map(|text| Line { swatch: None, colour, text }));
    }

    pub(super) fn heading(&mut self, text: &str) {
        if !self.lines.is_empty() {
            self.add(TEXT, " ");
        }
        self.add(YELLOW, text);
    }

    pub(super) fn text(&mut self, text: &str) {
        self.add(TEXT, text);
    }

    pub(super) fn remark(&mut self, text: &str) {
        self.add(DIM, text);
    }

    /// A line of a legend: a colour, what it stands for, and a count at the right.
    pub(super) fn key(&mut self, swatch: Colour, name: &str, count: impl ToString) {
        let count = count.to_string();
        let room = self.columns().saturating_sub(3 + count.len());
        self.lines.push(Line {
            swatch: Some(swatch),
            colour: TEXT,
            text: format!("{name:room$.room$} {count}"),
        });
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>) {
        let (font, canvas) = (self.font, &mut canvas.clipped(self.area));
        let fits = self.area.height as usize / font.line() as usize;
        for (row, line) in (0..).zip(self.lines.iter().take(fits)) {
            let mut at = Point::new(self.area.x, self.area.y + row * font.line());
            if let Some(colour) = line.swatch {
                let side = font.column() as u32 * 3 / 2;
                let swatch = Rect::new(at.x, at.y + font.stroke() * 2, side, side);
                canvas.fill(swatch, colour);
                canvas.outline(swatch, 1, RULE);
                at.x += 2 * font.column();
            }
            canvas.text(font, at, line.colour, &line.text);
        }
    }
}
