//! What the debugger is told.

use std::sync::Arc;

use retroplay_engine::{Clip, Fact, Inspection, MarkKind, PlaneRole, Reel, Source};
use retroplay_testkit::{open_clip, registry};

use crate::samples::*;

fn open(frames: &[Parts]) -> Arc<dyn Clip> {
    open_clip(&registry(retroplay_c93::register), &Source::new("1", movie(frames, 11)))
}

fn inspect_last(frames: &[Parts]) -> Inspection {
    let mut reel = Reel::new(open(frames), 0);
    reel.seek(u32::MAX);
    reel.inspect()
}

/// Tile 0 is painted in frames 0 and 1, and tile 1 in frame 4.
fn kept_tiles() -> Inspection {
    let painted = |tile, colour| frame(&[(tile, flat(colour))]);
    inspect_last(&[painted(0, 1), painted(0, 2), frame(&[]), frame(&[]), painted(1, 3)])
}

#[test]
fn a_kept_tile_names_the_frame_that_painted_it() {
    let tiles = kept_tiles().annotations;
    let painters = [0, 1, 2].map(|tile| tiles[tile].facts.get("painted_in_frame").cloned());
    assert_eq!(painters, [Some(Fact::Integer(0)), None, Some("none".into())]);
}

#[test]
fn the_planes_are_both_pages_and_the_age() {
    let planes = kept_tiles().planes;
    let corners =
        planes.iter().map(|plane| (plane.role, [7, 8, 16].map(|x| plane.pixels[7 * 320 + x])));
    let expected = [
        (PlaneRole::ShownPage, [1, 3, 0]),
        (PlaneRole::HiddenPage, [2, 0, 0]),
        (PlaneRole::Age, [4, 0, 255]),
    ];
    assert_eq!(corners.collect::<Vec<_>>(), expected);
}

#[test]
fn a_damaged_frame_still_has_an_annotation_for_every_tile() {
    for bad in [(3, vec![]), copy(2, &[(0, 190)])] {
        let tiles = inspect_last(&[frame(&[]), frame(&[(0, flat(1)), (2, bad)])]).annotations;
        let labels = [0, 1, 2, 959].map(|tile| &*tiles[tile].label);
        assert_eq!((tiles.len(), labels), (960, ["raw", "keep", "not decoded", "not decoded"]));
    }
}

#[test]
fn the_timeline_has_sizes_palettes_and_sound_chunks() {
    let mut frames = [frame(&[]), frame(&[]), frame(&[])];
    frames[1][1] = vec![0; 768];
    frames[2][2] = voc(&[128; 67]);
    let timeline = open(&frames).timeline();
    assert_eq!(timeline.frame_bytes, [486, 486 + 768, 486 + 100]);
    let marks: Vec<_> = timeline.marks.iter().map(|mark| (mark.frame, mark.kind)).collect();
    assert_eq!(marks, [(1, MarkKind::Palette), (2, MarkKind::Sound)]);
}
