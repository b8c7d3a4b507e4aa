//! Part files: a table of names, then the members, each stored or packed.

use std::sync::Arc;

use retroplay_engine::{
    Archive, Error, Facts, Member, ReadAt, Reader, Result, Source, text::grouped,
};

use super::{bytekiller, kind_of};
use crate::{handler::word_at, text};

const HEADER_BYTES: usize = 4;
const ENTRY_BYTES: usize = 30;
const NAME_BYTES: usize = 14;
/// No member of a game that came on floppy disks starts this far in.
const FARTHEST_MEMBER: u32 = 1 << 24;

/// Where a member's bytes are.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    position: u32,
    stored: u32,
    size: u32,
    /// Whether earlier members have used up the file's [`Allowance`].
    excess: bool,
}

impl Extent {
    fn parse(entry: &[u8; ENTRY_BYTES]) -> Self {
        let (fields, _) = entry[NAME_BYTES..].as_chunks();
        let [position, stored, size] = [0, 1, 2].map(|field| u32::from_be_bytes(fields[field]));
        Self { position, stored, size, excess: false }
    }

    /// The member's size once it is unpacked.
    pub(crate) fn size(self) -> u32 {
        self.size
    }

    fn end(self) -> u64 {
        u64::from(self.position) + u64::from(self.stored)
    }

    fn is_packed(self) -> bool {
        self.stored != self.size
    }

    /// The member, out of the part file `part`.
    pub(crate) fn read(self, part: &Source) -> Result<Arc<dyn ReadAt>> {
        let position = self.position.into();
        let stored = part.slice(position, self.stored.into())?;
        if self.excess {
            return Err(Allowance::exceeded().at(position));
        }
        if !self.is_packed() {
            return Ok(Arc::new(stored));
        }
        let unpacked = bytekiller::unpack(&stored.read_all()?, self.size);
        Ok(Arc::new(unpacked.map_err(|error| error.shifted(position))?))
    }
}

/// How many bytes the entries of a table may point at in all. Without it, a small file could have
/// the same data decoded thousands of times.
pub(crate) struct Allowance(u64);

impl Allowance {
    const TIMES_THE_FILE: u64 = 16;

    pub(crate) fn for_file(size: u64) -> Self {
        Self(size.saturating_mul(Self::TIMES_THE_FILE))
    }

    /// Takes `bytes` from it, if it has so many.
    pub(crate) fn spend(&mut self, bytes: u64) -> bool {
        self.0.checked_sub(bytes).map(|left| self.0 = left).is_some()
    }

    pub(crate) fn exceeded() -> Error {
        let times = Self::TIMES_THE_FILE;
        Error::damaged(format!(
            "the entries overlap so much that they cover the file {times} times"
        ))
    }
}

/// An open part file.
pub(crate) struct Part {
    source: Source,
    members: Vec<Member>,
    extents: Vec<Extent>,
    /// Where the table ends. No member starts before.
    table_end: u64,
    faults: Vec<Error>,
}

impl Part {
    /// Whether a file that begins with `head` is a part file, perhaps a damaged one.
    pub(crate) fn recognises(source: &Source, head: &[u8]) -> bool {
        let Some(count) = word_at(head, 0).map(usize::from) else { return false };
        if word_at(head, 2) != Some(ENTRY_BYTES as u16) {
            return false;
        }
        let table_end = HEADER_BYTES + count * ENTRY_BYTES;
        let (entries, _) = head[HEADER_BYTES..table_end.min(head.len())].as_chunks();
        let named = || entries.iter().filter(|entry| text::is_name(&entry[..NAME_BYTES]));
        let data = table_end as u32..FARTHEST_MEMBER;
        let sound = named().filter(|entry| data.contains(&Extent::parse(entry).position)).count();
        let whole = table_end as u64 <= source.size() && named().count() == entries.len();
        !entries.is_empty() && (whole || 2 * sound >= entries.len())
    }

    /// Opens `source` if it is a part file.
    pub(crate) fn try_open(source: &Source) -> Option<Self> {
        const ENTRIES_TO_JUDGE: usize = 128;
        let head = source.read_up_to(0, (HEADER_BYTES + ENTRIES_TO_JUDGE * ENTRY_BYTES) as u64);
        Self::recognises(source, &head.ok()?).then(|| Self::open(source).ok())?
    }

    pub(crate) fn open(source: &Source) -> Result<Self> {
        let count = usize::from(Reader::be(&source.read(0, HEADER_BYTES as u64)?).u16()?);
        let table = source.read_up_to(HEADER_BYTES as u64, (count * ENTRY_BYTES) as u64)?;
        let (entries, _) = table.as_chunks();
        let name = |entry: &[u8; ENTRY_BYTES]| Member::new(text::decode(&entry[..NAME_BYTES]));
        let members = entries.iter().map(name).collect();
        let mut extents: Vec<Extent> = entries.iter().map(Extent::parse).collect();

        let mut allowance = Allowance::for_file(source.size());
        let mut lost = count;
        for extent in extents.iter_mut().filter(|extent| extent.end() <= source.size()) {
            extent.excess = !allowance.spend(extent.stored.into());
            lost -= 1;
        }
        let faults = (lost > 0).then(|| {
            let size = grouped(source.size());
            let cause = format!("{lost} of its {count} members reach past its {size} bytes");
            Error::cut_short(cause).at(source.size())
        });
        let table_end = (HEADER_BYTES + count * ENTRY_BYTES) as u64;
        let faults = faults.into_iter().collect();
        Ok(Self { source: source.clone(), members, extents, table_end, faults })
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// Each member's name and place.
    pub(crate) fn extents(&self) -> impl Iterator<Item = (&str, Extent)> {
        self.members.iter().map(|member| member.name.as_str()).zip(self.extents.iter().copied())
    }
}

impl Archive for Part {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        let extent = self.extents[index];
        if extent.stored > 0 && u64::from(extent.position) < self.table_end {
            let cause = format!("its data starts at {}, inside the table", extent.position);
            return Err(Error::damaged(cause).at((HEADER_BYTES + index * ENTRY_BYTES) as u64));
        }
        extent.read(&self.source)
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let extent = self.extents[index];
        Ok(Facts::new()
            .with("kind", kind_of(&self.members[index].name))
            .with("size", extent.size)
            .with("packed_size", extent.stored)
            .with("method", if extent.is_packed() { "bytekiller" } else { "stored" })
            .with("offset", extent.position))
    }

    fn facts(&self) -> Facts {
        let packed = self.extents.iter().filter(|extent| extent.is_packed()).count();
        Facts::new().with("packed_members", packed)
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }
}
