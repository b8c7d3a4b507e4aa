//! The sample codecs, with values worked out from their rules.

use proptest::prelude::*;
use retroplay_testkit::seeded;

use crate::{open, play, samples::*, wide};

#[test]
fn pcm_is_unsigned_in_8_bits_and_signed_in_16() {
    assert_eq!(play(&[sound(0, &[0, 128, 255])]), [-32_768, 0, 32_512]);
    assert_eq!(play(&[described(8000, 1, 4, &[0x34, 0x12, 0xFE, 0xFF])]), [0x1234, -2]);
}

#[test]
fn the_laws_reach_their_standard_extremes() {
    assert_eq!(play(&[sound(6, &[0xD5, 0x55, 0xAA, 0x2A])]), [8, -8, 32_256, -32_256]);
    assert_eq!(play(&[sound(7, &[0xFF, 0x7E, 0x80, 0x00])]), [0, -8, 32_124, -32_124]);
}

#[test]
fn four_bit_adpcm_doubles_its_step_from_magnitude_5_up_to_8() {
    // Steps of 1, 1, 2, 4, 8, 8, 4 and 4.
    let expected = [100, 104, 109, 124, 146, 86, 90, 84, 86];
    assert_eq!(play(&[sound(1, &[100, 0x45, 0x75, 0xF0, 0x90])]), wide(&expected));
}

#[test]
fn the_short_code_of_2_6_bit_adpcm_never_grows_the_step() {
    let expected = [100, 103, 110, 116, 106, 108, 105];
    assert_eq!(play(&[sound(2, &[100, 0x6D, 0xC3])]), wide(&expected));
}

#[test]
fn two_bit_adpcm_stops_at_the_ends_of_8_bits() {
    let expected = [250, 251, 254, 255, 255, 231, 183, 135, 87, 39, 0, 16, 24];
    assert_eq!(play(&[sound(3, &[250, 0x55, 0xFF, 0xF0])]), wide(&expected));
}

#[test]
fn every_sound_block_has_a_reference_sample_and_a_continuation_has_none() {
    let blocks = [sound(1, &[100, 0x77]), more(&[0x11]), sound(1, &[50, 0x11])];
    assert_eq!(play(&blocks), wide(&[100, 107, 122, 128, 134, 50, 51, 52]));
}

#[test]
fn stereo_adpcm_keeps_a_state_for_each_channel() {
    let blocks = [described(8000, 2, 1, &[10, 200, 0x79, 0x19])];
    assert_eq!(play(&blocks), wide(&[10, 200, 17, 199, 20, 198]));
}

#[test]
fn sixteen_bit_adpcm_starts_from_0_with_a_step_of_511() {
    assert_eq!(play(&[described(8000, 1, 0x200, &[0x7F])]), [958, 950 - 2296]);
    assert_eq!(play(&[described(8000, 2, 0x200, &[0x7F])]), [958, -958]);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn where_a_block_is_split_or_a_seek_lands_changes_nothing(
        codec in prop::sample::select(&[0, 1, 2, 3, 4, 6, 7, 0x200][..]),
        channels in 1..=2u8,
        split in 0..70_000usize,
        start in 0..17_000usize,
    ) {
        let data = noise(70_000);
        let whole = play(&[described(8000, channels, codec, &data)]);
        let blocks = [described(8000, channels, codec, &data[..split]), more(&data[split..])];
        prop_assert!(play(&blocks) == whole);

        let mut piece = [0; 2];
        let count = open(&blocks).stream(start as u64).unwrap().read(&mut piece).unwrap();
        prop_assert_eq!(&piece[..count], &whole[start * usize::from(channels)..][..count]);
    }
}
