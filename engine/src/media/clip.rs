//! Clips and their decoders.

use std::sync::Arc;

use crate::{
    Error, Facts, Frame, Inspection, Placement, Rate, Rect, Result, Size, Sound, Staging, Timeline,
};

/// A sequence of frames. A still picture is a clip of one frame.
///
/// A clip never changes; what changes while playing lives in its [`Decoder`]s.
pub trait Clip: Send + Sync {
    /// Its length, rate and size.
    fn info(&self) -> ClipInfo;

    /// A decoder that has decoded nothing yet.
    fn decoder(&self) -> Box<dyn Decoder>;

    /// The sound that starts with frame 0.
    fn soundtrack(&self) -> Option<Arc<dyn Sound>> {
        None
    }

    /// What `info` prints beyond [`ClipInfo`].
    fn facts(&self) -> Facts {
        Facts::new()
    }

    /// What was found wrong on opening but leaves something to play, such as a missing tail.
    fn faults(&self) -> Vec<Error> {
        Vec::new()
    }

    /// The size of each frame in the file, and the frames at which something happens.
    fn timeline(&self) -> Timeline {
        Timeline::default()
    }

    /// The names of the shorter clips inside it, which open as `file/name`.
    fn parts(&self) -> Vec<String> {
        Vec::new()
    }

    /// One of the [`parts`](Self::parts), by its place in that list.
    fn part(&self, _index: usize) -> Result<Arc<dyn Clip>> {
        Err(Error::not_found("this clip has no parts"))
    }

    /// Where the original game would draw a cel, for a layer with `placement: Original`.
    /// A format that has no rule of its own gives `None` for every cel.
    fn place(&self, _cel: Rect, _staging: &Staging) -> Option<Placement> {
        None
    }
}

/// The state of decoding one clip.
pub trait Decoder: Send {
    /// Decodes frame `index`, which is below [`ClipInfo::frames`]. In a
    /// [`sequential`](ClipInfo::sequential) clip it is always the frame after the last one decoded.
    ///
    /// After an error the decoder holds whatever could be saved, and goes on with the next frame.
    fn decode(&mut self, index: u32) -> Result<()>;

    /// The frame last decoded.
    fn frame(&self) -> &Frame;

    /// A copy that goes on from the same point, usually `Box::new(self.clone())`. The engine keeps
    /// such copies to seek and step back.
    fn checkpoint(&self) -> Box<dyn Decoder>;

    /// The memory that a checkpoint takes beyond its [`frame`](Self::frame).
    fn hidden_bytes(&self) -> usize {
        0
    }

    /// Explains the frame last decoded. It is called only for the debugger, so it may be slow.
    fn inspect(&self) -> Inspection {
        Inspection::default()
    }
}

/// What a clip is for, which decides how it plays alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClipKind {
    /// It plays once.
    Movie,
    /// A cycle or a set of poses. It repeats for as long as nothing follows it.
    Animation,
    /// One picture, or pages of one. The last stays for as long as nothing follows it.
    Picture,
}

/// A clip's length, rate and size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClipInfo {
    /// What it is for.
    pub kind: ClipKind,
    /// How many frames it has; at least one.
    pub frames: u32,
    /// How fast they follow one another.
    pub rate: Rate,
    /// The clip's own size: a rectangle, in the cels' coordinates, that holds every cel.
    pub canvas: Rect,
    /// The screen that it was made for. The engine enlarges it if the canvas does not fit.
    pub screen: Size,
    /// Whether its pixels are square. Otherwise the screen has the shape 4:3.
    pub square_pixels: bool,
    /// Whether, played alone, the canvas is centred. Otherwise cels are at screen positions.
    pub centred: bool,
    /// Whether frames depend on earlier ones.
    pub sequential: bool,
    /// Whether its origin is a figure's feet, so that it walks behind scenery with a depth map.
    pub stands: bool,
}

impl ClipInfo {
    /// A clip of independent frames, centred on the VGA screen. Set the fields that differ.
    pub const fn new(kind: ClipKind, frames: u32, rate: Rate, canvas: Rect) -> Self {
        Self {
            kind,
            frames,
            rate,
            canvas,
            screen: Size::VGA,
            square_pixels: false,
            centred: true,
            sequential: false,
            stands: false,
        }
    }

    /// For a format that names no screen, the screen that the canvas's size suggests: VGA, if it is
    /// that less at most a menu bar, and otherwise its own, with square pixels unless it is a video
    /// mode that had none.
    #[must_use]
    pub fn filling_its_screen(self) -> Self {
        const STRETCHED_MODES: [Size; 4] =
            [Size::new(320, 400), Size::new(640, 200), Size::new(640, 350), Size::new(640, 400)];
        let size = self.canvas.size();
        let is_vga =
            size.width == Size::VGA.width && (190..=Size::VGA.height).contains(&size.height);
        let screen = if is_vga { Size::VGA } else { size };
        Self { screen, square_pixels: !is_vga && !STRETCHED_MODES.contains(&size), ..self }
    }
}
