//! One picture, which each frame changes.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Cel, Decoder, Error, Frame, Inspection, Palette, Rect, Result, Size,
};

use crate::{
    chunk::{self, Chunk, Kind},
    clip::Frames,
    strokes::{self, Ink, Stroke},
};

#[derive(Clone)]
pub(crate) struct FlicDecoder {
    frames: Arc<Frames>,
    size: Size,
    frame: Frame,
    /// The frame last decoded.
    index: u32,
}

impl FlicDecoder {
    pub(crate) fn new(frames: Arc<Frames>, size: Size) -> Self {
        let cel = Cel::new(size.into(), vec![0; size.area()], None);
        Self { frames, size, frame: Frame::new(vec![cel], Palette::BLACK), index: 0 }
    }

    /// Applies every chunk that it can, and gives the first error.
    fn apply_all(&mut self, chunks: Vec<Result<Chunk>>) -> Result<()> {
        let is_black = |chunk: &Result<Chunk>| matches!(chunk, Ok(Chunk { kind: Kind::Black, .. }));
        // Only the last clearing shows, and obeying thousands would take minutes.
        let last_black = chunks.iter().rposition(is_black);
        let mut outcome = Ok(());
        for (at, chunk) in chunks.into_iter().enumerate() {
            if Some(at) == last_black {
                self.frame.cels[0].pixels.fill(0);
            }
            outcome = outcome.and(chunk.and_then(|chunk| {
                self.apply(&chunk).map_err(|error| error.within(chunk.kind.name()))
            }));
        }
        outcome
    }

    fn apply(&mut self, chunk: &Chunk) -> Result<()> {
        if chunk.kind.is_colour() {
            return change_colours(chunk, &mut self.frame.palette);
        }
        let (pixels, width) = (&mut self.frame.cels[0].pixels, self.size.width as usize);
        strokes::read(chunk, self.size, |Stroke { x, y, length, ink, .. }| {
            let target = &mut pixels[y * width + x..][..length];
            match ink {
                Ink::Literal(indices) => target.copy_from_slice(&indices[..length]),
                Ink::Run(&[index]) => target.fill(index),
                Ink::Run(pair) => {
                    target.iter_mut().enumerate().for_each(|(at, to)| *to = pair[at % 2])
                }
            }
        })
    }
}

impl Decoder for FlicDecoder {
    fn decode(&mut self, index: u32) -> Result<()> {
        self.index = index;
        let frame = self.frames.read(index);
        let outcome =
            frame.and_then(|(bytes, offset)| self.apply_all(chunk::chunks(&bytes, offset)));
        outcome.map_err(|error| error.within(format_args!("frame {index}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }

    fn inspect(&self) -> Inspection {
        let mut inspection = Inspection::default();
        let Ok((bytes, offset)) = self.frames.read(self.index) else { return inspection };
        let mut names = Vec::new();
        for chunk in chunk::chunks(&bytes, offset).into_iter().flatten() {
            names.push(format!("{} at {:#x}", chunk.kind.name(), chunk.bytes.start));
            if chunk.kind == Kind::Black {
                let whole =
                    Annotation::new(self.size.into(), "black").coded_by(chunk.bytes.clone());
                inspection.annotations.push(whole);
            }
            // `decode` has reported any damage.
            let _ = strokes::read(&chunk, self.size, |stroke| {
                inspection.annotations.push(annotate(stroke, chunk.kind));
            });
        }
        inspection.facts.set("offset", offset);
        inspection.facts.set("chunks", names);
        inspection
    }
}

/// Each packet passes over some entries and then sets some.
fn change_colours(chunk: &Chunk, palette: &mut Palette) -> Result<()> {
    let (mut body, mut next) = (chunk.body.clone(), 0_usize);
    let widen = |six_bits: u8| six_bits << 2 | six_bits >> 4 & 3;
    for _ in 0..body.u16()? {
        next += usize::from(body.u8()?);
        let count = match body.u8()? {
            0 => 256,
            count => usize::from(count),
        };
        for _ in 0..count {
            let past_the_end =
                |_| Error::damaged(format!("colour {next} is set")).at(body.offset());
            let index = u8::try_from(next).map_err(past_the_end)?;
            let colour = body.array()?;
            palette
                .set(index, if chunk.kind == Kind::Colour64 { colour.map(widen) } else { colour });
            next += 1;
        }
    }
    Ok(())
}

fn annotate(Stroke { x, y, length, ink, bytes }: Stroke, kind: Kind) -> Annotation {
    let label = match ink {
        Ink::Literal(_) => "literal",
        Ink::Run(_) => "run",
    };
    let mut annotation =
        Annotation::new(Rect::new(x as i32, y as i32, length as u32, 1), label).coded_by(bytes);
    annotation.facts.set("chunk", kind.name());
    annotation
}
