//! A game: its maps and patch files, as one archive.

use std::{
    collections::{BTreeSet, HashMap, hash_map},
    sync::{Arc, OnceLock},
};

use retroplay_engine::{
    Archive, Error, Facts, Folder, Member, Options, ReadAt, Result, Source, limits, text::grouped,
};

use super::{
    files,
    generation::Generation,
    layout::{self, Layout},
    map::MapEntry,
    store::Store,
};
use crate::{
    audio,
    catalogue::Catalogue,
    kind::Kind,
    name::{Id, Name},
    patch::{self, Era, Patch},
};

/// A flat map of every possible resource, each on 20 disks, is smaller.
const LARGEST_MAP: u64 = 1 << 23;

pub(crate) struct Game {
    folder: Folder,
    /// The first is the main one. A folder of nothing but patch files has none.
    stores: Vec<Store>,
    catalogue: Catalogue<Place>,
    has_heaps: bool,
    generation: OnceLock<Generation>,
    faults: Vec<Error>,
}

/// Where a resource's bytes are.
enum Place {
    /// With the index of its store.
    Record(usize, MapEntry),
    Patch(Box<Patch>),
}

impl Game {
    /// The game that a map leads.
    pub(super) fn led_by(map: &Source, options: &Options) -> Result<Self> {
        let folder = folder_of(map)?;
        let is_whole = !matches!(files::identify(map.name()), Some((files::Role::Extra, _)));
        let mut game = Self::of_maps(folder, &files::maps_led_by(map, folder))?;
        if !options.no_patches {
            let patches = patch::find_all(folder).into_iter();
            game.patch(patches.filter(|(id, _)| is_whole || game.holds(*id)).collect());
        }
        Ok(game)
    }

    /// The game in a folder, if there is one.
    pub(crate) fn in_folder(folder: &Folder, options: &Options) -> Option<Result<Self>> {
        let Some(map) = files::main_map(folder) else {
            return Self::of_patches_alone(folder).filter(|_| !options.no_patches).map(Ok);
        };
        let map = map.source().ok()?;
        // Other makers' games have a RESOURCE.MAP too.
        let is_ours = || read_map(&map).is_ok_and(|map| layout::clean_readings(&map).count() > 0);
        let game = Self::led_by(&map, options).map_err(|error| error.in_file(map.path()));
        (game.is_ok() || is_ours()).then_some(game)
    }

    /// What the map of one disc holds, without patches.
    pub(crate) fn on_disc(folder: &Folder, disc: u16) -> Option<Result<Self>> {
        Some(Self::of_maps(folder, &[files::disc_map(folder, disc)?.name().into()]))
    }

    /// Each resource of one type.
    pub(crate) fn ids(&self, kind: Kind) -> impl Iterator<Item = Id> {
        self.all_ids().filter(move |id| id.kind == kind)
    }

    pub(crate) fn all_ids(&self) -> impl Iterator<Item = Id> {
        self.catalogue.iter().map(|(id, _)| *id)
    }

    /// A resource's bytes, if the game has it.
    pub(crate) fn resource(&self, id: Id) -> Option<Result<Vec<u8>>> {
        Some(self.bytes(self.catalogue.find(id)?))
    }

    /// The interpreter that its patch files are for.
    pub(crate) fn era(&self) -> Era {
        self.generation().era()
    }

    fn of_maps(folder: &Folder, names: &[String]) -> Result<Self> {
        let (stores, mut faults) = open_stores(folder, names)?;
        let mut places = HashMap::new();
        for (index, store) in stores.iter().enumerate() {
            add_places(&mut places, store, index, &stores);
            let path = folder.entry(&store.name).map_or(store.name.clone(), |map| map.path());
            faults.extend(store.faults.iter().map(|fault| fault.clone().in_file(&path)));
            limits::MEMBER_COUNT.check(places.len() as u64)?;
        }
        let has_heaps = places.keys().any(|id| id.kind == Kind::Heap);
        let (folder, catalogue) = (folder.clone(), Catalogue::new(places));
        Ok(Self { folder, stores, catalogue, has_heaps, generation: OnceLock::new(), faults })
    }

    /// What `extract --patch` writes. Samples and Robots alone are not taken for a game.
    fn of_patches_alone(folder: &Folder) -> Option<Self> {
        let files = folder.entries().ok()?;
        let names = files.iter().map(|file| Name::parse(file.name()));
        let kinds: BTreeSet<Kind> = names.map(|name| Some(name?.id.kind)).collect::<Option<_>>()?;
        kinds.iter().find(|kind| !matches!(kind, Kind::Audio | Kind::Audio36 | Kind::Robot))?;
        if !files.iter().all(|file| Patch::of(file, "").is_some()) {
            return None;
        }
        let mut game = Self::of_maps(folder, &[]).ok()?;
        game.patch(patch::find_all(folder).into_iter().collect());
        Some(game)
    }

    fn patch(&mut self, patches: Vec<(Id, Patch)>) {
        let places = patches.into_iter().map(|(id, patch)| (id, Place::Patch(Box::new(patch))));
        self.catalogue.replace(places.collect());
    }

    fn holds(&self, id: Id) -> bool {
        self.catalogue.find(id).is_some()
    }

    fn bytes(&self, index: usize) -> Result<Vec<u8>> {
        let resource = self.read(index)?;
        limits::UNPACKED_SIZE.check(resource.size())?;
        let mut bytes = vec![0; resource.size() as usize];
        resource.read_at(0, &mut bytes)?;
        Ok(bytes)
    }

