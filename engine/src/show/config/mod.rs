//! The RON file that describes a show.

mod item;
mod keys;
mod list;
mod scene;
mod text;
mod values;

use std::{collections::HashMap, sync::Arc};

pub(crate) use item::ItemSpec;
pub use keys::{Action, Key, default_keys};
use ron::extensions::Extensions;
pub(crate) use scene::{Finish, Move, PaletteRule, PlacementRule};
pub use scene::{LayerSpec, SceneSpec};
use serde::Deserialize;
pub use text::ConfigText;
pub use values::{Position, rate_of};
pub(crate) use values::{Scale, Seconds};

use crate::{Error, Result, limits};

/// The newest version of the format.
const VERSION: u32 = 1;

/// A parsed config.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    version: Option<u32>,
    /// The window's title.
    pub title: Option<String>,
    /// Folders or images, of which the first that exists holds the files.
    pub data: Option<Vec<String>>,
    /// A built-in show to play when no `data` folder has anything for this one.
    pub fallback: Option<String>,
    /// How the screen is shown.
    pub display: Option<Display>,
    /// Keys that are added to the default ones.
    pub keys: Option<HashMap<Key, Action>>,
    pub(crate) playlist: Vec<ItemSpec>,
    #[serde(skip)]
    pub(crate) text: Arc<ConfigText>,
}

/// How the screen is shown. The command line overrides each field.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Display {
    /// Whether it fills the desktop.
    pub fullscreen: Option<bool>,
    /// The shape of its pixels.
    pub aspect: Option<Aspect>,
    /// How it is enlarged.
    pub filter: Option<Filter>,
}

/// The shape of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Aspect {
    /// As on the monitor that the picture was made for.
    #[default]
    Crt,
    /// Square.
    Square,
}

/// How the screen is enlarged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Filter {
    /// By a whole number, then linearly: crisp pixels of even size.
    #[default]
    Sharp,
    /// Nearest neighbour.
    Nearest,
    /// Linearly.
    Smooth,
}

impl Config {
    /// Parses a file's bytes. `name` is what errors call it.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        limits::CONFIG_SIZE.check(bytes.len() as u64).map_err(|error| error.in_file(name))?;
        let (text, ron) = ConfigText::read(name, bytes);
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let parsed = options.from_str::<Self>(&ron);
        // A newer file may have fields that we do not know, so its version is the better message.
        let version = parsed.as_ref().map_or_else(|_| text.version(), |config| config.version);
        if let Some(version) = version.filter(|&version| version > VERSION) {
            let cause = format!("it is a version {version} config, from a newer retroplay");
            let advice = format!("this one reads version {VERSION}: upgrade retroplay to play it");
            return Err(Error::invalid(cause).note(advice).in_file(name));
        }
        let config = parsed.map_err(|error| text.explain(&error))?;
        Ok(Self { text: Arc::new(text), ..config })
    }
}
