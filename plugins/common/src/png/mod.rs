//! PNG, as a picture of one cel.

mod image;
mod indexed;
mod true_colour;

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Asset, Cel, Confidence, Format, Frame, Inspection, Options, Palette, Plugin,
    Result, Slides, Source,
};

use image::Image;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// A pixel is drawn or it is not: this is the least alpha that is.
const OPAQUE_FROM: u8 = 128;

/// A picture as palette indices.
struct Indexed {
    pixels: Vec<u8>,
    palette: Palette,
    transparent: Option<u8>,
}

pub(crate) struct PngPlugin;

impl Plugin for PngPlugin {
    fn format(&self) -> Format {
        Format::new("png", "PNG", &["png"])
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head.starts_with(SIGNATURE) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        let mut image = Image::decode(&source.read_all()?)?;
        let size = image.size;
        let Indexed { pixels, palette, transparent } = match image.info.color_type {
            png::ColorType::Indexed => indexed::convert(&mut image),
            _ => true_colour::convert(&mut image),
        };
        let cel = Cel::new(size.into(), pixels, transparent);

        let mut inspection = Inspection::default();
        let mut whole = Annotation::new(cel.rect, "picture");
        whole.bytes = Some(image.bytes);
        inspection.annotations.push(whole);
        inspection.facts = image.facts.clone();

        let mut still =
            Slides::still(Frame::new(vec![cel], palette)).explained(move |_| inspection.clone());
        still.info = still.info.filling_its_screen();
        still.timeline.frame_bytes = vec![source.size() as u32];
        still.facts = image.facts;
        still.faults = image.faults;
        Ok(Asset::Clip(Arc::new(still)))
    }
}
