//! Sound resources, as they are heard and exported.

use retroplay_engine::{ErrorKind, Sound, conformance::Sample};
use retroplay_testkit::{open_sound, pitch, samples};

use crate::{common::*, samples::*};

/// The A above middle C for half a second.
const NOTE: &[u8] = &[0, 0x90, 69, 127, 30, 0xfc];

fn on_channel(channel: u8, stream: &[u8]) -> Vec<u8> {
    [&[channel, 1], stream].concat()
}

fn assert_pitch(sound: &dyn Sound, f_number: u32, block: u32) {
    let expected = f64::from(f_number << block) * 49_716.0 / f64::from(1 << 20);
    let measured = pitch(&samples(sound)[2000..], sound.info().rate);
    assert!((measured / expected - 1.0).abs() < 0.001, "{measured} Hz is not {expected} Hz");
}

fn is_silent(sound: &dyn Sound) -> bool {
    samples(sound).iter().all(|value| value.abs() < 8)
}

#[test]
fn a_note_has_the_pitch_of_the_drivers_table_with_every_bank() {
    for size in [1344, 2690, 5382] {
        assert_pitch(&*sound(&sound_file(&sci0_sound(1, NOTE), size)), 577, 4);
        let sci1 = sci1_sound(&[(0, &[&on_channel(0, NOTE)])]);
        assert_pitch(&*sound(&sound_file(&sci1, size)), 577, 4);
    }
}

#[test]
fn the_wheel_bends_by_quarter_semitones() {
    // 4,096 above the centre is 23 steps: from step 276 to 299.
    let stream = [&[0, 0xe0, 0, 0x60], NOTE].concat();
    assert_pitch(&*sound(&sound_file(&sci0_sound(1, &stream), 2690)), 402, 5);
}

#[test]
fn a_drum_has_the_pitch_of_the_large_banks_table() {
    let drums = sci1_sound(&[(0, &[&on_channel(9, &[0, 0x99, 36, 127, 30, 0xfc])])]);
    assert_pitch(&*sound(&sound_file(&drums, 5382)), 577, 3);
}

#[test]
fn the_header_of_1988_has_a_byte_for_each_channel() {
    let early = [&[0, 0x11][..], &[0; 15], NOTE].concat();
    assert_pitch(&*sound(&sound_file(&early, 1344)), 577, 4);
}

#[test]
fn channels_for_other_devices_without_voices_or_muted_are_silent() {
    let muted = sci1_sound(&[(0, &[&on_channel(0x40, NOTE)])]);
    for silent in [sci0_sound(1, &[0, 0x91, 69, 127, 9, 0xfc]), sci0_sound(0, NOTE), muted] {
        assert!(is_silent(&*sound(&sound_file(&silent, 2690))));
    }
}

#[test]
fn a_delay_is_a_sum_of_bytes_in_sixtieths_of_a_second() {
    let sound = sound(&sound_file(&sci0_sound(1, &[0xf8, 0xf8, 0x96, 0xfc, 9, 0xfc]), 2690));
    assert_eq!(sound.info().seconds(), 10.5);
}

#[test]
fn a_repeat_begins_at_the_loop_mark() {
    let sound = sound(&sound_file(&sci0_sound(1, &[60, 0xcf, 0x7f, 60, 0xfc]), 2690));
    assert_eq!(sound.info().endless_loop, Some(49_716..2 * 49_716));
}

#[test]
fn a_sample_in_any_track_plays_instead_of_the_music() {
    let sci1 = sci1_sound(&[(0, &[&on_channel(0, NOTE)]), (12, &[&sample_channel(&[129, 127])])]);
    for resource in [sci1, sci0_with_sample(&[129, 127])] {
        let sound = sound(&sound_file(&resource, 2690));
        assert_eq!((sound.info().rate, samples(&*sound)), (8000, vec![256, -256]));
    }
}

