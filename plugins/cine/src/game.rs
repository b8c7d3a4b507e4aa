//! The rest of the game, as one of its files sees it. Sprites look here for a palette, and songs
//! for their instruments.

use std::{
    any::Any,
    cell::RefCell,
    collections::HashMap,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use retroplay_engine::{Archive, Error, Folder, Result, Source};

use crate::{
    archive::{
        catalogue,
        collection::Collection,
        part::{Extent, Part},
        part_in,
    },
    text::split_name,
};

/// The largest member that is unpacked on another's behalf. Palettes, scripts and instruments are
/// far smaller, and each song would unpack its 15 instruments again.
const LARGEST_COMPANION: u32 = 1 << 20;

/// Whether a file lies in a part file.
pub(crate) fn is_member(source: &Source) -> bool {
    container(source).is_some_and(|(_, part)| part.is_some())
}

/// The Cine archive that a file was opened through, and the name of the part file that holds it.
fn container(source: &Source) -> Option<(Folder, Option<String>)> {
    let mut folder = source.folder()?.clone();
    while folder.archive().is_none() && folder.disk_path().is_none() {
        folder = folder.parent()?;
    }
    let archive: &dyn Any = folder.archive()?;
    let part = match archive.downcast_ref::<Part>() {
        Some(part) => Some(part.source().name().to_owned()),
        None if archive.is::<Collection>() => {
            let inner = source.path().strip_prefix(folder.path().trim_end_matches('/'))?;
            inner.trim_start_matches('/').split_once('/').map(|(part, _)| part.to_owned())
        }
        None => return None,
    };
    Some((folder, part))
}

/// One file of a [`Game`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FileId {
    shelf: usize,
    file: usize,
}

/// The members of one part file, or the loose files.
#[derive(Default)]
struct Shelf {
    part: Option<String>,
    files: Vec<(String, Option<Extent>)>,
    first_by_upper_case: HashMap<String, usize>,
}

impl Shelf {
    fn add(&mut self, name: &str, extent: Option<Extent>) {
        self.first_by_upper_case.entry(name.to_uppercase()).or_insert(self.files.len());
        self.files.push((name.to_owned(), extent));
    }
}

/// Every name in a folder and its part files. The folder keeps it, so it holds no open file.
struct Index {
    /// The loose files come first.
    shelves: Vec<Shelf>,
    is_stealth: bool,
    has_dos_files: bool,
}

impl Index {
    fn of(folder: &Folder) -> Self {
        let in_part = folder.archive().is_some_and(|archive: &dyn Archive| {
            let archive: &dyn Any = archive;
            archive.is::<Part>()
        });
        let mut shelves = vec![Shelf::default()];
        for entry in folder.entries().unwrap_or_default() {
            shelves[0].add(entry.name(), None);
            if !in_part && let Some(part) = part_in(&entry) {
                let mut shelf = Shelf { part: Some(entry.name().to_owned()), ..Shelf::default() };
                part.extents().for_each(|(name, extent)| shelf.add(name, Some(extent)));
                shelves.push(shelf);
            }
        }
        let names = || shelves.iter().flat_map(|shelf| shelf.first_by_upper_case.keys());
        let is_stealth = names().any(|name| {
            name == catalogue::FILE_NAME || matches!(split_name(name), (_, "SET" | "ADL"))
        });
        let has_dos_files = names().any(|name| {
            name == "BASESON.SND" || (name.starts_with("PART") && name.ends_with(".PAL"))
        });
        Self { shelves, is_stealth, has_dos_files }
    }
}

/// The files around one file.
pub(crate) struct Game {
    folder: Folder,
    index: Arc<Index>,
    /// The shelf of the file that is asking.
    home: usize,
    /// The part file last read, by its shelf. Opening one inside a zip unpacks all of it.
    last_part: RefCell<Option<(usize, Source)>>,
}

impl Game {
    /// The game that `source` belongs to. A file that lies nowhere gets an empty one.
    pub(crate) fn around(source: &Source) -> Self {
        let Some((archive, part)) = container(source) else {
            let nowhere = || Folder::in_memory::<Vec<u8>>("", []);
            return Self::loose_in(source.folder().cloned().unwrap_or_else(nowhere));
        };
        let whole = archive.parent().map(Self::loose_in).and_then(|game| {
            let upper = |name: &Option<String>| name.as_deref().map(str::to_uppercase);
            let is_home = |shelf: &Shelf| upper(&shelf.part) == upper(&part);
            Some(Self { home: game.index.shelves.iter().position(is_home)?, ..game })
        });
        whole.unwrap_or_else(|| Self::loose_in(archive))
    }

