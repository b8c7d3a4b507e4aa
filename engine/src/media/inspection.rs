//! What a plugin tells the debugger. All positions are in the cels' coordinates.

use std::{borrow::Cow, ops::Range};

use crate::{Facts, Point, Rect};

/// Why a frame looks as it does.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// Its parts. Where they overlap, the later one is on top.
    pub annotations: Vec<Annotation>,
    /// Every label that the format uses, if it has a fixed set. Each then has the same tint in every
    /// frame and every run.
    pub labels: Vec<&'static str>,
    /// Pictures that go with it but are not shown in play.
    pub planes: Vec<Plane>,
    /// Facts about the whole frame.
    pub facts: Facts,
}

/// A labelled rectangle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Annotation {
    /// What it covers.
    pub rect: Rect,
    /// Its class, such as a block mode. Annotations with one label share a tint and a line in the
    /// legend, so what differs between them belongs in `facts`.
    pub label: Cow<'static, str>,
    /// The bytes of the source that code it.
    pub bytes: Option<Range<u64>>,
    /// The point that it hangs from, such as a figure's feet.
    pub origin: Option<Point>,
    /// Where its pixels were copied from.
    pub copies: Vec<CopyFrom>,
    /// Anything else.
    pub facts: Facts,
}

impl Annotation {
    /// A rectangle with a label and nothing else.
    pub fn new(rect: Rect, label: impl Into<Cow<'static, str>>) -> Self {
        let label = label.into();
        Self { rect, label, bytes: None, origin: None, copies: Vec::new(), facts: Facts::new() }
    }

    /// The same annotation, coded by these bytes of the source.
    #[must_use]
    pub fn coded_by(self, bytes: Range<u64>) -> Self {
        Self { bytes: Some(bytes), ..self }
    }
}

/// Pixels copied from elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CopyFrom {
    /// Where they land.
    pub target: Rect,
    /// The top left corner of where they were read.
    pub source: Point,
    /// The buffer that they were read from, such as `previous`.
    pub page: &'static str,
}

impl CopyFrom {
    /// A copy to `target` from `source` on `page`.
    pub fn new(target: Rect, source: Point, page: &'static str) -> Self {
        Self { target, source, page }
    }
}

/// An extra picture of one byte a pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plane {
    /// What people call it, such as `priority`.
    pub name: Cow<'static, str>,
    /// Which debugging view it belongs to.
    pub role: PlaneRole,
    /// How to colour it.
    pub colours: Colours,
    /// What it covers.
    pub rect: Rect,
    /// Exactly `width * height` values, row by row.
    pub pixels: Vec<u8>,
}

impl Plane {
    /// A plane of these values.
    pub fn new(
        name: impl Into<Cow<'static, str>>,
        role: PlaneRole,
        colours: Colours,
        rect: Rect,
        pixels: Vec<u8>,
    ) -> Self {
        Self { name: name.into(), role, colours, rect, pixels }
    }
}

/// What a [`Plane`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlaneRole {
    /// The decoder's buffer that is on screen.
    ShownPage,
    /// A decoder's buffer that is not.
    HiddenPage,
    /// Frames since each shown pixel was last painted, stopping at 255, which is also never.
    Age,
    /// Anything else.
    Extra,
}

/// What the values of a [`Plane`] mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colours {
    /// Indices into the frame's palette.
    Palette,
    /// Classes with no order, such as walk zones.
    Classes,
    /// Amounts, from little to much.
    Amounts,
}

/// A clip from end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timeline {
    /// The bytes that each frame takes in the file, or nothing if that is not known.
    pub frame_bytes: Vec<u32>,
    /// What happens, in any order.
    pub marks: Vec<Mark>,
}

/// Something that happens at a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// When.
    pub frame: u32,
    /// What.
    pub kind: MarkKind,
    /// A few more words, such as a cue's value.
    pub detail: String,
}

impl Mark {
    /// A mark at `frame`.
    pub fn new(frame: u32, kind: MarkKind, detail: impl Into<String>) -> Self {
        Self { frame, kind, detail: detail.into() }
    }
}

/// The kinds of [`Mark`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkKind {
    /// The frame carries a palette.
    Palette,
    /// The frame carries sound.
    Sound,
    /// A signal to the game, or the start of a part.
    Cue,
    /// The frame does not decode. The engine finds these itself.
    Damage,
}
