//! The volume descriptors, and the volume as an archive.

use std::sync::Arc;

use retroplay_engine::{
    Archive, Error, ErrorKind, Facts, Member, ReadAt, Reader, Result, Source, limits, text::grouped,
};

use super::{
    directory::Tree,
    record::{Names, Record},
    sectors::{self, FIRST_DESCRIPTOR, Layout, SECTOR, SIGNATURE},
};
use crate::bytes::Extent;

const PRIMARY: u8 = 1;
const SUPPLEMENTARY: u8 = 2;
const TERMINATOR: u8 = 255;
/// Discs have two to five.
const MOST_DESCRIPTORS: u64 = 32;

const LABEL: std::ops::Range<usize> = 40..72;
const ESCAPES_OFFSET: usize = 88;
const BLOCK_SIZE_OFFSET: usize = 128;
const ROOT_OFFSET: usize = 156;
/// The escape sequences that mark a supplementary descriptor as Joliet's.
const JOLIET_ESCAPES: [&[u8]; 3] = [b"%/@", b"%/C", b"%/E"];

/// The files on a disc.
pub(crate) struct Volume {
    /// The image without its sectors' headers and error codes.
    data: Source,
    tree: Tree,
    facts: Facts,
}

impl Volume {
    pub(crate) fn open(image: &Source) -> Result<Self> {
        let layout = Layout::detect(image)?.ok_or_else(|| no_volume(image))?;
        let data = layout.cook(image);
        let Descriptors { primary, joliet } = Descriptors::read(&data, layout)?;
        let read = |descriptor: &Descriptor, names| {
            Tree::read(&data, layout, &descriptor.root(names)?, names)
        };
        let long = joliet.map(|joliet| read(&joliet, Names::Joliet));
        let (mut tree, has_joliet) = match long {
            Some(Ok(tree)) if tree.faults.is_empty() && !tree.members.is_empty() => (tree, true),
            // The two trees lie in different sectors, so a scratch may have spared the other.
            Some(Ok(mut long)) => match read(&primary, Names::Plain) {
                Ok(mut plain) if plain.members.len() > long.members.len() => {
                    plain.faults.append(&mut long.faults);
                    (plain, false)
                }
                _ => (long, true),
            },
            Some(Err(error)) => return Err(error),
            None => (read(&primary, Names::Plain)?, false),
        };
        if tree.members.is_empty() && !tree.faults.is_empty() {
            return Err(tree.faults.remove(0));
        }
        tree.faults.extend(lost_files(&tree, &data).map(|fault| fault.at(image.size())));
        let facts = Facts::new()
            .with("label", String::from_utf8_lossy(&primary.bytes[LABEL]).trim_matches([' ', '\0']))
            .with("sectors", layout.name)
            .with("joliet", has_joliet);
        Ok(Self { data, tree, facts })
    }
}

impl Archive for Volume {
    fn members(&self) -> &[Member] {
        &self.tree.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        let record = &self.tree.records[index];
        if !record.is_contiguous() {
            return Err(Error::unsupported("it is interleaved, or stored in several pieces"));
        }
        if record.start == 0 && record.size > FIRST_DESCRIPTOR * SECTOR {
            let limits::Limit { name, most, unit, .. } = limits::NESTING_DEPTH;
            let cause =
                format!("the image contains itself, past the {name} limit of {most} {unit}");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        Ok(Arc::new(Extent::new(&self.data, record.start, record.size)?))
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let record = &self.tree.records[index];
        Ok(Facts::new().with("size", record.size).with("sector", record.start / SECTOR))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.tree.faults.clone()
    }
}

struct Descriptors {
    primary: Descriptor,
    joliet: Option<Descriptor>,
}

struct Descriptor {
    bytes: Vec<u8>,
    /// Where it lies in the image.
    offset: u64,
}

impl Descriptors {
    fn read(data: &Source, layout: Layout) -> Result<Self> {
        let (mut primary, mut joliet) = (None, None);
        for sector in FIRST_DESCRIPTOR..FIRST_DESCRIPTOR + MOST_DESCRIPTORS {
            let (bytes, offset) =
                (data.read_up_to(sector * SECTOR, SECTOR)?, layout.locate(sector * SECTOR));
            if (bytes.len() as u64) < SECTOR {
                return Err(
                    Error::cut_short("the image ends among its volume descriptors").at(offset)
                );
            }
            let is_joliet = JOLIET_ESCAPES.contains(&&bytes[ESCAPES_OFFSET..][..3]);
            match bytes[0] {
                _ if !bytes[1..].starts_with(SIGNATURE) => break,
                TERMINATOR => break,
                PRIMARY if primary.is_none() => primary = Some(Descriptor { bytes, offset }),
                SUPPLEMENTARY if is_joliet => joliet = Some(Descriptor { bytes, offset }),
                _ => {}
            }
        }
        let missing = || {
            let offset = layout.locate(FIRST_DESCRIPTOR * SECTOR);
            Error::damaged("it has no primary volume descriptor").at(offset)
        };
        Ok(Self { primary: primary.ok_or_else(missing)?, joliet })
    }
}

impl Descriptor {
    fn root(&self, names: Names) -> Result<Record> {
        let reader = Reader::le(&self.bytes).based_at(self.offset);
        let block_size = reader.at(BLOCK_SIZE_OFFSET).u16()?;
        if u64::from(block_size) != SECTOR {
            let cause = format!("its blocks have {block_size} bytes, not {SECTOR}");
            return Err(Error::unsupported(cause).at(reader.at(BLOCK_SIZE_OFFSET).offset()));
        }
        Record::parse(&mut reader.at(ROOT_OFFSET), names)
            .map_err(|error| error.within("root folder"))
    }
}

fn no_volume(image: &Source) -> Error {
    if sectors::is_too_short(image) {
        Error::cut_short("the image ends before its volume descriptor").at(image.size())
    } else {
        Error::unsupported("sector 16 holds no ISO 9660 volume descriptor")
    }
}

fn lost_files(tree: &Tree, data: &Source) -> Option<Error> {
    let is_lost = |record: &&Record| record.size > 0 && record.start + record.size > data.size();
    let lost = tree.records.iter().filter(is_lost).count();
    let (count, all) = (grouped(lost as u64), grouped(tree.records.len() as u64));
    let cause = format!("the image ends before the end of {count} of its {all} files");
    (lost > 0).then(|| Error::cut_short(cause).note("what lies before the cut can be read"))
}
