//! Opening paths with the user's options.

use std::{path::Path, sync::Arc};

use crate::{
    Asset, Entry, Error, Folder, Format, Location, Opened, Options, Palette, Reel, Registry, Result,
};

/// The size of a bare table of 256 colours, as paint programs save one.
const COLOUR_TABLE_BYTES: u64 = 768;

/// A registry, and what the user has said about the files that it will open.
#[derive(Clone)]
pub struct Library {
    /// The formats.
    pub registry: Arc<Registry>,
    /// What plugins are told.
    pub options: Options,
    /// Colours that replace every clip's own.
    pub palette: Option<Arc<Palette>>,
}

impl Library {
    /// A library with default options.
    pub fn new(registry: Registry) -> Self {
        Self { registry: Arc::new(registry), options: Options::default(), palette: None }
    }

    /// See [`Registry::locate`].
    pub fn locate(&self, path: &Path) -> Result<Location> {
        self.registry.locate(path, &self.options)
    }

    /// See [`Registry::locate_in`].
    pub fn locate_in(&self, folder: &Folder, path: &str) -> Result<Location> {
        self.registry.locate_in(folder, path, &self.options)
    }

    /// Opens a file, a part of one or a game.
    pub fn open(&self, location: &Location) -> Result<Opened> {
        let mut opened = self.registry.open_at(location, &self.options)?;
        if let (Asset::Clip(clip), Some(palette)) = (&mut opened.asset, &self.palette) {
            *clip = super::scene::recolour(clip.clone(), palette.clone());
        }
        Ok(opened)
    }

    /// What is inside a location: a game, an archive or a plain folder. `None` for other files.
    pub fn enter(&self, location: &Location) -> Result<Option<Folder>> {
        match location {
            Location::Folder(folder) => {
                let game = self.registry.open_game(folder, &self.options);
                game.unwrap_or_else(|| Ok(folder.clone())).map(Some)
            }
            _ => self.open(location)?.folder().transpose(),
        }
    }

    /// The format of a file. A member whose archive names its format is not read.
    pub fn format_of(&self, entry: &Entry) -> Result<Option<Format>> {
        match entry.member().and_then(|(archive, index)| archive.members()[index].format) {
            Some(id) => Ok(self.registry.formats().find(|format| format.id == id)),
            None => self.registry.identify(&entry.source()?),
        }
    }

    /// The colours of a picture's first frame, or of a bare table of 256 RGB triples.
    pub fn palette_of(&self, location: &Location) -> Result<Palette> {
        let opened = self.registry.open_at(location, &self.options);
        if let Ok(Opened { asset: Asset::Clip(clip), .. }) = opened {
            return Ok(Reel::new(clip, 0).seek(0).palette.clone());
        }
        match location.entry().map(Entry::source).transpose()? {
            Some(source) if source.size() == COLOUR_TABLE_BYTES => {
                Ok(Palette::from_colours(source.read_all()?.as_chunks().0))
            }
            _ => opened.and_then(|_| {
                let cause = "it is neither a picture nor a table of 256 colours";
                Err(Error::invalid(cause).in_file(location.path()))
            }),
        }
    }
}
