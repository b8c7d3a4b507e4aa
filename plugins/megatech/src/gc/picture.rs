//! A picture's header, palette and table of chunks.

use retroplay_engine::{Error, Palette, Reader, Result, limits};

use super::{SIGNATURE, chunk::Chunk};
use crate::palette;

const HEADER_BYTES: usize = 16;
const HAS_PALETTE: u8 = 0x80;

pub(super) struct Picture {
    pub(super) file: Vec<u8>,
    pub(super) palette: Option<Palette>,
    /// A chunk whose header is damaged keeps its number.
    pub(super) chunks: Vec<Result<Chunk>>,
}

impl Picture {
    pub(super) fn parse(file: Vec<u8>) -> Result<Self> {
        let mut reader = Reader::le(&file);
        let mut header = reader.take(HEADER_BYTES).map_err(|error| error.within("the header"))?;
        header.skip(SIGNATURE.len())?;
        let [flags, _] = header.array()?;
        let (table, count) = (header.u16()?, header.u16()?);
        if count == 0 {
            return Err(Error::damaged("its count of chunks is 0").at(8));
        }
        let palette = (flags & HAS_PALETTE != 0).then(|| palette::read(&mut reader)).transpose()?;

        let mut table = reader.at(table.into());
        let offsets: Result<Vec<_>> = (0..=count).map(|_| Ok(table.u32()? as usize)).collect();
        let offsets = offsets.map_err(|error| error.within("the table of chunks"))?;
        let chunks = parse_chunks(&file, &offsets, table.position());
        let areas = chunks.iter().flatten().map(|chunk| chunk.rect.size().area() as u64);
        limits::PICTURE_SIZE.check(areas.sum())?;
        Ok(Self { file, palette, chunks })
    }
}

/// `free` is the first byte that a chunk may use. None overlap, so that no byte is decoded twice.
fn parse_chunks(file: &[u8], offsets: &[usize], mut free: usize) -> Vec<Result<Chunk>> {
    let chunks = offsets.windows(2).map(|pair| {
        let (start, next) = (pair[0], pair[1]);
        if start < free {
            let cause = format!("it starts inside what comes before it, which ends at {free:#x}");
            return Err(Error::damaged(cause).at(start as u64));
        }
        let chunk = Chunk::parse(file, start..if next < start { file.len() } else { next })?;
        free = chunk.bytes.end;
        Ok(chunk)
    });
    chunks.collect()
}
