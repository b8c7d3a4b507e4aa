//! The chunks of a WAV file.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result, Source, text::grouped};

const FILE_HEADER: u64 = 12;
const CHUNK_HEADER: u64 = 8;
/// Enough of a `fmt ` chunk for any coding that is read.
const FORMAT_BYTES: u64 = 2048;
/// How many chunks are searched. Editors write a dozen at most.
const MOST_CHUNKS: usize = 1024;
/// Writing to a pipe, programs leave a size of 0, or of about 2 or 4 GiB.
const UNFILLED_FROM: u64 = 0x7fff_0000;

pub(super) fn is_wave(head: &[u8]) -> bool {
    head.starts_with(b"RIFF") && head.get(8..12) == Some(b"WAVE")
}

/// The two chunks that matter.
pub(super) struct Chunks {
    pub(super) format: Vec<u8>,
    pub(super) format_offset: u64,
    /// The samples that the file really holds.
    pub(super) data: Range<u64>,
    /// Set if the data chunk promises more.
    pub(super) shortfall: Option<Error>,
}

impl Chunks {
    pub(super) fn find(source: &Source) -> Result<Self> {
        let header = source.read(0, FILE_HEADER)?;
        if !is_wave(&header) {
            return Err(Error::damaged("it does not begin with RIFF and WAVE").at(0));
        }
        let stated_end = CHUNK_HEADER + u64::from(Reader::le(&header).at(4).u32()?);
        let (mut format, mut data, mut shortfall) = (None, None, None);
        let mut offset = FILE_HEADER;
        for _ in 0..MOST_CHUNKS {
            if offset + CHUNK_HEADER > source.size() {
                break;
            }
            let header = source.read(offset, CHUNK_HEADER)?;
            let mut header = Reader::le(&header);
            let (tag, mut size) = (header.array()?, u64::from(header.u32()?));
            let start = offset + CHUNK_HEADER;
            let left = source.size() - start;
            match &tag {
                b"fmt " => format = Some((source.read(start, size.min(FORMAT_BYTES))?, start)),
                b"data" => {
                    let unfilled =
                        size >= UNFILLED_FROM || size == 0 && stated_end != source.size();
                    shortfall = (size > left && !unfilled).then(|| cut_short(size, left, start));
                    size = if size == 0 && unfilled { left } else { size.min(left) };
                    data = Some(start..start + size);
                }
                _ => {}
            }
            if let (Some((format, format_offset)), Some(data)) = (&format, &data) {
                let (format, format_offset, data) = (format.clone(), *format_offset, data.clone());
                return Ok(Self { format, format_offset, data, shortfall });
            }
            // A zero pads a chunk of odd size, except where the writer forgot it.
            offset = start + size;
            offset += u64::from(size % 2 == 1 && source.read_up_to(offset, 1)? == [0]);
        }
        let missing = if format.is_none() { "fmt" } else { "data" };
        let error = if stated_end > source.size() {
            Error::cut_short(format!("the file ends before its {missing} chunk"))
        } else {
            Error::damaged(format!("it has no {missing} chunk"))
        };
        Err(error.at(offset.min(source.size())))
    }
}

fn cut_short(size: u64, left: u64, offset: u64) -> Error {
    let (size, left) = (grouped(size), grouped(left));
    Error::cut_short(format!("the data chunk needs {size} bytes, but the file ends after {left}"))
        .at(offset)
        .note("the sound plays up to there")
}
