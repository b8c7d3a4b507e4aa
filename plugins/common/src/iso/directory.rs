//! The walk through a volume's folders.

use std::collections::HashSet;

use retroplay_engine::{Error, ErrorKind, Member, Reader, Result, Source, limits};

use super::{
    record::{Names, Record},
    sectors::{Layout, SECTOR},
};

/// More faults than this say nothing new.
const MOST_FAULTS: usize = 100;

/// Every file of a volume.
#[derive(Default)]
pub(super) struct Tree {
    pub(super) members: Vec<Member>,
    /// One for each member.
    pub(super) records: Vec<Record>,
    /// The folders that could not be read to their end.
    pub(super) faults: Vec<Error>,
}

impl Tree {
    pub(super) fn read(data: &Source, layout: Layout, root: &Record, names: Names) -> Result<Self> {
        let (tree, visited) = (Self::default(), HashSet::new());
        let mut walk = Walk { data, layout, names, tree, visited, entries: 0, path_bytes: 0 };
        walk.folder(root, "", 0)?;
        Ok(walk.tree)
    }
}

struct Walk<'a> {
    data: &'a Source,
    layout: Layout,
    names: Names,
    tree: Tree,
    /// No sector is read twice, which ends cycles and bounds the work by the image's size.
    visited: HashSet<u64>,
    entries: u64,
    path_bytes: u64,
}

impl Walk<'_> {
    /// Adds what is in a folder, whose `path` is empty or ends in a slash. Damage is a fault of
    /// that folder alone; only an image too large to list is an error.
    fn folder(&mut self, folder: &Record, path: &str, depth: u64) -> Result<()> {
        let mut records = Vec::new();
        let outcome =
            limits::FOLDER_DEPTH.check(depth).and_then(|()| self.list(folder, &mut records));
        self.entries += records.len() as u64;
        limits::MEMBER_COUNT.check(self.entries)?;
        if let Err(fault) = outcome
            && self.tree.faults.len() < MOST_FAULTS
        {
            let fault = fault.at(self.layout.locate(folder.start));
            self.tree
                .faults
                .push(fault.within(format_args!("folder /{}", path.trim_end_matches('/'))));
        }
        for record in records {
            let name = format!("{path}{}", record.name);
            self.path_bytes += name.len() as u64;
            limits::UNPACKED_SIZE
                .check(self.path_bytes)
                .map_err(|error| error.within("its names"))?;
            if record.is_folder() {
                self.folder(&record, &format!("{name}/"), depth + 1)?;
            } else {
                self.tree.members.push(Member::new(name));
                self.tree.records.push(record);
            }
        }
        Ok(())
    }

    fn list(&mut self, folder: &Record, records: &mut Vec<Record>) -> Result<()> {
        let mut continued = false;
        for offset in (folder.start..folder.start + folder.size).step_by(SECTOR as usize) {
            limits::MEMBER_COUNT.check(records.len() as u64)?;
            if offset + SECTOR > self.data.size() {
                return Err(Error::cut_short("the image ends before the folder does"));
            }
            if !self.visited.insert(offset) {
                return Err(cycle());
            }
            let sector = self.data.read(offset, SECTOR.min(folder.start + folder.size - offset))?;
            if sector[0] == 0 {
                // Every folder lists at least itself, so only later sectors may be spare.
                let wiped = || Err(Error::damaged("its first sector is blank"));
                return if offset == folder.start { wiped() } else { Ok(()) };
            }
            // No record crosses into the next sector: zeros fill the gap.
            let mut reader = Reader::le(&sector).based_at(self.layout.locate(offset));
            while let [1..=u8::MAX, ..] = reader.rest() {
                let record = Record::parse(&mut reader, self.names)?;
                let is_later_piece = std::mem::replace(&mut continued, record.is_continued());
                if record.is_listed() && !is_later_piece {
                    records.push(record);
                }
            }
        }
        Ok(())
    }
}

fn cycle() -> Error {
    let limits::Limit { name, most, unit, .. } = limits::FOLDER_DEPTH;
    let cause = format!(
        "it leads back to a folder already listed, and a cycle would pass the \
         {name} limit of {most} {unit}"
    );
    Error::new(ErrorKind::Limit, cause)
}
