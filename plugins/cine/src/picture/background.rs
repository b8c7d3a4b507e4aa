//! Whole screens: PI1 backgrounds, and the NEO pictures that Future Wars uses as collision maps.

use std::{collections::HashSet, sync::Arc};

use retroplay_engine::{
    Annotation, Asset, Cel, Colours, Confidence, Error, Facts, Format, Frame, Inspection, Options,
    Palette, Plane, PlaneRole, Reader, Rect, Result, Rgb, Size, Slides, Source, text::grouped,
};

use super::planes;
use crate::handler::{Fit, Handler, word_at};

pub(crate) const PI1: Handler = Handler {
    format: Format::new("cine-pi1", "Cine or DEGAS background", &["pi1"]),
    probe: probe_pi1,
    open: |source, options| open(source, options, Layout::of_pi1(&source.read(0, 2)?)),
};

pub(crate) const NEO: Handler = Handler {
    format: Format::new("cine-neo", "Cine or NEOchrome picture", &["neo"]),
    probe: probe_neo,
    open: |source, options| open(source, options, Layout::NEOCHROME),
};

const SCREEN: Size = Size::VGA;
/// The first word of a PI1 with 256 colours.
const DEEP_TAG: u16 = 8;
/// The colour-cycling settings that DEGAS Elite puts after the pixels.
const ELITE_TAIL: u64 = 32;
/// Where NEOchrome's field for a file name has its dot.
const NEO_NAME_DOT: usize = 44;

/// Where a picture file keeps what.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    name: &'static str,
    colours: usize,
    palette_at: usize,
    pixels_at: usize,
}

impl Layout {
    const DEGAS: Self = Self { name: "DEGAS", colours: 16, palette_at: 2, pixels_at: 34 };
    const DEEP: Self = Self { name: "VGA", colours: 256, palette_at: 2, pixels_at: 770 };
    pub(super) const NEOCHROME: Self =
        Self { name: "NEOchrome", colours: 16, palette_at: 4, pixels_at: 128 };
    /// Enough of any picture to hold its palette.
    pub(super) const LONGEST_HEADER: u64 = Self::DEEP.pixels_at as u64;

    pub(super) fn of_pi1(head: &[u8]) -> Self {
        if word_at(head, 0) == Some(DEEP_TAG) { Self::DEEP } else { Self::DEGAS }
    }

    fn row_bytes(self) -> usize {
        SCREEN.width as usize / if self == Self::DEEP { 1 } else { 2 }
    }

    fn size(self) -> u64 {
        (self.pixels_at + self.row_bytes() * SCREEN.height as usize) as u64
    }

    pub(super) fn palette(self, file: &[u8]) -> Result<Vec<Rgb>> {
        let mut reader = Reader::be(file).at(self.palette_at);
        let colour = |_| {
            if self == Self::DEEP { reader.array() } else { reader.u16().map(atari_colour) }
        };
        (0..self.colours).map(colour).collect()
    }

    /// How many different words the palette has, if none of them sets an `unused` bit.
    fn variety(self, head: &[u8], unused: u16) -> usize {
        let word = |index| word_at(head, self.palette_at + 2 * index).filter(|w| w & unused == 0);
        (0..self.colours).map(word).collect::<Option<HashSet<u16>>>().map_or(0, |words| words.len())
    }
}

/// The bits of a palette word that no Atari uses, and those that the first ST does not.
const UNUSED_BY_STE: u16 = 0xF000;
const UNUSED_BY_ST: u16 = 0xF888;

fn atari_colour(word: u16) -> Rgb {
    [8, 4, 0].map(|shift| ((word >> shift & 7) * 255 / 7) as u8)
}

fn probe_pi1(source: &Source, head: &[u8]) -> Confidence {
    let layout = Layout::of_pi1(head);
    let whole = [0, ELITE_TAIL].map(|tail| layout.size() + tail).contains(&source.size());
    let fit = match word_at(head, 0) {
        Some(DEEP_TAG) if whole => Fit::Whole,
        Some(0) if whole && layout.variety(head, UNUSED_BY_STE) > 1 => Fit::Whole,
        Some(0) if source.size() < layout.size() && layout.variety(head, UNUSED_BY_ST) > 11 => {
            Fit::Start
        }
        Some(0 | DEEP_TAG) => Fit::Plausible,
        _ if whole => Fit::Plausible,
        _ => Fit::Poor,
    };
    fit.claim(source, &["pi1"])
}

fn probe_neo(source: &Source, head: &[u8]) -> Confidence {
    let layout = Layout::NEOCHROME;
    let low_resolution = head.starts_with(&[0; 4]);
    let coloured = low_resolution && layout.variety(head, UNUSED_BY_STE) > 1;
    let fit = match source.size() == layout.size() {
        true if coloured => Fit::Whole,
        // Cut short, it would pass for the start of a PI1 as well, so this claim must be higher.
        false if coloured && head.get(NEO_NAME_DOT - 1..=NEO_NAME_DOT) == Some(b" .") => Fit::Whole,
        whole if whole || low_resolution => Fit::Plausible,
        _ => Fit::Poor,
    };
    fit.claim(source, &["neo"])
}

fn open(source: &Source, options: &Options, layout: Layout) -> Result<Asset> {
    let file = source.read_up_to(0, layout.size())?;
    let palette = layout.palette(&file).map_err(|error| error.within("the palette"))?;
    let data = file.get(layout.pixels_at..).unwrap_or_default();
    let rows = data.len() / layout.row_bytes();
    let shortage = (rows < SCREEN.height as usize).then(|| {
        let (needed, size) = (grouped(layout.size()), grouped(source.size()));
        let cause = format!("the picture needs {needed} bytes, but the file ends after {size}");
        Error::cut_short(cause).at(source.size())
    });
    if let (0, Some(shortage)) = (rows, &shortage) {
        return Err(shortage.clone());
    }
    let mut pixels = match layout {
        Layout::DEEP => data.to_vec(),
        _ => planes::interleaved::<4>(data, SCREEN.area()),
    };
    pixels.resize(SCREEN.area(), 0);

    let zones = (layout == Layout::NEOCHROME).then(|| pixels.clone());
    let cel = Cel::new(SCREEN.into(), pixels, None);
    let mut slides = Slides::still(Frame::new(vec![cel], Palette::from_colours(&palette)))
        .explained(move |_| inspect(layout, rows, zones.clone()));
    slides.info.rate = options.frame_rate.unwrap_or(slides.info.rate);
    slides.facts = Facts::new().with("layout", layout.name).with("colours", layout.colours);
    slides.faults.extend(shortage.map(|fault| fault.note(format!("its first {rows} rows show"))));
    slides.timeline.frame_bytes = vec![file.len() as u32];
    Ok(Asset::Clip(Arc::new(slides)))
}

fn inspect(layout: Layout, rows: usize, zones: Option<Vec<u8>>) -> Inspection {
    let label = if layout == Layout::DEEP { "row of bytes" } else { "row of 4 planes" };
    let row = |y: usize| {
        let mut row = Annotation::new(Rect::new(0, y as i32, SCREEN.width, 1), label);
        let start = (layout.pixels_at + y * layout.row_bytes()) as u64;
        row.bytes = Some(start..start + layout.row_bytes() as u64);
        row
    };
    let plane =
        |zones| Plane::new("zones", PlaneRole::Extra, Colours::Classes, SCREEN.into(), zones);
    let mut inspection = Inspection::default();
    inspection.annotations = (0..rows).map(row).collect();
    inspection.planes.extend(zones.map(plane));
    inspection.facts.set("palette_offset", layout.palette_at);
    inspection
}
