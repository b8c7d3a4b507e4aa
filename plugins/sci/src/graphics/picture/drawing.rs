//! Pictures that commands draw: all of SCI0 and SCI1, and SCI1.1's, over their bitmap.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Cel, Colours, DepthMap, Error, Facts, Frame, Inspection, Plane, PlaneRole, Point,
    Reader, Rect, Result, Size, Slides, Source, limits,
};

use super::{
    bands::{self, Bands},
    commands::{self, Action, FIRST_COMMAND, VGA_START},
    planes::{Planes, WIDTH},
};
use crate::graphics::{
    cel::{Record, StoredCel},
    colours::{Layers, Layout},
    generation::Generation,
};

/// The screen less the menu bar. A picture is higher only if a cel reaches lower.
const USUAL_HEIGHT: u32 = 190;
const EGA_WHITE: u8 = 15;
const VGA_WHITE: u8 = 255;

/// The fields of an SCI1.1 header.
const HAS_BITMAP_AT: usize = 4;
const COMMANDS_AT: usize = 16;
const PALETTE_AT: usize = 28;
const CEL_AT: usize = 32;
const BANDS_AT: usize = 40;

/// Draws a picture that is all commands.
pub(super) fn open_commands(picture: &Reader, source: &Source) -> Result<Slides> {
    let first = picture.clone().u8()?;
    if first < FIRST_COMMAND {
        let cause = format!("it starts with {first:#04x}, which is neither a command nor a header");
        return Err(Error::damaged(cause).at(picture.offset()));
    }
    let generation = generation_of(picture, source);
    let mut lowest = 0;
    let measure = |action| {
        if let Action::Cel(corner, cel) = action {
            lowest = lowest.max(corner.y as u32 + cel.size.height);
        }
        Ok(())
    };
    // Drawing will meet any fault again.
    commands::run(picture.clone(), generation, measure).ok();

    let mut drawing = Drawing::new(picture, source, generation, lowest);
    drawing.planes.visual.ink = Some([0; 2]);
    drawing.run(picture.clone());
    Ok(drawing.finish())
}

/// Draws an SCI1.1 picture: a bitmap, then commands for the other planes.
pub(super) fn open_sci11(picture: &Reader, source: &Source) -> Result<Slides> {
    let follow = |field| picture.at(field).u32().map(|offset| picture.at(offset as usize));
    let mut starts = [0; bands::COUNT];
    for (band, start) in starts.iter_mut().enumerate() {
        *start = picture.at(BANDS_AT + 2 * band).u16()?;
    }
    let read_bitmap = || {
        let mut record = Record::read(follow(CEL_AT)?)?;
        record.key = VGA_WHITE;
        record.cel(picture, Generation::Sci11)
    };
    let bitmap = (picture.at(HAS_BITMAP_AT).u8()? != 0).then(read_bitmap);
    let height = bitmap.iter().flatten().map(|cel| cel.size.height).sum();

    let mut drawing = Drawing::new(picture, source, Generation::Sci11, height);
    drawing.bands = Bands::Listed(starts);
    if let Some(bitmap) = bitmap {
        let pasted = bitmap.and_then(|cel| drawing.act(Action::Cel(Point::default(), cel)));
        drawing.faults.extend(pasted.err().map(|error| error.within("bitmap")));
        drawing.faults.extend(drawing.layers.add_own(follow(PALETTE_AT)?).err());
    }
    drawing.run(follow(COMMANDS_AT)?);
    Ok(drawing.finish())
}

/// EGA and VGA commands are alike but for their sub-commands and colours.
fn generation_of(picture: &Reader, source: &Source) -> Generation {
    if picture.rest().starts_with(&VGA_START) {
        return Generation::Vga;
    }
    let [likely, other] = match Generation::of_game(source) {
        None | Some(Generation::Ega) => [Generation::Ega, Generation::Vga],
        Some(_) => [Generation::Vga, Generation::Ega],
    };
    let reads_as = |generation| commands::skim(picture, generation).is_ok();
    if !reads_as(likely) && reads_as(other) { other } else { likely }
}

/// A picture in the making.
struct Drawing<'a> {
    picture: Reader<'a>,
    generation: Generation,
    planes: Planes,
    layers: Layers,
    bands: Bands,
    cels: Vec<Annotation>,
    commands: Option<Annotation>,
    counts: Counts,
    faults: Vec<Error>,
}

