//! Telling the layouts apart: the right one is that whose entries lead to records.

use std::collections::BTreeMap;

use retroplay_engine::{Error, Result};

use super::{
    map::{MapEntry, MapKind, Reading},
    record::HeaderKind,
    volume::{VolumeId, Volumes},
};

/// How many entries of each volume are followed.
const TRIALS: usize = 16;

/// The layout of a map together with that of its records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) map: MapKind,
    pub(super) header: HeaderKind,
}

impl MapKind {
    fn headers(self) -> &'static [HeaderKind] {
        match self {
            Self::A | Self::B => &[HeaderKind::V0],
            Self::C => &[HeaderKind::V1],
            Self::D => &[HeaderKind::V1, HeaderKind::V11, HeaderKind::V32],
            Self::E => &[HeaderKind::V11],
            Self::F => &[HeaderKind::V32],
        }
    }
}

/// Each reading of `map` that breaks no rule of its layout.
pub(super) fn clean_readings(map: &[u8]) -> impl Iterator<Item = (MapKind, Reading)> {
    readings(map).filter(|(_, reading)| reading.fault.is_none())
}

fn readings(map: &[u8]) -> impl Iterator<Item = (MapKind, Reading)> {
    MapKind::ALL.into_iter().filter_map(|kind| Some((kind, kind.read(map)?)))
}

/// Finds the layout under which most of `map` agrees with its volumes.
pub(super) fn detect(map: &[u8], volumes: &Volumes) -> Result<(Layout, Reading)> {
    let mut best = None;
    let mut best_merit = (0, true, true);
    for (kind, reading) in readings(map) {
        let by_volume = by_volume(&reading);
        for &header in kind.headers() {
            let found = by_volume.values().map(|entries| count_sound(header, entries, volumes));
            let merit = (found.sum(), reading.fault.is_none(), !is_b_read_as_a(kind, &by_volume));
            if merit > best_merit {
                (best, best_merit) = (Some((Layout { map: kind, header }, reading.clone())), merit);
            }
        }
    }
    best.ok_or_else(|| refusal(map, volumes))
}

/// The layout of a map whose volume cannot vouch for it, given that of another map of its game.
pub(super) fn assume(map: &[u8], other: Layout) -> Option<(Layout, Reading)> {
    let (kind, reading) = clean_readings(map).min_by_key(|(kind, _)| *kind != other.map)?;
    Some((Layout { map: kind, ..other }, reading))
}

fn by_volume(reading: &Reading) -> BTreeMap<VolumeId, Vec<&MapEntry>> {
    let mut by_volume: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for entry in &reading.entries {
        by_volume.entry(entry.volume).or_default().push(entry);
    }
    by_volume
}

/// Estimates how many of one volume's entries lead to a sound record.
fn count_sound(header: HeaderKind, entries: &[&MapEntry], volumes: &Volumes) -> usize {
    let Ok(volume) = volumes.open(entries[0].volume) else { return 0 };
    // Of a volume that is cut short, the part that is left must do.
    let mut entries = entries.to_vec();
    entries.retain(|entry| u64::from(entry.offset) < volume.size());
    let trials = entries.len().min(TRIALS);
    let is_sound = |trial: &usize| {
        let record = header.read(volume, entries[trial * entries.len() / trials]);
        record.is_ok_and(|record| header.could_write(&record))
    };
    (0..trials).filter(is_sound).count() * entries.len() / trials.max(1)
}

/// A and B agree on volume 0. If no other is there to settle it, B shows in volumes 4, 8, 12.
fn is_b_read_as_a(kind: MapKind, by_volume: &BTreeMap<VolumeId, Vec<&MapEntry>>) -> bool {
    let fourth = |id: &VolumeId| matches!(id, VolumeId::Numbered(number) if number % 4 == 0);
    kind == MapKind::A && by_volume.len() > 1 && by_volume.keys().all(fourth)
}

/// Why no layout fits.
fn refusal(map: &[u8], volumes: &Volumes) -> Error {
    let needed: Vec<VolumeId> =
        clean_readings(map).map(|(_, reading)| reading.entries[0].volume).collect();
    match needed.iter().find(|id| volumes.exists(**id)).or(needed.first()) {
        None => {
            let cause = format!("its {} bytes are in none of the layouts of an SCI map", map.len());
            Error::damaged(cause).at(0)
        }
        Some(&id) => volumes.open(id).err().unwrap_or_else(|| {
            let cause = format!("no entry of the map leads to a record in {}", volumes.name(id));
            Error::damaged(cause).at(0).note("it may not be an SCI game")
        }),
    }
}