    fn is_sci3(&self) -> bool {
        self.stores.first().is_some_and(|main| Generation::is_sci3(main, self.has_heaps))
    }

    fn generation(&self) -> Generation {
        let first = |kind| self.ids(kind).next();
        let first_view = || self.resource(first(Kind::View)?)?.ok();
        *self.generation.get_or_init(|| match self.stores.first() {
            Some(main) => Generation::of(main, self.has_heaps, first_view),
            None if first(Kind::Heap).is_some() => Generation::Sci11OrLater,
            None => Generation::Unknown,
        })
    }

    fn volume_names(&self, present: bool) -> Vec<String> {
        let of_store = |store: &Store| {
            let volumes: HashMap<_, _> = store.entries.iter().map(|e| (e.volume, e)).collect();
            let chosen =
                volumes.into_values().filter(|entry| store.has_volume_of(entry) == present);
            chosen.map(|entry| store.volume_name(entry)).collect::<BTreeSet<_>>()
        };
        self.stores.iter().flat_map(of_store).collect()
    }
}

impl Archive for Game {
    fn members(&self) -> &[Member] {
        self.catalogue.members()
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        match &self.catalogue[index].1 {
            Place::Record(store, entry) => self.stores[*store].read(entry, self.is_sci3()),
            Place::Patch(patch) => Ok(Arc::new(patch.read()?)),
        }
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let (id, place) = &self.catalogue[index];
        let facts = Facts::new().with("kind", id.kind.name());
        match place {
            Place::Record(store, entry) => {
                self.stores[*store].describe(entry, self.is_sci3(), facts)
            }
            Place::Patch(patch) => Ok(patch.describe(facts)),
        }
    }

    fn facts(&self) -> Facts {
        let mut facts = Facts::new().with("generation", self.generation().name());
        if let Some(Store { layout: Layout { map, header }, .. }) = self.stores.first() {
            facts.set("layout", format!("{map:?}+{header:?}"));
        }
        let lists = [
            ("maps", self.stores.iter().map(|store| store.name.clone()).collect()),
            ("volumes", self.volume_names(true)),
            ("missing_volumes", self.volume_names(false)),
            ("audio_volumes", audio::archives_in(&self.folder)),
        ];
        for (name, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
            facts.set(name, list);
        }
        let patches = self.catalogue.iter().filter(|(_, place)| matches!(place, Place::Patch(_)));
        facts.with("patches", patches.count())
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }

    fn volumes(&self) -> Vec<String> {
        self.volume_names(true)
    }

    fn annexes(&self) -> Vec<String> {
        audio::archives_in(&self.folder)
    }

    fn alias(&self, name: &str) -> Option<usize> {
        self.catalogue.alias(name)
    }

    fn patch_file(&self, index: usize) -> Option<Result<(String, Vec<u8>)>> {
        let (id, _) = self.catalogue[index];
        Some(self.bytes(index).map(|body| patch::write(id, body, self.era())))
    }
}

fn folder_of(map: &Source) -> Result<&Folder> {
    map.folder().ok_or_else(|| Error::not_found("a map needs its volumes beside it"))
}

pub(super) fn read_map(map: &Source) -> Result<Vec<u8>> {
    if map.size() > LARGEST_MAP {
        let (size, most) = (grouped(map.size()), grouped(LARGEST_MAP));
        let cause = format!("it has {size} bytes, and no map has over {most}");
        return Err(Error::damaged(cause).in_file(map.path()));
    }
    map.read_all()
}

/// Opens the named maps. As long as one of them opens, the failure of another is only a fault.
fn open_stores(folder: &Folder, names: &[String]) -> Result<(Vec<Store>, Vec<Error>)> {
    let open = |name: &String, other: Option<Layout>| {
        let file = folder.file(name)?;
        let (map, volumes) = (read_map(&file)?, files::volumes_of(&file, folder));
        let (layout, reading) = layout::detect(&map, &volumes)
            .or_else(|error| other.and_then(|other| layout::assume(&map, other)).ok_or(error))
            .map_err(|error| error.in_file(file.path()))?;
        Ok(Store::new(name, volumes, layout, reading))
    };
    let attempts: Vec<Result<Store>> = names.iter().map(|name| open(name, None)).collect();
    let known = attempts.iter().flatten().next().map(|store| store.layout);
    let (mut stores, mut faults) = (Vec::new(), Vec::new());
    for (name, attempt) in names.iter().zip(attempts) {
        match attempt.or_else(|error| if known.is_some() { open(name, known) } else { Err(error) })
        {
            Ok(store) => stores.push(store),
            Err(error) if known.is_none() => return Err(error),
            Err(error) => faults.push(error),
        }
    }
    Ok((stores, faults))
}

/// Adds a store's resources over those of earlier stores. Among repeats, the first wins in a flat
/// map and the last in any other, but never one whose volume is missing over one that can be read.
fn add_places(places: &mut HashMap<Id, Place>, store: &Store, index: usize, stores: &[Store]) {
    let mut entries: Vec<&MapEntry> = store.entries.iter().collect();
    if store.layout.map.is_flat() {
        entries.reverse();
    }
    let is_there = |place: &Place| match place {
        Place::Record(store, entry) => stores[*store].has_volume_of(entry),
        Place::Patch(_) => true,
    };
    for entry in entries {
        let Some(kind) = store.kind(entry) else { continue };
        let place = Place::Record(index, *entry);
        match places.entry(Id::new(kind, entry.number)) {
            hash_map::Entry::Occupied(rival) if is_there(rival.get()) && !is_there(&place) => {}
            slot => drop(slot.insert_entry(place)),
        }
    }
}
