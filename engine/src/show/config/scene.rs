//! A scene as a config writes it. Every field but a layer's source may be left out.

use std::fmt;

use serde::{Deserialize, Deserializer, de::Error as _};

use super::list::{Checked, Follows};
use super::values::{Extent, Fps, Pan, Position, Scale, Screen, Seconds, Tempo, Volume};
use crate::{limits, show::Time};

/// The `Scene(..)` of a playlist.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SceneSpec {
    pub(crate) name: Option<String>,
    pub(crate) screen: Option<Screen>,
    pub(crate) script: Option<Extent>,
    pub(crate) fps: Option<Fps>,
    #[serde(default, deserialize_with = "above_zero")]
    pub(crate) length: Option<Seconds>,
    pub(crate) fade_in: Option<Seconds>,
    pub(crate) fade_out: Option<Seconds>,
    pub(crate) palette: Option<PaletteRule>,
    pub(crate) optional: Option<bool>,
    pub(crate) layers: Checked<LayerSpec>,
}

/// How the layers come to share one palette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum PaletteRule {
    /// Clashing colours move to free entries.
    #[default]
    Merge,
    /// A later layer's entries replace an earlier one's, as in the games.
    Overwrite,
}

/// One of a scene's `layers`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Layer")]
pub struct LayerSpec {
    pub(crate) source: String,
    pub(crate) at: Option<Position>,
    pub(crate) scale: Option<Scale>,
    pub(crate) start: Option<Seconds>,
    pub(crate) end: Option<Seconds>,
    pub(crate) repeat: Option<bool>,
    pub(crate) finish: Option<Finish>,
    pub(crate) mirror: Option<bool>,
    pub(crate) depth: Option<i32>,
    pub(crate) walks: Option<bool>,
    pub(crate) placement: Option<PlacementRule>,
    pub(crate) palette: Option<String>,
    pub(crate) volume: Option<Volume>,
    pub(crate) pan: Option<Pan>,
    pub(crate) fps: Option<Fps>,
    pub(crate) sample_rate: Option<u32>,
    pub(crate) tempo: Option<Tempo>,
    pub(crate) moves: Option<Checked<Move>>,
}

/// What a layer shows once its clip has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum Finish {
    /// The last frame.
    Hold,
    /// Nothing.
    Vanish,
}

/// Who places a layer's cels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum PlacementRule {
    /// The engine, about the layer's origin.
    Plain,
    /// The plugin, as its game did.
    Original,
}

/// Where a layer is, and how large, at a time of the scene.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Move {
    pub(crate) time: Seconds,
    pub(crate) at: Option<Position>,
    pub(crate) scale: Option<Scale>,
}

impl SceneSpec {
    /// Its name, or else its first source's.
    pub(crate) fn title(&self) -> String {
        let first = || self.layers.0.first().map(|layer| layer.source.clone());
        self.name.clone().or_else(first).unwrap_or_else(|| "empty scene".into())
    }

    /// Every path that it names.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &String> {
        self.layers.0.iter().flat_map(|layer| [&layer.source].into_iter().chain(&layer.palette))
    }
}

fn above_zero<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Seconds>, D::Error> {
    match Option::deserialize(from)? {
        Some(Seconds(Time::ZERO)) => Err(D::Error::custom("a scene's length must be above 0")),
        length => Ok(length),
    }
}

impl LayerSpec {
    pub(crate) fn moves(&self) -> &[Move] {
        self.moves.as_ref().map_or(&[], |moves| &moves.0)
    }

    pub(crate) fn start(&self) -> Time {
        self.start.map_or(Time::ZERO, |start| start.0)
    }
}

/// The fields of one RON struct, as they are written.
#[derive(Default)]
struct Fields(Vec<String>);

impl Fields {
    fn add(mut self, name: &str, value: Option<impl fmt::Debug>) -> Self {
        self.0.extend(value.map(|value| format!("{name}: {value:?}")));
        self
    }

    fn pose(mut self, at: Option<Position>, scale: Option<Scale>) -> Self {
        self.0.extend(at.map(|at| format!("at: ({}, {})", at.x, at.y)));
        self.0.extend(scale.map(|scale| format!("scale: {}", scale.0)));
        self
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.join(", "))
    }
}

impl fmt::Display for LayerSpec {
    /// As one line of a config.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = |time: Option<Seconds>| time.map(|time| time.0.seconds());
        let moves = self
            .moves()
            .iter()
            .map(|to| Fields::default().add("time", seconds(Some(to.time))).pose(to.at, to.scale));
        let fields = Fields::default()
            .add("source", Some(&self.source))
            .pose(self.at, self.scale)
            .add("start", seconds(self.start))
            .add("end", seconds(self.end))
            .add("repeat", self.repeat)
            .add("finish", self.finish)
            .add("mirror", self.mirror)
            .add("depth", self.depth)
            .add("walks", self.walks)
            .add("placement", self.placement)
            .add("palette", self.palette.as_ref())
            .add("volume", self.volume.map(|volume| volume.0))
            .add("pan", self.pan.map(|pan| pan.0))
            .add("fps", self.fps.map(|fps| fps.0))
            .add("sample_rate", self.sample_rate)
            .add("tempo", self.tempo.map(|tempo| tempo.0))
            .add("moves", self.moves.as_ref().map(|_| moves.collect::<Vec<_>>()));
        write!(f, "{fields:?},")
    }
}

impl Follows for Move {
    fn may_follow(&self, earlier: &[Self]) -> Result<(), String> {
        match earlier.last() {
            Some(last) if last.time >= self.time => Err(format!(
                "moves must be in order of time, but {} comes after {}",
                self.time.0.seconds(),
                last.time.0.seconds()
            )),
            _ => Ok(()),
        }
    }
}

impl Follows for LayerSpec {
    fn may_follow(&self, earlier: &[Self]) -> Result<(), String> {
        limits::LAYERS.check(earlier.len() as u64 + 1).map_err(|error| error.to_string())?;
        match self.end {
            Some(end) if end.0 <= self.start() => Err("a layer must end after it starts".into()),
            _ => Ok(()),
        }
    }
}
