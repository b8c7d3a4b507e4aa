//! Cels to pixels. No frame depends on another, so the decoder holds only buffers.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Cel, Decoder, Error, Facts, Frame, Inspection, Point, Reader, Rect, Result,
};

use crate::{
    cel::{self, CelHeader, Chunk, Packing, TRANSPARENT},
    container::Container,
};

pub(crate) struct RobotDecoder {
    container: Arc<Container>,
    canvas: Rect,
    frame: Frame,
    /// The number of `frame`, once one has been decoded.
    index: Option<usize>,
    packed: Vec<u8>,
    /// The pixel buffers of earlier cels, to be used again.
    spare: Vec<Vec<u8>>,
}

impl RobotDecoder {
    pub(crate) fn new(container: Arc<Container>, canvas: Rect) -> Self {
        let frame = Frame::new(Vec::new(), container.palette.clone());
        Self { container, canvas, frame, index: None, packed: Vec::new(), spare: Vec::new() }
    }
}

impl Decoder for RobotDecoder {
    fn decode(&mut self, index: u32) -> Result<()> {
        let Self { container, canvas, frame, packed, spare, .. } = self;
        self.index = Some(index as usize);
        spare.extend(frame.cels.drain(..).rev().map(|cel| cel.pixels));
        let mut outcome = Ok(());
        let headers = cel::for_each(container, index as usize, |number, header| {
            let painted = check_on_canvas(header, *canvas).and_then(|()| {
                let chunks = header.read_chunks(container, packed)?;
                let mut pixels = spare.pop().unwrap_or_default();
                let painted = paint(header, chunks, &mut pixels);
                frame.cels.push(Cel::new(header.rect, pixels, Some(TRANSPARENT)));
                painted
            });
            if outcome.is_ok() {
                outcome = painted.map_err(|error| error.within(format_args!("cel {number}")));
            }
        });
        outcome.and(headers).map_err(|error| error.within(format_args!("frame {index}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        let Self { canvas, index, .. } = *self;
        let (container, frame) = (self.container.clone(), self.frame.clone());
        Box::new(Self { container, canvas, frame, index, packed: Vec::new(), spare: Vec::new() })
    }

    fn inspect(&self) -> Inspection {
        let mut inspection = Inspection::default();
        let Some(index) = self.index else { return inspection };
        // Decoding has reported any bad header; the cels before it are still worth explaining.
        let _ = cel::for_each(&self.container, index, |number, header| {
            inspection.annotations.push(annotate(&self.container, number, header));
        });
        let record = &self.container.records[index];
        inspection.facts = Facts::new()
            .with("cels", inspection.annotations.len())
            .with("record_offset", record.video.start)
            .with("record_bytes", record.rest.end - record.video.start)
            .with("video_bytes", record.video.end - record.video.start);
        let cues = self.container.cues.iter().filter(|cue| cue.frame == index as i32);
        let values: Vec<String> = cues.map(|cue| cue.value.to_string()).collect();
        if !values.is_empty() {
            inspection.facts.set("cue_values", values);
        }
        inspection
    }
}

fn check_on_canvas(header: &CelHeader, canvas: Rect) -> Result<()> {
    let Rect { x, y, .. } = header.rect;
    if canvas.union(header.rect) == canvas {
        return Ok(());
    }
    let cause = format!("at ({x}, {y}) it lies too far from the other cels to share a picture");
    Err(Error::damaged(cause).at(header.offset))
}

/// Makes `pixels` the whole cel, whatever the outcome.
fn paint(header: &CelHeader, chunks: Reader, pixels: &mut Vec<u8>) -> Result<()> {
    let (stored, shown) = (header.stored_pixels(), header.rect.size().area());
    pixels.resize(stored.max(shown), 0);
    let outcome = unpack_chunks(header, chunks, &mut pixels[..stored]);
    restore_rows(header, pixels);
    pixels.truncate(shown);
    outcome
}

/// Fills `out` and gives the first error. What a bad chunk should have held is left transparent.
fn unpack_chunks(header: &CelHeader, mut chunks: Reader, mut out: &mut [u8]) -> Result<()> {
    let mut outcome = Ok(());
    for number in 0..header.chunk_count {
        let within = |error: Error| error.within(format_args!("chunk {number}"));
        let chunk = match Chunk::parse(&mut chunks).and_then(|chunk| check_fits(chunk, out.len())) {
            Ok(chunk) => chunk,
            Err(error) => {
                outcome = outcome.and(Err(within(error)));
                break;
            }
        };
        let pixels;
        (pixels, out) = out.split_at_mut(chunk.pixels);
        if let Err(error) = chunk.unpack(pixels) {
            pixels.fill(TRANSPARENT);
            outcome = outcome.and(Err(within(error)));
        }
    }
    out.fill(TRANSPARENT);
    if outcome.is_ok() && !out.is_empty() {
        let (given, stored) = (header.stored_pixels() - out.len(), header.stored_pixels());
        let cause = format!("its chunks hold {given} of its {stored} stored pixels");
        return Err(Error::damaged(cause).at(header.offset));
    }
    outcome
}

fn check_fits(chunk: Chunk, room: usize) -> Result<Chunk> {
    if chunk.pixels <= room {
        return Ok(chunk);
    }
    let cause = format!("it holds {} pixels, but the cel lacks only {room}", chunk.pixels);
    Err(Error::damaged(cause).at(chunk.offset))
}

/// Spreads the stored rows, which open `pixels`, over the cel's full height.
fn restore_rows(header: &CelHeader, pixels: &mut [u8]) {
    let [width, height, stored] =
        [header.rect.width, header.rect.height, header.stored_rows].map(|count| count as usize);
    // Each stored row becomes a band of equal rows, which grows by doubling.
    let restore = |row: usize| {
        let [top, bottom] = [row, row + 1].map(|edge| edge * height / stored * width);
        let mut filled = width.min(bottom - top);
        pixels.copy_within(row * width..row * width + filled, top);
        while top + filled < bottom {
            let count = filled.min(bottom - top - filled);
            pixels.copy_within(top..top + count, top + filled);
            filled += count;
        }
    };
    // Either way, no stored row is overwritten before it has been used.
    if stored < height {
        (0..stored).rev().for_each(restore);
    } else if stored > height {
        (0..stored).for_each(restore);
    }
}

fn annotate(container: &Container, number: usize, header: &CelHeader) -> Annotation {
    let rect = header.rect;
    let label = if header.stored_rows == rect.height { "cel" } else { "squashed cel" };
    let mut annotation = Annotation::new(rect, label);
    annotation.bytes = Some(header.offset..header.chunks.end);
    // The game hangs each cel from its bottom left pixel.
    annotation.origin = Some(Point::new(rect.x, rect.bottom() - 1));
    annotation.facts = Facts::new()
        .with("cel", number)
        .with("size", rect.size().to_string())
        .with("rows_stored", header.stored_rows)
        .with("percent_stored", header.percent_stored)
        .with("chunks", describe_chunks(container, header));
    annotation
}

fn describe_chunks(container: &Container, header: &CelHeader) -> Vec<String> {
    let mut buffer = Vec::new();
    let Ok(mut reader) = header.read_chunks(container, &mut buffer) else { return Vec::new() };
    let chunks = (0..header.chunk_count).map_while(|_| Chunk::parse(&mut reader).ok());
    let describe = |Chunk { packing, packed, pixels, .. }| match packing {
        Packing::Lzs => format!("LZS, {pixels} pixels in {} bytes", packed.len()),
        Packing::Raw => format!("raw, {pixels} pixels"),
    };
    chunks.map(describe).collect()
}
