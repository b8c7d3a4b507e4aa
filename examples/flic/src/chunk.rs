//! Frames, and the chunks inside them. Each starts with its size, header included, and its type.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result, Source};

const CHUNK_HEADER: u32 = 6;
const FRAME_HEADER: u32 = 16;
const FRAME: u16 = 0xf1fa;
/// Animator Pro's settings, before the first frame.
const PREFIX: u16 = 0xf100;

/// What a chunk does to the frame before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Changes colours, given as 0 to 255.
    Colour256,
    /// Changes pixels two at a time.
    WordDelta,
    /// Changes colours, given as 0 to 63.
    Colour64,
    /// Changes pixels one at a time.
    ByteDelta,
    /// Sets every pixel to index 0.
    Black,
    /// Paints every pixel, in runs.
    ByteRun,
    /// Paints every pixel, unpacked.
    Copy,
    /// Nothing: it is a thumbnail for the file chooser.
    Stamp,
}

impl Kind {
    fn of(number: u16) -> Option<Self> {
        Some(match number {
            4 => Self::Colour256,
            7 => Self::WordDelta,
            11 => Self::Colour64,
            12 => Self::ByteDelta,
            13 => Self::Black,
            15 => Self::ByteRun,
            16 => Self::Copy,
            18 => Self::Stamp,
            _ => return None,
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Colour256 => "colour 256",
            Self::WordDelta => "word delta",
            Self::Colour64 => "colour 64",
            Self::ByteDelta => "byte delta",
            Self::Black => "black",
            Self::ByteRun => "byte run",
            Self::Copy => "copy",
            Self::Stamp => "stamp",
        }
    }

    pub(crate) fn is_colour(self) -> bool {
        matches!(self, Self::Colour256 | Self::Colour64)
    }
}

pub(crate) struct Chunk<'a> {
    pub(crate) kind: Kind,
    /// Where it lies in the file, with its header.
    pub(crate) bytes: Range<u64>,
    pub(crate) body: Reader<'a>,
}

/// Where the frame at `offset` lies, or the one after the prefix that is there.
pub(crate) fn locate_frame(source: &Source, offset: u64) -> Result<Range<u64>> {
    let header = |offset| -> Result<(u32, u16)> {
        let bytes = source.read(offset, CHUNK_HEADER.into())?;
        let mut reader = Reader::le(&bytes);
        Ok((reader.u32()?, reader.u16()?))
    };
    let start = match header(offset)? {
        (size, PREFIX) => offset + u64::from(size),
        _ => offset,
    };
    match header(start)? {
        (size @ FRAME_HEADER.., FRAME) => {
            Ok(start..start + source.slice(start, size.into())?.size())
        }
        (size, number) => {
            let cause = format!("a chunk of type {number:#06x} and {size} bytes is no frame");
            Err(Error::damaged(cause).at(start))
        }
    }
}

/// The chunks of a frame that lies at `offset`. One of unknown type is an error among the others.
pub(crate) fn chunks(frame: &[u8], offset: u64) -> Vec<Result<Chunk<'_>>> {
    let frame = Reader::le(frame).based_at(offset);
    let count = frame.at(CHUNK_HEADER as usize).u16().unwrap_or(0);
    let (mut rest, mut chunks) = (frame.at(FRAME_HEADER as usize), Vec::new());
    for _ in 0..count {
        let start = rest.offset();
        match split_chunk(&mut rest) {
            Ok((number, body)) => chunks.push(match Kind::of(number) {
                Some(kind) => Ok(Chunk { kind, bytes: start..rest.offset(), body }),
                None => {
                    Err(Error::unsupported(format!("chunk type {number} is unknown")).at(start))
                }
            }),
            Err(error) => {
                chunks.push(Err(error.at(start)));
                break;
            }
        }
    }
    chunks
}

fn split_chunk<'a>(frame: &mut Reader<'a>) -> Result<(u16, Reader<'a>)> {
    let (size, number) = (frame.u32()?, frame.u16()?);
    let too_small =
        || Error::damaged(format!("a chunk of {size} bytes has no room for its header"));
    let body = size.checked_sub(CHUNK_HEADER).ok_or_else(too_small)? as usize;
    // Some writers overstate the size of a frame's last chunk.
    Ok((number, frame.take(body.min(frame.rest().len()))?))
}
