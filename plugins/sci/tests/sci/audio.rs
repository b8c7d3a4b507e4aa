//! SOL samples and audio volumes.

use retroplay_engine::{ErrorKind, Folder, conformance::Sample};
use retroplay_testkit::{open_sound, samples};

use crate::{common::*, samples::*};

fn decoded(flags: u8, data: &[u8]) -> Vec<i16> {
    samples(&*sound(&Sample::new("1", sol(flags, data))))
}

fn volume(name: &str, map_number: u16, map: &[u8], bytes: Vec<u8>) -> Folder {
    let game = game_of(Layout::E, &[stored(MAP, map_number, map)]).beside(name, bytes);
    open(&led_by(&game, name))
}

#[test]
fn pcm_is_unsigned_in_8_bits_and_signed_in_16() {
    assert_eq!(decoded(0x00, &[0, 128, 255]), [-32768, 0, 32512]);
    assert_eq!(decoded(0x0c, &[1, 0, 0xff, 0xff, 7]), [1, -1]);
}

#[test]
fn dpcm_keeps_a_running_value_for_each_channel() {
    assert_eq!(decoded(0x05, &[1, 2, 0x83]), [8, 24, -8]);
    assert_eq!(decoded(0x15, &[1, 2, 0x83, 1, 9]), [8, 16, -24, 24]);
    assert_eq!(decoded(0x11, &[0x19, 0x2a]), [256, -256, 768, -768]);
}

#[test]
fn the_8_bit_table_is_the_one_that_drifts_least() {
    assert_eq!(decoded(0x01, &[0x78]), [21 * 256, 0]);
    assert_eq!(decoded(0x01, &[0x7f]), [21 * 256, 0]);
}

#[test]
fn dpcm_stops_at_the_ends_of_its_range() {
    assert_eq!(decoded(0x05, &[127, 127, 127, 0x81]), [16384, 32767, 32767, 32759]);
    assert_eq!(decoded(0x11, &[0x7f; 8])[14..], [127 * 256, -128 * 256]);
}

#[test]
fn a_seek_into_dpcm_gives_what_playing_up_to_there_gives() {
    let sound = sound(&Sample::new("1", sol(0x05, &[1, 1, 0x82, 0].repeat(10_000))));
    let mut values = [0; 3];
    assert_eq!(sound.stream(36_000).unwrap().read(&mut values), Ok(3));
    assert_eq!(values, [8, 16, 0]);
}

#[test]
fn the_data_starts_where_the_header_says() {
    let doubled = [vec![0x8d, 0], sol(0, &[129])].concat();
    let padded = b"\x0d\x0cSOL\0\x11\x2b\0\x01\0\0\0?\x81".to_vec();
    let without_length = b"\x8d\x07SOL\0\x11\x2b\0\x81".to_vec();
    for file in [doubled, padded, without_length] {
        assert_eq!(samples(&*sound(&Sample::new("1", file))), [256]);
    }
}

#[test]
fn a_sample_that_is_cut_short_plays_what_is_there() {
    let sound = sound(&Sample::new("1", sol(0, &[129, 130, 131])[..15].to_vec()));
    assert_eq!(samples(&*sound), [256, 512]);
    assert_eq!(sound.faults()[0].kind(), ErrorKind::CutShort);
}

#[test]
fn a_sample_past_the_length_limit_is_refused() {
    let mut file = sol(0, &[0; 7201]);
    file[6..8].copy_from_slice(&[1, 0]);
    assert!(refusal(&Sample::new("1", file)).contains("sound length limit"));
}

#[test]
fn each_volume_lists_what_its_own_maps_hold() {
    let effects = open(&led_by(&talkie(), "RESOURCE.SFX"));
    assert_eq!(names(&effects), ["audio.1", "audio.2"]);
    assert_eq!(read(&effects, "2.aud").unwrap(), sol(0, &[3]));
    let speech = open(&led_by(&talkie(), "RESOURCE.AUD"));
    assert_eq!(names(&speech), ["audio36.110.2.1.0.1", "sync36.110.2.1.0.1"]);
    assert_eq!(read(&speech, "@0320201.001").unwrap(), sol(0, &[4, 5]));
    assert_eq!(read(&speech, "sync36.110.2.1.0.1").unwrap(), b"lip");
    let game = open(&talkie());
    assert_eq!(fact(&archive_of(&game).facts(), "audio_volumes"), "RESOURCE.SFX; RESOURCE.AUD");
}