#[test]
fn a_promised_sample_may_be_absent() {
    let resource = [&[2], &sci0_sound(1, NOTE)[1..]].concat();
    assert_eq!(sound(&sound_file(&resource, 2690)).info().seconds(), 0.5);
}

#[test]
fn the_bank_is_found_wherever_the_game_keeps_it() {
    let resource = sci0_sound(1, NOTE);
    let loose = |name: &str| Sample::new(name, [&[0x84, 0], &resource[..]].concat());
    let game = game_of(Layout::A, &[stored(SOUND, 1, &resource), stored(PATCH, 3, &bank(2690))]);
    let in_game = |name| led_by(&game.clone().beside(name, loose("1").files()[0].1.clone()), name);
    let mut driver = [vec![0; 0x45a], bank(1344)].concat();
    driver.resize(5720, 0);
    let in_patches = in_game("patches/2.snd");
    let folder = retroplay_engine::Folder::in_memory("game", in_patches.files().to_vec());
    let cases = [
        (open(&game).file("sound.1"), "patch.3"),
        (in_game("2.snd").source(), "patch.3"),
        (folder.entry("patches").unwrap().folder().unwrap().file("2.snd"), "patch.3"),
        (
            Sample::new("sound.1", resource.clone()).beside("patch.3", bank(2690)).source(),
            "patch.3",
        ),
        (loose("sound.001").beside("adl.drv", driver).source(), "ADL.DRV"),
        (loose("renamed").source(), "built in"),
    ];
    for (source, instruments) in cases {
        let sound = open_sound(&REGISTRY, &source.unwrap());
        assert_eq!(fact(&sound.facts(), "instruments"), instruments);
        assert_eq!(sound.caveat().is_some(), instruments == "built in");
        assert!(!is_silent(&*sound));
    }
}

#[test]
fn a_sound_without_an_adlib_track_plays_another_and_says_so() {
    let sound = sound(&sound_file(&sci1_sound(&[(7, &[&[&[0, 0], NOTE].concat()])]), 2690));
    assert_pitch(&*sound, 577, 4);
    assert!(sound.caveat().unwrap().contains("General MIDI"));
}

#[test]
fn a_channel_that_overruns_is_cut() {
    let resource = sci1_sound(&[(0, &[&on_channel(0, &[0, 0x90, 69, 127, 30, 69, 0, 9, 0xfc])])]);
    let sound = sound(&sound_file(&resource[..resource.len() - 2], 2690));
    assert_eq!((sound.info().seconds(), sound.faults()[0].kind()), (0.5, ErrorKind::CutShort));
}

#[test]
fn sounds_too_large_or_too_long_are_refused() {
    assert!(refusal(&sound_file(&vec![0; 300_000], 2690)).contains("300,000 bytes"));
    let endless = sci0_sound(1, &[&[0xf8; 1801][..], &[0, 0xfc]].concat());
    assert!(refusal(&sound_file(&endless, 2690)).contains("sound length limit"));
}

#[test]
fn midi_has_the_general_midi_track_at_30_ticks_a_quarter() {
    let general = on_channel(2, &[0, 0xb2, 0x4b, 1, 0, 0x92, 60, 99, 200, 0x82, 60, 0, 0, 0xfc]);
    let resource = sci1_sound(&[(0, &[&on_channel(0, NOTE)]), (7, &[&general])]);
    let tempo = [0, 0xff, 0x51, 3, 0x07, 0xa1, 0x20];
    let track =
        [&tempo[..], &[0, 0x92, 60, 99, 0x81, 0x48, 0x82, 60, 0, 0, 0xff, 0x2f, 0]].concat();
    let expected = [&b"MThd\0\0\0\x06\0\0\0\x01\0\x1eMTrk\0\0\0\x14"[..], &track].concat();
    assert_eq!(sound(&sound_file(&resource, 2690)).midi(), Some(Ok(expected)));
}
