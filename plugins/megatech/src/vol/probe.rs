//! Recognising a volume, which has no signature.

use retroplay_engine::{Confidence, Source};

use super::{
    kind::{Kind, SIGNATURE_BYTES},
    table::Table,
};
use crate::tileset;

/// Real tables have up to 384 bytes. One larger than this must be intact to be believed.
const LARGEST_DAMAGED_TABLE: u64 = 1024;

pub(super) fn confidence(source: &Source, head: &[u8]) -> Confidence {
    let Some(table_size) = Table::size_in(head) else { return Confidence::No };
    let table = Table::parse(head, source.size());
    if is_intact(source, head, &table, table_size) {
        Confidence::Likely
    } else if table_size <= LARGEST_DAMAGED_TABLE && is_damaged_volume(source, &table) {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

/// `start` is as much of the table as `head` holds.
fn is_intact(source: &Source, head: &[u8], start: &Table, table_size: u64) -> bool {
    let fits = |table: &Table| table.is_ordered() && table.end() == source.size();
    if table_size <= head.len() as u64 {
        return fits(start);
    }
    let unpadded = start.offsets().len() == head.len() / size_of::<u32>();
    let may_go_on = unpadded && start.is_ordered() && start.end() <= source.size();
    (fits(start) || may_go_on)
        && source.read(0, table_size).is_ok_and(|all| fits(&Table::parse(&all, source.size())))
}

/// Other games have tables of offsets, files called `.VOL` and archives of VOC sounds, so it takes
/// two such hints, or a member that only this game has.
fn is_damaged_volume(source: &Source, table: &Table) -> bool {
    let mut starts = table.offsets().to_vec();
    starts.dedup();
    // The first member may be the instrument bank, which has no signature.
    let kind = starts.iter().take(2).find_map(|&start| {
        Kind::signed(&source.read_up_to(start, SIGNATURE_BYTES).ok()?, u64::MAX)
    });
    let hints = [
        starts.len() > 1 && table.is_ordered() && table.end() > source.size(),
        source.extension() == "vol",
        kind == Some(Kind::Voice) || starts_with_a_tileset(source, &starts),
    ];
    kind.is_some_and(|kind| kind != Kind::Voice) || hints.iter().filter(|&&hint| hint).count() >= 2
}

fn starts_with_a_tileset(source: &Source, starts: &[u64]) -> bool {
    let [start, end, ..] = *starts else { return false };
    let size = end.saturating_sub(start);
    tileset::is_whole_tiles(size)
        && source.slice(start, size).is_ok_and(|set| tileset::looks_drawn(&set))
}