#[test]
fn every_form_of_audio_map_finds_its_sample() {
    let (sample, short) = (sol(0, &[7]), b"\x8d\x07SOL\0\x11\x2b\0\x81".to_vec());
    let wave = b"RIFF\x04\0\0\0WAVE".to_vec();
    let line = "audio36.9.1.2.3.4";
    let cases: [(_, &[u8], _, _, _); 7] = [
        (65535, &[5, 0, 3, 0, 0], 5, "audio.5", &wave),
        (65535, &[5, 0, 3, 0, 0, 0], 6, "audio.5", &sample),
        (0, &[5, 0, 0xff, 0xff, 3, 0, 0, 0], 8, "audio.5", &sample),
        (0, &[0, 5, 3, 0, 0, 0, 10, 0, 0, 0], 10, "audio.5", &short),
        (9, &[1, 2, 3, 4, 1, 0, 0, 0, 2, 0], 10, line, &sample),
        // Bit 6 of the sequence adds a length in one game, and nothing in the rest.
        (9, &[0, 0, 0, 0, 1, 2, 3, 0xc4, 0, 0, 0, 1, 0, 2, 0], 11, line, &sample),
        (9, &[1, 0, 0, 0, 1, 2, 3, 0x44, 2, 0, 0], 11, line, &sample),
    ];
    for (number, entries, end_bytes, name, bytes) in cases {
        let map = [entries, &vec![0xff; end_bytes]].concat();
        let volume = volume("RESOURCE.AUD", number, &map, [b"...", &bytes[..], b"..."].concat());
        assert_eq!(&read(&volume, name).unwrap(), bytes, "{entries:?}");
        assert_eq!(archive_of(&volume).faults(), []);
    }
}

#[test]
fn an_entry_that_points_at_junk_fails_alone() {
    let map = [&[1, 0, 0, 0, 0, 2, 0, 3, 0, 0][..], &[0xff; 5]].concat();
    let volume = volume("RESOURCE.SFX", 65535, &map, sol(0, &[7]));
    assert_eq!(read(&volume, "audio.1").unwrap(), sol(0, &[7]));
    assert_eq!(read(&volume, "audio.2").unwrap_err().offset(), Some(3));
}

#[test]
fn each_discs_volume_goes_by_that_discs_map() {
    let mut game = Sample::new("RESSFX.001", sol(0, &[7]));
    for disc in [1, 2] {
        let effects = [disc, 0, 0, 0, 0, 0xff, 0xff];
        let (map, volumes) = archive(Layout::F, &[stored(MAP, 65535, &effects)]);
        game = game.beside(&format!("RESMAP.00{disc}"), map);
        game = game.beside(&format!("RESSCI.00{disc}"), volumes.concat());
    }
    assert_eq!(names(&open(&game)), ["audio.1"]);
}

#[test]
fn a_patch_replaces_a_volumes_sample() {
    let game = led_by(&talkie(), "RESOURCE.SFX").beside("1.aud", sol(0, &[99]));
    assert_eq!(read(&open(&game), "audio.1").unwrap(), sol(0, &[99]));
}

#[test]
fn a_volume_without_a_map_is_searched() {
    let (first, second) = (sol(0, &sol(0, &[1])), sol(0, &[2]));
    let bytes = [&first[..], &[0; 4090], &second].concat();
    let volume = open(&Sample::new("resource.aud", bytes));
    assert_eq!(names(&volume), ["audio.0", "audio.1"]);
    assert_eq!(read(&volume, "audio.1").unwrap(), second);
}

#[test]
fn a_volume_that_scummvm_has_encoded_again_is_unsupported() {
    assert!(refusal(&Sample::new("RESOURCE.AUD", b"OGG ....".to_vec())).contains("as OGG"));
}

#[test]
fn cd_speech_is_bare_8_bit_sound() {
    for is_typed in [true, false] {
        let speech = open_sound(&REGISTRY, &open(&cd_speech(is_typed)).file("audio.5").unwrap());
        assert_eq!((speech.info().rate, samples(&*speech)), (11_025, vec![0, 256]));
    }
}
