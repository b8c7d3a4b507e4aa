//! Folders, on disk or in an archive.

use std::{
    any::{Any, TypeId},
    collections::HashMap,
    fmt,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use super::{
    archive::InMemory,
    disk::DiskFile,
    listing::{Listing, Target},
};
use crate::{Archive, Error, Member, ReadAt, Result, Source, limits};

type Memo = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;

/// A folder on disk, an archive, or a folder inside one. Clones share what has been read.
#[derive(Clone)]
pub struct Folder(Arc<Node>);

struct Node {
    path: String,
    place: Place,
    parent: Option<Folder>,
    /// How many archives it lies in.
    nesting: u32,
    memos: Mutex<HashMap<TypeId, Memo>>,
}

enum Place {
    Disk(PathBuf, OnceLock<Result<Listing>>),
    /// With its number among the archive's listings.
    Packed(Arc<Mount>, usize),
}

struct Mount {
    archive: Arc<dyn Archive>,
    listings: OnceLock<Vec<Listing>>,
}

impl Folder {
    fn new(path: String, place: Place, parent: Option<Self>, nesting: u32) -> Self {
        Self(Arc::new(Node { path, place, parent, nesting, memos: Mutex::default() }))
    }

    /// A folder on disk. It is listed once, when first asked.
    pub fn on_disk(path: &Path) -> Self {
        let place = Place::Disk(path.into(), OnceLock::new());
        Self::new(path.to_string_lossy().into(), place, None, 0)
    }

    /// A folder called `path` of files held in memory. Their names may hold `/`.
    pub fn in_memory<B: ReadAt + 'static>(
        path: &str,
        files: impl IntoIterator<Item = (String, B)>,
    ) -> Self {
        let hold = |(name, bytes)| (Member::new(name), Arc::new(bytes) as Arc<dyn ReadAt>);
        let (members, contents) = files.into_iter().map(hold).unzip();
        let archive = Arc::new(InMemory { members, contents });
        let mount = Arc::new(Mount { archive, listings: OnceLock::new() });
        Self::new(path.into(), Place::Packed(mount, 0), None, 0)
    }

    /// An archive, as a folder called `path` that lies in `parent`.
    pub fn mount(path: &str, parent: Option<&Self>, archive: Arc<dyn Archive>) -> Result<Self> {
        let nesting = parent.map_or(0, |parent| parent.0.nesting) + 1;
        limits::NESTING_DEPTH
            .check(nesting.into())
            .and_then(|()| limits::MEMBER_COUNT.check(archive.members().len() as u64))
            .map_err(|error| error.in_file(path))?;
        let mount = Arc::new(Mount { archive, listings: OnceLock::new() });
        Ok(Self::new(path.into(), Place::Packed(mount, 0), parent.cloned(), nesting))
    }

    /// Its whole path, through any archives, for messages.
    pub fn path(&self) -> &str {
        if self.0.path.is_empty() { "." } else { &self.0.path }
    }

    /// Where it is on disk, unless it is in an archive.
    pub fn disk_path(&self) -> Option<&Path> {
        match &self.0.place {
            Place::Disk(path, _) if path.as_os_str().is_empty() => Some(Path::new(".")),
            Place::Disk(path, _) => Some(path),
            Place::Packed(..) => None,
        }
    }

    /// The archive, if this is the root of one. Upcast it to [`Any`] to find a type of your own.
    pub fn archive(&self) -> Option<&dyn Archive> {
        match &self.0.place {
            Place::Packed(mount, 0) => Some(&*mount.archive),
            _ => None,
        }
    }

    /// The folder that it lies in. For an archive that is the folder of its file.
    pub fn parent(&self) -> Option<Self> {
        self.0.parent.clone().or_else(|| {
            let path = self.disk_path()?;
            match path.file_name() {
                Some(_) => path.parent().map(Self::on_disk),
                None => path.canonicalize().ok()?.parent().map(Self::on_disk),
            }
        })
    }

    /// What it holds: in natural order on disk, and in the archive's own order in an archive.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        Ok(self.listing()?.names.iter().map(|named| self.entry_for(named)).collect())
    }

    /// The entry of that name, in any letter case.
    pub fn entry(&self, name: &str) -> Option<Entry> {
        let listed = self.listing().ok()?.find(name).map(|named| self.entry_for(named));
        listed.or_else(|| self.member(self.archive()?.alias(name)?))
    }

    /// An archive's member by its index, however deep in folders it lies.
    pub fn member(&self, index: usize) -> Option<Entry> {
        let name = &self.archive()?.members().get(index)?.name;
        Some(self.entry_for(&(name.as_str().into(), Target::Member(index))))
    }

    /// The file of that name, in any letter case.
    pub fn file(&self, name: &str) -> Result<Source> {
        let missing = || Error::not_found(format!("{name} is missing from {}", self.path()));
        self.entry(name).ok_or_else(missing)?.source()
    }

    /// The files of its archive's [`annexes`](Archive::annexes).
    pub fn annexes(&self) -> Vec<Entry> {
        let names = self.archive().map(|archive| archive.annexes()).unwrap_or_default();
        names.iter().filter_map(|name| self.0.parent.as_ref()?.entry(name)).collect()
    }

    /// A value of type `T` that is worked out once for this folder, such as a game's base palette.
    /// It must not hold this folder or a [`Source`] from it, or neither is ever freed, and `make`
    /// must not ask this folder for `T` again.
    pub fn memo<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let mut memos = self.0.memos.lock().unwrap_or_else(PoisonError::into_inner);
        let memo = memos.entry(TypeId::of::<T>()).or_default().clone();
        drop(memos);
        let value = memo.get_or_init(|| Arc::new(make())).clone();
        value.downcast().expect("memos are filed under their own type")
    }

    fn listing(&self) -> Result<&Listing> {
        match &self.0.place {
            Place::Disk(path, listing) => listing
                .get_or_init(|| Listing::of_disk(path))
                .as_ref()
                .map_err(|error| error.clone().in_file(self.path())),
            Place::Packed(mount, number) => {
                let list = || Listing::of_members(mount.archive.members());
                Ok(&mount.listings.get_or_init(list)[*number])
            }
        }
    }

    fn entry_for(&self, (name, target): &(Arc<str>, Target)) -> Entry {
        Entry { folder: self.clone(), name: name.clone(), target: target.clone() }
    }
}

