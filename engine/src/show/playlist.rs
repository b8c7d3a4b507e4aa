//! What plays, in order. An item is opened only when it is about to play.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    Library,
    config::{Config, ConfigText, ItemSpec, SceneSpec},
    glob, is_glob,
    scene::{Framing, Scene},
};
use crate::{Entry, Error, Folder, Format, Location, Result, Role};

/// How many items stay open: those around the one that is playing, for picture and for sound.
const KEPT_OPEN: usize = 6;

/// One entry of a [`Playlist`].
#[derive(Clone)]
pub enum Item {
    /// A file played alone.
    File(Location),
    /// A scene of a config, with the folder that its sources are in.
    Staged(Arc<SceneSpec>, Folder, Arc<ConfigText>),
    /// A scene that is already open.
    Open(Arc<Scene>),
    /// Something that was asked for and not found.
    Missing(String, Error),
}

impl Item {
    /// What lists call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(location) => location.name(),
            Self::Staged(spec, ..) => spec.title(),
            Self::Open(scene) => scene.name.clone(),
            Self::Missing(name, _) => name.clone(),
        }
    }

    /// Opens it.
    pub fn open(&self, library: &Library) -> Result<Arc<Scene>> {
        let scene = match self {
            Self::File(location) => Scene::of_file(library.open(location)?, Framing::Screen)?,
            Self::Staged(spec, data, text) => Scene::staged(spec, library, data, text)?,
            Self::Open(scene) => return Ok(scene.clone()),
            Self::Missing(_, error) => return Err(error.clone()),
        };
        Ok(Arc::new(scene))
    }
}

/// Items, and the means to open them. Threads share one.
pub struct Playlist {
    library: Library,
    items: Vec<Item>,
    open: Mutex<VecDeque<(usize, Result<Arc<Scene>>)>>,
}

impl Playlist {
    /// A playlist of these items.
    pub fn new(library: Library, items: Vec<Item>) -> Self {
        Self { library, items, open: Mutex::default() }
    }

    /// The items of a config whose files are in `data`.
    pub fn of_config(library: Library, config: &Config, data: &Folder) -> Self {
        let mut items = Vec::new();
        for spec in &config.playlist {
            match spec {
                ItemSpec::Play(path) => {
                    items.extend(Self::find(&library, data, path).unwrap_or_else(|error| {
                        vec![Item::Missing(path.clone(), config.text.blame(path, &error))]
                    }))
                }
                ItemSpec::Scene(scene) => {
                    let missing = scene.paths().find_map(|path| {
                        let error = Self::find_one(&library, data, path).err()?;
                        Some(config.text.blame(path, &error))
                    });
                    items.extend(match missing {
                        Some(_) if scene.optional == Some(true) => None,
                        Some(error) => Some(Item::Missing(scene.title(), error)),
                        None => {
                            Some(Item::Staged(scene.clone(), data.clone(), config.text.clone()))
                        }
                    });
                }
            }
        }
        Self::new(library, items)
    }

    /// The file that a layer's path names. A glob names its first match.
    pub(crate) fn find_one(library: &Library, data: &Folder, path: &str) -> Result<Location> {
        match is_glob(path) {
            true => Ok(Location::File(Self::matches(library, data, path)?.swap_remove(0))),
            false => library.locate_in(data, path),
        }
    }

    fn matches(library: &Library, data: &Folder, pattern: &str) -> Result<Vec<Entry>> {
        let nothing = || Error::not_found(format!("nothing in {} matches {pattern}", data.path()));
        Some(glob(library, data, pattern)?).filter(|found| !found.is_empty()).ok_or_else(nothing)
    }

