//! What each type of block means.

use retroplay_engine::Fact;
use retroplay_testkit::samples;

use crate::{open, open_bytes, play, samples::*, wide};

#[test]
fn a_rate_is_rounded_down() {
    assert_eq!(open(&[block(1, &[165, 0, 128])]).info().rate, 10_989);
}

#[test]
fn the_first_block_is_where_the_header_says() {
    let mut bytes = file(&[vec![0xEE; 4], sound(0, &[1, 2])]);
    bytes[20] = 30;
    bytes[24] ^= 0xFF;
    assert_eq!(samples(&*open_bytes(bytes)), wide(&[1, 2]));
}

#[test]
fn markers_text_and_unknown_blocks_make_no_sound() {
    let between = [block(4, &[7, 0]), block(5, b"Hi\0junk"), block(5, &[]), block(0x42, &[1, 2])];
    let blocks = [sound(0, &[1]), between.concat(), more(&[2])];
    assert_eq!(play(&blocks), wide(&[1, 2]));
    let facts = open(&blocks).facts();
    assert_eq!(facts.get("markers"), Some(&Fact::Lines(vec!["7".into()])));
    assert_eq!(facts.get("text"), Some(&Fact::Lines(vec!["Hi".into()])));
}

#[test]
fn the_terminator_may_be_missing_or_followed_by_padding() {
    let whole = file(&[sound(0, &[1, 2])]);
    for ending in [&[][..], &[0, 9, 9, 9, 9], &[0x1A; 40]] {
        let sound = open_bytes([&whole[..whole.len() - 1], ending].concat());
        assert_eq!((samples(&*sound), sound.faults()), (wide(&[1, 2]), vec![]));
    }
}

#[test]
fn a_sound_block_of_size_0_runs_to_the_end_of_the_file() {
    assert_eq!(play(&[vec![1, 0, 0, 0, TEN_KHZ, 0, 5, 6]]), wide(&[5, 6, 0]));
}

#[test]
fn silence_is_counted_at_the_rate_of_the_first_sound() {
    let blocks = [silence(3, 56), sound(0, &[0]), silence(5, 206)];
    assert_eq!(play(&blocks), [0, 0, 0, 0, 0, 0, -32_768, 0, 0]);
}

#[test]
fn silence_alone_plays_at_its_own_rate() {
    let info = open(&[silence(40, 56)]).info();
    assert_eq!((info.rate, info.channels, info.samples), (5000, 1, 40));
}

#[test]
fn type_8_describes_the_next_sound_block_and_no_other() {
    let stereo = [next_coding(52_736, 4, 2), block(1, &[0, 0, 1, 0, 2, 0])];
    let info = open(&stereo).info();
    assert_eq!((info.rate, info.channels), (10_000, 2));
    assert_eq!(play(&[stereo.concat(), sound(0, &[129])]), [1, 2, 256, 256]);
}

#[test]
fn a_sample_may_be_split_between_blocks() {
    let blocks = [described(8000, 2, 4, &[1, 0, 2, 0, 3]), more(&[0]), more(&[4, 0, 5])];
    assert_eq!(play(&blocks), [1, 2, 3, 4]);
}

#[test]
fn a_later_rate_is_converted_to_the_first() {
    let blocks = [sound(0, &[128]), described(5000, 1, 4, &[0, 0, 100, 0, 50, 0])];
    assert_eq!(play(&blocks), [0, 0, 50, 100, 75, 50, 50]);
}

#[test]
fn later_stereo_is_mixed_down_in_a_mono_file() {
    assert_eq!(play(&[sound(0, &[128]), described(10_000, 2, 4, &[10, 0, 30, 0])]), [0, 20]);
}
