//! The header and the blocks of one file.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result, Source, text::grouped};

use super::codec::{Codec, Coding};

/// What every Creative Voice file starts with.
pub const SIGNATURE: &[u8; 20] = b"Creative Voice File\x1a";

const HEADER_BYTES: usize = 26;
/// A block's type and its 24-bit size.
const TAG_BYTES: usize = 4;
/// The most that any block holds ahead of its samples.
const LONGEST_FIELDS: usize = 12;
/// A repeat count that means "for ever".
const ENDLESS: u16 = 0xFFFF;

const END: u8 = 0;
const SOUND: u8 = 1;
const MORE_SOUND: u8 = 2;
const SILENCE: u8 = 3;
const MARKER: u8 = 4;
const TEXT: u8 = 5;
const REPEAT_START: u8 = 6;
const REPEAT_END: u8 = 7;
const NEXT_CODING: u8 = 8;
const DESCRIBED_SOUND: u8 = 9;
/// Not a block type: DOS tools pad a file with Ctrl-Z.
const PADDING: u8 = 0x1A;

/// What a block means. Ranges are offsets in the source.
pub(super) enum Block {
    Sound(Coding, Range<u64>),
    /// Samples that go on from those of the last block.
    MoreSound(Range<u64>),
    Silence {
        samples: u32,
        rate: u32,
    },
    Marker(u16),
    Text(Range<u64>),
    /// How often the blocks up to the repeat's end play in all, or `None` for ever.
    RepeatStart(Option<u32>),
    RepeatEnd,
    /// A block that has no effect of its own, or whose type is unknown.
    Other,
}

/// Reads a file's blocks in order, and none of their samples.
pub(super) struct Blocks<'a> {
    source: &'a Source,
    /// Where the next block starts.
    position: u64,
    end: u64,
    /// What a type 8 block says of the next type 1.
    next_coding: Option<Coding>,
    /// Why the last block was shorter than it claimed.
    cut: Option<Error>,
    pub(super) version: u16,
}

impl<'a> Blocks<'a> {
    /// Reads the header of the file that takes up `file` in `source`.
    pub(super) fn new(source: &'a Source, file: Range<u64>) -> Result<Self> {
        let size = file.end.saturating_sub(file.start);
        let header = source.read(file.start, size.min(HEADER_BYTES as u64))?;
        let mut header = Reader::le(&header).based_at(file.start);
        if header.array()? != *SIGNATURE {
            return Err(Error::damaged("the Creative Voice signature is missing").at(file.start));
        }
        let field = header.offset();
        let (first_block, version, _check) = (header.u16()?, header.u16()?, header.u16()?);
        if !(HEADER_BYTES as u64..=size).contains(&first_block.into()) {
            let cause = format!("the first block is said to be at byte {first_block} of {size}");
            return Err(Error::damaged(cause).at(field));
        }
        let position = file.start + u64::from(first_block);
        Ok(Self { source, position, end: file.end, next_coding: None, cut: None, version })
    }

    /// Where the next block starts.
    pub(super) fn position(&self) -> u64 {
        self.position
    }

    /// The next block. One that is cut short gives the samples that it has, and then the error.
    pub(super) fn next_block(&mut self) -> Result<Option<Block>> {
        if let Some(cut) = self.cut.take() {
            return Err(cut);
        }
        let start = self.position;
        let mut head = [0; TAG_BYTES + LONGEST_FIELDS];
        let head_bytes = (self.end - start).min(head.len() as u64) as usize;
        self.source.read_into(start, &mut head[..head_bytes])?;
        let head = &head[..head_bytes];
        if head.first().is_none_or(|&kind| kind == END) || head.iter().all(|&b| b == PADDING) {
            return Ok(None);
        }

        let mut head = Reader::le(head).based_at(start);
        let (kind, size) = (head.u8()?, u64::from(head.u24()?));
        let left = self.end - head.offset();
        // A recorder that could not go back to fill in the size leaves it 0.
        let size = if kind == SOUND && size == 0 { left } else { size };
        if size > left {
            let (size, left, at) = (grouped(size), grouped(left), head.offset());
            let cause = format!(
                "a type {kind} block needs {size} bytes at offset {at:#x}, but the data ends after \
                 {left}"
            );
            self.cut = Some(Error::cut_short(cause).at(at));
        }
        let size = size.min(left);
        self.position = head.offset() + size;
        if size < field_bytes(kind) {
            let cause = format!("a type {kind} block of {size} bytes is too small for its fields");
            return Err(self.cut.take().unwrap_or_else(|| Error::damaged(cause).at(start)));
        }
        self.body(kind, head).map(Some).map_err(|error| error.at(start))
    }

    fn body(&mut self, kind: u8, mut fields: Reader) -> Result<Block> {
        let data = fields.offset() + field_bytes(kind)..self.position;
        Ok(match kind {
            SOUND => {
                let (divisor, codec) = (fields.u8()?, fields.u8()?);
                let coding = match self.next_coding.take() {
                    Some(coding) => coding,
                    None => Coding::new(Codec::from_id(codec.into())?, rate_of(divisor), 1)?,
                };
                Block::Sound(coding, data)
            }
            MORE_SOUND => Block::MoreSound(data),
            SILENCE => {
                let (length, divisor) = (fields.u16()?, fields.u8()?);
                Block::Silence { samples: u32::from(length) + 1, rate: rate_of(divisor) }
            }
            MARKER => Block::Marker(fields.u16()?),
            TEXT => Block::Text(data),
            REPEAT_START => {
                let count = fields.u16()?;
                Block::RepeatStart((count != ENDLESS).then(|| u32::from(count) + 1))
            }
            REPEAT_END => Block::RepeatEnd,
            NEXT_CODING => {
                let (time_constant, codec) = (fields.u16()?, fields.u8()?);
                let channels = u16::from(fields.u8()?) + 1;
                let period = u32::from(channels) * (0x1_0000 - u32::from(time_constant));
                let codec = Codec::from_id(codec.into())?;
                self.next_coding = Some(Coding::new(codec, 256_000_000 / period, channels)?);
                Block::Other
            }
            DESCRIBED_SOUND => {
                let (rate, _bits, channels) = (fields.u32()?, fields.u8()?, fields.u8()?);
                let codec = Codec::from_id(fields.u16()?)?;
                Block::Sound(Coding::new(codec, rate, channels.into())?, data)
            }
            _ => Block::Other,
        })
    }
}

/// The size of the fixed fields that open a block's body.
fn field_bytes(kind: u8) -> u64 {
    match kind {
        SOUND | MARKER | REPEAT_START => 2,
        SILENCE => 3,
        NEXT_CODING => 4,
        DESCRIBED_SOUND => LONGEST_FIELDS as u64,
        _ => 0,
    }
}

/// The rate that the card's timer gives for a divisor, rounded down.
fn rate_of(divisor: u8) -> u32 {
    1_000_000 / (256 - u32::from(divisor))
}
