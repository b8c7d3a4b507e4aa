//! Following a path through folders, games, archives and the parts of a clip.

use std::path::{Component, Path, PathBuf};

use crate::{
    Asset, Entry, Error, Folder, Opened, Options, Registry, Result, Source, text::closest,
};

/// What a path names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Location {
    /// A folder, on disk or in an archive.
    Folder(Folder),
    /// A file or a member, which may be an archive itself.
    File(Entry),
    /// One of the [`parts`](crate::Clip::parts) of a clip.
    Part(Entry, String),
}

impl Location {
    /// Its whole path, for messages.
    pub fn path(&self) -> String {
        match self {
            Self::Folder(folder) => folder.path().into(),
            Self::File(entry) => entry.path(),
            Self::Part(entry, part) => format!("{}/{part}", entry.path()),
        }
    }

    /// Its name in its folder.
    pub fn name(&self) -> String {
        match self {
            Self::Folder(folder) => {
                folder.path().trim_end_matches('/').rsplit('/').next().unwrap_or_default().into()
            }
            Self::File(entry) => entry.name().into(),
            Self::Part(entry, part) => format!("{}/{part}", entry.name()),
        }
    }

    /// Its file, unless it is a folder.
    pub fn entry(&self) -> Option<&Entry> {
        match self {
            Self::Folder(_) => None,
            Self::File(entry) | Self::Part(entry, _) => Some(entry),
        }
    }
}

impl From<Entry> for Location {
    fn from(entry: Entry) -> Self {
        entry.folder().map_or(Self::File(entry), Self::Folder)
    }
}

impl Registry {
    /// Follows a path in which an archive counts as a folder, such as `game.iso/movies/intro.c93`.
    /// Names match in any letter case, and `\` separates them as `/` does.
    pub fn locate(&self, path: &Path, options: &Options) -> Result<Location> {
        let exists = |part: &&Path| part.as_os_str().is_empty() || part.exists();
        let on_disk = path.ancestors().find(exists).unwrap_or(Path::new(""));
        let start = match Entry::on_disk(on_disk) {
            Some(entry) if !on_disk.is_dir() => Location::File(entry),
            _ => Location::Folder(Folder::on_disk(on_disk)),
        };
        let rest = path.strip_prefix(on_disk).unwrap_or(path).to_string_lossy();
        self.descend(start, &rest, options).map_err(|error| error.in_file(path.to_string_lossy()))
    }

    /// Follows a path that is relative to `folder`, unless it is absolute or starts with `~`.
    pub fn locate_in(&self, folder: &Folder, path: &str, options: &Options) -> Result<Location> {
        let plain = PathBuf::from(path.replace('\\', "/"));
        if let (Ok(below), Some(home)) = (plain.strip_prefix("~"), std::env::home_dir()) {
            return self.locate(&home.join(below), options);
        }
        if matches!(plain.components().next(), Some(Component::RootDir | Component::Prefix(_))) {
            return self.locate(&plain, options);
        }
        let start = Location::Folder(folder.clone());
        self.descend(start, path, options).map_err(|error| error.in_file(path))
    }

    /// Opens what a path names. A folder opens only if it holds a game.
    pub fn open_at(&self, location: &Location, options: &Options) -> Result<Opened> {
        let opened = match location {
            Location::Folder(folder) => self.open_folder(folder, options),
            Location::File(entry) => self.open(&entry.source()?, options),
            Location::Part(entry, part) => {
                let whole = self.open(&entry.source()?, options)?;
                open_part(whole, part)
            }
        };
        opened.map_err(|error| error.in_file(location.path()))
    }

    fn open_folder(&self, folder: &Folder, options: &Options) -> Result<Opened> {
        let refusal = || Error::invalid("it is a folder: name a file in it");
        let (format, game) = self.find_game(folder, options).ok_or_else(refusal)?;
        let source = Source::standing_for(folder);
        Ok(Opened { source, format, asset: Asset::Archive(game?) })
    }

    fn descend(&self, start: Location, path: &str, options: &Options) -> Result<Location> {
        let mut names = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | "."));
        names.try_fold(start, |at, name| match at {
            Location::Folder(folder) => self.child(&folder, name, options),
            Location::File(entry) => match self.open(&entry.source()?, options)?.folder() {
                Some(archive) => self.child(&archive?, name, options),
                None => Ok(Location::Part(entry, name.into())),
            },
            part => Err(Error::not_found(format!("{} has nothing inside it", part.path()))),
        })
    }

    fn child(&self, folder: &Folder, name: &str, options: &Options) -> Result<Location> {
        if name == ".." {
            let top = || Error::not_found(format!("{} lies in no folder", folder.path()));
            return folder.parent().map(Location::Folder).ok_or_else(top);
        }
        if let Some(entry) = folder.entry(name) {
            return Ok(entry.into());
        }
        let game = self.open_game(folder, options).transpose()?;
        if let Some(entry) = game.as_ref().and_then(|game| game.entry(name)) {
            return Ok(entry.into());
        }
        let in_annex = |annex: Entry| {
            self.open(&annex.source().ok()?, options).ok()?.folder()?.ok()?.entry(name)
        };
        if let Some(entry) =
            game.as_ref().unwrap_or(folder).annexes().into_iter().find_map(in_annex)
        {
            return Ok(entry.into());
        }
        let mut entries = folder.entries()?;
        entries.extend(game.and_then(|game| game.entries().ok()).unwrap_or_default());
        let missing = Error::not_found(format!("there is no {name} in {}", folder.path()));
        Err(match closest(name, entries.iter().map(Entry::name)) {
            Some(other) => missing.note(format!("did you mean {other}?")),
            None => missing,
        })
    }
}

fn open_part(whole: Opened, name: &str) -> Result<Opened> {
    let parts = if let Asset::Clip(clip) = &whole.asset { clip.parts() } else { Vec::new() };
    match (&whole.asset, parts.iter().position(|part| part.eq_ignore_ascii_case(name))) {
        (Asset::Clip(clip), Some(index)) => Ok(Opened {
            asset: Asset::Clip(clip.part(index)?),
            source: whole.source.part(name),
            ..whole
        }),
        _ if parts.is_empty() => {
            Err(Error::not_found(format!("{} has nothing inside it", whole.source.name())))
        }
        _ => Err(Error::not_found(format!("its parts are {}", parts.join(", ")))),
    }
}
