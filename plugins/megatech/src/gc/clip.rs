//! A picture as a clip that gains a chunk with each frame.

use std::sync::Arc;

use retroplay_engine::{
    Cel, Clip, ClipInfo, ClipKind, Decoder, Error, Facts, Frame, Inspection, Mark, MarkKind, Rate,
    Rect, Result, Timeline,
};

use super::{inspect::inspect, picture::Picture};
use crate::{SCREEN, palette};

pub(super) struct Painting {
    picture: Arc<Picture>,
    info: ClipInfo,
}

impl Painting {
    pub(super) fn new(picture: Picture, rate: Rate) -> Self {
        let corner = Rect::new(0, 0, 1, 1);
        let canvas = picture.chunks.iter().flatten().fold(corner, |all, new| all.union(new.rect));
        let mut info = ClipInfo::new(ClipKind::Picture, picture.chunks.len() as u32, rate, canvas);
        info.screen = canvas.union(SCREEN.into()).size();
        info.square_pixels = true;
        info.centred = false;
        info.sequential = true;
        Self { picture: Arc::new(picture), info }
    }
}

impl Clip for Painting {
    fn info(&self) -> ClipInfo {
        self.info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        let palette = self.picture.palette.clone().unwrap_or_else(palette::fallback);
        Box::new(Painter { picture: self.picture.clone(), frame: Frame::new(Vec::new(), palette) })
    }

    fn facts(&self) -> Facts {
        let palette = if self.picture.palette.is_some() { "own" } else { "fallback" };
        Facts::new().with("chunks", self.picture.chunks.len()).with("palette", palette)
    }

    fn faults(&self) -> Vec<Error> {
        let Picture { file, chunks, .. } = &*self.picture;
        let faults = chunks.iter().enumerate().filter_map(|(number, chunk)| {
            Some(chunk.as_ref().ok()?.fault(file)?.within(format_args!("chunk {number}")))
        });
        faults.collect()
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::default();
        let sizes = self.picture.chunks.iter();
        timeline.frame_bytes =
            sizes.map(|chunk| chunk.as_ref().map_or(0, |chunk| chunk.bytes.len() as u32)).collect();
        if self.picture.palette.is_some() {
            timeline.marks.push(Mark::new(0, MarkKind::Palette, "16 colours"));
        }
        timeline
    }
}

#[derive(Clone)]
struct Painter {
    picture: Arc<Picture>,
    frame: Frame,
}

impl Decoder for Painter {
    fn decode(&mut self, index: u32) -> Result<()> {
        let (cel, outcome) = match &self.picture.chunks[index as usize] {
            Ok(chunk) => chunk.decode(&self.picture.file, |_, _| ()),
            Err(error) => (Cel::default(), Err(error.clone())),
        };
        self.frame.carried = self.frame.cels.len();
        self.frame.cels.push(cel);
        outcome.map_err(|error| error.within(format_args!("chunk {index}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }

    fn inspect(&self) -> Inspection {
        inspect(&self.picture, self.frame.cels.len())
    }
}
