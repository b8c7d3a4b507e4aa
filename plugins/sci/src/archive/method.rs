//! The ways in which a record's payload is packed.

use retroplay_codecs::{dcl, huffman, lzs, lzw, lzw1};
use retroplay_engine::{Error, Result, limits, text::grouped};

use super::{rebuild, record::Record};

/// The number of STACpack, in the games that give one.
pub(super) const STACPACK: u16 = 32;
/// STACpack at its best makes 15 bytes of every 4 bits.
const BEST_STACPACK_RATIO: u64 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Stored,
    Lzw,
    Huffman,
    Lzw1,
    Lzw1View,
    Lzw1Pic,
    Dcl,
    Stacpack,
}

/// SCI1 gave methods 1 and 2 new meanings, and no file says which are in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbering {
    Old,
    New,
}

impl Method {
    pub(super) fn numbered(number: u16, numbering: Numbering) -> Result<Self> {
        Ok(match (number, numbering) {
            (0, _) => Self::Stored,
            (1, Numbering::Old) => Self::Lzw,
            (2, Numbering::Old) | (1, Numbering::New) => Self::Huffman,
            (2, Numbering::New) => Self::Lzw1,
            (3, _) => Self::Lzw1View,
            (4, _) => Self::Lzw1Pic,
            (8 | 18..=20, _) => Self::Dcl,
            (STACPACK, _) => Self::Stacpack,
            _ => return Err(Error::damaged(format!("there is no packing method {number}"))),
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Stored => "none",
            Self::Lzw => "lzw",
            Self::Huffman => "huffman",
            Self::Lzw1 => "lzw1",
            Self::Lzw1View => "lzw1-view",
            Self::Lzw1Pic => "lzw1-pic",
            Self::Dcl => "dcl",
            Self::Stacpack => "stacpack",
        }
    }

    /// Refuses sizes that the method cannot have given.
    pub(super) fn check_sizes(self, record: &Record) -> Result<()> {
        let (packed, size) = (u64::from(record.packed_size), u64::from(record.size));
        let possible = match self {
            Self::Stored => packed == size,
            Self::Stacpack => {
                limits::UNPACKED_SIZE.check(size)?;
                size <= packed * BEST_STACPACK_RATIO
            }
            _ => true,
        };
        possible.then_some(()).ok_or_else(|| {
            let (packed, size, name) = (grouped(packed), grouped(size), self.name());
            Error::damaged(format!("{packed} bytes of method {name} cannot unpack to {size}"))
        })
    }

    pub(super) fn unpack(self, packed: &[u8], size: usize) -> Result<Vec<u8>> {
        let unpack = match self {
            Self::Stored => return Ok(packed.to_vec()),
            Self::Lzw1View => return unpack_regrouped(packed, size, rebuild::view),
            Self::Lzw1Pic => return unpack_regrouped(packed, size, rebuild::pic),
            Self::Lzw => lzw::unpack,
            Self::Huffman => huffman::unpack,
            Self::Lzw1 => lzw1::unpack,
            Self::Dcl => dcl::unpack,
            Self::Stacpack => lzs::unpack,
        };
        let mut bytes = vec![0; size];
        unpack(packed, &mut bytes)?;
        Ok(bytes)
    }
}

fn unpack_regrouped(
    packed: &[u8],
    size: usize,
    rebuild: fn(&[u8], usize) -> Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let mut regrouped = vec![0; size];
    let count = lzw1::unpack_to_end(packed, &mut regrouped)?;
    // The offsets of its errors are not in the file.
    let in_words = |error: Error| Error::damaged(error.cause()).within("once unpacked");
    rebuild(&regrouped[..count], size).map_err(in_words)
}
