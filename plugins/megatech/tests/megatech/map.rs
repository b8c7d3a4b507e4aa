use std::sync::Arc;

use retroplay_engine::{Clip, ErrorKind, Folder, Rect, Reel};
use retroplay_testkit::{frames, open_archive, open_clip};

use crate::{samples::*, support::*};

/// Two floors of two tiles, drawn with set 2.
fn rooms() -> Vec<u8> {
    map("CASTLE", [2, 1, 2], &[2, 1, 1, 3], &[0x20, 0x41, 0x07, 0xC0])
}

fn tilesets() -> Vec<u8> {
    volume(&[vec![], vec![0x99; 1024], tileset(3)], 4)
}

fn beside_tilesets(map: Vec<u8>) -> Arc<dyn Clip> {
    open_clip(&REGISTRY, &folder([("map", map), ("mcg.vol", tilesets())]).file("map").unwrap())
}

/// For each floor, the index in row 1 of each tile.
fn indices(map: &Arc<dyn Clip>) -> Vec<Vec<u8>> {
    let floors = frames(map).into_iter();
    floors.map(|floor| floor.cels[0].row(1).iter().copied().step_by(32).collect()).collect()
}

#[test]
fn each_floor_is_a_frame_and_a_tile_beyond_the_set_is_index_0() {
    let map = beside_tilesets(rooms());
    assert_eq!(indices(&map), [[3, 2], [2, 0]]);
    assert_eq!((map.info().canvas, map.faults()), (Rect::new(0, 0, 64, 32), vec![]));
    assert_eq!(frames(&map)[0].palette.get(1), Some([243, 0, 0]));
    assert_eq!(map.facts().get("title"), Some(&"Great Hall|Hall".into()));
}

#[test]
fn the_tileset_is_found_from_a_volume_and_among_extracted_members() {
    let game = folder([("MED.VOL", volume(&[rooms()], 2)), ("MCG.VOL", tilesets())]);
    let packed = open_archive(&REGISTRY, &game.file("MED.VOL").unwrap());
    let extracted = ["MCG.VOL/2", "mcg/2"].map(|name| {
        let out = folder([("MED/0", rooms()), (name, tileset(3))]);
        out.entry("MED").unwrap().folder().unwrap()
    });
    for maps in extracted.iter().chain([&packed]) {
        let map = open_clip(&REGISTRY, &Folder::file(maps, "0").unwrap());
        assert_eq!(indices(&map)[0], [3, 2]);
    }
}

#[test]
fn without_its_tileset_a_map_says_why_and_shows_its_tile_numbers() {
    let named = |name| beside_tilesets(map(name, [2, 1, 1], &[2, 0x15], &[0, 0]));
    let cases = [
        (clip(map("BAR", [2, 1, 1], &[2, 0x15], &[0, 0])), "tileset BAR: MCG.VOL is missing"),
        (named("LAB"), "tileset LAB: there is no member 12"),
        (named("MOON"), "its tileset is \"MOON\", which the game does not have"),
    ];
    for (map, cause) in cases {
        assert_eq!(map.faults()[0].cause(), cause);
        assert_eq!(indices(&map), [[2, 5]]);
    }
}

#[test]
fn triggers_are_annotations() {
    let mut reel = Reel::new(beside_tilesets(rooms()), 0);
    let mut seen = Vec::new();
    for floor in 0..2 {
        reel.seek(floor);
        let triggers = reel.inspect().annotations.into_iter();
        seen.extend(triggers.map(|t| (t.label.into_owned(), t.rect.x, t.bytes.unwrap().start)));
    }
    let expected =
        [("exit", 0, 108), ("item", 32, 109), ("trigger", 0, 110), ("character", 32, 111)];
    assert_eq!(seen, expected.map(|(label, x, offset)| (label.to_owned(), x, offset)));
}

#[test]
fn a_cut_map_keeps_its_whole_floors() {
    let map = beside_tilesets(rooms()[..107].to_vec());
    assert_eq!(indices(&map), [[3, 2]]);
    assert_eq!(map.faults()[0].kind(), ErrorKind::CutShort);
    for size in [4, 95, 105] {
        assert_eq!(refusal(&loose(rooms()[..size].to_vec())).kind(), ErrorKind::CutShort);
    }
}

#[test]
fn a_map_of_no_size_or_over_the_limits_is_refused() {
    let kind = |size| refusal(&loose(map("BAR", size, &[], &[]))).kind();
    assert_eq!([[0, 1, 1], [1, 0, 1], [1, 1, 0]].map(kind), [ErrorKind::Damaged; 3]);
    assert_eq!([[513, 1, 1], [257, 256, 1]].map(kind), [ErrorKind::Limit; 2]);
}
