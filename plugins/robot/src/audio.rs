//! Where the sound's codes lie: a primer after the header, and then a block in each record.
//!
//! The even and the odd samples are coded apart, as two *halves* of one mono signal. Each block
//! belongs to one half.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result};

use crate::{container::Container, header::Header};

pub(crate) const RATE: u32 = 22_050;
const PRIMER_HEADER_SIZE: usize = 14;
const BLOCK_HEADER_SIZE: usize = 8;
/// The even and the odd codes of a primer that is not stored.
const ZERO_PRIMER: [u64; 2] = [19_922, 21_024];
/// The zero codes that a short block leaves out.
const SHORT_BLOCK_SILENCE: u64 = 2048;
/// How far beyond the last frame a block may start. Real ones run on for two seconds.
const GREATEST_OVERHANG: u64 = 10 * RATE as u64;

/// A run of DPCM codes, whose value starts from 0. They give every second sample.
pub(crate) struct Block {
    /// The frame whose record holds it, or none for the primer.
    pub(crate) frame: Option<u32>,
    /// The sample that its first code gives.
    pub(crate) position: u64,
    /// How many zero codes come before those that are stored.
    pub(crate) silence: u64,
    /// Where the stored codes lie in the file.
    pub(crate) codes: Range<u64>,
}

impl Block {
    /// The sample of its half that follows its last.
    pub(crate) fn end(&self) -> u64 {
        self.position + 2 * (self.silence + self.codes.end - self.codes.start)
    }
}

/// The samples that last as long as that many frames.
pub(crate) fn samples_in(frames: usize, header: &Header) -> u64 {
    frames as u64 * u64::from(RATE) / u64::from(header.fps)
}

/// Every block in file order. One that is damaged goes to `faults` and is left out.
pub(crate) fn find_blocks(container: &Container, faults: &mut Vec<Error>) -> Vec<Block> {
    let mut blocks = Vec::from(read_primer(container).unwrap_or_else(|error| {
        faults.push(error.within("audio primer"));
        silent_primer(ZERO_PRIMER)
    }));
    for (frame, record) in (0..).zip(&container.records) {
        let parse = |reader: Reader| parse_block(reader, frame, record.rest.end, &container.header);
        match container.read_header::<BLOCK_HEADER_SIZE, _>(&record.rest, parse) {
            Ok(block) => blocks.extend(block),
            Err(error) => faults.push(error.within(format_args!("frame {frame}: audio block"))),
        }
    }
    blocks
}

fn read_primer(container: &Container) -> Result<[Block; 2]> {
    let Header { primer_area: area, has_zero_primer, .. } = &container.header;
    match (area.is_empty(), has_zero_primer) {
        (false, _) => container
            .read_header::<PRIMER_HEADER_SIZE, _>(area, |reader| parse_primer(reader, area.end)),
        (true, true) => Ok(silent_primer(ZERO_PRIMER)),
        (true, false) => {
            Err(Error::damaged("it is neither stored nor flagged as silent").at(area.start))
        }
    }
}

fn parse_primer(mut reader: Reader, area_end: u64) -> Result<[Block; 2]> {
    let offset = reader.offset();
    let (total_size, compression) = (reader.u32()?, reader.i16()?);
    let (even, odd) = (u64::from(reader.u32()?), u64::from(reader.u32()?));
    let (start, room) = (reader.offset(), area_end - reader.offset());
    if compression != 0 {
        return Err(Error::damaged(format!("its compression is {compression}, not 0")).at(offset));
    }
    if total_size == 0 {
        return Ok(silent_primer([even, odd].map(|count| count.min(u16::MAX.into()))));
    }
    if even + odd > room {
        let cause = format!("{even} even and {odd} odd codes do not fit in {room} bytes");
        return Err(Error::damaged(cause).at(offset));
    }
    let half = |position, codes| Block { frame: None, position, silence: 0, codes };
    Ok([half(0, start..start + even), half(1, start + even..start + even + odd)])
}

fn silent_primer([even, odd]: [u64; 2]) -> [Block; 2] {
    let half = |position, silence| Block { frame: None, position, silence, codes: 0..0 };
    [half(0, even), half(1, odd)]
}

/// Gives nothing for a record that says it has no sound.
fn parse_block(
    mut reader: Reader,
    frame: u32,
    record_end: u64,
    header: &Header,
) -> Result<Option<Block>> {
    let offset = reader.offset();
    let damaged = |cause: String| Err(Error::damaged(cause).at(offset));
    let (position, count) = (reader.i32()?, u64::from(reader.u32()?));
    let start = reader.offset();
    let length = samples_in(header.frames.into(), header);
    let position = match u64::try_from(position) {
        Ok(0) => return Ok(None),
        Ok(position) if position <= length + GREATEST_OVERHANG => position,
        _ => return damaged(format!("it starts at sample {position} of {length}")),
    };
    let full = u64::from(header.audio_block_size).saturating_sub(BLOCK_HEADER_SIZE as u64);
    let room = full.min(record_end - start);
    if count > room {
        return damaged(format!("it has {count} codes, but there is room for {room}"));
    }
    let silence = if count < full { SHORT_BLOCK_SILENCE } else { 0 };
    Ok(Some(Block { frame: Some(frame), position, silence, codes: start..start + count }))
}
