//! Finding a config and its data, and the shows that are built in.

use std::{
    env,
    path::{Path, PathBuf},
};

use retroplay_engine::{
    Error, ErrorKind, Folder, Location, Result, Source, limits,
    show::{Item, Library, Playlist, config::Config},
};

use crate::report;

macro_rules! built_in {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_bytes!(concat!("../../../configs/", $name)))),+]
    };
}

const BUILT_IN: &[(&str, &[u8])] = built_in![
    "demo.ron",
    "walk.ron",
    "cyberia.ron",
    "phantasmagoria.ron",
    "future-wars.ron",
    "operation-stealth.ron",
    "cobra-mission.ron",
    "media/demo.c93",
    "media/room.png",
    "media/walker.rbt",
    "media/steps.voc",
    "media/rain.wav",
];

/// The names of the shows that are built in.
pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).filter(|name| name.ends_with(".ron"))
}

/// Whether a path that could name anything names a config.
pub(crate) fn is_config(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}

fn built_in_folder() -> Folder {
    Folder::in_memory("built-in", BUILT_IN.iter().map(|&(name, bytes)| (name.to_owned(), bytes)))
}

fn user_config_folder() -> Option<PathBuf> {
    let set = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let base = set("XDG_CONFIG_HOME").or_else(|| set("APPDATA"));
    Some(base.or_else(|| Some(env::home_dir()?.join(".config")))?.join("retroplay"))
}

/// A config, with its items found.
pub(crate) struct Show {
    pub(crate) config: Config,
    pub(crate) playlist: Playlist,
    /// Where the config is on disk, unless it is built in.
    pub(crate) file: Option<PathBuf>,
    /// Whether its files were not found, so that the playlist is its fallback's.
    pub(crate) fell_back: bool,
}

impl Show {
    /// Loads the config called `name`: a path, a file in the user's config folder or a built-in
    /// show. `data` overrides the config's own data folders.
    pub(crate) fn load(library: &Library, name: &Path, data: Option<&Path>) -> Result<Self> {
        let show = Self::of_source(library, &find_config(library, name)?, data)?;
        if show.fell_back {
            let game = show.config.title.as_deref().unwrap_or("the game");
            report::warn(&format!(
                "{game} was not found, so this is the demo; add --data DIR, naming its folder or disc image"
            ));
        }
        Ok(show)
    }

    pub(crate) fn built_in(library: &Library, name: &str) -> Result<Self> {
        Self::of_source(library, &built_in_folder().file(name)?, None)
    }

    fn of_source(library: &Library, source: &Source, data: Option<&Path>) -> Result<Self> {
        let blame = |error: Error| error.in_file(source.path());
        limits::CONFIG_SIZE.check(source.size()).map_err(blame)?;
        let config = Config::parse(source.path(), &source.read_all().map_err(blame)?)?;
        let home = source.folder().cloned().unwrap_or_else(built_in_folder);
        let file = home.disk_path().map(|folder| folder.join(source.name()));

        let folder = match (data, &config.data) {
            (Some(path), _) => Some(data_folder(library, library.locate(path)?)?),
            (None, Some(paths)) => {
                let found = paths.iter().find_map(|path| library.locate_in(&home, path).ok());
                found.map(|location| data_folder(library, location)).transpose()?
            }
            (None, None) => Some(home),
        };
        let playlist =
            folder.as_ref().map(|data| Playlist::of_config(library.clone(), &config, data));
        let mut items = playlist.iter().flat_map(|playlist| playlist.items());
        let found_any = items.any(|item| !matches!(item, Item::Missing(..)));
        let playlist = match (playlist, config.fallback.as_ref().filter(|_| data.is_none())) {
            (_, Some(fallback)) if !found_any => {
                // The fallback's own fallback is not followed, so no show can contain itself.
                let demo = Config::parse(fallback, &built_in_folder().file(fallback)?.read_all()?)?;
                Playlist::of_config(library.clone(), &demo, &built_in_folder())
            }
            (Some(playlist), _) if !playlist.items().is_empty() => playlist,
            (Some(_), _) => {
                let folder = folder.as_ref().map_or(".", Folder::path);
                return Err(blame(Error::invalid(format!("it finds nothing to play in {folder}"))));
            }
            (None, _) => {
                let tried = config.data.as_deref().unwrap_or_default().join(", ");
                let cause = format!("none of its data folders exists: {tried}");
                let advice = "add --data DIR, naming the game's folder or disc image";
                return Err(blame(Error::invalid(cause).note(advice)));
            }
        };
        Ok(Self {
            fell_back: !found_any && data.is_none() && config.fallback.is_some(),
            config,
            playlist,
            file,
        })
    }
}

fn data_folder(library: &Library, location: Location) -> Result<Folder> {
    if let Location::Folder(folder) = location {
        return Ok(folder);
    }
    let cause = "the data must be a folder, an archive or a disc image";
    library.enter(&location)?.ok_or_else(|| Error::invalid(cause).in_file(location.path()))
}

fn find_config(library: &Library, name: &Path) -> Result<Source> {
    let spellings = [name.to_owned(), name.with_added_extension("ron")];
    let folders = [Some(PathBuf::new()), user_config_folder()];
    for path in
        folders.iter().flatten().flat_map(|folder| spellings.iter().map(|name| folder.join(name)))
    {
        if let Ok(Location::File(entry)) = library.locate(&path) {
            return entry.source();
        }
    }
    let built_in = |name: &PathBuf| built_in_folder().file(name.to_str()?).ok();
    spellings.iter().find_map(built_in).ok_or_else(|| {
        let user = user_config_folder().unwrap_or_default();
        let cause = format!("there is no such config here, in {} or built in", user.display());
        let names = built_in_names().collect::<Vec<_>>().join(", ");
        let error = Error::new(ErrorKind::NotFound, cause).note(format!("built in are: {names}"));
        error.in_file(name.to_string_lossy())
    })
}