    /// The items that a `Play` path names: a file, what a folder holds, or what a glob matches.
    pub fn find(library: &Library, data: &Folder, path: &str) -> Result<Vec<Item>> {
        if !is_glob(path) {
            return Self::everything_at(library, library.locate_in(data, path)?);
        }
        let mut found = Self::matches(library, data, path)?;
        // A pattern that names no extension also sweeps up what was never meant to play.
        if path.ends_with('*') {
            found.retain(|entry| Self::format(library, entry).is_some_and(Format::plays));
        }
        let nothing = format!("nothing that matches {path} in {} can be played", data.path());
        Self::files(found).ok_or(Error::not_found(nothing))
    }

    /// A file itself; of a folder or an archive its cutscenes, or failing those all that plays.
    pub fn everything_at(library: &Library, location: Location) -> Result<Vec<Item>> {
        let Some(folder) = Self::inside(library, &location)? else {
            return Ok(vec![Item::File(location)]);
        };
        if let Some(cutscenes) = Self::cutscenes(library, &location)? {
            return Ok(cutscenes);
        }
        // The second pattern goes into archives too, for a game that is only a folder of them.
        for pattern in ["**", "**/*/*"] {
            let mut found = glob(library, &folder, pattern)?;
            found.retain(|entry| Self::format(library, entry).is_some_and(Format::plays));
            if let Some(items) = Self::files(found) {
                return Ok(items);
            }
        }
        Err(Error::invalid("it holds nothing to play").in_file(location.path()))
    }

    /// What a location holds, if it is a folder or an archive.
    pub fn inside(library: &Library, location: &Location) -> Result<Option<Folder>> {
        match location {
            Location::Folder(_) => library.enter(location),
            Location::File(entry)
                if Self::format(library, entry).is_some_and(|format| format.role.has_members()) =>
            {
                library.enter(location)
            }
            _ => Ok(None),
        }
    }

    /// The cutscenes in a folder, game or archive, if it has any.
    pub fn cutscenes(library: &Library, location: &Location) -> Result<Option<Vec<Item>>> {
        // A game keeps some cutscenes in its volumes and some loose beside them.
        let folder = match location {
            Location::Folder(folder) => Some(folder.clone()),
            file => Self::inside(library, file)?,
        };
        let Some(folder) = folder else { return Ok(None) };
        let is_cutscene = |entry: &Entry| match Self::format(library, entry) {
            Some(format) => format.role == Role::Cutscene,
            // One that is too damaged to be recognised is reported rather than passed over.
            None => library
                .registry
                .format_named(entry.name())
                .is_some_and(|format| format.role == Role::Cutscene),
        };
        Ok(Self::files(glob(library, &folder, "**")?.into_iter().filter(is_cutscene).collect()))
    }

    fn format(library: &Library, entry: &Entry) -> Option<Format> {
        library.format_of(entry).ok().flatten()
    }

    fn files(entries: Vec<Entry>) -> Option<Vec<Item>> {
        let items = entries.into_iter().map(|entry| Item::File(Location::File(entry)));
        Some(items.collect::<Vec<_>>()).filter(|items| !items.is_empty())
    }

    /// What opens its files.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Its items.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Opens an item, or finds it still open.
    pub fn scene(&self, index: usize) -> Result<Arc<Scene>> {
        let lock = || self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let find = |open: &VecDeque<(usize, Result<Arc<Scene>>)>| {
            open.iter().find(|(known, _)| *known == index).map(|(_, scene)| scene.clone())
        };
        if let Some(scene) = find(&lock()) {
            return scene;
        }
        // The lock is not held while a slow disc is read.
        let scene = self.items[index].open(&self.library);
        let mut open = lock();
        find(&open).unwrap_or_else(|| {
            open.truncate(KEPT_OPEN - 1);
            open.push_front((index, scene.clone()));
            scene
        })
    }

    /// The same playlist with one item replaced.
    pub fn with_scene(&self, index: usize, scene: Scene) -> Self {
        let mut items = self.items.clone();
        items[index] = Item::Open(Arc::new(scene));
        Self::new(self.library.clone(), items)
    }
}
