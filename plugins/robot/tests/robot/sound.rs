use retroplay_engine::{ErrorKind, MarkKind};
use retroplay_testkit::samples;

use crate::{
    open,
    samples::{Frame, Primer, Robot},
};

/// The codes that add 16 and 32.
const ADD_16: u8 = 2;
const ADD_32: u8 = 3;

/// A Robot whose full blocks have three codes, with a frame for each of `blocks`.
fn robot(even: &[u8], odd: &[u8], blocks: &[(i32, &[u8])]) -> Robot {
    let frame =
        |&(at, codes): &(i32, &[u8])| Frame { cels: vec![], audio: Some((at, codes.into())) };
    let primer = Some(Primer::Stored(even.into(), odd.into()));
    Robot { primer, block_codes: 3, frames: blocks.iter().map(frame).collect(), ..Robot::default() }
}

fn sound(robot: &Robot) -> Vec<i16> {
    let clip = open(robot.bytes());
    assert_eq!(clip.faults(), []);
    samples(&*clip.soundtrack().unwrap())
}

#[test]
fn the_sound_is_mono_and_lasts_as_long_as_the_frames_rounded_down() {
    let file = Robot { fps: 12, ..robot(&[], &[], &[(0, &[][..]); 3]) };
    let info = open(file.bytes()).soundtrack().unwrap().info();
    assert_eq!((info.rate, info.channels, info.samples), (22_050, 1, 5512));
}

#[test]
fn with_the_audio_flag_clear_blocks_are_filler() {
    let clip = open(Robot { primer: None, ..robot(&[], &[], &[(-9, &[1; 40])]) }.bytes());
    assert!(clip.soundtrack().is_none() && clip.faults().is_empty());
}

#[test]
fn the_halves_interleave_and_each_starts_from_zero() {
    let values = sound(&robot(&[ADD_16; 2], &[ADD_32; 2], &[(4, &[ADD_16; 3])]));
    assert_eq!(values[..10], [16, 32, 32, 64, 16, 0, 32, 0, 48, 0]);
}

#[test]
fn the_value_wraps() {
    let values = sound(&robot(b"\x01\x02\x21\x7f\x7f\xff\x80\x82", &[], &[(0, &[])]));
    let even: Vec<i16> = values.into_iter().step_by(2).take(8).collect();
    assert_eq!(even, [8, 24, 536, 16920, -32232, 16920, 16920, 16904]);
}

#[test]
fn a_runway_is_decoded_but_only_what_overlaps_is_dropped() {
    let values = sound(&robot(&[ADD_16; 3], &[], &[(2, &[ADD_32; 3]), (2, &[ADD_16; 3])]));
    assert_eq!(values[..9], [16, 0, 32, 0, 48, 0, 96, 0, 0]);
}

#[test]
fn a_short_block_has_2048_zero_codes_in_front() {
    let values = sound(&robot(&[0], &[], &[(2, &[ADD_16; 2]), (0, &[])]));
    assert!(values[..4098].iter().all(|&value| value == 0));
    assert_eq!(values[4098..4103], [16, 0, 32, 0, 0]);
}

#[test]
fn a_zero_primer_covers_the_first_39844_samples() {
    let mut file = robot(&[], &[], &[(39_840, &[ADD_16; 3]), (42_045, &[ADD_32; 3])]);
    (file.primer, file.fps) = (Some(Primer::Zero), 1);
    let heard: Vec<_> = (0..).zip(sound(&file)).filter(|&(_, value)| value != 0).collect();
    assert_eq!(heard, [(39_844, 48), (42_049, 96)]);
}

#[test]
fn a_primer_of_total_size_0_is_silence() {
    let mut bytes = robot(&[ADD_16; 2], &[], &[(2, &[ADD_32; 3])]).bytes();
    bytes[60] = 0;
    assert_eq!(samples(&*open(bytes).soundtrack().unwrap())[..5], [0, 0, 0, 0, 64]);
}

#[test]
fn a_hole_takes_the_mean_of_the_other_half_but_its_first_sample_copies_the_next() {
    let odd = [0, 0x81, 0x82, 0x82];
    let values = sound(&robot(&[ADD_16], &odd, &[(0, &[ADD_32; 3]), (8, &[ADD_16; 3])]));
    assert_eq!(values[..9], [16, 0, -8, -8, -16, -24, -32, -40, 16]);
}

#[test]
fn a_long_hole_is_filled_alike_from_any_starting_point() {
    let odd = [ADD_16, ADD_32, 0x83, 0x82].repeat(5000);
    let file = Robot { fps: 1, ..robot(&[0], &odd, &[(0, &[]), (40_000, &[0; 3])]) };
    let values = sound(&file);
    for at in (4..40_000).step_by(2) {
        assert_eq!(values[at], (values[at - 1] + values[at + 1]) / 2, "sample {at}");
        assert_eq!(values[at + 1], [16, 48, 16, 0][at / 2 % 4]);
    }
    let mut piece = [0; 4];
    let track = open(file.bytes()).soundtrack().unwrap();
    assert_eq!(track.stream(32_768).unwrap().read(&mut piece), Ok(4));
    assert_eq!(piece, values[32_768..32_772]);
}

#[test]
fn where_both_halves_are_missing_there_is_silence() {
    let values = sound(&robot(&[ADD_16], &[ADD_16], &[(20, &[ADD_16; 3]), (23, &[ADD_16; 3])]));
    assert_eq!(values[2..19], [0; 17]);
}

#[test]
fn a_bad_block_is_reported_and_the_others_play() {
    let bad: [(i32, &[u8]); 3] = [(-2, &[1; 3]), (i32::MAX - 1, &[1; 3]), (2, &[1; 4])];
    for block in bad {
        let clip = open(robot(&[0], &[], &[block, (2, &[ADD_16; 3])]).bytes());
        let [fault] = &clip.faults()[..] else { panic!("not one fault") };
        assert_eq!((fault.kind(), fault.offset()), (ErrorKind::Damaged, Some(2050)));
        assert!(fault.cause().starts_with("frame 0: audio block"), "{fault}");
        assert_eq!(samples(&*clip.soundtrack().unwrap())[..3], [0, 0, 16]);
        let marks = clip.timeline().marks.into_iter().filter(|mark| mark.kind == MarkKind::Sound);
        assert_eq!(marks.map(|mark| mark.frame).collect::<Vec<_>>(), [1]);
    }
}

#[test]
fn a_bad_or_missing_primer_is_reported() {
    let stored = robot(&[0; 4], &[0; 4], &[(0, &[])]).bytes();
    let zero = Robot { primer: Some(Primer::Zero), ..Robot::default() }.bytes();
    for (mut bytes, at, value, words) in [
        (stored.clone(), 64, 1, "compression"),
        (stored, 66, 5, "5 even"),
        (zero, 10, 0, "neither"),
    ] {
        bytes[at] = value;
        let fault = open(bytes).faults().remove(0);
        assert!(fault.cause().contains(words) && fault.offset() == Some(60), "{fault}");
    }
}
