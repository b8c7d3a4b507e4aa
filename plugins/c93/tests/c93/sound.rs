//! Joining the sound chunks.

use std::sync::Arc;

use retroplay_engine::{Clip, ErrorKind, Source};
use retroplay_testkit::{frames, open_clip, registry, samples};

use crate::samples::*;

fn open(bytes: Vec<u8>) -> Arc<dyn Clip> {
    open_clip(&registry(retroplay_c93::register), &Source::new("1", bytes))
}

/// A movie whose frames have these sound parts.
fn with_sound(chunks: &[Vec<u8>]) -> Vec<u8> {
    let [video, ..] = frame(&[]);
    let frames: Vec<Parts> =
        chunks.iter().map(|chunk| [video.clone(), vec![], chunk.clone()]).collect();
    movie(&frames, 32)
}

#[test]
fn chunks_are_joined_from_time_0_whichever_frames_hold_them() {
    let clip = open(with_sound(&[vec![], voc(&[129; 10]), vec![], vec![], voc(&[130; 11])]));
    let sound = clip.soundtrack().unwrap();
    assert_eq!((sound.info().rate, sound.info().channels), (10_000, 1));
    assert_eq!(samples(&*sound), [&[256; 10][..], &[512; 11]].concat());
}

#[test]
fn a_part_of_42_bytes_or_less_is_no_sound() {
    let clip = open(with_sound(&[voc(&[1; 9]), vec![7; 42]]));
    assert!(clip.soundtrack().is_none() && clip.faults().is_empty());
}

#[test]
fn every_block_of_a_chunk_plays() {
    let mut chunk = voc(&[129; 10]);
    chunk.pop();
    chunk.extend([2, 1, 0, 0, 130]);
    assert_eq!(samples(&*open(with_sound(&[chunk])).soundtrack().unwrap())[9..], [256, 512]);
}

#[test]
fn the_chunk_after_a_lost_one_waits_for_its_frame() {
    let clip = open(with_sound(&[voc(&[129; 800]), vec![7; 833], voc(&[130; 800])]));
    let sound = clip.soundtrack().unwrap();
    assert_eq!(samples(&*sound), [[256; 800], [0; 800], [512; 800]].concat());
    let [fault] = &sound.faults()[..] else { panic!("there is not one fault") };
    assert!(fault.cause().starts_with("the sound of frame 1: "), "{fault}");
}

#[test]
fn a_movie_whose_sound_is_all_lost_plays_silently_and_says_so() {
    let clip = open(with_sound(&[vec![7; 100]]));
    assert!(clip.soundtrack().is_none());
    assert_eq!((frames(&clip).len(), clip.faults().len()), (1, 1));
}

#[test]
fn frames_that_share_one_chunk_cannot_pass_the_limits() {
    let mut many_blocks = voc(&[128; 10]);
    many_blocks.pop();
    many_blocks.extend([5, 0, 0, 0].repeat(16_000));
    for chunk in [voc(&[128; 65_000]), many_blocks] {
        let mut bytes = with_sound(&[chunk]);
        let entry = [1, 0, bytes[2], 32];
        bytes[..2048].copy_from_slice(&entry.repeat(512));
        bytes[2048..][..128].copy_from_slice(&[128, 0, 0, 0].repeat(32));
        let clip = open_clip(&registry(retroplay_c93::register), &Source::new("1.c93", bytes));
        assert!(clip.soundtrack().is_none());
        assert_eq!(clip.faults()[0].kind(), ErrorKind::Limit);
    }
}
