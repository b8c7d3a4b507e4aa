//! Finding files by pattern, through folders, zips and disc images.

use std::{collections::HashSet, path::PathBuf};

use wildmatch::WildMatch;

use super::Library;
use crate::{Entry, Error, ErrorKind, Folder, Location, Result, Role, limits, text::natural_order};

/// Whether a path is a pattern. Brackets are ordinary letters, as they are in folder names.
pub fn is_glob(path: &str) -> bool {
    path.contains(['*', '?'])
}

/// Whether a name fits a pattern of `*` and `?`, in any letter case.
pub fn name_matches(pattern: &str, name: &str) -> bool {
    WildMatch::new_case_insensitive(pattern).matches(name)
}

/// The files below `root` that fit `pattern`, in natural order. `**` stands for any folders. What
/// lies in a zip or a disc image counts as lying in the folder that holds it, and so do a game's
/// members.
pub fn glob(library: &Library, root: &Folder, pattern: &str) -> Result<Vec<Entry>> {
    let pattern = pattern.replace('\\', "/");
    let first_wild = pattern.find(['*', '?']).unwrap_or(pattern.len());
    let (fixed, wild) = pattern.split_at(pattern[..first_wild].rfind('/').map_or(0, |at| at + 1));
    // Folders before the first wildcard may be absolute or climb, so try them as a path first.
    let named = library.locate_in(root, fixed).ok().filter(|_| !fixed.is_empty());
    let named = named.and_then(|location| match location {
        Location::Folder(folder) => Some(folder),
        archive => library.enter(&archive).ok().flatten(),
    });
    let (start, rest) = named.map_or((root.clone(), pattern.as_str()), |folder| (folder, wild));
    let mut parts: Vec<&str> = rest.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
    parts.dedup_by(|a, b| (*a, *b) == ("**", "**"));
    if parts.last() == Some(&"**") {
        parts.push("*");
    }
    let parts = parts.into_iter().map(Part::new).collect();
    let mut search = Search { library, parts, found: Vec::new(), seen: HashSet::new(), visited: 0 };
    search.visit(&start, &[0], 0)?;
    let mut found: Vec<_> = search.found.into_iter().map(|entry| (entry.path(), entry)).collect();
    found.sort_by(|a, b| natural_order(&a.0, &b.0));
    // A patch file and the member that it stands for may have one path.
    found.dedup_by(|later, first| later.0 == first.0 && later.1.parent().archive().is_some());
    Ok(found.into_iter().map(|(_, entry)| entry).collect())
}

enum Part {
    AnyFolders,
    Name(WildMatch),
}

impl Part {
    fn new(part: &str) -> Self {
        match part {
            "**" => Self::AnyFolders,
            _ => Self::Name(WildMatch::new_case_insensitive(part)),
        }
    }
}

struct Search<'a> {
    library: &'a Library,
    parts: Vec<Part>,
    found: Vec<Entry>,
    /// Folders on disk by their real paths, so that links lead nowhere twice.
    seen: HashSet<PathBuf>,
    visited: u64,
}

impl Search<'_> {
    /// Searches `folder`, whose entries may match any of the parts numbered in `next`.
    fn visit(&mut self, folder: &Folder, next: &[usize], depth: u64) -> Result<()> {
        let blame = |error: Error| error.in_file(folder.path());
        limits::FOLDER_DEPTH.check(depth).map_err(blame)?;
        if let Some(real) = folder.disk_path().and_then(|path| path.canonicalize().ok())
            && !self.seen.insert(real)
        {
            return Ok(());
        }
        let entries = match folder.entries() {
            Ok(entries) => entries,
            // A folder that may not be read, such as lost+found, does not spoil the search.
            Err(_) if depth > 0 => return Ok(()),
            Err(error) => return Err(error),
        };
        self.visited += entries.len() as u64;
        limits::MEMBER_COUNT.check(self.visited).map_err(blame)?;

        let mut containers = Vec::new();
        for entry in entries {
            let (complete, below) = self.advance(next, entry.name());
            if let Some(inner) = entry.folder() {
                if !below.is_empty() {
                    self.visit(&inner, &below, depth + 1)?;
                }
            } else if let Some(inner) = self.container(&entry)? {
                containers.push((entry, inner, complete, below));
            } else if complete {
                self.found.push(entry);
            } else if below.iter().any(|part| !next.contains(part))
                && let Ok(Some(archive)) = self.library.enter(&Location::File(entry))
            {
                self.visit(&archive, &below, depth + 1)?;
            }
        }
        let archives = containers.iter().filter_map(|(_, inner, ..)| inner.archive());
        let volumes: Vec<String> = archives.flat_map(|archive| archive.volumes()).collect();
        for (entry, inner, complete, below) in &containers {
            if !volumes.iter().any(|volume| volume.eq_ignore_ascii_case(entry.name())) {
                let before = self.found.len();
                self.visit(inner, &[next, below].concat(), depth + 1)?;
                if *complete && self.found.len() == before {
                    self.found.push(entry.clone());
                }
            }
        }
        // A game that does not open is told of when its map is played or checked.
        match self.library.registry.open_game(folder, &self.library.options) {
            Some(Ok(game)) => self.visit(&game, next, depth + 1),
            _ => Ok(()),
        }
    }

    /// Whether `name` ends a match, and the parts that the entries inside it may match.
    fn advance(&self, next: &[usize], name: &str) -> (bool, Vec<usize>) {
        let mut below = Vec::new();
        for &number in next {
            let stays = matches!(self.parts.get(number), Some(Part::AnyFolders));
            below.extend(stays.then_some(number));
            let number = number + usize::from(stays);
            if matches!(self.parts.get(number), Some(Part::Name(part)) if part.matches(name)) {
                below.push(number + 1);
            }
        }
        below.sort_unstable();
        below.dedup();
        (below.pop_if(|last| *last == self.parts.len()).is_some(), below)
    }

    /// The file as a folder, if it is a zip or a disc image that opens.
    fn container(&self, entry: &Entry) -> Result<Option<Folder>> {
        let format = self.library.format_of(entry).ok().flatten();
        if format.is_none_or(|format| format.role != Role::Container) {
            return Ok(None);
        }
        match self.library.enter(&Location::File(entry.clone())) {
            Err(error) if error.kind() != ErrorKind::Limit => Ok(None),
            entered => entered,
        }
    }
}
