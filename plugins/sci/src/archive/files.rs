//! Which files of a folder are maps, and which volumes go with each.

use retroplay_engine::{Entry, Folder, Source};

use super::volume::Volumes;
use crate::name::digits;

const MAIN_MAP: &str = "RESOURCE.MAP";
/// The stem of the maps of a game with one for each disc.
const DISC_MAP: &str = "RESMAP";
const DISC_VOLUME: &str = "RESSCI";
const DISC_UPDATE: &str = "RESMAP.PAT";
const ALTERNATIVE: (&str, &str) = ("ALT.MAP", "RESOURCE.ALT");
/// The maps that add to a main map of either sort, with their volumes. Later ones win.
const EXTRAS: [(&str, &str); 2] = [("MESSAGE.MAP", "RESOURCE.MSG"), ("ALTRES.MAP", "ALTRES.000")];

/// A map's part in its game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Main,
    Disc(u16),
    Extra,
}

/// The role of a map of that name, and its volume if it has just one.
pub(super) fn identify(name: &str) -> Option<(Role, Option<String>)> {
    let name = name.to_ascii_uppercase();
    let extra = [ALTERNATIVE].iter().chain(&EXTRAS).find(|(map, _)| *map == name);
    match name.split_once('.')? {
        _ if name == MAIN_MAP => Some((Role::Main, None)),
        (DISC_MAP, end) => {
            let role = if name == DISC_UPDATE { Role::Extra } else { Role::Disc(digits(end, 10)?) };
            Some((role, Some(format!("{DISC_VOLUME}.{end}"))))
        }
        _ => extra.map(|(_, volume)| (Role::Extra, Some((*volume).into()))),
    }
}

/// The map that a file's name makes it a volume of, if that lies beside it.
pub(super) fn map_of(volume: &Source) -> Option<Source> {
    let name = volume.name().to_ascii_uppercase();
    let map = match name.split_once('.')? {
        ("RESOURCE", end) if digits(end.trim_start_matches('P'), 10).is_some() => MAIN_MAP.into(),
        (DISC_VOLUME, end) => format!("{DISC_MAP}.{end}"),
        _ => [ALTERNATIVE].iter().chain(&EXTRAS).find(|(_, known)| *known == name)?.0.into(),
    };
    volume.sibling(&map).ok()
}

pub(super) fn volumes_of(map: &Source, folder: &Folder) -> Volumes {
    Volumes::new(folder, identify(map.name()).and_then(|(_, partner)| partner))
}

/// The main map of the game in `folder`, or that of its first disc.
pub(super) fn main_map(folder: &Folder) -> Option<Entry> {
    let main = folder.entry(MAIN_MAP).filter(|entry| entry.folder().is_none());
    main.or_else(|| disc_maps(folder).into_iter().next())
}

/// Every map of the game that `map` leads, itself included, those that win last.
pub(super) fn maps_led_by(map: &Source, folder: &Folder) -> Vec<String> {
    let (leaders, follower) = match identify(map.name()) {
        Some((Role::Extra, _)) => return vec![map.name().into()],
        Some((Role::Disc(_), _)) => {
            (disc_maps(folder).iter().map(|disc| disc.name().into()).collect(), DISC_UPDATE)
        }
        _ => (vec![map.name().to_owned()], ALTERNATIVE.0),
    };
    let followers = [follower].into_iter().chain(EXTRAS.map(|(map, _)| map));
    let followers = followers.filter_map(|name| Some(folder.entry(name)?.name().to_owned()));
    leaders.into_iter().chain(followers).collect()
}

/// The map of one disc.
pub(super) fn disc_map(folder: &Folder, disc: u16) -> Option<Entry> {
    folder.entry(&format!("{DISC_MAP}.{disc:03}"))
}

fn disc_maps(folder: &Folder) -> Vec<Entry> {
    let disc = |entry: Entry| match identify(entry.name())? {
        (Role::Disc(disc), _) => Some((disc, entry)),
        _ => None,
    };
    let mut discs: Vec<_> =
        folder.entries().unwrap_or_default().into_iter().filter_map(disc).collect();
    discs.sort_by_key(|(disc, _)| *disc);
    discs.into_iter().map(|(_, entry)| entry).collect()
}
