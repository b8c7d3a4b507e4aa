//! Sampled sound, and the volumes that hold it.

mod cd;
mod coding;
mod index;
mod sol;
mod volume;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Folder, Format, Options, Plugin, Registry, Result, Source,
};

pub(crate) use self::coding::widen;
use self::{
    cd::Speech,
    coding::Coding,
    sol::Sample,
    volume::{Role, Volume},
};

pub(crate) fn register(registry: &mut Registry) {
    registry.add(SolPlugin);
    registry.add(VolumePlugin);
    registry.add(SpeechPlugin);
}

/// The files of a game's folder that open as archives of samples.
pub(crate) fn archives_in(folder: &Folder) -> Vec<String> {
    let files = folder.entries().unwrap_or_default();
    let names = files.iter().map(|file| file.name());
    names.filter(|name| Role::of(name).is_some() || cd::is_map(name)).map(String::from).collect()
}

struct SolPlugin;

impl Plugin for SolPlugin {
    fn format(&self) -> Format {
        Format::new("sol", "Sierra SOL sound", &["sol", "aud", "sfx"])
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        // A volume begins with its first sample.
        let is_sol = sol::header_start(head).is_some() && Role::of(source.name()).is_none();
        if is_sol { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        Ok(Asset::Sound(Sample::open_sol(source)?))
    }
}

struct VolumePlugin;

impl Plugin for VolumePlugin {
    fn format(&self) -> Format {
        Format::new("sci-audio", "Sierra SCI audio volume", &["aud", "sfx"])
            .with_role(retroplay_engine::Role::Archive)
    }

    /// A volume has no header, and only its name says which maps are its own. The claim is as
    /// strong as can be, since the first sample may be a whole WAV file.
    fn probe(&self, source: &Source, _head: &[u8]) -> Confidence {
        match Role::of(source.name()) {
            Some(_) => Confidence::Certain,
            None if cd::is_map(source.name()) => Confidence::Likely,
            None => Confidence::No,
        }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        Ok(Asset::Archive(match Role::of(source.name()) {
            Some(role) => Arc::new(Volume::open(source, role, options)?),
            None => Arc::new(Speech::open(source)?),
        }))
    }
}

/// The members of [`Speech`], which have no header to know them by.
struct SpeechPlugin;

impl Plugin for SpeechPlugin {
    fn format(&self) -> Format {
        Format::new(cd::FORMAT, "Sierra SCI1 CD speech", &[])
    }

    fn probe(&self, _source: &Source, _head: &[u8]) -> Confidence {
        Confidence::No
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let rate = options.sample_rate.unwrap_or(cd::RATE);
        Ok(Asset::Sound(Arc::new(Sample::new(source.clone(), Coding::Pcm8, rate, 1)?)))
    }
}
