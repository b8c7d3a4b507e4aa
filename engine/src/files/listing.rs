//! The names in one folder, found in any letter case.

use std::{collections::HashMap, ffi::OsString, path::Path, sync::Arc};

use crate::{Member, Result, limits, text::natural_order};

/// What a name in a folder leads to.
#[derive(Clone, Debug)]
pub(super) enum Target {
    DiskFile(OsString),
    DiskFolder(OsString),
    Member(usize),
    /// A folder inside an archive, by its number among that archive's listings.
    PackedFolder(usize),
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) names: Vec<(Arc<str>, Target)>,
    first_by_lower_case: HashMap<String, usize>,
}

impl Listing {
    /// Lists a folder on disk, in natural order. Pipes, devices and dead links are left out.
    pub(super) fn of_disk(path: &Path) -> Result<Self> {
        let mut names = Vec::new();
        for entry in Path::new(".").join(path).read_dir()? {
            let entry = entry?;
            let mut kind = entry.file_type()?;
            if kind.is_symlink() {
                kind = entry.path().metadata().map_or(kind, |linked| linked.file_type());
            }
            let name: Arc<str> = entry.file_name().to_string_lossy().into();
            if kind.is_dir() {
                names.push((name, Target::DiskFolder(entry.file_name())));
            } else if kind.is_file() {
                names.push((name, Target::DiskFile(entry.file_name())));
            }
        }
        names.sort_by(|a, b| natural_order(&a.0, &b.0));
        let mut listing = Self::default();
        names.into_iter().for_each(|(name, target)| listing.push(&name, target));
        Ok(listing)
    }

    /// Lists every folder of an archive, the root first. Parts of a name that would climb out of
    /// the archive are dropped, and folders past the depth limit become part of the file's name.
    pub(super) fn of_members(members: &[Member]) -> Vec<Self> {
        let mut listings = vec![Self::default()];
        let mut folders: HashMap<(usize, String), usize> = HashMap::new();
        for (index, member) in members.iter().enumerate() {
            let most = limits::FOLDER_DEPTH.most as usize / 2;
            let parts = member.name.splitn(most, ['/', '\\']);
            let mut parts: Vec<&str> =
                parts.filter(|part| !matches!(*part, "" | "." | "..")).collect();
            let name = parts.pop().unwrap_or("_");
            let mut at = 0;
            for part in parts {
                at = *folders.entry((at, part.to_lowercase())).or_insert_with(|| {
                    let new = listings.len();
                    listings[at].push(part, Target::PackedFolder(new));
                    listings.push(Self::default());
                    new
                });
            }
            listings[at].push(name, Target::Member(index));
        }
        listings
    }

    fn push(&mut self, name: &str, target: Target) {
        self.first_by_lower_case.entry(name.to_lowercase()).or_insert(self.names.len());
        self.names.push((name.into(), target));
    }

    /// The entry of exactly that name, or else the first that has it in another case.
    pub(super) fn find(&self, name: &str) -> Option<&(Arc<str>, Target)> {
        let first = *self.first_by_lower_case.get(&name.to_lowercase())?;
        let has_twins = self.first_by_lower_case.len() < self.names.len();
        let exact = || self.names[first..].iter().find(|(known, _)| **known == *name);
        has_twins.then(exact).flatten().or(self.names.get(first))
    }
}
