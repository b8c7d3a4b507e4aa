//! A Robot as the engine sees it.

use std::sync::Arc;

use retroplay_engine::{
    ByteOrder, Clip, ClipInfo, ClipKind, Decoder, Error, Facts, Mark, MarkKind, Placement, Rate,
    Rect, Result, Size, Sound, Source, Staging, Timeline, limits,
};

use crate::{cel, container::Container, decoder::RobotDecoder, placement, soundtrack::Soundtrack};

/// The largest canvas about the origin that is within the picture limits.
const STAGE: Rect = {
    let side = limits::PICTURE_SIZE.most.isqrt() as u32;
    Rect::new(-(side as i32) / 2, -(side as i32) / 2, side, side)
};

pub(crate) struct Robot {
    container: Arc<Container>,
    survey: Survey,
    soundtrack: Option<Arc<Soundtrack>>,
    faults: Vec<Error>,
}

impl Robot {
    pub(crate) fn open(source: &Source) -> Result<Self> {
        let mut faults = Vec::new();
        let container = Arc::new(Container::open(source, &mut faults)?);
        let mut soundtrack = None;
        if container.header.has_audio {
            soundtrack = Some(Arc::new(Soundtrack::open(&container, &mut faults)?));
        }
        Ok(Self { survey: Survey::of(&container), container, soundtrack, faults })
    }
}

impl Clip for Robot {
    fn info(&self) -> ClipInfo {
        let Container { header, records, .. } = &*self.container;
        let screen = header.resolution.unwrap_or(Size::SVGA);
        let canvas = if self.survey.bounds.is_empty() { screen.into() } else { self.survey.bounds };
        let rate = Rate::new(header.fps.into(), 1);
        let mut info = ClipInfo::new(ClipKind::Movie, records.len() as u32, rate, canvas);
        info.screen = screen;
        info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        Box::new(RobotDecoder::new(self.container.clone(), self.info().canvas))
    }

    fn soundtrack(&self) -> Option<Arc<dyn Sound>> {
        Some(self.soundtrack.clone()?)
    }

    fn facts(&self) -> Facts {
        let Container { header, palette, cues, .. } = &*self.container;
        let order = if header.order == ByteOrder::Big { "big-endian" } else { "little-endian" };
        let resolution = header.resolution.map_or("the game's".into(), |size| size.to_string());
        let cues = cues.iter().map(|cue| format!("frame {}: {}", cue.frame, cue.value));
        let mut facts = Facts::new()
            .with("version", header.version)
            .with("byte_order", order)
            .with("resolution", resolution)
            .with("hi_res", header.is_hi_res)
            .with("colours", palette.entries().count())
            .with("cels", self.survey.cels)
            .with("most_cels_in_a_frame", self.survey.most_cels);
        if cues.len() > 0 {
            facts.set("cues", cues.collect::<Vec<_>>());
        }
        facts
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn timeline(&self) -> Timeline {
        let Container { header, records, cues, .. } = &*self.container;
        let palette = header.has_palette.then(|| Mark::new(0, MarkKind::Palette, ""));
        let blocks = self.soundtrack.iter().flat_map(|track| track.blocks());
        let sound = blocks.filter_map(|block| {
            let detail = format!("from sample {}", block.position);
            Some(Mark::new(block.frame?, MarkKind::Sound, detail))
        });
        let cues = cues.iter().filter_map(|cue| {
            let frame = u32::try_from(cue.frame).ok().filter(|&at| at < records.len() as u32)?;
            Some(Mark::new(frame, MarkKind::Cue, format!("value {}", cue.value)))
        });
        let mut timeline = Timeline::default();
        timeline.frame_bytes =
            records.iter().map(|record| (record.rest.end - record.video.start) as u32).collect();
        timeline.marks = palette.into_iter().chain(sound).chain(cues).collect();
        timeline
    }

    fn place(&self, cel: Rect, staging: &Staging) -> Option<Placement> {
        Some(placement::place(cel, self.container.header.resolution, staging))
    }
}

/// What the cel headers of all frames add up to. The file states no canvas of its own.
#[derive(Default)]
struct Survey {
    bounds: Rect,
    cels: usize,
    most_cels: usize,
}

impl Survey {
    fn of(container: &Container) -> Self {
        let mut survey = Self::default();
        let mut on_stage = Rect::default();
        for frame in 0..container.records.len() {
            // A bad header is reported when its frame is decoded.
            let _ = cel::for_each(container, frame, |number, header| {
                survey.cels += 1;
                survey.most_cels = survey.most_cels.max(number + 1);
                survey.bounds = survey.bounds.union(header.rect);
                if STAGE.union(header.rect) == STAGE {
                    on_stage = on_stage.union(header.rect);
                }
            });
        }
        // One damaged position costs its own cel, not the whole file.
        if limits::check_picture(survey.bounds.size()).is_err() {
            survey.bounds = on_stage;
        }
        survey
    }
}
