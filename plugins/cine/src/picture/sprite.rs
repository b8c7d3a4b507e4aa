//! What animations, image sets and the font share: a list of images that plays as a clip.

use std::{ops::Range, sync::Arc};

use retroplay_engine::{
    Annotation, Asset, Cel, ClipInfo, ClipKind, Error, Facts, Frame, Inspection, Options, Palette,
    Rate, Reader, Rect, Result, Size, Slides, Source, limits,
};

use super::{
    colours::{self, Depth},
    planes,
    transparency::Transparency,
};
use crate::{game::Game, timer};

/// The pace at which the games step their scripts. The files hold none that the games use.
const GAME_RATE: Rate = Rate::new(timer::CLOCK, timer::COUNTS_PER_TICK * timer::TICKS_PER_STEP);
const LOOKUP_BYTES: usize = 16;

/// How an image's bytes give pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Mask,
    FourPlanes,
    /// A table of 16 indices, then a nibble a pixel.
    Nibbles,
    EightPlanes,
}

impl Coding {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Mask => "mask",
            Self::FourPlanes => "4 planes",
            Self::Nibbles => "nibbles",
            Self::EightPlanes => "8 planes",
        }
    }

    fn pixels_per_byte(self) -> u32 {
        match self {
            Self::Mask => 8,
            Self::FourPlanes | Self::Nibbles => 2,
            Self::EightPlanes => 1,
        }
    }
}

/// One image of a file.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub(super) coding: Coding,
    pub(super) start: u64,
    pub(super) row_bytes: u16,
    pub(super) height: u16,
}

impl Image {
    pub(super) fn size(self) -> Size {
        Size::new(u32::from(self.row_bytes) * self.coding.pixels_per_byte(), self.height.into())
    }

    pub(super) fn byte_count(self) -> u64 {
        let lookup = if self.coding == Coding::Nibbles { LOOKUP_BYTES as u64 } else { 0 };
        lookup + u64::from(self.row_bytes) * u64::from(self.height)
    }

    fn bytes(self) -> Range<u64> {
        self.start..self.start + self.byte_count()
    }

    /// The image, if the file holds all of it and it is within the limits.
    pub(super) fn checked(self, source: &Source) -> Result<Self> {
        limits::check_picture(self.size())?;
        source.slice(self.start, self.byte_count()).map(|_| self)
    }

    /// As many as the file holds of `count` images like this one, back to back, and a fault if
    /// that is not all. It is an error if it holds none.
    pub(super) fn repeated(self, count: u16, source: &Source) -> Result<(Vec<Self>, Vec<Error>)> {
        let mut images = Vec::new();
        for index in 0..u64::from(count) {
            let image = Self { start: self.start + index * self.byte_count(), ..self };
            match image.checked(source).map_err(|error| error.within(format!("frame {index}"))) {
                Ok(image) => images.push(image),
                Err(error) if index == 0 => return Err(error),
                Err(error) => {
                    let intact = format!("frames 0 to {} are intact and will play", index - 1);
                    return Ok((images, vec![error.note(intact)]));
                }
            }
        }
        Ok((images, Vec::new()))
    }

    fn decode(self, source: &Source) -> Result<Vec<u8>> {
        let data = source.read(self.start, self.byte_count())?;
        Ok(match self.coding {
            Coding::Mask => planes::mask(&data),
            Coding::FourPlanes => planes::interleaved::<4>(&data, self.size().area()),
            Coding::EightPlanes => planes::interleaved::<8>(&data, self.size().area()),
            Coding::Nibbles => {
                let mut reader = Reader::be(&data);
                planes::nibbles(&reader.array::<LOOKUP_BYTES>()?, reader.rest())
            }
        })
    }
}

/// A file of images, parsed.
pub(super) struct Sprite {
    /// Each frame's image, or why it has none.
    pub(super) images: Vec<Result<Image>>,
    pub(super) transparency: Transparency,
    pub(super) facts: Facts,
    pub(super) faults: Vec<Error>,
}

impl Sprite {
    /// It as a clip. `describe` gives the debugger more facts about a frame's image.
    pub(super) fn into_clip(
        self,
        source: &Source,
        game: &Game,
        options: &Options,
        describe: impl Fn(usize) -> Facts + Send + Sync + 'static,
    ) -> Asset {
        let Self { images, transparency, mut facts, faults } = self;
        let images: Arc<[Result<Image>]> = images.into();
        let sound = || images.iter().flatten();
        let uses = |coding| sound().any(|image| image.coding == coding);
        let depth = if uses(Coding::Nibbles) || uses(Coding::EightPlanes) {
            Some(Depth::Deep)
        } else {
            uses(Coding::FourPlanes).then_some(Depth::Shallow)
        };
        let palette = match depth {
            Some(depth) => {
                let palette = colours::choose(game, source, depth, &mut facts);
                transparency.describe(&mut facts);
                palette
            }
            None => {
                facts.set("palette_rule", "masks are shown in white");
                Transparency::MASK.describe(&mut facts);
                mask_palette()
            }
        };
        let canvas =
            sound().fold(Rect::new(0, 0, 1, 1), |all, image| all.union(image.size().into()));
        let rate = options.frame_rate.unwrap_or(GAME_RATE);
        let info = ClipInfo::new(ClipKind::Animation, images.len() as u32, rate, canvas);

        let (source, drawn, explained) = (source.clone(), images.clone(), images.clone());
        let draw = move |index: u32| {
            let image = drawn[index as usize].clone()?;
            let pixels = image.decode(&source)?;
            let (transparency, palette) = match image.coding {
                Coding::Mask => (Transparency::MASK, mask_palette()),
                _ => (transparency, palette.clone()),
            };
            let transparent = transparency.index(index, &pixels);
            Ok(Frame::new(vec![Cel::new(image.size().into(), pixels, transparent)], palette))
        };
        let mut slides = Slides::new(info, draw).explained(move |index| {
            let mut inspection = Inspection::default();
            if let Ok(image) = explained[index as usize] {
                let mut annotation = Annotation::new(image.size().into(), image.coding.label());
                annotation.bytes = Some(image.bytes());
                annotation.facts = describe(index as usize).with("row_bytes", image.row_bytes);
                inspection.annotations.push(annotation);
            }
            inspection
        });
        let bytes = |image: &Result<Image>| image.as_ref().map_or(0, |image| image.byte_count());
        slides.timeline.frame_bytes = images.iter().map(|image| bytes(image) as u32).collect();
        (slides.facts, slides.faults) = (facts, faults);
        Asset::Clip(Arc::new(slides))
    }
}

fn mask_palette() -> Palette {
    Palette::from_colours(&[[0; 3], [255; 3]])
}
