use retroplay_engine::{ErrorKind, Rect};
use retroplay_testkit::frames;

use crate::{samples::*, support::*};

#[test]
fn a_sheet_is_sixteen_tiles_across() {
    let sheet = clip(tileset(18));
    assert_eq!(sheet.info().canvas, Rect::new(0, 0, 512, 64));
    let cels = &frames(&sheet)[0].cels;
    assert_eq!((cels.len(), cels[17].rect), (18, Rect::new(32, 32, 32, 32)));
    assert_eq!(cels[17].row(2), [3; 32]);
}

#[test]
fn the_high_nibble_is_the_index() {
    let mut bytes = tileset(1);
    bytes[..2].copy_from_slice(&[0xA0, 0x04]);
    assert_eq!(frames(&clip(bytes))[0].cels[0].pixels[..2], [10, 0]);
}

#[test]
fn padding_fillers_and_masks_are_no_tileset() {
    let sparse = [(0..=255).collect(), vec![0; 3840]].concat();
    for bytes in [vec![0x55; 2048], [0x00, 0xFF].repeat(512), sparse, tileset(1)[1..].to_vec()] {
        assert_eq!(format_of(&loose(bytes)), None);
    }
}

#[test]
fn a_sheet_taller_than_the_limit_is_refused() {
    assert_eq!(refusal(&loose(tileset(1).repeat(16 * 512 + 1))).kind(), ErrorKind::Limit);
}
