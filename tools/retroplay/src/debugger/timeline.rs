//! The strip along the bottom: bytes a frame, and marks.

use std::{ops::Range, sync::Arc};

use retroplay_engine::{
    Clip, Mark, MarkKind, Point, Rect, Timeline,
    show::{Time, player::Picture, scene::Layer},
    text::grouped,
};

use super::Subject;
use crate::paint::{Canvas, Colour, DIM, Font, GREEN, ORANGE, PANEL, SKY, VERMILION, WHITE};

/// A lane for each kind of mark, so that colour is not all that tells them apart.
const LANES: [(MarkKind, Colour); 4] = [
    (MarkKind::Palette, ORANGE),
    (MarkKind::Sound, SKY),
    (MarkKind::Cue, GREEN),
    (MarkKind::Damage, VERMILION),
];
/// The most showings of a repeating layer's frames that are drawn or searched.
const MOST_COLUMNS: usize = 50_000;
const BAR: Colour = 0x6c_78_90;

pub(crate) fn mark_name(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Palette => "palette",
        MarkKind::Sound => "sound",
        MarkKind::Damage => "damage",
        _ => "cue",
    }
}

pub(super) fn height(font: Font) -> i32 {
    font.line() * 9 / 2
}

/// The timeline of the clip last asked about, which may have taken a pass over its file.
#[derive(Default)]
pub(super) struct Timelines {
    known: Option<(Arc<dyn Clip>, Timeline)>,
    pub(super) strip: Rect,
}

impl Timelines {
    /// The chosen layer, or else the longest, with its timeline and all its marks.
    fn of<'a>(
        &mut self,
        picture: &'a Picture,
        chosen: Option<usize>,
    ) -> Option<(&'a Layer, &Timeline, Vec<Mark>)> {
        let layers = picture.scene.layers.iter().enumerate();
        let layers = layers.filter_map(|(number, layer)| Some((number, layer, layer.clip()?)));
        let (number, layer, clip) =
            layers.max_by_key(|(number, _, clip)| (Some(*number) == chosen, clip.info().frames))?;
        self.known.take_if(|(known, _)| !Arc::ptr_eq(known, clip));
        let (_, timeline) = self.known.get_or_insert_with(|| (clip.clone(), clip.timeline()));
        let studies = picture.study.iter().flat_map(|study| &study.layers);
        let damaged =
            studies.filter(|study| study.drawn.layer == number).flat_map(|study| &study.damaged);
        let damage = damaged.map(|&frame| Mark::new(frame, MarkKind::Damage, ""));
        Some((layer, timeline, timeline.marks.iter().cloned().chain(damage).collect()))
    }

    pub(super) fn mark_beyond(
        &mut self,
        picture: &Picture,
        chosen: Option<usize>,
        forward: bool,
    ) -> Option<(Time, String)> {
        let (layer, timeline, mut marks) = self.of(picture, chosen)?;
        // Sound that comes with nearly every frame would make this a slow way to step.
        let sounds = marks.iter().filter(|mark| mark.kind == MarkKind::Sound).count();
        marks
            .retain(|mark| mark.kind != MarkKind::Sound || sounds * 2 < timeline.frame_bytes.len());
        let rounds = MOST_COLUMNS / marks.len().max(1) + 1;
        let times_of = |mark: &Mark| {
            layer.showings(mark.frame, picture.scene.length).take(rounds).map(|span| span.start)
        };
        let times = marks.iter().flat_map(times_of);
        let now = picture.cursor.time;
        let time = if forward {
            times.filter(|&time| time > now).min()
        } else {
            times.filter(|&time| time < now).max()
        }?;
        let there = marks.iter().filter(|mark| times_of(mark).any(|own| own == time));
        let names = there
            .map(|mark| format!("{} {}", mark_name(mark.kind), mark.detail).trim_end().to_owned());
        Some((time, names.collect::<Vec<_>>().join(", ")))
    }

    pub(super) fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        font: Font,
        area: Rect,
        subject: Subject<'_>,
    ) {
        let (margin, lane) = (font.column(), font.line() / 3);
        let strip = Rect::between(
            area.x + margin,
            area.y + font.line() * 5 / 4,
            area.right() - margin,
            area.bottom() - lane,
        );
        self.strip = strip;
        canvas.fill(strip, PANEL);
        let picture = subject.picture;
        let x_of = |time: Time| {
            strip.x
                + (time.seconds() / picture.scene.length.seconds() * f64::from(strip.width))
                    .min(1e6) as i32
        };
        if let Some((layer, timeline, marks)) = self.of(picture, subject.chosen) {
            let rounds = MOST_COLUMNS / timeline.frame_bytes.len().max(marks.len()).max(1) + 1;
            let columns = |canvas: &mut Canvas<'_>, frame: u32, rows: Range<i32>, colour| {
                for span in layer.showings(frame, picture.scene.length).take(rounds) {
                    let (left, right) = (x_of(span.start), x_of(span.end));
                    let right = if right - left > 3 { right - 1 } else { right.max(left + 1) };
                    canvas.fill(
                        Rect::between(left, rows.start, right, rows.end).intersection(strip),
                        colour,
                    );
                }
            };
            let floor = strip.bottom() - lane * LANES.len() as i32;
            let most = timeline.frame_bytes.iter().copied().max().unwrap_or(0).max(1);
            for (frame, &bytes) in (0..).zip(&timeline.frame_bytes) {
                let height = i64::from(bytes) * i64::from(floor - strip.y) / i64::from(most);
                columns(canvas, frame, floor - height as i32..floor, BAR);
            }
            let mut at = Point::new(strip.x, area.y + font.line() / 8);
            for (row, (kind, colour)) in (0..).zip(LANES) {
                let (top, own) =
                    (floor + row * lane + 1, marks.iter().filter(|mark| mark.kind == kind));
                own.clone()
                    .for_each(|mark| columns(canvas, mark.frame, top..top + lane - 1, colour));
                at = canvas.text(
                    font,
                    at,
                    colour,
                    &format!("{} {}  ", mark_name(kind), own.count()),
                );
            }
            let current = layer
                .frame_at(picture.cursor.time)
                .and_then(|frame| timeline.frame_bytes.get(frame as usize));
            if let Some(&bytes) = current {
                let (bytes, most) = (grouped(bytes.into()), grouped(most.into()));
                canvas.text(font, at, DIM, &format!("this frame {bytes} bytes, largest {most}"));
            }
        }
        let now = Rect { x: x_of(picture.cursor.time), width: 2 * font.stroke() as u32, ..strip };
        canvas.fill(now, WHITE);
    }
}
