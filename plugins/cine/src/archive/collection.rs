//! Several part files and loose files as one archive. A name can stand for different things in
//! different parts, so members are called `PART/NAME`.

use std::sync::Arc;

use retroplay_engine::{Archive, Entry, Error, Facts, Member, ReadAt, Result, limits};

use super::{kind_of, part::Part};

/// Where a member of a [`Collection`] is.
pub(super) enum Place {
    /// In a part file, at that index.
    Part(Arc<Part>, usize),
    Loose(Entry),
    /// Nowhere, for that reason.
    Missing(Error),
}

/// A game folder or a catalogue, opened.
#[derive(Default)]
pub(crate) struct Collection {
    members: Vec<Member>,
    /// Each member's place and, if it is known, the number of its disk.
    places: Vec<(Place, Option<i16>)>,
    /// The names of the part files that it reads.
    volumes: Vec<String>,
    pub(super) facts: Facts,
    pub(super) faults: Vec<Error>,
}

impl Collection {
    pub(super) fn add(&mut self, member: Member, place: Place, disk: Option<i16>) -> Result<()> {
        limits::MEMBER_COUNT.check(self.members.len() as u64 + 1)?;
        self.members.push(member);
        self.places.push((place, disk));
        Ok(())
    }

    /// Notes a part file that it reads, and what is wrong with that.
    pub(super) fn add_volume(&mut self, part: &Part) {
        self.volumes.push(part.source().name().to_owned());
        let faults = part.faults().into_iter();
        self.faults.extend(faults.map(|fault| fault.in_file(part.source().path())));
    }
}

impl Archive for Collection {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        match &self.places[index].0 {
            Place::Part(part, index) => part.read(*index),
            Place::Loose(entry) => Ok(Arc::new(entry.source()?)),
            Place::Missing(error) => Err(error.clone()),
        }
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (place, disk) = &self.places[index];
        let path = self.members[index].name.as_str();
        let (volume, name) = path.split_once('/').unwrap_or(("", path));
        let named = Facts::new().with("kind", kind_of(name));
        let mut facts = match place {
            Place::Part(part, index) => part.describe(*index)?.with("volume", volume),
            Place::Loose(entry) => named.with("size", entry.source()?.size()),
            Place::Missing(_) => named.with("volume", volume).with("missing", true),
        };
        if let Some(disk) = *disk {
            facts.set("disk", disk);
        }
        Ok(facts)
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn volumes(&self) -> Vec<String> {
        self.volumes.clone()
    }

    /// A name without its part stands for the first member that has it.
    fn alias(&self, name: &str) -> Option<usize> {
        self.members.iter().position(|member| {
            member.name.split_once('/').is_some_and(|(_, own)| own.eq_ignore_ascii_case(name))
        })
    }
}
