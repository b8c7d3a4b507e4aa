//! Audio volumes: samples laid end to end, outside the game's other volumes.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use retroplay_engine::{
    Archive, Error, Facts, Folder, Member, Options, ReadAt, Result, Source, limits,
};

use super::{
    index::{EFFECTS_MAP, Index, Item},
    sol,
};
use crate::{
    archive::Game,
    catalogue::Catalogue,
    kind::Kind,
    name::{Id, digits},
    patch::{self, Era, Patch},
};

/// What ScummVM's tools put at the start of a volume that they have encoded again.
const FOREIGN_TAGS: [&[u8]; 3] = [b"MP3 ", b"OGG ", b"FLAC"];
/// The tag and the length, which that length does not count.
const RIFF_HEADER_BYTES: u64 = 8;
const SCAN_BYTES: u64 = 1 << 12;

/// What a volume's name says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Role {
    has_speech: bool,
    /// In a game with a volume for each disc.
    disc: Option<u16>,
}

impl Role {
    pub(super) fn of(name: &str) -> Option<Self> {
        let (has_speech, disc) = match name.to_ascii_uppercase().split_once('.')? {
            ("RESOURCE", "AUD") => (true, None),
            ("RESOURCE", "SFX") => (false, None),
            ("RESAUD", disc) => (true, Some(digits(disc, 10)?)),
            ("RESSFX", disc) => (false, Some(digits(disc, 10)?)),
            _ => return None,
        };
        Some(Self { has_speech, disc })
    }

    /// Effects go with the speech if they have no volume of their own.
    fn has_effects(self, folder: &Folder) -> bool {
        let for_disc = self.disc.map(|disc| format!("RESSFX.{disc:03}"));
        let mut own_volumes = for_disc.into_iter().chain(["RESOURCE.SFX".into()]);
        !self.has_speech || own_volumes.all(|name| folder.entry(&name).is_none())
    }
}

pub(super) struct Volume {
    source: Source,
    catalogue: Catalogue<Place>,
    era: Era,
    /// How many maps list it. With none, it was searched.
    maps: usize,
    faults: Vec<Error>,
}

enum Place {
    Item(Item),
    Patch(Box<Patch>),
}

impl Volume {
    pub(super) fn open(source: &Source, role: Role, options: &Options) -> Result<Self> {
        let head = source.read_up_to(0, 4)?;
        if FOREIGN_TAGS.contains(&&head[..]) {
            let tag = String::from_utf8_lossy(&head);
            let cause = format!("ScummVM's tools have re-encoded it as {}", tag.trim_end());
            return Err(Error::unsupported(cause).at(0).note("use the game's original file"));
        }
        let maps = source.folder().map(|folder| Maps::find(folder, role, options));
        let Maps { maps, patches, era } = maps.unwrap_or_else(Maps::none);
        let (mut places, mut faults, map_count) = (HashMap::new(), Vec::new(), maps.len());
        for (number, map) in maps {
            let is_sample_at = |offset| sample_size(source, offset).is_ok();
            let Index { items, fault } = match map {
                Ok(map) => Index::read(number, &map, is_sample_at),
                Err(error) => Index { items: Vec::new(), fault: Some(error) },
            };
            places.extend(items.into_iter().map(|item| (item.id, Place::Item(item))));
            faults.extend(fault.map(|fault| fault.within(Id::new(Kind::Map, number))));
            limits::MEMBER_COUNT.check(places.len() as u64)?;
        }
        if map_count == 0 {
            places.extend(scan(source)?.into_iter().map(|item| (item.id, Place::Item(item))));
        } else {
            for (id, patch) in patches {
                places.entry(id).and_modify(|place| *place = Place::Patch(Box::new(patch)));
            }
        }
        let (source, catalogue) = (source.clone(), Catalogue::new(places));
        Ok(Self { source, catalogue, era, maps: map_count, faults })
    }

    fn resource(&self, index: usize) -> Result<Source> {
        let item = match &self.catalogue[index].1 {
            Place::Item(item) => item,
            Place::Patch(patch) => return patch.read(),
        };
        let own_size = || {
            sample_size(&self.source, item.offset)?.ok_or_else(|| {
                Error::damaged("neither the sample nor its map gives its length").at(item.offset)
            })
        };
        let size = item.size.map_or_else(own_size, |size| Ok(size.into()))?;
        // A sample that is cut short says so itself, and plays as far as it goes.
        let left = self.source.size().saturating_sub(item.offset);
        self.source.slice(item.offset, if item.size.is_none() { size.min(left) } else { size })
    }
}

