//! The palette and the chain of frame headers.

use std::ops::{Range, RangeInclusive};

use retroplay_codecs::hunk_palette::{self, Dialect};
use retroplay_engine::{Confidence, Error, Palette, Reader, Rect, Result, Size, Source};

use crate::graphics::{cel::read_size, colours::hunk_length};

/// The frame count and the palette's length.
const FILE_HEADER_BYTES: u64 = 6;
const FRAME_HEADER_BYTES: u64 = 28;
const PALETTE_BYTES: RangeInclusive<u32> = 37..=4096;

pub(super) struct Container {
    pub(super) source: Source,
    pub(super) palette: Palette,
    pub(super) frames: Vec<FrameHeader>,
    /// Why there are fewer frames than the file promises.
    pub(super) fault: Option<Error>,
}

pub(super) struct FrameHeader {
    /// What the frame may change.
    pub(super) rect: Rect,
    /// How much of the data is control codes, unless the frame is raw.
    pub(super) control_bytes: Option<usize>,
    pub(super) data: Range<u64>,
}

/// There is no signature, and what the unused fields hold is not known.
pub(super) fn probe(source: &Source, head: &[u8]) -> Confidence {
    let mut head = Reader::le(head);
    let (Ok(1..), Ok(length)) = (head.u16(), head.u32()) else { return Confidence::No };
    let fits = hunk_length(head.rest()).is_some_and(|needed| needed <= length as usize);
    if !fits || !PALETTE_BYTES.contains(&length) {
        return Confidence::No;
    }
    let first = FILE_HEADER_BYTES + u64::from(length);
    match FrameHeader::read(source, first) {
        Ok(frame)
            if frame.is_on_screen()
                && !frame.rect.is_empty()
                && frame.data.start <= source.size() =>
        {
            Confidence::Likely
        }
        _ if source.extension() == "seq" => Confidence::Possible,
        _ => Confidence::No,
    }
}

impl Container {
    pub(super) fn read(source: &Source) -> Result<Self> {
        let header = source.read(0, FILE_HEADER_BYTES)?;
        let mut header = Reader::le(&header);
        let (count, length) = (header.u16()?, u64::from(header.u32()?));
        let palette = read_palette(source, length).map_err(|error| error.within("palette"))?;

        let mut container =
            Self { source: source.clone(), palette, frames: Vec::new(), fault: None };
        let mut next = FILE_HEADER_BYTES + length;
        for index in 0..count {
            let frame = FrameHeader::read(source, next).and_then(|frame| frame.present_in(source));
            match frame.map_err(|error| error.within(format_args!("frame {index}"))) {
                Ok(frame) => {
                    next = frame.data.end;
                    container.frames.push(frame);
                }
                Err(error) if index == 0 => return Err(error),
                Err(error) => {
                    let saved = format!("frames 0 to {} are intact and will play", index - 1);
                    container.fault = Some(error.note(saved));
                    break;
                }
            }
        }
        Ok(container)
    }
}

/// Unlike the rest of SCI, a SEQ takes every entry, whether or not it is marked as used.
fn read_palette(source: &Source, length: u64) -> Result<Palette> {
    let stored = source.read(FILE_HEADER_BYTES, length)?;
    let mut palette = Palette::BLACK;
    palette.overlay(&hunk_palette::parse(
        Reader::le(&stored).based_at(FILE_HEADER_BYTES),
        Dialect::Seq,
    )?);
    Ok(palette)
}

impl FrameHeader {
    fn read(source: &Source, offset: u64) -> Result<Self> {
        let header = source.read(offset, FRAME_HEADER_BYTES)?;
        let mut header = Reader::le(&header);
        let size = read_size(&mut header)?;
        let rect = Rect::from(size).moved(header.u16()?.into(), header.u16()?.into());
        let is_coded = header.at(9).u8()? != 0;
        let (coded_bytes, control_bytes) = (header.at(12).u16()?, header.at(16).u16()?);
        let start = u64::from(header.at(24).u32()?);
        // The next header follows the data, so this also keeps the chain from going in a circle.
        if start < offset + FRAME_HEADER_BYTES {
            let cause = format!("its data is at {start:#x}, before the end of its header");
            return Err(Error::damaged(cause).at(offset));
        }
        let length = if is_coded { coded_bytes.into() } else { size.area() as u64 };
        Ok(Self {
            rect,
            control_bytes: is_coded.then_some(control_bytes.into()),
            data: start..start + length,
        })
    }

    fn is_on_screen(&self) -> bool {
        self.rect.right() <= Size::VGA.width as i32 && self.rect.bottom() <= Size::VGA.height as i32
    }

    fn present_in(self, source: &Source) -> Result<Self> {
        source.slice(self.data.start, self.data.end - self.data.start).map(|_| self)
    }
}
