//! Chunks: SCI2.1 resources that hold other resources.

use std::{collections::HashMap, sync::Arc};

use retroplay_engine::{
    Archive, Error, Facts, Format, Member, ReadAt, Reader, Result, Source, limits,
};

use crate::{
    catalogue::Catalogue,
    kind::{Kind, KindSet, TYPE_MARK},
    name::Id,
    patch::{self, Era},
};

const ENTRY_BYTES: u64 = 11;
/// Where in an entry its offset is.
const OFFSET_FIELD: u64 = 3;

pub(crate) struct Chunk {
    body: Source,
    /// Each with its offset and length.
    catalogue: Catalogue<(u32, u32)>,
}

impl Chunk {
    pub(super) fn open(body: Source) -> Result<Self> {
        // The table ends where the first resource begins.
        let count = u64::from(Reader::le(&body.read(OFFSET_FIELD, 4)?).u32()?) / ENTRY_BYTES;
        limits::MEMBER_COUNT.check(count)?;
        let table = body.read(0, count * ENTRY_BYTES)?;
        let mut reader = Reader::le(&table);
        let mut places = HashMap::new();
        while !reader.rest().is_empty() {
            let (offset, type_number) = (reader.offset(), reader.u8()? & !TYPE_MARK);
            let kind = Kind::numbered(type_number, KindSet::Late).ok_or_else(|| {
                Error::damaged(format!("there is no resource type {type_number}")).at(offset)
            })?;
            places.insert(Id::new(kind, reader.u16()?), (reader.u32()?, reader.u32()?));
        }
        // A chunk of chunks that all span the whole would take for ever to walk.
        let format = |id: Id| match id.kind {
            Kind::Chunk => Some(Format::DATA.id),
            kind => kind.format(),
        };
        Ok(Self { body, catalogue: Catalogue::with_formats(places, format) })
    }

    fn resource(&self, index: usize) -> Result<Source> {
        let (_, (offset, size)) = self.catalogue[index];
        self.body.slice(offset.into(), size.into())
    }
}

impl Archive for Chunk {
    fn members(&self) -> &[Member] {
        self.catalogue.members()
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(self.resource(index)?))
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (id, (offset, size)) = self.catalogue[index];
        let facts = Facts::new().with("kind", id.kind.name()).with("size", size);
        Ok(facts.with("packed_size", size).with("method", "none").with("offset", offset))
    }

    fn alias(&self, name: &str) -> Option<usize> {
        self.catalogue.alias(name)
    }

    fn patch_file(&self, index: usize) -> Option<Result<(String, Vec<u8>)>> {
        let body = self.resource(index).and_then(|resource| resource.read_all());
        let (id, _) = self.catalogue[index];
        Some(body.map(|body| patch::write(id, body, Era::Sci32(KindSet::Late))))
    }
}