#[derive(Default)]
struct Counts {
    lines: usize,
    fills: usize,
    stamps: usize,
    /// With those that were painted over.
    pixels: usize,
}

impl<'a> Drawing<'a> {
    fn new(picture: &Reader<'a>, source: &Source, generation: Generation, lowest: u32) -> Self {
        let white = if generation == Generation::Ega { EGA_WHITE } else { VGA_WHITE };
        Self {
            picture: picture.clone(),
            generation,
            planes: Planes::new(lowest.clamp(USUAL_HEIGHT, Size::VGA.height), white),
            layers: Layers::beneath(source, generation),
            bands: Bands::USUAL,
            cels: Vec::new(),
            commands: None,
            counts: Counts::default(),
            faults: Vec::new(),
        }
    }

    fn run(&mut self, stream: Reader) {
        let start = stream.offset();
        let mut annotation = Annotation::new(self.planes.size.into(), "commands");
        match commands::run(stream, self.generation, |action| self.act(action)) {
            Ok(after) => annotation.bytes = Some(start..after.offset()),
            Err(fault) => self.faults.push(fault.note("what was drawn before that is kept")),
        }
        self.commands = Some(annotation);
    }

    fn act(&mut self, action: Action) -> Result<()> {
        let Self { planes, counts, .. } = self;
        match action {
            Action::Visual(ink) => planes.visual.ink = ink,
            Action::Priority(value) => planes.priority.ink = value.map(|value| [value; 2]),
            Action::Control(value) => planes.control.ink = value.map(|value| [value; 2]),
            Action::Line(from, to) => {
                counts.lines += 1;
                counts.pixels += planes.line(from, to);
            }
            Action::Fill(start) => {
                counts.fills += 1;
                counts.pixels += planes.fill(start).max(1);
            }
            Action::Stamp(centre, pen) => {
                counts.stamps += 1;
                counts.pixels += planes.stamp(centre, pen);
            }
            Action::Cel(corner, cel) => self.paste(corner, cel)?,
            Action::Palette(stored) => self.layers.add(Layout::Flat, stored)?,
            Action::Bands(bands) => self.bands = bands,
        }
        limits::PICTURE_SIZE.check(self.counts.pixels as u64)
    }

    fn paste(&mut self, corner: Point, cel: StoredCel) -> Result<()> {
        let rect = Rect::from(cel.size).moved(corner.x, corner.y);
        let (pixels, bytes) = cel.decode(&self.picture, self.planes.white());
        self.planes.paste(rect, &pixels);
        // Even an empty cel takes memory, for its annotation.
        self.counts.pixels += pixels.len().max(WIDTH);
        let mut annotation = Annotation::new(rect, "cel");
        annotation.facts = cel.facts(&self.picture);
        annotation.bytes = bytes.clone().ok();
        self.cels.push(annotation);
        bytes.map(drop)
    }

    fn finish(self) -> Slides {
        let Planes { visual, priority, control, size, .. } = self.planes;
        let rect = Rect::from(size);
        let facts = Facts::new()
            .with("generation", self.generation.name())
            .with("palette", self.layers.describe())
            .with("cels", self.cels.len())
            .with("lines", self.counts.lines)
            .with("fills", self.counts.fills)
            .with("stamps", self.counts.stamps);

        let scenery = priority.pixels.iter().map(|&value| value.into()).collect();
        let standing = (0..size.height as u16).map(|row| self.bands.priority(row)).collect();
        let mut frame = Frame::new(vec![Cel::new(rect, visual.pixels, None)], self.layers.finish());
        frame.depth = Some(Arc::new(DepthMap::new(rect, scenery, standing)));

        let mut inspection = Inspection::default();
        inspection.annotations = self.commands.into_iter().chain(self.cels).collect();
        inspection.planes = vec![
            Plane::new("priority", PlaneRole::Extra, Colours::Amounts, rect, priority.pixels),
            Plane::new("control", PlaneRole::Extra, Colours::Classes, rect, control.pixels),
        ];
        let mut clip = Slides::still(frame).explained(move |_| inspection.clone());
        (clip.facts, clip.faults) = (facts, self.faults);
        clip
    }
}
