//! What is under the pointer, down to the bytes that painted it.

use retroplay_engine::{
    Annotation, Colours, Facts, Inspection, Point, Rect,
    show::{player::LayerStudy, scene::Framebuffer},
};

use super::{Subject, View, index_of, lens::Lens, panel::Panel, planes, structure::MOST_LABELLED};
use crate::paint::{BLACK, Canvas, Font, SKY, WHITE, inset, pack};

/// The most bytes of an annotation that are printed.
const MOST_BYTES: u64 = 32;

/// The layer that is being asked about at a pixel: the chosen one, or the one that drew it.
fn layer_at<'a>(subject: Subject<'a>, pixel: Point) -> Option<&'a LayerStudy> {
    let screen = &subject.picture.screen;
    let owner = usize::from(screen.owners[index_of(pixel, screen.size)]);
    let drew = subject.layers().find(|layer| layer.drawn.layer + 1 == owner);
    drew.or_else(|| subject.layers().rfind(|layer| annotation_at(subject, layer, pixel).is_some()))
}

fn annotation_at<'a>(
    subject: Subject<'_>,
    layer: &'a LayerStudy,
    pixel: Point,
) -> Option<&'a Annotation> {
    let mut annotations = layer.inspection.annotations.iter();
    annotations.rfind(|annotation| subject.place(layer, annotation.rect).rect.contains(pixel))
}

/// Outlines the pixel, its annotation, and where that was copied from.
pub(super) fn mark(
    canvas: &mut Canvas<'_>,
    font: Font,
    lens: &Lens,
    subject: Subject<'_>,
    pixel: Point,
) {
    let mut outline = |rect: Rect, colour| {
        canvas.outline(inset(lens.project(rect), -2 * font.stroke()), 2 * font.stroke(), BLACK);
        canvas.outline(inset(lens.project(rect), -font.stroke()), font.stroke(), colour);
    };
    if let Some(layer) = layer_at(subject, pixel)
        && let Some(annotation) = annotation_at(subject, layer, pixel)
    {
        for copy in &annotation.copies {
            outline(
                subject
                    .place(layer, Rect { x: copy.source.x, y: copy.source.y, ..copy.target })
                    .rect,
                SKY,
            );
        }
        outline(subject.place(layer, annotation.rect).rect, WHITE);
    }
    outline(Rect::new(pixel.x, pixel.y, 1, 1), WHITE);
}

fn add_facts(facts: &Facts, panel: &mut Panel) {
    facts
        .iter()
        .for_each(|(name, value)| panel.text(&format!("{} {value}", name.replace('_', " "))));
}

/// Fills the panel when the pointer is not on the picture.
pub(super) fn describe_frame(subject: Subject<'_>, view: View, panel: &mut Panel) {
    for layer in subject.layers().rev() {
        let Inspection { annotations, facts, .. } = &layer.inspection;
        if view == View::Structure && annotations.len() <= MOST_LABELLED {
            for annotation in annotations {
                name_annotation(annotation, panel);
                add_facts(&annotation.facts, panel);
            }
        }
        if facts.iter().next().is_some() {
            let name = subject.picture.scene.layers[layer.drawn.layer].name();
            panel.heading(&format!("Frame {} of {name}", layer.drawn.frame));
            add_facts(facts, panel);
        }
    }
}

fn name_annotation(annotation: &Annotation, panel: &mut Panel) {
    let rect = annotation.rect;
    let origin = annotation.origin.map(|origin| format!(", origin {},{}", origin.x, origin.y));
    panel.heading(&annotation.label);
    panel.text(&format!("{} at {},{}{}", rect.size(), rect.x, rect.y, origin.unwrap_or_default()));
}

pub(super) fn describe(subject: Subject<'_>, pixel: Point, panel: &mut Panel) {
    let screen = &subject.picture.screen;
    let at = index_of(pixel, screen.size);
    panel.heading(&format!("Pixel {},{}", pixel.x, pixel.y));
    match (screen.owners[at], screen.pixels[at]) {
        (Framebuffer::UNCOVERED, _) => panel.remark("No layer covers it."),
        (_, index) => {
            let colour = pack(screen.palette[usize::from(index)]);
            panel.key(colour, &format!("index {index}"), format!("#{colour:06x}"));
        }
    }
    let Some(layer) = layer_at(subject, pixel) else { return };
    let source = &subject.picture.scene.layers[layer.drawn.layer].opened().source;
    panel.text(&format!(
        "layer {} {} frame {}",
        layer.drawn.layer,
        source.name(),
        layer.drawn.frame
    ));
    let planes = layer.inspection.planes.iter().filter(|plane| plane.colours != Colours::Palette);
    let values = planes.filter_map(|plane| {
        Some(format!("{} {}", plane.name, planes::value_at(subject, layer, plane, pixel)?))
    });
    panel.text(&values.collect::<Vec<_>>().join(", "));

    let Some(annotation) = annotation_at(subject, layer, pixel) else { return };
    name_annotation(annotation, panel);
    if let Some(bytes) = &annotation.bytes {
        let count = bytes.end.saturating_sub(bytes.start);
        panel.text(&format!("offset {:#x}, {count} bytes", bytes.start));
        let read = source.read_up_to(bytes.start, count.min(MOST_BYTES)).unwrap_or_default();
        for row in read.chunks(8) {
            panel.remark(&row.iter().map(|byte| format!("{byte:02x} ")).collect::<String>());
        }
    }
    let under = annotation
        .copies
        .iter()
        .filter(|copy| subject.place(layer, copy.target).rect.contains(pixel));
    under.for_each(|copy| {
        panel.text(&format!("from {},{} of {}", copy.source.x, copy.source.y, copy.page))
    });
    add_facts(&annotation.facts, panel);
}
