//! The tables that follow the header: the palette, where each frame's record lies, and the cues.

use std::ops::Range;

use retroplay_codecs::hunk_palette::{self, Dialect};
use retroplay_engine::{Error, Palette, Reader, Result, Source, text::grouped};

use crate::header::Header;

const CUE_SLOTS: usize = 256;
const UNUSED_CUE: i32 = -1;
/// The first record starts on a sector of the disc.
const SECTOR: u64 = 2048;

/// A Robot's file, with everything that says where its parts are.
pub(crate) struct Container {
    pub(crate) source: Source,
    pub(crate) header: Header,
    pub(crate) palette: Palette,
    /// The records that the file holds whole; at least one.
    pub(crate) records: Vec<Record>,
    pub(crate) cues: Vec<Cue>,
}

/// The bytes of one frame.
pub(crate) struct Record {
    pub(crate) video: Range<u64>,
    /// An audio block or, in a silent file, filler.
    pub(crate) rest: Range<u64>,
}

/// A value that the game's script is given when a frame is reached.
pub(crate) struct Cue {
    pub(crate) frame: i32,
    pub(crate) value: u16,
}

impl Container {
    /// Reads the tables. What is wrong but leaves something to play goes to `faults`.
    pub(crate) fn open(source: &Source, faults: &mut Vec<Error>) -> Result<Self> {
        let header = Header::read(source)?;
        let size_table = usize::from(header.frames) * if header.version == 5 { 2 } else { 4 };
        let start = header.palette_area.end;
        let length = (2 * size_table + CUE_SLOTS * (4 + 2)) as u64;
        let bytes = source.read(start, length).map_err(|error| error.within("frame tables"))?;
        let mut tables = Reader::new(&bytes, header.order).based_at(start);
        let sizes = [tables.take(size_table)?, tables.take(size_table)?];
        let cues = read_cues(tables.take(CUE_SLOTS * 4)?, tables)?;
        let palette = read_palette(source, &header).unwrap_or_else(|error| {
            faults.push(error.within("palette"));
            Palette::EMPTY
        });
        let first_record = (start + length).next_multiple_of(SECTOR);
        let records = lay_out(&header, sizes, first_record..source.size(), faults)?;
        Ok(Self { source: source.clone(), header, palette, records, cues })
    }

    /// Reads the header of `N` bytes with which `area` starts, and hands it to `parse`.
    pub(crate) fn read_header<const N: usize, T>(
        &self,
        area: &Range<u64>,
        parse: impl FnOnce(Reader) -> Result<T>,
    ) -> Result<T> {
        let room = area.end - area.start;
        if room < N as u64 {
            let cause = format!("a header of {N} bytes is due, but {room} are left for it");
            return Err(Error::damaged(cause).at(area.start));
        }
        let mut bytes = [0; N];
        self.source.read_into(area.start, &mut bytes)?;
        parse(Reader::new(&bytes, self.header.order).based_at(area.start))
    }
}

fn read_palette(source: &Source, header: &Header) -> Result<Palette> {
    if !header.has_palette {
        return Ok(Palette::EMPTY);
    }
    let Range { start, end } = header.palette_area;
    let bytes = source.read(start, end - start)?;
    hunk_palette::parse(Reader::new(&bytes, header.order).based_at(start), Dialect::Robot)
}

fn read_cues(mut frames: Reader, mut values: Reader) -> Result<Vec<Cue>> {
    let mut cues = Vec::new();
    for _ in 0..CUE_SLOTS {
        let cue = Cue { frame: frames.i32()?, value: values.u16()? };
        if cue.frame != UNUSED_CUE {
            cues.push(cue);
        }
    }
    Ok(cues)
}

/// Lays the records back to back in `area`, as far as it goes.
fn lay_out(
    header: &Header,
    [mut video_sizes, mut record_sizes]: [Reader; 2],
    area: Range<u64>,
    faults: &mut Vec<Error>,
) -> Result<Vec<Record>> {
    let next_size = |table: &mut Reader| match header.version {
        5 => table.u16().map(u64::from),
        _ => table.u32().map(u64::from),
    };
    let mut records = Vec::with_capacity(header.frames.into());
    let mut start = area.start;
    for frame in 0..header.frames {
        let entry = video_sizes.offset();
        let (video_size, size) = (next_size(&mut video_sizes)?, next_size(&mut record_sizes)?);
        let end = start + size;
        if end > area.end {
            let error = cut_short(frame, start..end, area.end);
            faults.push(match frame {
                0 => return Err(error),
                1 => error.note("frame 0 is intact and will play"),
                _ => error.note(format!("frames 0 to {} are intact and will play", frame - 1)),
            });
            break;
        }
        if video_size > size {
            let (video_size, size) = (grouped(video_size), grouped(size));
            let cause =
                format!("frame {frame} has {video_size} bytes of video in {size} of record");
            faults.push(Error::damaged(cause).at(entry));
        }
        let video_end = start + video_size.min(size);
        records.push(Record { video: start..video_end, rest: video_end..end });
        start = end;
    }
    Ok(records)
}

fn cut_short(frame: u16, Range { start, end }: Range<u64>, file_size: u64) -> Error {
    let (needed, left) = (grouped(end - start), grouped(file_size.saturating_sub(start)));
    Error::cut_short(format!(
        "frame {frame} needs {needed} bytes at offset {start:#x}, but the file ends after {left}"
    ))
    .at(start)
}
