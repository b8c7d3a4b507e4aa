//! Blocks that play more than once.

use crate::{open, play, samples::*, wide};

#[test]
fn a_repeat_plays_once_more_than_its_count_and_the_sound_goes_on() {
    let blocks = [sound(0, &[1]), repeat(2, &[more(&[2]), silence(1, TEN_KHZ)]), more(&[3])];
    assert_eq!(play(&blocks), wide(&[1, 2, 128, 2, 128, 2, 128, 3]));
    assert_eq!(open(&blocks).info().endless_loop, None);
}

#[test]
fn an_endless_repeat_plays_once_and_gives_its_loop_points() {
    let blocks = [repeat(1, &[sound(0, &[1])]), repeat(0xFFFF, &[more(&[2, 3])]), more(&[4])];
    assert_eq!(play(&blocks), wide(&[1, 1, 2, 3, 4]));
    assert_eq!(open(&blocks).info().endless_loop, Some(2..4));
}

#[test]
fn an_endless_repeat_of_nothing_is_no_loop() {
    let blocks = [sound(0, &[1]), repeat(0xFFFF, &[more(&[])])];
    assert_eq!(open(&blocks).info().endless_loop, None);
}

#[test]
fn half_a_repeat_is_ignored() {
    let blocks = [sound(0, &[1]), block(7, &[]), block(6, &[5, 0]), more(&[2])];
    assert_eq!(play(&blocks), wide(&[1, 2]));
}

#[test]
fn a_second_start_replaces_the_first() {
    let blocks = [repeat(5, &[sound(0, &[1]), repeat(1, &[more(&[2])])])];
    assert_eq!(play(&blocks), wide(&[1, 2, 2]));
}

#[test]
fn every_play_of_adpcm_starts_from_the_same_state() {
    let blocks = [sound(1, &[100]), repeat(1, &[more(&[0x77])])];
    assert_eq!(play(&blocks), wide(&[100, 107, 122, 107, 122]));
}

#[test]
fn the_end_of_a_huge_repeat_is_reached_at_once() {
    let data = noise(1000);
    let sound = open(&[repeat(0xFFFE, &[sound(0, &data)]), more(&[7])]);
    assert_eq!(sound.info().samples, 65_535_001);
    let mut stream = sound.stream(65_534_998).unwrap();
    let (mut values, mut piece) = (Vec::new(), [0; 8]);
    while let count @ 1.. = stream.read(&mut piece).unwrap() {
        values.extend_from_slice(&piece[..count]);
    }
    assert_eq!(values, wide(&[data[998], data[999], 7]));
}
