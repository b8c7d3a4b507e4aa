//! A C93 file as a clip.

use std::sync::{Arc, OnceLock};

use retroplay_codecs::voc::Track;
use retroplay_engine::{
    Clip, ClipInfo, ClipKind, Decoder, Error, Facts, Mark, MarkKind, Result, Sound, Timeline,
    text::grouped,
};

use crate::{
    container::{Container, Parts, length},
    decoder::MovieDecoder,
    layout::{CANVAS, FRAME_RATE},
    soundtrack,
};

/// Pictures need only the directory. Whatever takes a look at every frame waits until it is wanted.
pub(crate) struct Movie {
    container: Arc<Container>,
    survey: OnceLock<Vec<Option<Parts>>>,
    sound: OnceLock<Result<Option<Arc<Track>>>>,
}

impl Movie {
    pub(crate) fn new(container: Container) -> Self {
        Self { container: Arc::new(container), survey: OnceLock::new(), sound: OnceLock::new() }
    }

    /// The parts of each frame, if they can be found. Decoding a frame says why they cannot.
    fn survey(&self) -> &[Option<Parts>] {
        let blocks = self.container.blocks.iter();
        let frames = blocks.flat_map(|block| self.container.survey(block));
        self.survey.get_or_init(|| frames.map(Result::ok).collect())
    }

    fn sound(&self) -> &Result<Option<Arc<Track>>> {
        let join = || soundtrack::join(&self.container.source, self.survey());
        self.sound.get_or_init(|| Ok(join()?.map(Arc::new)))
    }
}

impl Clip for Movie {
    fn info(&self) -> ClipInfo {
        let mut info = ClipInfo::new(ClipKind::Movie, self.container.frames(), FRAME_RATE, CANVAS);
        info.centred = false;
        info.sequential = true;
        info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        Box::new(MovieDecoder::new(self.container.clone()))
    }

    fn soundtrack(&self) -> Option<Arc<dyn Sound>> {
        Some(self.sound().as_ref().ok()?.clone()?)
    }

    fn facts(&self) -> Facts {
        let frames = || self.survey().iter().flatten();
        Facts::new()
            .with("blocks", self.container.blocks.len())
            .with("palettes", frames().filter(|parts| !parts.palette.is_empty()).count())
            .with("sound_chunks", frames().filter(|parts| parts.has_sound()).count())
            .with("video_bytes", frames().map(|parts| length(&parts.video)).sum::<u64>())
    }

    fn faults(&self) -> Vec<Error> {
        let lost_sound = self.sound().clone().err();
        let lost_sound = lost_sound.map(|fault| fault.note("the movie will play without sound"));
        self.container.faults.iter().cloned().chain(lost_sound).collect()
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::default();
        for (frame, parts) in (0..).zip(self.survey()) {
            timeline.frame_bytes.push(parts.as_ref().map_or(0, |p| length(&p.bytes()) as u32));
            let Some(parts) = parts else { continue };
            if !parts.palette.is_empty() {
                timeline.marks.push(Mark::new(frame, MarkKind::Palette, "256 colours"));
            }
            if parts.has_sound() {
                let detail = format!("{} bytes", grouped(length(&parts.sound)));
                timeline.marks.push(Mark::new(frame, MarkKind::Sound, detail));
            }
        }
        timeline
    }
}
