//! The "hunk" palette of SCI1.1, SCI32, SEQ and Robot: a run of colours, each of which may be
//! flagged as unused.

use retroplay_engine::{Error, Palette, Reader, Result};

/// The bytes before the first entry.
pub const HEADER_SIZE: usize = 37;

const PALETTE_COUNT_AT: usize = 10;
const FIRST_INDEX_AT: usize = 25;
const ENTRY_COUNT_AT: usize = 29;

/// Whose rules apply. They differ in which flags can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// An entry's own flag counts. The flag that entries share holds junk.
    Sci11,
    /// Either flag counts, and the header can say that there is no palette.
    Sci32,
    /// As [`Sci32`](Self::Sci32), but entries beyond index 255 are an error, not dropped.
    Robot,
    /// No flag counts: every entry is taken.
    Seq,
}

/// Reads the palette that starts at the reader's position, in the reader's byte order. Entries that
/// it lacks or does not use are undefined.
pub fn parse(mut reader: Reader, dialect: Dialect) -> Result<Palette> {
    let header = reader.take(HEADER_SIZE)?;
    let trusts_header = matches!(dialect, Dialect::Sci32 | Dialect::Robot);
    let mut palette = Palette::EMPTY;
    if trusts_header && header.at(PALETTE_COUNT_AT).u8()? == 0 {
        return Ok(palette);
    }
    let first = header.at(FIRST_INDEX_AT).u8()?;
    let mut fields = header.at(ENTRY_COUNT_AT);
    let (count, shared_flag, flag_is_shared) = (fields.u16()?, fields.u8()?, fields.u8()? != 0);
    if dialect == Dialect::Robot && usize::from(first) + usize::from(count) > 256 {
        let cause = format!("{count} colours from index {first} pass index 255");
        return Err(Error::damaged(cause).at(header.at(ENTRY_COUNT_AT).offset()));
    }
    for index in (first..=255).take(count.into()) {
        let is_used = if flag_is_shared {
            shared_flag != 0 || !trusts_header
        } else {
            reader.u8()? != 0 || dialect == Dialect::Seq
        };
        let colour = reader.array()?;
        if is_used {
            palette.set(index, colour);
        }
    }
    Ok(palette)
}
