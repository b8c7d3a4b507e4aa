//! The chunks that paint, read as strokes along rows. The decoder paints the strokes and the
//! debugger outlines them, so the two cannot disagree.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result, Size};

use crate::chunk::{Chunk, Kind};

/// Pixels side by side, all within the picture.
pub(crate) struct Stroke<'a> {
    pub(crate) x: usize,
    pub(crate) y: usize,
    pub(crate) length: usize,
    pub(crate) ink: Ink<'a>,
    /// The packet that codes it.
    pub(crate) bytes: Range<u64>,
}

pub(crate) enum Ink<'a> {
    /// An index for each pixel.
    Literal(&'a [u8]),
    /// One or two indices, over and over.
    Run(&'a [u8]),
}

/// Gives `draw` each stroke of a chunk, up to any damage.
pub(crate) fn read<'a>(chunk: &Chunk<'a>, size: Size, draw: impl FnMut(Stroke<'a>)) -> Result<()> {
    let (width, height) = (size.width as usize, size.height as usize);
    let mut pen = Pen { body: chunk.body.clone(), width, height, x: 0, y: 0, draw };
    match chunk.kind {
        Kind::ByteRun => pen.byte_run(),
        Kind::ByteDelta => pen.byte_delta(),
        Kind::WordDelta => pen.word_delta(),
        Kind::Copy => pen.copy(),
        Kind::Black | Kind::Colour256 | Kind::Colour64 | Kind::Stamp => Ok(()),
    }
}

struct Pen<'a, F> {
    body: Reader<'a>,
    width: usize,
    height: usize,
    x: usize,
    y: usize,
    draw: F,
}

impl<'a, F: FnMut(Stroke<'a>)> Pen<'a, F> {
    fn byte_run(&mut self) -> Result<()> {
        while self.y < self.height {
            // A count of packets, which overflows in wide pictures. The width ends the row.
            self.body.skip(1)?;
            while self.x < self.width {
                let start = self.body.offset();
                // The sign means the opposite of what it does in the deltas.
                let count = self.body.i8()?;
                self.packet(start, -i16::from(count), 1)?;
            }
            self.next_row();
        }
        Ok(())
    }

    fn byte_delta(&mut self) -> Result<()> {
        self.y = self.body.u16()?.into();
        for _ in 0..self.body.u16()? {
            let packets = self.body.u8()?;
            self.delta_row(packets.into(), 1)?;
        }
        Ok(())
    }

    fn word_delta(&mut self) -> Result<()> {
        const PACKET_COUNT: u16 = 0b00;
        const LAST_PIXEL: u16 = 0b10;
        const SKIP_ROWS: u16 = 0b11;
        let mut rows = self.body.u16()?;
        while rows > 0 {
            let (start, bytes) = (self.body.offset(), self.body.rest());
            let word = self.body.u16()?;
            match word >> 14 {
                PACKET_COUNT => {
                    self.delta_row(word, 2)?;
                    rows -= 1;
                }
                // Words cannot reach the end of a row of odd width.
                LAST_PIXEL => {
                    self.x = self.width - 1;
                    self.stroke(start, 1, Ink::Literal(&bytes[..1]))?;
                    self.x = 0;
                }
                SKIP_ROWS => self.y = self.y.saturating_add(word.wrapping_neg().into()),
                _ => return Err(Error::damaged(format!("{word:#06x} starts no row")).at(start)),
            }
        }
        Ok(())
    }

    fn copy(&mut self) -> Result<()> {
        // Some writers pad each row to a multiple of four bytes.
        let padded = self.width.next_multiple_of(4);
        let is_padded = self.body.rest().len() == padded * self.height;
        while self.y < self.height {
            let start = self.body.offset();
            let row = self.body.bytes(if is_padded { padded } else { self.width })?;
            self.stroke(start, self.width, Ink::Literal(row))?;
            self.next_row();
        }
        Ok(())
    }

    fn delta_row(&mut self, packets: u16, unit: usize) -> Result<()> {
        for _ in 0..packets {
            let start = self.body.offset();
            self.x += usize::from(self.body.u8()?);
            let count = self.body.i8()?;
            self.packet(start, count.into(), unit)?;
        }
        self.next_row();
        Ok(())
    }

    /// `count` units of `unit` pixels: each given, or if it is negative all alike.
    fn packet(&mut self, start: u64, count: i16, unit: usize) -> Result<()> {
        let mut length = usize::from(count.unsigned_abs()) * unit;
        let ink = match count {
            0 => return Ok(()),
            1.. => Ink::Literal(self.body.bytes(length)?),
            _ => Ink::Run(self.body.bytes(unit)?),
        };
        // A last word may hang over the end of a row of odd width.
        length -= usize::from(unit == 2 && self.x + length == self.width + 1);
        self.stroke(start, length, ink)
    }

    fn stroke(&mut self, start: u64, length: usize, ink: Ink<'a>) -> Result<()> {
        let Self { x, y, width, height, .. } = *self;
        if x + length > width || y >= height {
            let cause = format!("{length} pixels at ({x}, {y}) leave the {width}x{height} picture");
            return Err(Error::damaged(cause).at(start));
        }
        (self.draw)(Stroke { x, y, length, ink, bytes: start..self.body.offset() });
        self.x += length;
        Ok(())
    }

    fn next_row(&mut self) {
        (self.x, self.y) = (0, self.y.saturating_add(1));
    }
}
