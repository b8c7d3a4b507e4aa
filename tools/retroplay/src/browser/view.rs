//! Drawing the browser.

use retroplay_engine::{Point, Rect, show::config::Filter};

use super::{Browser, preview::Preview};
use crate::paint::{
    BACKDROP, BLACK, Canvas, DIM, Font, ORANGE, PANEL, RULE, TEXT, YELLOW, fit, inset, wrap,
};

const HINT: &str = "type to filter   Enter play or open   Right loops   Backspace up   Tab close";

impl Browser {
    pub(crate) fn draw(&mut self, canvas: &mut Canvas<'_>) {
        let (all, font) = (canvas.area, Font::for_window(canvas.area.size()));
        let (margin, line) = (font.column(), font.line());
        let (top, bottom, side) = (line * 2, all.bottom() - line * 3 / 2, all.right() * 3 / 5);
        let height = line * 3;
        let rows = (bottom - top).max(0) / height;
        self.list = (Rect::between(0, top, side, top + rows * height), height);
        let in_view = self.scroll();
        let level = &self.level;
        let targets = [level.selected]
            .into_iter()
            .chain(in_view.clone())
            .filter_map(|place| level.shown.get(place));
        self.previews.want(targets.map(|&row| &level.rows[row].target).collect());

        canvas.fill(all, BACKDROP);
        let count =
            format!("  {} of {}  ", (level.selected + 1).min(level.shown.len()), level.shown.len());
        let title: Vec<char> = level.place.title().chars().collect();
        let title: String = title
            [title.len().saturating_sub(font.columns_in(side.max(0) as u32))..]
            .iter()
            .collect();
        let at = canvas.text(font, Point::new(margin, line / 2), YELLOW, &title);
        let at = canvas.text(font, at, DIM, &count);
        if !level.filter.is_empty() {
            canvas.text(font, at, TEXT, &format!("filter: {}_", level.filter));
        }
        let footer = Point::new(margin, bottom + line / 4);
        match &self.complaint {
            Some(complaint) => canvas.text(font, footer, ORANGE, complaint),
            None => canvas.text(font, footer, DIM, HINT),
        };

        for (slot, place) in (0..).zip(in_view) {
            let row = &level.rows[level.shown[place]];
            let area = Rect::between(0, top + slot * height, side, top + (slot + 1) * height);
            if place == level.selected {
                canvas.fill(area, RULE);
            }
            draw_row(&mut canvas.clipped(area), font, &row.name, self.previews.get(&row.target));
        }
        let details = Rect::between(side, top, all.right(), bottom);
        canvas.fill(details, PANEL);
        if let Some(preview) = level.selected_row().and_then(|row| self.previews.get(&row.target)) {
            draw_details(&mut canvas.clipped(inset(details, margin)), font, preview);
        }
    }
}

fn draw_row(canvas: &mut Canvas<'_>, font: Font, name: &str, preview: Option<&Preview>) {
    let area = inset(canvas.area, font.line() / 6);
    let frame = Rect { x: font.column(), width: area.height * 4 / 3, ..area };
    canvas.fill(frame, BLACK);
    let at = Point::new(frame.right() + font.column(), area.y + font.line() / 3);
    canvas.text(font, at, TEXT, name);
    let Some(preview) = preview else { return };
    if let Some(thumbnail) = &preview.thumbnail {
        canvas.picture(thumbnail, fit(thumbnail.size, 1.0, frame), Filter::Smooth);
    }
    let below = at.y + font.line();
    match &preview.error {
        Some(error) => {
            canvas.text(font, Point::new(at.x, below), ORANGE, &format!("error: {error}"))
        }
        None => canvas.text(font, Point::new(at.x, below), DIM, &preview.summary),
    };
}

fn draw_details(canvas: &mut Canvas<'_>, font: Font, preview: &Preview) {
    let area = canvas.area;
    let mut y = area.y;
    if let Some(thumbnail) = &preview.thumbnail {
        let frame = Rect { height: (area.width * 3 / 4).min(area.height / 2), ..area };
        canvas.fill(frame, BLACK);
        canvas.picture(thumbnail, fit(thumbnail.size, 1.0, frame), Filter::Sharp);
        y = frame.bottom() + font.line() / 2;
    }
    let lines = preview.details.iter().flat_map(|line| wrap(line, font.columns_in(area.width)));
    for (row, line) in (0..(area.bottom() - y) / font.line()).zip(lines) {
        canvas.text(font, Point::new(area.x, y + row * font.line()), TEXT, &line);
    }
}
