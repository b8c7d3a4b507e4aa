//! Records: a header that repeats a resource's name, and then its payload.

use retroplay_engine::{Error, Reader, Result, Source, text::grouped};

use super::map::{MapEntry, split_id};
use crate::kind::TYPE_MARK;

const LONGEST_HEADER: usize = 13;
/// Until SCI1.1 the packed size counts the two fields that follow it.
const COUNTED_FIELDS: u32 = 4;

/// How a record's header is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HeaderKind {
    /// Type and number in one word: SCI0 to middle SCI1.
    V0,
    /// A byte for the type: late SCI1.
    V1,
    /// The same, with a packed size that counts the payload alone: SCI1.1.
    V11,
    /// Sizes of 32 bits: SCI2 and later.
    V32,
}

/// A header that agrees with the map, and whose payload is all there.
pub(super) struct Record {
    /// Where in the volume the payload starts.
    pub(super) start: u64,
    pub(super) packed_size: u32,
    pub(super) size: u32,
    pub(super) method: u16,
}

impl HeaderKind {
    fn bytes(self) -> usize {
        match self {
            Self::V0 => 8,
            Self::V1 | Self::V11 => 9,
            Self::V32 => LONGEST_HEADER,
        }
    }

    /// Reads the header that `entry` points at.
    pub(super) fn read(self, volume: &Source, entry: &MapEntry) -> Result<Record> {
        let offset = u64::from(entry.offset);
        let header = &mut [0; LONGEST_HEADER][..self.bytes()];
        volume.read_into(offset, header)?;
        let mut reader = Reader::le(header);
        let (type_number, number) = match self {
            Self::V0 => split_id(reader.u16()?),
            _ => (reader.u8()? & !TYPE_MARK, reader.u16()?),
        };
        if (type_number, number) != (entry.type_number, entry.number) {
            let cause = format!(
                "the map expects type {}, number {}, but the record is of type {type_number}, \
                 number {number}",
                entry.type_number, entry.number
            );
            return Err(Error::damaged(cause).at(offset));
        }
        let (stated, size) = match self {
            Self::V32 => (reader.u32()?, reader.u32()?),
            _ => (reader.u16()?.into(), reader.u16()?.into()),
        };
        let counted = if matches!(self, Self::V0 | Self::V1) { COUNTED_FIELDS } else { 0 };
        let packed_size = stated.checked_sub(counted).ok_or_else(|| {
            Error::damaged(format!("the packed size is {stated}, below {counted}")).at(offset)
        })?;
        let start = offset + header.len() as u64;
        let left = volume.size() - start;
        if u64::from(packed_size) > left {
            let (needed, left) = (grouped(packed_size.into()), grouped(left));
            let cause = format!("the record needs {needed} bytes, but the file ends after {left}");
            return Err(Error::cut_short(cause).at(start));
        }
        Ok(Record { start, packed_size, size, method: reader.u16()? })
    }

    /// Whether a game with headers of this kind could have written the record.
    pub(super) fn could_write(self, record: &Record) -> bool {
        match (self, record.method) {
            (Self::V32, _) => true,
            (_, 0) => record.packed_size == record.size,
            _ if record.packed_size == 0 || record.size == 0 => false,
            (Self::V0 | Self::V1, method) => (1..=4).contains(&method),
            (Self::V11, method) => matches!(method, 8 | 18..=20),
        }
    }
}
