//! The table of offsets that a volume opens with.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result, Source, limits, text::grouped};

const SLOT_BYTES: u64 = 4;

/// Where each member starts, and where the last one ends.
pub(super) struct Table {
    /// The slots, without the zeros that pad them.
    offsets: Vec<u64>,
    file_size: u64,
}

impl Table {
    /// The size of the table that a file opens with, if it may open with one: the first member
    /// follows it directly.
    pub(super) fn size_in(head: &[u8]) -> Option<u64> {
        let first = u64::from(Reader::le(head).u32().ok()?);
        (first > 0 && first.is_multiple_of(SLOT_BYTES)).then_some(first)
    }

    /// Parses a table, or as much of its start as `bytes` holds.
    pub(super) fn parse(bytes: &[u8], file_size: u64) -> Self {
        let size = Self::size_in(bytes).unwrap_or(0).min(bytes.len() as u64);
        let (slots, _) = bytes[..size as usize].as_chunks();
        let used = slots.iter().rposition(|slot| *slot != [0; 4]).map_or(0, |last| last + 1);
        let offsets = slots[..used].iter().map(|&slot| u32::from_le_bytes(slot).into());
        Self { offsets: offsets.collect(), file_size }
    }

    pub(super) fn read(source: &Source) -> Result<Self> {
        let size = table_size(source)?;
        let bytes = limits::MEMBER_COUNT
            .check(size / SLOT_BYTES - 1)
            .and_then(|()| source.read(0, size))
            .map_err(|error| error.within("the table of members"))?;
        Ok(Self::parse(&bytes, source.size()))
    }

    pub(super) fn offsets(&self) -> &[u64] {
        &self.offsets
    }

    pub(super) fn is_ordered(&self) -> bool {
        self.offsets.is_sorted()
    }

    /// The size that the table gives the file.
    pub(super) fn end(&self) -> u64 {
        self.offsets.last().copied().unwrap_or(0)
    }

    /// The bytes of each member. None overlap, so that no byte is decoded twice.
    pub(super) fn spans(&self) -> Vec<Result<Range<u64>>> {
        let offsets = self.without_stray_padding();
        let mut free = offsets.first().copied().unwrap_or(0);
        let spans = offsets.windows(2).enumerate().map(|(index, pair)| {
            let span = pair[0]..pair[1];
            // An end beyond the next member's own end would take in members that are intact.
            let next_end = offsets.get(index + 2).filter(|&&end| end >= span.start);
            let room = free..next_end.copied().unwrap_or(u64::MAX);
            let span = checked(index, span, room, self.file_size)?;
            free = span.end;
            Ok(span)
        });
        spans.collect()
    }

    /// What is wrong with the table as a whole.
    pub(super) fn fault(&self) -> Option<Error> {
        let (size, end) = (grouped(self.file_size), grouped(self.end()));
        let sizes = format!("the table gives the volume {end} bytes, but it has {size}");
        if let Some(before) = self.offsets.windows(2).position(|pair| pair[0] > pair[1]) {
            let (slot, [high, low]) = (before + 1, [0, 1].map(|step| self.offsets[before + step]));
            let cause = format!("slot {slot} of the table goes back from {high:#x} to {low:#x}");
            Some(Error::damaged(cause).at(slot as u64 * SLOT_BYTES))
        } else if self.end() > self.file_size {
            Some(Error::cut_short(sizes).at(self.file_size))
        } else {
            (self.end() < self.file_size).then(|| Error::damaged(sizes).at(self.end()))
        }
    }

    /// A table that has reached the file's end and begun its padding has no more members.
    fn without_stray_padding(&self) -> &[u64] {
        let last = self.offsets.windows(2).position(|pair| pair == [self.file_size, 0]);
        last.map_or(&self.offsets, |last| &self.offsets[..=last])
    }
}

/// One member of a volume, found without reading the rest of the table.
pub(super) fn member(volume: &Source, index: usize) -> Result<Source> {
    let size = table_size(volume)?;
    let slot = index as u64 * SLOT_BYTES;
    let missing = || Error::not_found(format!("there is no member {index}"));
    if slot + 2 * SLOT_BYTES > size {
        return Err(missing());
    }
    let slots = volume.read(slot, 2 * SLOT_BYTES)?;
    let mut reader = Reader::le(&slots);
    let span = reader.u32()?.into()..reader.u32()?.into();
    if span.end == 0 {
        return Err(missing());
    }
    let span = checked(index, span, size..u64::MAX, volume.size())?;
    volume.slice(span.start, span.end - span.start)
}

fn table_size(source: &Source) -> Result<u64> {
    Table::size_in(&source.read(0, SLOT_BYTES)?)
        .ok_or_else(|| Error::damaged("it does not open with the size of a table").at(0))
}

fn checked(index: usize, span: Range<u64>, room: Range<u64>, size: u64) -> Result<Range<u64>> {
    let Range { start, end } = span;
    let place = || format!("the table puts member {index} from {start:#x} to {end:#x}");
    if ![room.start, start, end, room.end].is_sorted() {
        let cause = format!("{}, which is out of order", place());
        Err(Error::damaged(cause).at(index as u64 * SLOT_BYTES))
    } else if end > size {
        Err(Error::cut_short(format!("{}, but the volume ends at {size:#x}", place())).at(size))
    } else {
        Ok(span)
    }
}
