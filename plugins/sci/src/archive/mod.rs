//! Games as archives: maps, the volumes that they index, and the patch files beside them.

mod chunk;
mod files;
mod game;
mod generation;
mod layout;
mod map;
mod method;
mod rebuild;
mod record;
mod store;
mod volume;

use std::sync::Arc;

use retroplay_engine::{
    Archive, Asset, Confidence, Data, Facts, Folder, Format, Options, Plugin, Registry, Result,
    Role, Source,
};

use self::volume::VolumeId;
pub(crate) use self::{chunk::Chunk, game::Game};
use crate::{
    kind::Kind,
    patch,
    resource::{body, kind_of},
};

pub(crate) fn register(registry: &mut Registry) {
    registry.add(MapPlugin);
    registry.add(VolumePlugin);
    registry.add(ChunkPlugin);
    registry.add(ListedPlugin);
}

struct MapPlugin;

impl Plugin for MapPlugin {
    fn format(&self) -> Format {
        Format::new("sci", "Sierra SCI game", &[]).with_role(Role::Archive)
    }

    /// Only its name ties a map to its volumes.
    fn probe(&self, source: &Source, _head: &[u8]) -> Confidence {
        let folder = source.folder().filter(|_| files::identify(source.name()).is_some());
        let Some((folder, Ok(map))) = folder.map(|folder| (folder, game::read_map(source))) else {
            return Confidence::No;
        };
        let volumes = files::volumes_of(source, folder);
        let is_clean = || layout::clean_readings(&map).next().is_some();
        let has_volume = || (0..10).any(|number| volumes.exists(VolumeId::Numbered(number)));
        if layout::detect(&map, &volumes).is_ok() {
            Confidence::Certain
        } else if is_clean() || has_volume() {
            Confidence::Possible
        } else {
            Confidence::No
        }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Game::led_by(source, options)?)))
    }

    fn open_game(&self, folder: &Folder, options: &Options) -> Option<Result<Arc<dyn Archive>>> {
        Some(Game::in_folder(folder, options)?.map(|game| Arc::new(game) as Arc<dyn Archive>))
    }
}

/// A volume says what to open instead. Its first record would otherwise pass for a patch file.
struct VolumePlugin;

impl Plugin for VolumePlugin {
    fn format(&self) -> Format {
        Format::new("sci-volume", "Sierra SCI volume", &[]).with_role(Role::Data)
    }

    fn probe(&self, source: &Source, _head: &[u8]) -> Confidence {
        let map = files::map_of(source).and_then(|map| game::read_map(&map).ok());
        let is_ours = map.is_some_and(|map| layout::clean_readings(&map).next().is_some());
        if is_ours { Confidence::Likely } else { Confidence::No }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        let mut data = Data::default();
        if let Some(map) = files::map_of(source) {
            data.facts.set("map", map.name());
            data.unplayable = Some(format!("open {}, which lists what it holds", map.name()));
        }
        Ok(Asset::Data(data))
    }
}

struct ChunkPlugin;

impl Plugin for ChunkPlugin {
    fn format(&self) -> Format {
        Format::new("sci-chunk", "Sierra SCI chunk", &[]).with_role(Role::Archive)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        match kind_of(source, head) {
            Some(Kind::Chunk) => Confidence::Possible,
            _ => Confidence::No,
        }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(Chunk::open(body(source, Kind::Chunk)?)?)))
    }
}

/// Loose scripts, vocabularies and the like, so that `999.voc` is not taken for a broken sound.
struct ListedPlugin;

impl Plugin for ListedPlugin {
    fn format(&self) -> Format {
        Format::new("sci-resource", "Sierra SCI resource", &[]).with_role(Role::Data)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        match kind_of(source, head) {
            Some(kind) if kind.format() == Some(Format::DATA.id) => Confidence::Possible,
            _ => Confidence::No,
        }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        let mut facts = Facts::new();
        if let Some(kind) = kind_of(source, &source.read_up_to(0, patch::HEAD_BYTES)?) {
            facts =
                facts.with("kind", kind.name()).with("resource_size", body(source, kind)?.size());
        }
        Ok(Asset::Data(Data::described(facts)))
    }
}
