//! The views that draw annotations over the picture: structure and motion.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
};

use retroplay_engine::{Annotation, Point, Rect, show::player::LayerStudy};

use super::{Pane, Subject, View, lens::Lens, panel::Panel};
use crate::paint::{BLACK, Canvas, Colour, Font, ORANGE, SKY, TEXT, TINTS, WHITE, pack, unpack};

/// With more annotations than this a frame is a mosaic, which is tinted rather than labelled.
pub(super) const MOST_LABELLED: usize = 48;
const MOST_IN_LEGEND: usize = 12;

/// The tint of a label. One that is not among its format's `fixed` labels takes the next tint when
/// it is first met, so that none changes from frame to frame.
fn tint_of(fixed: &[&str], label: &str) -> Colour {
    static MET: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let mut met = MET.lock().unwrap_or_else(PoisonError::into_inner);
    let known = fixed.iter().position(|known| *known == label);
    let place =
        known.or_else(|| met.iter().position(|known| known == label)).unwrap_or_else(|| {
            met.push(label.into());
            met.len() - 1
        });
    TINTS[place % TINTS.len()]
}

/// The picture. Under a mosaic or arrows it is dim and grey, so that a colour means one thing.
pub(super) fn backdrop(subject: Subject<'_>, view: View) -> Pane {
    let is_covered = subject.layers().any(|layer| {
        let annotations = &layer.inspection.annotations;
        match view {
            View::Motion => annotations.iter().any(|annotation| !annotation.copies.is_empty()),
            _ => annotations.len() > MOST_LABELLED,
        }
    });
    let mut pane = subject.plain_pane();
    for pixel in pane.sheet.pixels.iter_mut().filter(|_| is_covered) {
        let [red, green, blue] = unpack(*pixel).map(u32::from);
        *pixel = pack([((3 * red + 6 * green + blue) / 13) as u8; 3]);
    }
    pane
}

pub(super) fn draw_structure(
    canvas: &mut Canvas<'_>,
    font: Font,
    lens: &Lens,
    subject: Subject<'_>,
    panel: &mut Panel,
) {
    let mut legend: Vec<(&str, Colour, usize)> = Vec::new();
    let mut labelled = Vec::new();
    for layer in subject.layers() {
        let annotations = &layer.inspection.annotations;
        let mut labels: BTreeMap<&str, (Colour, usize)> = BTreeMap::new();
        annotations
            .iter()
            .for_each(|annotation| labels.entry(&annotation.label).or_default().1 += 1);
        labels
            .iter_mut()
            .for_each(|(label, (tint, _))| *tint = tint_of(&layer.inspection.labels, label));
        for annotation in annotations {
            let (rect, tint) = (
                lens.project(subject.place(layer, annotation.rect).rect),
                labels[&*annotation.label].0,
            );
            if annotations.len() > MOST_LABELLED {
                canvas.tint(rect, tint, 150);
                canvas.tint(Rect { width: 1, ..rect }, BLACK, 110);
                canvas.tint(Rect { height: 1, ..rect }, BLACK, 110);
            } else {
                draw_labelled(canvas, font, rect, tint, annotation, &mut labelled);
                draw_origin(canvas, font, lens, subject, layer, annotation);
            }
        }
        for (label, (tint, count)) in labels {
            match legend.iter_mut().find(|known| (known.0, known.1) == (label, tint)) {
                Some(known) => known.2 += count,
                None => legend.push((label, tint, count)),
            }
        }
    }
    panel.heading("Parts of this frame");
    legend
        .iter()
        .take(MOST_IN_LEGEND)
        .for_each(|&(label, tint, count)| panel.key(tint, label, count));
    match legend.len() {
        0 => panel.remark("Its format marks out no parts."),
        count if count > MOST_IN_LEGEND => {
            panel.remark(&format!("and {} more kinds", count - MOST_IN_LEGEND))
        }
        _ => {}
    }
}

/// An outline with its label above it, or lower where one of the `labelled` places is in the way.
fn draw_labelled(
    canvas: &mut Canvas<'_>,
    font: Font,
    rect: Rect,
    tint: Colour,
    annotation: &Annotation,
    labelled: &mut Vec<Rect>,
) {
    canvas.outline(rect, 2 * font.stroke(), tint);
    let corner = rect.intersection(canvas.area);
    let (top, width) =
        ((corner.y - font.line()).max(canvas.area.y), font.width_of(&annotation.label));
    let places = (0..3)
        .map(|row| Rect::new(corner.x, top + row * font.line(), width as u32, font.line() as u32));
    let mut places =
        places.filter(|place| labelled.iter().all(|taken| taken.intersection(*place).is_empty()));
    if let Some(place) = places.next().filter(|_| !corner.is_empty()) {
        canvas.tint(place, BLACK, 170);
        canvas.text(font, Point::new(place.x, place.y), TEXT, &annotation.label);
        labelled.push(place);
    }
}

fn draw_origin(
    canvas: &mut Canvas<'_>,
    font: Font,
    lens: &Lens,
    subject: Subject<'_>,
    layer: &LayerStudy,
    annotation: &Annotation,
) {
    let Some(origin) = annotation.origin else { return };
    let Point { x, y } =
        lens.middle(subject.place(layer, Rect::new(origin.x, origin.y, 1, 1)).rect);
    let arm = font.column();
    for (thickness, colour) in [(3 * font.stroke(), BLACK), (font.stroke(), WHITE)] {
        canvas.line(Point::new(x - arm, y), Point::new(x + arm, y), thickness, colour);
        canvas.line(Point::new(x, y - arm), Point::new(x, y + arm), thickness, colour);
    }
}

pub(super) fn draw_motion(
    canvas: &mut Canvas<'_>,
    font: Font,
    lens: &Lens,
    subject: Subject<'_>,
    panel: &mut Panel,
) {
    let copies = subject.layers().flat_map(|layer| {
        let annotations = layer.inspection.annotations.iter();
        annotations.flat_map(|annotation| &annotation.copies).map(move |copy| (layer, copy))
    });
    let mut pages: BTreeMap<&str, (Colour, usize)> = BTreeMap::new();
    for (_, copy) in copies.clone() {
        // By its name, so that a page has the same colour in every frame.
        let tint = if copy.page == "previous" { SKY } else { ORANGE };
        pages.entry(copy.page).or_insert((tint, 0)).1 += 1;
    }
    panel.heading("Copies, by the page read");
    if pages.is_empty() {
        return panel.remark("Nothing in this frame is copied from elsewhere.");
    }
    pages.iter().for_each(|(page, &(tint, count))| panel.key(tint, page, count));
    panel.remark("An arrow points at the source. A dot is a copy from the same place.");

    for (layer, copy) in copies {
        let source = Rect { x: copy.source.x, y: copy.source.y, ..copy.target };
        let [from, to] =
            [copy.target, source].map(|rect| lens.middle(subject.place(layer, rect).rect));
        let (tint, stroke) = (pages[copy.page].0, font.stroke());
        canvas.fill(
            Rect::new(from.x - stroke, from.y - stroke, 3 * stroke as u32, 3 * stroke as u32),
            tint,
        );
        if from != to {
            canvas.arrow(from, to, f64::from(font.column()) * 0.6, stroke, tint);
        }
    }
}