    fn loose_in(folder: Folder) -> Self {
        let index = folder.memo(|| Index::of(&folder));
        Self { folder, index, home: 0, last_part: RefCell::default() }
    }

    /// Whether it is Operation Stealth rather than Future Wars.
    pub(crate) fn is_stealth(&self) -> bool {
        self.index.is_stealth
    }

    /// Whether it has the files that only Future Wars for DOS has.
    pub(crate) fn is_future_wars_for_dos(&self) -> bool {
        self.index.has_dos_files
    }

    /// The files of that name in any letter case, at most one a part, the asking file's part first.
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = FileId> {
        let name = name.to_uppercase();
        let others = (0..self.index.shelves.len()).filter(|&shelf| shelf != self.home);
        [self.home].into_iter().chain(others).filter_map(move |shelf| {
            let file = *self.index.shelves[shelf].first_by_upper_case.get(&name)?;
            Some(FileId { shelf, file })
        })
    }

    /// Every file that has one of these extensions, in the order of the folder.
    pub(crate) fn with_extension(&self, extensions: &[&str]) -> impl Iterator<Item = FileId> {
        (0..self.index.shelves.len()).flat_map(move |shelf| self.on_shelf(shelf, extensions))
    }

    /// Like [`with_extension`](Self::with_extension), within the asking file's part.
    pub(crate) fn at_home(&self, extensions: &[&str]) -> impl Iterator<Item = FileId> {
        self.on_shelf(self.home, extensions)
    }

    /// A number that tells the asking file's part from the others.
    pub(crate) fn home(&self) -> usize {
        self.home
    }

    fn on_shelf(&self, shelf: usize, extensions: &[&str]) -> impl Iterator<Item = FileId> {
        let files = self.index.shelves[shelf].files.iter().enumerate();
        files.filter_map(move |(file, (name, _))| {
            let (_, own) = split_name(name);
            let wanted = extensions.iter().any(|extension| extension.eq_ignore_ascii_case(own));
            wanted.then_some(FileId { shelf, file })
        })
    }

    /// A file's name, after that of its part.
    pub(crate) fn path(&self, id: FileId) -> String {
        let shelf = &self.index.shelves[id.shelf];
        let (name, _) = &shelf.files[id.file];
        shelf.part.as_ref().map_or_else(|| name.clone(), |part| format!("{part}/{name}"))
    }

    /// The first `most` bytes of a file.
    pub(crate) fn read(&self, id: FileId, most: u64) -> Result<Vec<u8>> {
        let shelf = &self.index.shelves[id.shelf];
        let (name, extent) = &shelf.files[id.file];
        let (Some(part), Some(extent)) = (&shelf.part, extent) else {
            return self.folder.file(name)?.read_up_to(0, most);
        };
        if extent.size() > LARGEST_COMPANION {
            let cause = format!("at {} bytes it is too large for its kind", extent.size());
            return Err(Error::damaged(cause));
        }
        let part = match self.last_part.take() {
            Some((shelf, part)) if shelf == id.shelf => part,
            _ => self.folder.file(part)?,
        };
        self.last_part.replace(Some((id.shelf, part.clone())));
        let member = extent.read(&part)?;
        let mut bytes = vec![0; member.size().min(most) as usize];
        member.read_at(0, &mut bytes)?;
        Ok(bytes)
    }

    /// A value that is worked out once for the game.
    pub(crate) fn once<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.folder.memo(make)
    }

    /// A value that is worked out once for the game and `key`.
    pub(crate) fn once_for<K, V>(&self, key: K, make: impl FnOnce() -> V) -> V
    where
        K: Any + Send + Eq + std::hash::Hash,
        V: Any + Send + Sync + Clone,
    {
        let cells = self.folder.memo(Mutex::<HashMap<K, Arc<OnceLock<V>>>>::default);
        let mut cells = cells.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = cells.entry(key).or_default().clone();
        drop(cells);
        cell.get_or_init(make).clone()
    }
}
