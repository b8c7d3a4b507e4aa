//! A file as a clip: what never changes while it plays.

use std::{ops::Range, sync::Arc};

use retroplay_engine::{
    Clip, ClipInfo, ClipKind, Decoder, Error, Facts, Mark, MarkKind, Result, Source, Timeline,
    limits,
};

use crate::{chunk, decoder::FlicDecoder, header::Header};

pub(crate) struct Flic {
    header: Header,
    frames: Arc<Frames>,
    /// Why there are fewer frames than the header says.
    fault: Option<Error>,
}

/// Where each frame lies. The clip and all its decoders share it.
pub(crate) struct Frames {
    source: Source,
    places: Vec<Range<u64>>,
}

impl Frames {
    /// A frame's bytes, and their offset in the file.
    pub(crate) fn read(&self, index: u32) -> Result<(Vec<u8>, u64)> {
        let Range { start, end } = self.places[index as usize];
        Ok((self.source.read(start, end - start)?, start))
    }
}

impl Flic {
    pub(crate) fn open(source: &Source) -> Result<Self> {
        let header = Header::read(source)?;
        let (mut places, mut fault) = (Vec::<Range<u64>>::new(), None);
        for index in 0..header.frames {
            let offset = places.last().map_or(header.first_frame, |last| last.end);
            match chunk::locate_frame(source, offset) {
                Ok(place) => places.push(place),
                Err(error) if index == 0 => return Err(error.within("frame 0")),
                Err(error) => {
                    let intact = format!("frames 0 to {} are intact and will play", index - 1);
                    fault = Some(error.within(format_args!("frame {index}")).note(intact));
                    break;
                }
            }
        }
        // The header does not count the ring frame, which leads back to the first picture.
        let last = places.last().filter(|_| fault.is_none());
        places.extend(last.and_then(|last| chunk::locate_frame(source, last.end).ok()));
        // A frame of 22 bytes can repaint the picture, so the file's size does not bound the work.
        limits::CLIP_SIZE.check(places.len() as u64 * header.size.area() as u64)?;
        Ok(Self { header, frames: Arc::new(Frames { source: source.clone(), places }), fault })
    }
}

impl Clip for Flic {
    fn info(&self) -> ClipInfo {
        let Header { is_flc, size, rate, .. } = self.header;
        let frames = self.frames.places.len() as u32;
        let mut info = ClipInfo::new(ClipKind::Movie, frames, rate, size.into());
        info.sequential = true;
        if is_flc { info.filling_its_screen() } else { info }
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        Box::new(FlicDecoder::new(self.frames.clone(), self.header.size))
    }

    fn facts(&self) -> Facts {
        Facts::new().with("variant", if self.header.is_flc { "FLC" } else { "FLI" })
    }

    fn faults(&self) -> Vec<Error> {
        Vec::from_iter(self.fault.clone())
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::default();
        for (index, place) in (0..).zip(&self.frames.places) {
            timeline.frame_bytes.push((place.end - place.start) as u32);
            let Ok((bytes, offset)) = self.frames.read(index) else { continue };
            let mut kinds =
                chunk::chunks(&bytes, offset).into_iter().flatten().map(|chunk| chunk.kind);
            let colours = kinds.find(|kind| kind.is_colour());
            timeline
                .marks
                .extend(colours.map(|kind| Mark::new(index, MarkKind::Palette, kind.name())));
        }
        timeline
    }
}
