//! One map with its volumes.

use std::sync::{Arc, OnceLock};

use retroplay_engine::{Error, Facts, ReadAt, Result};

use super::{
    layout::Layout,
    map::{MapEntry, MapKind, Reading},
    method::{Method, Numbering, STACPACK},
    record::{HeaderKind, Record},
    volume::Volumes,
};
use crate::kind::Kind;

/// How many records are unpacked to test a numbering.
const TRIALS: usize = 3;

pub(super) struct Store {
    pub(super) name: String,
    pub(super) layout: Layout,
    pub(super) entries: Vec<MapEntry>,
    pub(super) faults: Vec<Error>,
    volumes: Volumes,
    packing: OnceLock<Packing>,
}

/// What the method numbers of all the records say together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Packing {
    /// No record is packed.
    None,
    Old,
    New,
    /// The new numbering, with the methods that are for VGA art alone.
    NewWithVga,
}

impl Store {
    pub(super) fn new(name: &str, volumes: Volumes, layout: Layout, reading: Reading) -> Self {
        let Reading { entries, fault } = reading;
        let (name, faults) = (name.into(), fault.into_iter().collect());
        let mut store = Self { name, layout, entries, faults, volumes, packing: OnceLock::new() };
        let mut strangers = store.entries.iter().filter(|entry| store.kind(entry).is_none());
        if let Some(MapEntry { type_number, .. }) = strangers.next() {
            let count = 1 + strangers.count();
            let cause = format!("there is no resource type {type_number}");
            store.faults.push(Error::damaged(cause).note(format!("entries left out: {count}")));
        }
        store
    }

    pub(super) fn kind(&self, entry: &MapEntry) -> Option<Kind> {
        Kind::numbered(entry.type_number, self.layout.map.kind_set())
    }

    pub(super) fn has_volume_of(&self, entry: &MapEntry) -> bool {
        self.volumes.exists(entry.volume)
    }

    pub(super) fn volume_name(&self, entry: &MapEntry) -> String {
        self.volumes.name(entry.volume)
    }

    pub(super) fn describe(&self, entry: &MapEntry, is_sci3: bool, facts: Facts) -> Result<Facts> {
        let (record, method) = self.record(entry, is_sci3)?;
        let sizes = facts.with("size", record.size).with("packed_size", record.packed_size);
        let volume = self.volume_name(entry);
        Ok(sizes.with("method", method.name()).with("volume", volume).with("offset", entry.offset))
    }

    pub(super) fn read(&self, entry: &MapEntry, is_sci3: bool) -> Result<Arc<dyn ReadAt>> {
        let (record, method) = self.record(entry, is_sci3)?;
        if method == Method::Stored {
            let volume = self.volumes.open(entry.volume)?;
            return Ok(Arc::new(volume.slice(record.start, record.size.into())?));
        }
        let bytes = self.unpack(entry, &record, method);
        Ok(Arc::new(bytes.map_err(|error| error.within(self.volume_name(entry)))?))
    }

    /// Looks through every header, once.
    pub(super) fn packing(&self) -> Packing {
        *self.packing.get_or_init(|| self.survey())
    }

    fn record(&self, entry: &MapEntry, is_sci3: bool) -> Result<(Record, Method)> {
        let volume = self.volumes.open(entry.volume)?;
        let read = || {
            let record = self.layout.header.read(volume, entry)?;
            let method = self.method(&record, is_sci3)?;
            method.check_sizes(&record)?;
            Ok((record, method))
        };
        read().map_err(|error: Error| error.at(entry.offset.into()).within(volume.name()))
    }

    fn method(&self, record: &Record, is_sci3: bool) -> Result<Method> {
        if self.layout.header == HeaderKind::V32 {
            // SCI3 leaves anything in the method's field.
            let said_so = record.method == STACPACK && !is_sci3;
            let is_packed = said_so || record.packed_size != record.size;
            return Ok(if is_packed { Method::Stacpack } else { Method::Stored });
        }
        let in_doubt = self.layout.map == MapKind::A && matches!(record.method, 1 | 2);
        let is_old = in_doubt && self.packing() == Packing::Old;
        Method::numbered(record.method, if is_old { Numbering::Old } else { Numbering::New })
    }

    fn unpack(&self, entry: &MapEntry, record: &Record, method: Method) -> Result<Vec<u8>> {
        let volume = self.volumes.open(entry.volume)?;
        let packed = volume.read(record.start, record.packed_size.into())?;
        method.unpack(&packed, record.size as usize).map_err(|error| error.shifted(record.start))
    }

    /// Huffman is for pictures alone and the old LZW never is, so most records show the numbering.
    /// They vote, so that a damaged one cannot spoil the rest.
    fn survey(&self) -> Packing {
        let (mut old, mut new, mut vga) = (0, 0, 0);
        let mut trials = Vec::new();
        for entry in &self.entries {
            let volume = self.volumes.open(entry.volume);
            let Ok(record) = volume.and_then(|volume| self.layout.header.read(volume, entry))
            else {
                continue;
            };
            match (record.method, self.kind(entry) == Some(Kind::Pic)) {
                (1, false) => old += 1,
                (1, true) | (2, false) => new += 1,
                (3 | 4, _) => vga += 1,
                _ => {}
            }
            if matches!(record.method, 1 | 2) && trials.len() < TRIALS {
                trials.push((entry, record));
            }
        }
        if new + vga > old {
            if vga > 0 { Packing::NewWithVga } else { Packing::New }
        } else if trials.is_empty() {
            Packing::None
        } else if trials.iter().all(|(entry, record)| self.unpacks_as_new(entry, record)) {
            Packing::New
        } else {
            Packing::Old
        }
    }

    /// Huffman makes something of almost any bytes, so it is the LZW methods that tell.
    fn unpacks_as_new(&self, entry: &MapEntry, record: &Record) -> bool {
        let unpacks = |method| self.unpack(entry, record, method).is_ok();
        match record.method {
            1 => !unpacks(Method::Lzw) && unpacks(Method::Huffman),
            _ => unpacks(Method::Lzw1),
        }
    }
}
