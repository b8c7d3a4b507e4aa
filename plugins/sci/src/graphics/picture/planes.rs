//! The three planes of a picture, and how lines, fills, stamps and cels mark them.

use std::ops::Range;

use retroplay_engine::{Point, Rect, Size};

use super::stamp::Pen;

pub(super) const WIDTH: usize = 320;

/// The value where `x + y` is even, and where it is odd. They differ only in EGA's dithering.
pub(super) type Ink = [u8; 2];

pub(super) struct Plane {
    pub(super) pixels: Vec<u8>,
    /// What is drawn with, unless the plane is off.
    pub(super) ink: Option<Ink>,
    /// What it starts as, and what fills spread through.
    blank: u8,
}

pub(super) struct Planes {
    pub(super) visual: Plane,
    pub(super) priority: Plane,
    pub(super) control: Plane,
    pub(super) size: Size,
    /// The pixels of the fill in progress. Dithering with white leaves some of them blank, so the
    /// planes cannot tell.
    reached: Vec<bool>,
}

impl Plane {
    fn new(size: Size, blank: u8) -> Self {
        Self { pixels: vec![blank; size.area()], ink: None, blank }
    }

    /// Marks a stretch of one row, given as positions in the plane.
    fn paint(&mut self, span: Range<usize>) {
        let Some(ink) = self.ink else { return };
        let first = span.start % WIDTH + span.start / WIDTH;
        for (diagonal, pixel) in (first..).zip(&mut self.pixels[span]) {
            *pixel = ink[diagonal % 2];
        }
    }
}

impl Planes {
    /// Blank planes, all off. `white` is the visual plane's blank.
    pub(super) fn new(height: u32, white: u8) -> Self {
        let size = Size::new(WIDTH as u32, height);
        let [visual, priority, control] = [white, 0, 0].map(|blank| Plane::new(size, blank));
        Self { visual, priority, control, size, reached: vec![false; size.area()] }
    }

    pub(super) fn white(&self) -> u8 {
        self.visual.blank
    }

    /// Draws a line, and gives the number of pixels. Ties round away from `from`, so the direction
    /// matters, and one pixel's difference lets a fill leak.
    pub(super) fn line(&mut self, from: Point, to: Point) -> usize {
        let (right, bottom) = (self.size.width as i32 - 1, self.size.height as i32 - 1);
        let [from, to] =
            [from, to].map(|end| Point::new(end.x.clamp(0, right), end.y.clamp(0, bottom)));
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let steps = dx.abs().max(dy.abs());
        for step in 0..=steps {
            let along =
                |by: i32| by.signum() * ((2 * step * by.abs() + steps) / (2 * steps).max(1));
            self.plot((from.x + along(dx)) as usize, (from.y + along(dy)) as usize);
        }
        steps as usize + 1
    }

    /// Draws a stamp, and gives the number of pixels that it could have marked.
    pub(super) fn stamp(&mut self, centre: Point, pen: Pen) -> usize {
        pen.stamp(centre, self.size, |x, y| self.plot(x, y));
        pen.area()
    }

    /// Fills the blank area around `start`, and gives the number of pixels. The first plane that is
    /// on is the guide, which alone decides what is blank.
    pub(super) fn fill(&mut self, start: Point) -> usize {
        if !Rect::from(self.size).contains(start) {
            return 0;
        }
        let start = start.y as usize * WIDTH + start.x as usize;
        let Self { visual, priority, control, reached, .. } = self;
        let guide = [&*visual, &*priority, &*control].into_iter().find(|plane| plane.ink.is_some());
        let Some(guide) = guide.filter(|guide| guide.ink != Some([guide.blank; 2])) else {
            return 0;
        };
        let spans = blank_spans(guide, start, reached);
        let lacks_ink = |plane: &&mut Plane| plane.ink != Some([plane.pixels[start]; 2]);
        for plane in [priority, control].into_iter().filter(lacks_ink).chain([visual]) {
            spans.iter().for_each(|span| plane.paint(span.clone()));
        }
        spans.iter().for_each(|span| reached[span.clone()].fill(false));
        spans.iter().map(Range::len).sum()
    }

    /// Copies a cel, all but its white, to the visual plane, even if that is off.
    pub(super) fn paste(&mut self, rect: Rect, cel: &[u8]) {
        let seen = rect.intersection(self.size.into());
        if seen.is_empty() {
            return;
        }
        let Plane { pixels, blank: white, .. } = &mut self.visual;
        let rows = pixels.chunks_exact_mut(WIDTH).skip(rect.y as usize);
        for (row, cel_row) in rows.zip(cel.chunks_exact(rect.width as usize)) {
            for (pixel, colour) in row[rect.x as usize..].iter_mut().zip(cel_row) {
                *pixel = if colour == white { *pixel } else { *colour };
            }
        }
    }

    fn plot(&mut self, x: usize, y: usize) {
        for plane in [&mut self.visual, &mut self.priority, &mut self.control] {
            if let Some(ink) = plane.ink {
                plane.pixels[y * WIDTH + x] = ink[(x + y) % 2];
            }
        }
    }
}

/// The stretches of rows that are joined to `start` through blank pixels. It marks them `reached`.
fn blank_spans(guide: &Plane, start: usize, reached: &mut [bool]) -> Vec<Range<usize>> {
    let is_open = |at: usize, reached: &[bool]| guide.pixels[at] == guide.blank && !reached[at];
    let (mut spans, mut seeds) = (Vec::new(), vec![start]);
    while let Some(seed) = seeds.pop() {
        if !is_open(seed, reached) {
            continue;
        }
        let row = seed - seed % WIDTH;
        let left = (row..seed).rfind(|&at| !is_open(at, reached)).map_or(row, |wall| wall + 1);
        let right = (seed..row + WIDTH).find(|&at| !is_open(at, reached)).unwrap_or(row + WIDTH);
        reached[left..right].fill(true);
        let (above, below) = (left.checked_sub(WIDTH), Some(left + WIDTH));
        for first in [above, below].into_iter().flatten().filter(|&first| first < reached.len()) {
            let opens =
                |&at: &usize| is_open(at, reached) && (at == first || !is_open(at - 1, reached));
            seeds.extend((first..first + right - left).filter(opens));
        }
        spans.push(left..right);
    }
    spans
}
