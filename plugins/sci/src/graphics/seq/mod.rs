//! SEQ, the silent video of King's Quest 6 and Gabriel Knight.

mod container;
mod decoder;
mod patches;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Clip, ClipInfo, ClipKind, Confidence, Decoder, Error, Facts, Format, Mark, MarkKind,
    Options, Plugin, Rate, Result, Role, Size, Source, Timeline,
};

use self::{container::Container, decoder::Screen};

/// Scripts set the pace. The commonest is a frame every 8 ticks, at 60 ticks a second.
const USUAL_RATE: Rate = Rate::new(60, 8);

pub(super) struct SeqPlugin;

impl Plugin for SeqPlugin {
    fn format(&self) -> Format {
        Format::new("seq", "Sierra SEQ video", &["seq"]).with_role(Role::Cutscene)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        container::probe(source, head)
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let container = Arc::new(Container::read(source)?);
        Ok(Asset::Clip(Arc::new(Seq { container, rate: options.frame_rate.unwrap_or(USUAL_RATE) })))
    }
}

struct Seq {
    container: Arc<Container>,
    rate: Rate,
}

impl Clip for Seq {
    fn info(&self) -> ClipInfo {
        let frames = self.container.frames.len() as u32;
        let mut info = ClipInfo::new(ClipKind::Movie, frames, self.rate, Size::VGA.into());
        info.sequential = true;
        info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        Box::new(Screen::new(self.container.clone()))
    }

    fn facts(&self) -> Facts {
        let frames = &self.container.frames;
        let raw = frames.iter().filter(|frame| frame.control_bytes.is_none()).count();
        Facts::new().with("raw_frames", raw).with("coded_frames", frames.len() - raw)
    }

    fn faults(&self) -> Vec<Error> {
        self.container.fault.iter().cloned().collect()
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::default();
        let sizes = self.container.frames.iter().map(|frame| frame.data.end - frame.data.start);
        timeline.frame_bytes = sizes.map(|size| size as u32).collect();
        timeline.marks.push(Mark::new(0, MarkKind::Palette, "the only palette"));
        timeline
    }
}
