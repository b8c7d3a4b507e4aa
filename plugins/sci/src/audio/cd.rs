//! The speech of the SCI1 CD games: `AUDIOnnn.MAP`, over volumes of bare 8-bit sound.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use retroplay_engine::{Archive, Error, Facts, Member, ReadAt, Reader, Result, Source, limits};

use super::volume::describe_stored;
use crate::{
    catalogue::Catalogue,
    kind::{Kind, KindSet},
    name::{Id, digits},
};

/// The format of the members.
pub(super) const FORMAT: &str = "sci-speech";
pub(super) const RATE: u32 = 11_025;
const ENTRY_BYTES: u64 = 10;
const LAST_ID: u16 = 0xffff;
/// How much of an id is its number, in a map whose ids also hold a type.
const NUMBER_BITS: u32 = 11;
/// A volume's number has at most 7 bits.
const VOLUMES: usize = 128;

pub(super) struct Speech {
    map: Source,
    volumes: Vec<OnceLock<Result<Source>>>,
    catalogue: Catalogue<Place>,
    fault: Option<Error>,
}

#[derive(Clone, Copy)]
struct Place {
    volume: u32,
    offset: u32,
    size: u32,
}

pub(super) fn is_map(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let language = name.strip_prefix("AUDIO").and_then(|rest| rest.strip_suffix(".MAP"));
    language.is_some_and(|language| language.len() == 3 && digits(language, 10).is_some())
}

impl Speech {
    pub(super) fn open(map: &Source) -> Result<Self> {
        limits::MEMBER_COUNT.check(map.size() / ENTRY_BYTES)?;
        let mut places = HashMap::new();
        let fault = match read_entries(&map.read_all()?, &mut places) {
            Err(error) if places.is_empty() => return Err(error),
            outcome => outcome.err(),
        };
        let catalogue = Catalogue::with_formats(places, |_| Some(FORMAT));
        Ok(Self { map: map.clone(), volumes: vec![OnceLock::new(); VOLUMES], catalogue, fault })
    }

    fn sample(&self, index: usize) -> Result<Source> {
        let (_, Place { volume, offset, size }) = self.catalogue[index];
        let open = || self.map.sibling(&format!("{}.{volume:03}", self.map.stem()));
        let volume =
            self.volumes[volume as usize].get_or_init(open).as_ref().map_err(Error::clone)?;
        volume.slice(offset.into(), size.into()).map_err(|error| error.within(volume.name()))
    }
}

fn read_entries(map: &[u8], places: &mut HashMap<Id, Place>) -> Result<()> {
    let mut reader = Reader::le(map);
    let first_type = (reader.at(0).u16()? >> NUMBER_BITS) as u8;
    let is_typed = first_type == Kind::Audio.number(KindSet::Early);
    let (number_mask, offset_bits) = if is_typed { ((1 << NUMBER_BITS) - 1, 25) } else { (!0, 28) };
    loop {
        let id = reader.u16()?;
        if id == LAST_ID {
            return Ok(());
        }
        let (location, size) = (reader.u32()?, reader.u32()?);
        let (volume, offset) = (location >> offset_bits, location & ((1 << offset_bits) - 1));
        places.insert(Id::new(Kind::Audio, id & number_mask), Place { volume, offset, size });
    }
}

impl Archive for Speech {
    fn members(&self) -> &[Member] {
        self.catalogue.members()
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(self.sample(index)?))
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (id, place) = self.catalogue[index];
        let facts = Facts::new().with("kind", id.kind.name());
        Ok(describe_stored(facts, &self.sample(index)?).with("offset", place.offset))
    }

    fn faults(&self) -> Vec<Error> {
        self.fault.iter().cloned().collect()
    }

    fn alias(&self, name: &str) -> Option<usize> {
        self.catalogue.alias(name)
    }
}
