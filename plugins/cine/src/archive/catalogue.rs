//! `VOL.CNF`: Operation Stealth's list of which part file holds which name.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use retroplay_engine::{
    Asset, Confidence, Error, Facts, Format, Member, Options, Reader, Result, Role, Source, limits,
};

use super::{
    bytekiller,
    collection::{Collection, Place},
    part::Part,
};
use crate::{
    handler::{Handler, word_at},
    text,
};

pub(crate) const CATALOGUE: Handler = Handler {
    format: Format::new("cine-catalogue", "Cine VOL.CNF", &[]).with_role(Role::Archive),
    probe,
    open,
};

pub(crate) const FILE_NAME: &str = "VOL.CNF";
const PACKED_SIGNATURE: &[u8] = b"ABASECP";
const RECORD_BYTES: usize = 20;
const VOLUME_NAME_BYTES: usize = 10;
/// A name as a stem of 8 and an extension of 3, padded with spaces.
const PADDED_NAME: usize = 11;
/// A name with its dot, ended by a zero.
const DOTTED_NAME: usize = 13;

/// One part file, as the catalogue knows it.
pub(super) struct Volume {
    pub(super) name: String,
    pub(super) disk: i16,
    members: Vec<String>,
}

pub(super) struct Catalogue {
    pub(super) volumes: Vec<Volume>,
    packed: bool,
    name_bytes: usize,
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    if head.starts_with(PACKED_SIGNATURE) {
        return Confidence::Certain;
    }
    let (Some(count @ 1..), true) =
        (word_at(head, 0), word_at(head, 2) == Some(RECORD_BYTES as u16))
    else {
        return Confidence::No;
    };
    let records = || head[4..].chunks_exact(RECORD_BYTES).take(count.into());
    let has_name = |record: &[u8]| {
        let name = &record[..VOLUME_NAME_BYTES];
        text::is_name(name) && text::terminated(name).len() >= 3 && name.contains(&0)
    };
    let holds = records().len() > 0 && records().all(has_name);
    if holds || source.name().eq_ignore_ascii_case(FILE_NAME) {
        Confidence::Likely
    } else {
        Confidence::No
    }
}

impl Catalogue {
    pub(super) fn read(source: &Source) -> Result<Self> {
        let file = source.read_all()?;
        if !file.starts_with(PACKED_SIGNATURE) {
            return Self::parse(&file, false);
        }
        let mut reader = Reader::be(&file).at(PACKED_SIGNATURE.len() + 1);
        let (size, stored) = (reader.u32()?, reader.u32()?);
        let start = reader.offset();
        let stream = reader.bytes(stored as usize)?;
        let body = if stored == size {
            stream.to_vec()
        } else {
            bytekiller::unpack(stream, size).map_err(|error| error.shifted(start))?
        };
        Self::parse(&body, true).map_err(|error| error.within("the unpacked catalogue"))
    }

    fn parse(body: &[u8], packed: bool) -> Result<Self> {
        let mut reader = Reader::be(body);
        let (count, record_bytes) = (usize::from(reader.u16()?), reader.u16()?);
        if usize::from(record_bytes) != RECORD_BYTES {
            let cause = format!("its records have {record_bytes} bytes, not {RECORD_BYTES}");
            return Err(Error::damaged(cause).at(2));
        }
        let mut records = reader.take(count * RECORD_BYTES)?;
        let lists_start = reader.offset();
        let mut list = || reader.u32().and_then(|size| reader.bytes(size as usize));
        let lists: Vec<&[u8]> = (0..count).map(|_| list()).collect::<Result<_>>()?;
        let name_bytes = name_length(&lists, packed).map_err(|error| error.at(lists_start))?;
        let names = lists.iter().map(|list| list.len() / name_bytes).sum::<usize>();
        limits::MEMBER_COUNT.check(names as u64)?;

        let volume = |list: &[u8]| {
            let mut record = records.take(RECORD_BYTES)?;
            let name = text::decode(record.bytes(VOLUME_NAME_BYTES)?);
            record.skip(4)?;
            let members = list.chunks(name_bytes).map(member_name).collect();
            Ok(Volume { name, disk: record.i16()?, members })
        };
        let volumes = lists.into_iter().map(volume).collect::<Result<_>>()?;
        Ok(Self { volumes, packed, name_bytes })
    }
}

/// The file does not say how long its names are. Only where the sizes of the lists leave it open
/// does packing decide, since the US Amiga release is packed and has dotted names.
fn name_length(lists: &[&[u8]], packed: bool) -> Result<usize> {
    let divides = |length| lists.iter().all(|list| list.len().is_multiple_of(length));
    match (divides(PADDED_NAME), divides(DOTTED_NAME)) {
        (true, true) => Ok(if packed { PADDED_NAME } else { DOTTED_NAME }),
        (true, false) => Ok(PADDED_NAME),
        (false, true) => Ok(DOTTED_NAME),
        (false, false) => Err(Error::damaged(format!(
            "its lists are made of neither {PADDED_NAME}-byte nor {DOTTED_NAME}-byte names"
        ))),
    }
}

fn member_name(field: &[u8]) -> String {
    if field.len() == DOTTED_NAME {
        return text::decode(field);
    }
    let (stem, extension) = (text::decode(&field[..8]), text::decode(&field[8..]));
    match (stem.trim_end(), extension.trim_end()) {
        (stem, "") => stem.to_owned(),
        (stem, extension) => format!("{stem}.{extension}"),
    }
}

/// A part file that the catalogue names, with the first member of each name.
type Opened = (Arc<Part>, HashMap<String, usize>);

fn open_volume(catalogue: &Source, name: &str) -> Result<Opened> {
    let source = catalogue.sibling(name)?;
    let part = Part::try_open(&source)
        .ok_or_else(|| Error::damaged(format!("{name} is not a part file")))?;
    let mut indices = HashMap::new();
    for (index, (name, _)) in part.extents().enumerate() {
        indices.entry(name.to_uppercase()).or_insert(index);
    }
    Ok((Arc::new(part), indices))
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let catalogue = Catalogue::read(source)?;
    let mut collection = Collection::default();
    let mut parts: HashMap<String, Result<Opened>> = HashMap::new();
    let mut listed = HashSet::new();
    for volume in &catalogue.volumes {
        let opened = parts.entry(volume.name.to_uppercase()).or_insert_with(|| {
            open_volume(source, &volume.name)
                .inspect(|(part, _)| collection.add_volume(part))
                .inspect_err(|error| collection.faults.push(error.clone()))
        });
        for name in &volume.members {
            let path = format!("{}/{name}", volume.name);
            if !listed.insert(path.to_uppercase()) {
                continue;
            }
            let place = match opened {
                Ok((part, indices)) => match indices.get(&name.to_uppercase()) {
                    Some(&index) => Place::Part(part.clone(), index),
                    None => Place::Missing(Error::not_found(format!(
                        "the catalogue lists {name} in {}, which does not hold it",
                        volume.name
                    ))),
                },
                Err(error) => Place::Missing(error.clone()),
            };
            collection.add(Member::new(path), place, Some(volume.disk))?;
        }
    }
    let line = |volume: &Volume| {
        format!("{}: disk {}, {} names", volume.name, volume.disk, volume.members.len())
    };
    collection.facts = Facts::new()
        .with("packed", catalogue.packed)
        .with("name_bytes", catalogue.name_bytes)
        .with("volumes", catalogue.volumes.iter().map(line).collect::<Vec<_>>());
    Ok(Asset::Archive(Arc::new(collection)))
}
