//! A clip in colours other than its own.

use std::sync::Arc;

use crate::{
    Clip, ClipInfo, Decoder, Error, Facts, Frame, Inspection, Palette, Placement, Rect, Result,
    Sound, Staging, Timeline,
};

/// `clip`, with the entries that `palette` defines in place of its own.
pub(crate) fn recolour(clip: Arc<dyn Clip>, palette: Arc<Palette>) -> Arc<dyn Clip> {
    Arc::new(Recoloured { clip, palette })
}

struct Recoloured {
    clip: Arc<dyn Clip>,
    palette: Arc<Palette>,
}

impl Clip for Recoloured {
    fn info(&self) -> ClipInfo {
        self.clip.info()
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        let (decoder, palette) = (self.clip.decoder(), self.palette.clone());
        Box::new(Recolouring { decoder, palette, frame: Frame::default() })
    }

    fn soundtrack(&self) -> Option<Arc<dyn Sound>> {
        self.clip.soundtrack()
    }

    fn facts(&self) -> Facts {
        self.clip.facts().with("palette_override", true)
    }

    fn faults(&self) -> Vec<Error> {
        self.clip.faults()
    }

    fn timeline(&self) -> Timeline {
        self.clip.timeline()
    }

    fn parts(&self) -> Vec<String> {
        self.clip.parts()
    }

    fn part(&self, index: usize) -> Result<Arc<dyn Clip>> {
        Ok(recolour(self.clip.part(index)?, self.palette.clone()))
    }

    fn place(&self, cel: Rect, staging: &Staging) -> Option<Placement> {
        self.clip.place(cel, staging)
    }
}

struct Recolouring {
    decoder: Box<dyn Decoder>,
    palette: Arc<Palette>,
    frame: Frame,
}

impl Decoder for Recolouring {
    fn decode(&mut self, index: u32) -> Result<()> {
        let outcome = self.decoder.decode(index);
        self.frame.clone_from(self.decoder.frame());
        self.frame.palette.overlay(&self.palette);
        outcome
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        let (decoder, palette) = (self.decoder.checkpoint(), self.palette.clone());
        Box::new(Self { decoder, palette, frame: self.frame.clone() })
    }

    fn hidden_bytes(&self) -> usize {
        self.decoder.hidden_bytes() + self.frame.bytes()
    }

    fn inspect(&self) -> Inspection {
        self.decoder.inspect()
    }
}
