//! A ready-made clip for formats whose frames stand alone.

use std::sync::Arc;

use crate::{
    Clip, ClipInfo, ClipKind, Decoder, Error, Facts, Frame, Inspection, Rate, Result, Timeline,
};

type Draw = Arc<dyn Fn(u32) -> Result<Frame> + Send + Sync>;
type Explain = Arc<dyn Fn(u32) -> Inspection + Send + Sync>;

/// A clip whose frames come from a function of the frame number.
#[derive(Clone)]
#[non_exhaustive]
pub struct Slides {
    /// What [`Clip::info`] gives.
    pub info: ClipInfo,
    /// What [`Clip::facts`] gives.
    pub facts: Facts,
    /// What [`Clip::faults`] gives.
    pub faults: Vec<Error>,
    /// What [`Clip::timeline`] gives.
    pub timeline: Timeline,
    draw: Draw,
    explain: Explain,
}

impl Slides {
    /// A clip that calls `draw` for a frame when it is needed.
    pub fn new(
        info: ClipInfo,
        draw: impl Fn(u32) -> Result<Frame> + Send + Sync + 'static,
    ) -> Self {
        Self {
            info,
            facts: Facts::new(),
            faults: Vec::new(),
            timeline: Timeline::default(),
            draw: Arc::new(draw),
            explain: Arc::new(|_| Inspection::default()),
        }
    }

    /// A picture that is already decoded, centred on the VGA screen.
    pub fn still(frame: Frame) -> Self {
        let info = ClipInfo::new(ClipKind::Picture, 1, Rate::new(1, 1), frame.bounds());
        Self::new(info, move |_| Ok(frame.clone()))
    }

    /// Lets `explain` answer [`Decoder::inspect`] for each frame.
    #[must_use]
    pub fn explained(self, explain: impl Fn(u32) -> Inspection + Send + Sync + 'static) -> Self {
        Self { explain: Arc::new(explain), ..self }
    }
}

impl Clip for Slides {
    fn info(&self) -> ClipInfo {
        self.info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        let (draw, explain) = (self.draw.clone(), self.explain.clone());
        Box::new(Projector { draw, explain, index: 0, frame: Frame::default() })
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn timeline(&self) -> Timeline {
        self.timeline.clone()
    }
}

#[derive(Clone)]
struct Projector {
    draw: Draw,
    explain: Explain,
    index: u32,
    frame: Frame,
}

impl Decoder for Projector {
    fn decode(&mut self, index: u32) -> Result<()> {
        self.index = index;
        self.frame = Frame::default();
        self.frame = (self.draw)(index)?;
        Ok(())
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }

    fn inspect(&self) -> Inspection {
        (self.explain)(self.index)
    }
}