impl fmt::Debug for Folder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Folder({:?})", self.path())
    }
}

/// A file or folder that has been found but not opened.
#[derive(Clone, Debug)]
pub struct Entry {
    folder: Folder,
    name: Arc<str>,
    target: Target,
}

impl Entry {
    /// A file on disk, found without listing its folder.
    pub(crate) fn on_disk(path: &Path) -> Option<Self> {
        let (name, folder) = (path.file_name()?, Folder::on_disk(path.parent()?));
        Some(folder.entry_for(&(name.to_string_lossy().into(), Target::DiskFile(name.into()))))
    }

    /// Its name in its folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its whole path, through any archives, for messages.
    pub fn path(&self) -> String {
        match self.folder.0.path.as_str() {
            "" => self.name.to_string(),
            folder => format!("{}/{}", folder.trim_end_matches('/'), self.name),
        }
    }

    /// The folder that it was found in.
    pub fn parent(&self) -> &Folder {
        &self.folder
    }

    /// Its archive and its index there, if it is a member of one.
    pub fn member(&self) -> Option<(&dyn Archive, usize)> {
        match (&self.folder.0.place, &self.target) {
            (Place::Packed(mount, _), Target::Member(index)) => Some((&*mount.archive, *index)),
            _ => None,
        }
    }

    /// It as a folder, unless it is a file.
    pub fn folder(&self) -> Option<Folder> {
        let place = match (&self.folder.0.place, &self.target) {
            (Place::Disk(path, _), Target::DiskFolder(name)) => {
                Place::Disk(path.join(name), OnceLock::new())
            }
            (Place::Packed(mount, _), Target::PackedFolder(number)) => {
                Place::Packed(mount.clone(), *number)
            }
            _ => return None,
        };
        Some(Folder::new(self.path(), place, Some(self.folder.clone()), self.folder.0.nesting))
    }

    /// Opens it as a file, which unpacks a packed member.
    pub fn source(&self) -> Result<Source> {
        let path = self.path();
        let (bytes, format) = self.open().map_err(|error| error.in_file(&path))?;
        // A member that was found by its index or an alias has its folders in its name.
        let (folders, name) = self.name.rsplit_once('/').unwrap_or(("", &self.name));
        let inner = |folder: Folder, name| {
            folder.entry(name).and_then(|entry| entry.folder()).unwrap_or(folder)
        };
        let folder =
            folders.split('/').filter(|name| !name.is_empty()).fold(self.folder.clone(), inner);
        Ok(Source::placed(bytes, name, &path, Some(folder), format))
    }

    fn open(&self) -> Result<(Arc<dyn ReadAt>, Option<&'static str>)> {
        match (self.member(), &self.folder.0.place, &self.target) {
            (Some((archive, index)), ..) => {
                Ok((archive.read(index)?, archive.members()[index].format))
            }
            (_, Place::Disk(path, _), Target::DiskFile(name)) => {
                Ok((Arc::new(DiskFile::open(&path.join(name))?), None))
            }
            _ => Err(Error::unsupported("it is a folder, not a file")),
        }
    }
}
