//! A chunk: one opaque rectangle of a picture, which decodes alone.

use std::ops::Range;

use retroplay_engine::{Cel, Error, Reader, Rect, Result, text::grouped};

use super::{
    cell,
    rows::MOST_COLUMNS,
    unpack::{Operation, unpack},
};

const HEADER_BYTES: usize = 10;
const KIND_MARK: u8 = 0xA;
const COMPRESSED: u8 = 1 << 2;
const THREE_PLANES: u8 = 1 << 0;

pub(super) struct Chunk {
    pub(super) kind: u8,
    pub(super) rect: Rect,
    /// Its header and as much of its payload as there is, within the picture's bytes.
    pub(super) bytes: Range<usize>,
    payload_size: u32,
}

impl Chunk {
    /// The chunk that starts `room`, a range of `file`.
    pub(super) fn parse(file: &[u8], room: Range<usize>) -> Result<Self> {
        let start = room.start as u64;
        let mut reader = Reader::le(&file[..room.end.min(file.len())]).at(room.start);
        let mut header = reader.take(HEADER_BYTES)?;
        let [kind, _checksum] = header.array()?;
        let (x, y) = columns_and_rows(header.u16()?);
        let (columns, height) = columns_and_rows(header.u16()?);
        let payload_size = header.u32()?;
        if kind >> 4 != KIND_MARK {
            return Err(
                Error::damaged(format!("its kind is {kind:#04x}, not 0xa0 to 0xaf")).at(start)
            );
        }
        let [x, width, widest] = [x, columns, MOST_COLUMNS as u32].map(|n| n * cell::WIDTH as u32);
        if !(1..=widest).contains(&width) || height == 0 {
            let cause = format!("it is {width}x{height}, which is empty or over {widest} wide");
            return Err(Error::damaged(cause).at(start + 4));
        }
        let end = reader.position() + reader.rest().len().min(payload_size as usize);
        let rect = Rect::new(x as i32, y as i32, width, height);
        Ok(Self { kind, rect, bytes: room.start..end, payload_size })
    }

    pub(super) fn is_compressed(&self) -> bool {
        self.kind & COMPRESSED != 0
    }

    pub(super) fn planes(&self) -> usize {
        if self.kind & THREE_PLANES == 0 { 4 } else { 3 }
    }

    /// Damage that need not stop the chunk from decoding. The game, too, draws it regardless.
    pub(super) fn fault(&self, file: &[u8]) -> Option<Error> {
        let held = self.payload(file).len() as u64;
        if held < self.payload_size.into() {
            let (held, size) = (grouped(held), grouped(self.payload_size.into()));
            let cause = format!("it has {held} of the {size} bytes of its payload");
            return Some(Error::cut_short(cause).at(self.bytes.end as u64));
        }
        let sum = file[self.bytes.clone()].iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
        let wrong =
            || Error::damaged(format!("its checksum is wrong: the bytes sum to {sum}, not 0"));
        (sum != 0).then(|| wrong().at(self.bytes.start as u64 + 1))
    }

    /// The rows that the payload completes, and an error if those are not all. For a compressed
    /// chunk, `trace` is told each operation and how many cells it covered.
    pub(super) fn decode(
        &self,
        file: &[u8],
        trace: impl FnMut(Operation, usize),
    ) -> (Cel, Result<()>) {
        let payload = self.payload(file);
        let (width, height) = (self.rect.width as usize, self.rect.height as usize);
        let columns = width / cell::WIDTH;
        let pixels = match (self.is_compressed(), self.planes()) {
            (true, 4) => unpack::<4>(payload, columns, height, trace),
            (true, _) => unpack::<3>(payload, columns, height, trace),
            (false, planes) => stored(payload, columns, height, planes),
        };
        let rows = pixels.len() / width;
        let outcome = if rows == height {
            Ok(())
        } else {
            let cause = format!("the payload ends after {rows} of {height} rows");
            Err(Error::cut_short(cause).at(self.bytes.end as u64))
        };
        (Cel::new(Rect { height: rows as u32, ..self.rect }, pixels, None), outcome)
    }

    fn payload<'a>(&self, file: &'a [u8]) -> &'a [u8] {
        &file[self.bytes.start + HEADER_BYTES..self.bytes.end]
    }
}

/// Positions and extents are seven bits of columns above nine bits of rows.
fn columns_and_rows(word: u16) -> (u32, u32) {
    ((word >> 9).into(), (word & 511).into())
}

/// Each row is all of its plane 0, then all of its plane 1, and so on.
fn stored(payload: &[u8], columns: usize, height: usize, planes: usize) -> Vec<u8> {
    let mut pixels = Vec::new();
    for row in payload.chunks_exact(columns * planes).take(height) {
        let cell = |column| cell::from_planes(row[column..].iter().step_by(columns).copied());
        pixels.extend((0..columns).map(|column| cell(column).to_le_bytes()));
    }
    pixels.into_flattened()
}
