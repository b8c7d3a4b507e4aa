//! The palette view.

use retroplay_engine::{Point, Rect, Size, show::scene::Framebuffer};

use super::{Pane, Subject, index_of, panel::Panel};
use crate::paint::{BACKDROP, BLACK, Canvas, Font, ORANGE, WHITE, YELLOW, fit, inset, mix, pack};

/// Parts the stage into room for the picture and a square for the swatches.
pub(super) fn split(stage: Rect) -> (Rect, Rect) {
    let side = (stage.width * 9 / 20).min(stage.height) / 16 * 16;
    let edge = stage.right() - side as i32;
    let swatches = fit(Size::new(1, 1), 1.0, Rect { x: edge, width: side, ..stage });
    (Rect::between(stage.x, stage.y, edge - (side / 32) as i32, stage.bottom()), swatches)
}

/// The entry under the pointer.
pub(super) fn under(swatches: Rect, pointer: Option<Point>) -> Option<u8> {
    let pointer = pointer.filter(|&pointer| swatches.contains(pointer))?;
    let step = |at: i32, edge: i32| at.abs_diff(edge) * 16 / swatches.width;
    Some((step(pointer.y, swatches.y) * 16 + step(pointer.x, swatches.x)).min(255) as u8)
}

fn has_changed(subject: Subject<'_>, entry: usize) -> bool {
    subject
        .study
        .before
        .as_ref()
        .is_some_and(|before| before.palette[entry] != subject.picture.screen.palette[entry])
}

/// The picture, with the pixels of the entry that is pointed at lit up.
pub(super) fn pane(subject: Subject<'_>, lit: Option<u8>, panel: &mut Panel) -> Pane {
    let (screen, mut pane) = (&subject.picture.screen, subject.plain_pane());
    panel.heading("Palette");
    panel.key(WHITE, "in use (large)", screen.used().iter().filter(|&&used| used).count());
    panel.key(
        ORANGE,
        "just changed (corner)",
        (0..256).filter(|&entry| has_changed(subject, entry)).count(),
    );
    let Some(lit) = lit else {
        panel.remark("Point at an entry to light up its pixels.");
        return pane;
    };
    let mut count = 0;
    for ((pixel, &index), &owner) in
        pane.sheet.pixels.iter_mut().zip(&screen.pixels).zip(&screen.owners)
    {
        let is_lit = index == lit && owner != Framebuffer::UNCOVERED;
        count += usize::from(is_lit);
        *pixel = if is_lit { YELLOW } else { mix(*pixel, BLACK, 170) };
    }
    let colour = pack(screen.palette[usize::from(lit)]);
    panel.key(colour, &format!("entry {lit}  #{colour:06x}"), format!("{count} px"));
    pane
}

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    font: Font,
    area: Rect,
    subject: Subject<'_>,
    probed: Option<Point>,
    pointer: Option<Point>,
) {
    let screen = &subject.picture.screen;
    let (used, side) = (screen.used(), area.width as i32 / 16);
    let probed = probed.map(|pixel| screen.pixels[index_of(pixel, screen.size)]);
    for (entry, used) in used.into_iter().enumerate() {
        let (x, y) = (area.x + entry as i32 % 16 * side, area.y + entry as i32 / 16 * side);
        let cell = Rect::new(x, y, side as u32, side as u32);
        canvas.fill(inset(cell, if used { 1 } else { side / 3 }), pack(screen.palette[entry]));
        if has_changed(subject, entry) {
            let corner = Rect::new(x, y, side as u32 / 3 + 1, side as u32 / 3 + 1);
            canvas.fill(corner, ORANGE);
            canvas.outline(corner, 1, BACKDROP);
        }
        if probed.or(under(area, pointer)) == Some(entry as u8) {
            canvas.outline(cell, 3 * font.stroke(), BLACK);
            canvas.outline(cell, 2 * font.stroke(), WHITE);
        }
    }
}
