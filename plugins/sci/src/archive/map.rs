//! Maps: for each resource, a volume and an offset in it.
//!
//! Nothing in a map says how it is laid out, so each layout offers its own reading of the bytes.

use retroplay_engine::{Error, Reader, text::grouped};

use super::volume::VolumeId;
use crate::kind::{KindSet, TYPE_MARK};

/// The location of the entry that ends a flat map.
const LAST_LOCATION: u32 = u32::MAX;
/// The type byte of the slot that ends a directory.
const LAST_SLOT: u8 = 0xff;
const SLOT_BYTES: usize = 3;
/// Above the number of types, since each has at most one slot.
const MOST_SLOTS: usize = 64;

/// How a map is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MapKind {
    /// Flat, with 6 bits for the volume: SCI0 to early SCI1.
    A,
    /// Flat, with 4 bits for the volume: middle SCI1.
    B,
    /// Flat, with a byte for the type: King's Quest 5 on the FM Towns.
    C,
    /// A table for each type: late SCI1 to SCI2.
    D,
    /// Tables of halved offsets into one volume: SCI1.1.
    E,
    /// Tables of offsets into one volume, with unmarked type bytes: SCI2.1 and SCI3.
    F,
}

/// One line of a map.
#[derive(Clone, Copy, Debug)]
pub(super) struct MapEntry {
    pub(super) type_number: u8,
    pub(super) number: u16,
    pub(super) volume: VolumeId,
    pub(super) offset: u32,
}

/// What a map says if it has a certain layout.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) entries: Vec<MapEntry>,
    /// The rule of the layout that the map breaks.
    pub(super) fault: Option<Error>,
}

/// Splits the id of SCI0 into a type and a number.
pub(super) fn split_id(id: u16) -> (u8, u16) {
    ((id >> 11) as u8, id & 0x7ff)
}

impl MapKind {
    pub(super) const ALL: [Self; 6] = [Self::A, Self::B, Self::C, Self::D, Self::E, Self::F];

    pub(super) fn is_flat(self) -> bool {
        matches!(self, Self::A | Self::B | Self::C)
    }

    pub(super) fn kind_set(self) -> KindSet {
        if self == Self::F { KindSet::Late } else { KindSet::Early }
    }

    /// Reads as much of `map` as fits this layout, if any does.
    pub(super) fn read(self, map: &[u8]) -> Option<Reading> {
        let reading = if self.is_flat() { self.read_flat(map) } else { self.read_directory(map)? };
        (!reading.entries.is_empty()).then_some(reading)
    }

    fn entry_bytes(self) -> usize {
        match self {
            Self::C => 7,
            Self::E => 5,
            _ => 6,
        }
    }

    fn entry(self, type_number: u8, number: u16, location: u32) -> MapEntry {
        let split = |bits: u32| {
            (VolumeId::Numbered((location >> bits) as u8), location & ((1 << bits) - 1))
        };
        let (volume, offset) = match self {
            Self::A => split(26),
            Self::B | Self::C | Self::D => split(28),
            Self::E => (VolumeId::Only, 2 * location),
            Self::F => (VolumeId::Only, location),
        };
        MapEntry { type_number, number, volume, offset }
    }

    fn read_flat(self, map: &[u8]) -> Reading {
        let mut entries = Vec::new();
        for line in map.chunks_exact(self.entry_bytes()) {
            let (id, location) = line.split_at(line.len() - 4);
            let location = little_endian(location);
            if location == LAST_LOCATION {
                return Reading { entries, fault: None };
            }
            let (type_number, number) = match self {
                Self::C => (id[0] & !TYPE_MARK, little_endian(&id[1..]) as u16),
                _ => split_id(little_endian(id) as u16),
            };
            entries.push(self.entry(type_number, number, location));
        }
        let cause = format!("the map has no end mark after its {} entries", entries.len());
        Reading { entries, fault: Some(Error::cut_short(cause).at(map.len() as u64)) }
    }

    fn read_directory(self, map: &[u8]) -> Option<Reading> {
        let slots = self.slots(map)?;
        let mut reading = Reading { entries: Vec::new(), fault: None };
        let mut done = slots.len() * SLOT_BYTES;
        for pair in slots.windows(2) {
            let [(type_byte, start), (_, end)] = [pair[0], pair[1]];
            let type_number = type_byte & !TYPE_MARK;
            let in_order = done <= start && start <= end;
            if let Some(fault) = self.table_fault(in_order, start, end, map.len()) {
                let fault = fault.within(format_args!("the table of type {type_number}"));
                reading.fault.get_or_insert(fault);
            }
            let Some(table) = map.get(start..end.min(map.len())).filter(|_| in_order) else {
                continue;
            };
            reading.entries.extend(table.chunks_exact(self.entry_bytes()).map(|line| {
                let (number, location) = line.split_at(2);
                self.entry(type_number, little_endian(number) as u16, little_endian(location))
            }));
            done = end;
        }
        Some(reading)
    }

    fn table_fault(self, in_order: bool, start: usize, end: usize, size: usize) -> Option<Error> {
        let fault = if !in_order {
            Error::damaged(format!("its range, {start:#x} to {end:#x}, is out of order"))
        } else if end > size {
            let size = grouped(size as u64);
            Error::cut_short(format!("it runs to {end:#x}, but the map ends after {size} bytes"))
        } else if !(end - start).is_multiple_of(self.entry_bytes()) {
            Error::damaged(format!("its {} bytes are no whole number of entries", end - start))
        } else {
            return None;
        };
        Some(fault.at(start as u64))
    }

    /// The type byte and table offset of each slot, the closing one included.
    fn slots(self, map: &[u8]) -> Option<Vec<(u8, usize)>> {
        let mut reader = Reader::le(map);
        let mut slots = Vec::new();
        while slots.last().is_none_or(|(type_byte, _)| *type_byte != LAST_SLOT) {
            if slots.len() == MOST_SLOTS {
                return None;
            }
            slots.push((reader.u8().ok()?, usize::from(reader.u16().ok()?)));
        }
        // Going by the majority lets a map outlive one damaged type byte.
        let types = &slots[..slots.len() - 1];
        let marked = types.iter().filter(|(type_byte, _)| type_byte & TYPE_MARK != 0).count();
        ((2 * marked > types.len()) == (self != Self::F)).then_some(slots)
    }
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |value, byte| value << 8 | u32::from(*byte))
}