impl Archive for Volume {
    fn members(&self) -> &[Member] {
        self.catalogue.members()
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(self.resource(index)?))
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (id, place) = &self.catalogue[index];
        let facts = Facts::new().with("kind", id.kind.name());
        Ok(match place {
            Place::Item(item) => {
                describe_stored(facts, &self.resource(index)?).with("offset", item.offset)
            }
            Place::Patch(patch) => patch.describe(facts),
        })
    }

    fn facts(&self) -> Facts {
        match self.maps {
            0 => Facts::new().with("index", "none found, so the samples are numbered as they lie"),
            maps => Facts::new().with("audio_maps", maps),
        }
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn alias(&self, name: &str) -> Option<usize> {
        self.catalogue.alias(name)
    }

    fn patch_file(&self, index: usize) -> Option<Result<(String, Vec<u8>)>> {
        let (id, _) = self.catalogue[index];
        let body = || self.resource(index)?.read_all();
        (id.kind != Kind::Rave).then(|| Ok(patch::write(id, body()?, self.era)))
    }
}

/// Adds what `list` says of a member that is a slice of its volume.
pub(super) fn describe_stored(facts: Facts, slice: &Source) -> Facts {
    let sizes = facts.with("size", slice.size()).with("packed_size", slice.size());
    sizes.with("method", "none").with("volume", slice.name())
}

/// What a volume needs from its game.
struct Maps {
    maps: BTreeMap<u16, Result<Vec<u8>>>,
    patches: BTreeMap<Id, Patch>,
    era: Era,
}

impl Maps {
    fn none() -> Self {
        Self { maps: BTreeMap::new(), patches: BTreeMap::new(), era: Era::Sci11 }
    }

    /// The game is in the volume's folder or, as on some CDs, in the one above. Loose maps beside
    /// the volume come first.
    fn find(folder: &Folder, role: Role, options: &Options) -> Self {
        let game_in = |folder: &Folder| {
            let on_disc = role.disc.and_then(|disc| Game::on_disc(folder, disc));
            on_disc.or_else(|| Game::in_folder(folder, options))?.ok()
        };
        let game = game_in(folder).or_else(|| game_in(&folder.parent()?));
        let has_effects = role.has_effects(folder);
        let is_wanted = |id: &Id| {
            let is_effects = id.number == EFFECTS_MAP;
            id.kind == Kind::Map && if is_effects { has_effects } else { role.has_speech }
        };
        let mut maps = BTreeMap::new();
        if let Some(game) = &game {
            let ids = game.ids(Kind::Map).filter(is_wanted);
            maps.extend(ids.filter_map(|id| Some((id.number, game.resource(id)?))));
        }
        let patches = if options.no_patches { BTreeMap::new() } else { patch::find_all(folder) };
        for (id, patch) in patches.iter().filter(|(id, _)| is_wanted(id)) {
            maps.insert(id.number, patch.read().and_then(|map| map.read_all()));
        }
        let era = game.map_or(Era::Sci11, |game| game.era());
        Self { maps, patches, era }
    }
}

/// The length that the sample at `offset` gives itself, header and all.
fn sample_size(volume: &Source, offset: u64) -> Result<Option<u64>> {
    // Asking for the first byte gives the right error past the end.
    volume.slice(offset, 1)?;
    size_from_header(&volume.read_up_to(offset, sol::HEADER_BYTES)?).map_err(|e| e.shifted(offset))
}

fn size_from_header(head: &[u8]) -> Result<Option<u64>> {
    if let Some(length) = wave_length(head) {
        return Ok(Some(RIFF_HEADER_BYTES + u64::from(length)));
    }
    if !starts_sample(head) {
        return Err(Error::damaged("there is neither a SOL nor a WAV header"));
    }
    let header = sol::Header::parse(head)?;
    Ok(header.data_size.map(|size| header.data_start + u64::from(size)))
}

fn starts_sample(bytes: &[u8]) -> bool {
    wave_length(bytes).is_some() || sol::header_start(bytes).is_some()
}

fn wave_length(bytes: &[u8]) -> Option<u32> {
    let (length, rest) = bytes.strip_prefix(b"RIFF")?.split_first_chunk()?;
    rest.starts_with(b"WAVE").then_some(u32::from_le_bytes(*length))
}

/// Lists a volume that has no map, by looking for headers.
fn scan(volume: &Source) -> Result<Vec<Item>> {
    let (mut items, mut position) = (Vec::new(), 0);
    while position < volume.size() {
        let window = volume.read_up_to(position, SCAN_BYTES + sol::HEADER_BYTES)?;
        let starts = 0..window.len().min(SCAN_BYTES as usize);
        let found = starts
            .filter(|at| starts_sample(&window[*at..]))
            .find_map(|at| Some((position + at as u64, size_from_header(&window[at..]).ok()??)));
        position += SCAN_BYTES;
        if let Some((offset, size)) = found {
            let number = u16::try_from(items.len())
                .map_err(|_| Error::unsupported("it has more samples than can be numbered"))?;
            items.push(Item { id: Id::new(Kind::Audio, number), offset, size: None });
            position = offset + size;
        }
    }
    if items.is_empty() {
        return Err(Error::damaged("it has no map, and no SOL or WAV header is in it").at(0));
    }
    Ok(items)
}
