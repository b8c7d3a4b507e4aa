//! MED maps: floors of tiles, with triggers.

mod floor;
mod layout;

use std::sync::Arc;

use layout::{Map, TILESET_NAME_AT};
use retroplay_engine::{
    Asset, ClipInfo, ClipKind, Confidence, Error, Facts, Format, Mark, MarkKind, Options, Plugin,
    Rate, Result, Slides, Source,
};

use crate::{
    SCREEN,
    tileset::{self, Tile},
    vol,
};

pub(crate) const FORMAT: Format = Format::new("megatech-med", "MegaTech MED map", &[]);
pub(crate) const SIGNATURE: &[u8] = b"MD\x03\x30";

const FLOOR_RATE: Rate = Rate::new(1, 1);

pub(crate) struct MapPlugin;

impl Plugin for MapPlugin {
    fn format(&self) -> Format {
        FORMAT
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head.starts_with(SIGNATURE) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let map = Arc::new(Map::parse(source.read_all()?)?);
        let (set, no_set) = match find_tiles(source, &map.tileset) {
            Ok(set) => (set, None),
            Err(error) => {
                let note = "the map is drawn with a plain colour for each tile";
                (floor::stand_in_tiles(), Some(error.note(note)))
            }
        };
        let (floors, rate) = (map.whole_floors(), options.frame_rate.unwrap_or(FLOOR_RATE));
        let mut info = ClipInfo::new(ClipKind::Picture, floors as u32, rate, map.pixels().into());
        info.screen = SCREEN;
        info.square_pixels = true;

        let drawn = map.clone();
        let mut slides = Slides::new(info, move |n| Ok(floor::draw(&drawn, n as usize, &set)));
        slides.facts = Facts::new()
            .with("title", map.title.as_str())
            .with("tileset", map.tileset.as_str())
            .with("columns", map.width)
            .with("rows", map.height)
            .with("floors", map.floors);
        slides.faults = map.fault().into_iter().chain(no_set).collect();
        slides.timeline.frame_bytes = vec![2 * map.area() as u32; floors];
        slides.timeline.marks.push(Mark::new(0, MarkKind::Palette, "16 colours"));
        Ok(Asset::Clip(Arc::new(slides.explained(move |n| floor::inspect(&map, n as usize)))))
    }
}

fn find_tiles(map: &Source, name: &str) -> Result<Vec<Tile>> {
    let Some(index) = tileset::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))
    else {
        let cause = format!("its tileset is \"{name}\", which the game does not have");
        return Err(Error::damaged(cause).at(TILESET_NAME_AT));
    };
    let tiles = vol::find_member(map, tileset::VOLUME, index).and_then(|set| {
        let tiles = tileset::read_for_map(&set)?;
        let none = || Error::damaged(format!("member {index} of {} has no tile", tileset::VOLUME));
        if tiles.is_empty() { Err(none()) } else { Ok(tiles) }
    });
    tiles.map_err(|error| error.within(format_args!("tileset {name}")))
}
