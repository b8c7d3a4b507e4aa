//! Texts, and the tables that are only listed.

pub(crate) mod characters;
pub(crate) mod dithers;
pub(crate) mod messages;
pub(crate) mod objects;
pub(crate) mod other;
pub(crate) mod scripts;
pub(crate) mod walks;

use retroplay_engine::{Asset, Data, Error, Facts, Reader, Result};

/// Lists a table of `slots` entries. `line` words one of them, or gives `None` for an unused one.
/// The list stops at the first that cannot be read.
fn listing(
    slots: u16,
    noun: &str,
    mut facts: Facts,
    mut line: impl FnMut(usize) -> Result<Option<String>>,
) -> Asset {
    let mut lines = Vec::new();
    let read = (0..slots.into()).try_for_each(|slot| {
        let line = line(slot).map_err(|error| error.within(format!("{noun} {slot}")))?;
        lines.extend(line.map(|line| format!("{slot}: {line}")));
        Ok(())
    });
    facts.set("slots", slots);
    let mut data = Data::described(facts.with("entries", lines));
    data.faults.extend(read.err());
    Asset::Data(data)
}

/// Reads a header of a count and a record size, and gives the count.
fn record_count(reader: &mut Reader<'_>, record_bytes: u16) -> Result<u16> {
    match (reader.u16()?, reader.u16()?) {
        (count, size) if size == record_bytes => Ok(count),
        (_, size) => {
            Err(Error::damaged(format!("its records have {size} bytes, not {record_bytes}")).at(2))
        }
    }
}
