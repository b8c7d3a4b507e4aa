//! A frame's video data: a count, then cels, each a header and chunks of pixels.

use std::ops::Range;

use retroplay_codecs::lzs;
use retroplay_engine::{Error, Reader, Rect, Result, Size, limits, text::grouped};

use crate::container::Container;

/// The index through which the scene shows. No file stores it.
pub(crate) const TRANSPARENT: u8 = 255;
const MOST_CELS: u16 = 10;
const COUNT_SIZE: usize = 2;
const HEADER_SIZE: usize = 22;
const CHUNK_HEADER_SIZE: usize = 10;

pub(crate) struct CelHeader {
    /// Where the header lies in the file.
    pub(crate) offset: u64,
    pub(crate) rect: Rect,
    /// The share of the rows that the encoder kept.
    pub(crate) percent_stored: u8,
    pub(crate) stored_rows: u32,
    pub(crate) chunk_count: u16,
    /// Where the chunks lie in the file.
    pub(crate) chunks: Range<u64>,
}

/// Calls `visit` with the number and the header of each cel of a frame, up to the first bad header.
pub(crate) fn for_each(
    container: &Container,
    frame: usize,
    mut visit: impl FnMut(usize, &CelHeader),
) -> Result<()> {
    let mut area = container.records[frame].video.clone();
    let count = container.read_header::<COUNT_SIZE, _>(&area, |mut reader| reader.u16())?;
    if count > MOST_CELS {
        let cause = format!("it counts {count} cels, and {MOST_CELS} is the most");
        return Err(Error::damaged(cause).at(area.start));
    }
    area.start += COUNT_SIZE as u64;
    let mut pixels = 0;
    for number in 0..usize::from(count) {
        let is_last = number + 1 == usize::from(count);
        let parse = |reader: Reader| {
            let cel = CelHeader::parse(reader, area.end, is_last)?;
            pixels += cel.rect.size().area().max(cel.stored_pixels());
            limits::PICTURE_SIZE.check(pixels as u64).map(|()| cel)
        };
        let cel = container
            .read_header::<HEADER_SIZE, _>(&area, parse)
            .map_err(|error| error.at(area.start).within(format_args!("cel {number}")))?;
        visit(number, &cel);
        area.start = cel.chunks.end;
    }
    Ok(())
}

impl CelHeader {
    fn parse(mut reader: Reader, video_end: u64, is_last: bool) -> Result<Self> {
        let offset = reader.offset();
        reader.skip(1)?;
        let percent_stored = reader.u8()?;
        let (width, height) = (reader.i16()?, reader.i16()?);
        reader.skip(4)?;
        let (x, y) = (reader.i16()?, reader.i16()?);
        let (stated_size, chunk_count) = (reader.u16()?, reader.u16()?);

        let (Ok(width @ 1..), Ok(height @ 1..)) = (u32::try_from(width), u32::try_from(height))
        else {
            return Err(Error::damaged(format!("its size is {width}x{height}")));
        };
        limits::check_picture(Size::new(width, height))?;
        let stored_rows = height * u32::from(percent_stored) / 100;
        if stored_rows == 0 {
            let cause = format!("it stores {percent_stored}% of {height} rows, which is none");
            return Err(Error::damaged(cause));
        }

        let start = offset + HEADER_SIZE as u64;
        let room = video_end - start;
        // The size has 16 bits in every version. The game needs it only to find the next cel, so
        // in a frame's last cel it may have wrapped.
        let size = if is_last && room as u16 == stated_size { room } else { stated_size.into() };
        if size > room {
            let (size, room) = (grouped(size), grouped(room));
            let cause = format!("its chunks take {size} bytes, but the video ends after {room}");
            return Err(Error::damaged(cause));
        }
        limits::UNPACKED_SIZE.check(size)?;
        if u64::from(width * stored_rows) > size * lzs::GREATEST_RATIO as u64 {
            let cause = format!("{size} bytes cannot hold {stored_rows} rows of {width} pixels");
            return Err(Error::damaged(cause));
        }
        let rect = Rect::new(x.into(), y.into(), width, height);
        Ok(Self {
            offset,
            rect,
            percent_stored,
            stored_rows,
            chunk_count,
            chunks: start..start + size,
        })
    }

    pub(crate) fn stored_pixels(&self) -> usize {
        Size::new(self.rect.width, self.stored_rows).area()
    }

    /// Reads the cel's chunks into `buffer`, ready for [`Chunk::parse`].
    pub(crate) fn read_chunks<'a>(
        &self,
        container: &Container,
        buffer: &'a mut Vec<u8>,
    ) -> Result<Reader<'a>> {
        let Range { start, end } = self.chunks;
        buffer.resize((end - start) as usize, 0);
        container.source.read_into(start, buffer)?;
        Ok(Reader::new(buffer, container.header.order).based_at(start))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Packing {
    Lzs,
    Raw,
}

/// A run of stored pixels, packed on its own. It may end in the middle of a row.
pub(crate) struct Chunk<'a> {
    /// Where its header lies in the file.
    pub(crate) offset: u64,
    pub(crate) packing: Packing,
    pub(crate) packed: &'a [u8],
    pub(crate) pixels: usize,
}

impl<'a> Chunk<'a> {
    pub(crate) fn parse(reader: &mut Reader<'a>) -> Result<Self> {
        let offset = reader.offset();
        let damaged = |cause: String| Err(Error::damaged(cause).at(offset));
        let Some(room) = reader.rest().len().checked_sub(CHUNK_HEADER_SIZE) else {
            return damaged(format!("the cel has {} bytes left for it", reader.rest().len()));
        };
        let (size, pixels) = (reader.u32()? as usize, reader.u32()? as usize);
        let packing = match reader.u16()? {
            0 => Packing::Lzs,
            2 if size == pixels => Packing::Raw,
            2 => return damaged(format!("it is raw, but has {size} bytes for {pixels} pixels")),
            other => return damaged(format!("its type is {other}, not 0 (LZS) or 2 (raw)")),
        };
        if size > room {
            return damaged(format!("it takes {size} bytes, but the cel ends after {room}"));
        }
        Ok(Self { offset, packing, packed: reader.bytes(size)?, pixels })
    }

    /// Fills `out`, which is [`pixels`](Self::pixels) long.
    pub(crate) fn unpack(&self, out: &mut [u8]) -> Result<()> {
        match self.packing {
            Packing::Lzs => lzs::unpack(self.packed, out).map_err(|error| {
                // The file is whole even where the stream runs out.
                let place = error.offset().unwrap_or(0) + CHUNK_HEADER_SIZE as u64;
                Error::damaged(error.cause()).at(self.offset + place)
            }),
            Packing::Raw => {
                out.copy_from_slice(self.packed);
                Ok(())
            }
        }
    }
}
