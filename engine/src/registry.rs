//! The list of plugins, and the choice among them.

use std::sync::Arc;

use crate::{
    Archive, Asset, Confidence, Data, Error, ErrorKind, Folder, Format, Options, Plugin, Result,
    Source, limits,
};

/// How much of a file every plugin is shown.
const HEAD_BYTES: u64 = 4096;

/// The formats that a program knows.
#[derive(Default)]
pub struct Registry {
    plugins: Vec<Box<dyn Plugin>>,
}

/// A file that a plugin has opened.
#[derive(Clone)]
#[non_exhaustive]
pub struct Opened {
    /// The file.
    pub source: Source,
    /// Its format.
    pub format: Format,
    /// What it holds.
    pub asset: Asset,
}

impl Registry {
    /// A registry with no plugin.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a plugin. Between equal claims on a file, the earlier plugin wins.
    pub fn add(&mut self, plugin: impl Plugin + 'static) {
        self.plugins.push(Box::new(plugin));
    }

    /// Every format.
    pub fn formats(&self) -> impl Iterator<Item = Format> {
        self.plugins.iter().map(|plugin| plugin.format())
    }

    /// The format of a file, if any plugin claims it.
    pub fn identify(&self, source: &Source) -> Result<Option<Format>> {
        Ok(self.claimant(source)?.map(Plugin::format))
    }

    /// Opens a file. A member of an archive that no plugin claims is [`Format::DATA`].
    pub fn open(&self, source: &Source, options: &Options) -> Result<Opened> {
        let open = || {
            let (format, asset) = match self.claimant(source)? {
                Some(plugin) => (plugin.format(), plugin.open(source, options)?),
                None if source.declared_format().is_some() => {
                    (Format::DATA, Asset::Data(Data::default()))
                }
                None => return Err(self.unknown(source)),
            };
            if let Asset::Clip(clip) = &asset {
                limits::check_picture(clip.info().canvas.size())?;
                limits::check_picture(clip.info().screen)?;
                if clip.info().frames == 0 {
                    return Err(Error::damaged("it holds no frame"));
                }
            }
            Ok(Opened { source: source.clone(), format, asset })
        };
        open().map_err(|error| error.in_file(source.path()))
    }

    /// The game that a folder holds, as one archive, if a plugin recognises one.
    pub fn open_game(&self, folder: &Folder, options: &Options) -> Option<Result<Folder>> {
        let game = self.find_game(folder, options)?.1.map_err(|error| error.in_file(folder.path()));
        Some(game.and_then(|game| Folder::mount(folder.path(), Some(folder), game)))
    }

    /// The format that a file's extension promises.
    pub fn format_named(&self, name: &str) -> Option<Format> {
        let extension = name.rsplit_once('.')?.1.to_lowercase();
        self.formats().find(|format| format.extensions.contains(&extension.as_str()))
    }

    pub(crate) fn find_game(
        &self,
        folder: &Folder,
        options: &Options,
    ) -> Option<(Format, Result<Arc<dyn Archive>>)> {
        // A game, or an archive that knows what its members are, holds no further game.
        let is_game = folder.parent().is_some_and(|outer| outer.path() == folder.path());
        let first = folder.archive().and_then(|archive| archive.members().first());
        if folder.archive().is_some()
            && (is_game || first.is_some_and(|member| member.format.is_some()))
        {
            return None;
        }
        let mut plugins = self.plugins.iter();
        plugins.find_map(|plugin| Some((plugin.format(), plugin.open_game(folder, options)?)))
    }

    fn claimant(&self, source: &Source) -> Result<Option<&dyn Plugin>> {
        let mut plugins = self.plugins.iter().map(Box::as_ref);
        if let Some(id) = source.declared_format() {
            return Ok(plugins.find(|plugin| plugin.format().id == id));
        }
        let head = source.read_up_to(0, HEAD_BYTES)?;
        let extension = source.extension();
        let claims = plugins.map(|plugin| {
            let named = plugin.format().extensions.contains(&extension.as_str());
            ((plugin.probe(source, &head), named), plugin)
        });
        let claims = claims.filter(|((confidence, _), _)| *confidence > Confidence::No);
        Ok(claims.rev().max_by_key(|(claim, _)| *claim).map(|(_, plugin)| plugin))
    }

    fn unknown(&self, source: &Source) -> Error {
        let cause = match self.format_named(source.name()) {
            _ if source.size() == 0 => "it is empty".to_owned(),
            Some(format) => format!("its name says {}, but its first bytes do not", format.name),
            None => "no plugin recognises its first bytes".to_owned(),
        };
        let is_usual = |format: &Format| format.role.has_members() || !format.extensions.is_empty();
        let usual: Vec<&str> = self.formats().filter(is_usual).map(|format| format.name).collect();
        let error = Error::new(ErrorKind::UnknownFormat, cause).at(0);
        let lines = usual.chunks(4).map(|names| format!("  {}", names.join(", ")));
        lines.fold(
            error.note("the known formats are these, and the members of their archives:"),
            Error::note,
        )
    }
}

impl Opened {
    /// What was found wrong on opening but leaves something to use.
    pub fn faults(&self) -> Vec<Error> {
        let faults = match &self.asset {
            Asset::Clip(clip) => {
                let sound = clip.soundtrack().map(|sound| sound.faults());
                [clip.faults(), sound.unwrap_or_default()].concat()
            }
            Asset::Sound(sound) => sound.faults(),
            Asset::Archive(archive) => archive.faults(),
            Asset::Data(data) => data.faults.clone(),
        };
        faults.into_iter().map(|fault| fault.in_file(self.source.path())).collect()
    }

    /// It as a folder, if it is an archive.
    pub fn folder(&self) -> Option<Result<Folder>> {
        let Asset::Archive(archive) = &self.asset else { return None };
        Some(Folder::mount(self.source.path(), self.source.folder(), archive.clone()))
    }
}
