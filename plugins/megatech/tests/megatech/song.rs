use std::sync::Arc;

use retroplay_engine::{Asset, ErrorKind, Options, Result, Sound};
use retroplay_testkit::{open_archive, open_sound, pitch, samples};

use crate::{samples::*, support::*};

const RATE: u32 = 49_716;

fn open(bytes: Vec<u8>) -> Arc<dyn Sound> {
    open_sound(&REGISTRY, &loose(bytes))
}

fn with_bank(tracks: &[&[u8]]) -> Arc<dyn Sound> {
    let volume = open_archive(&REGISTRY, &loose(volume(&[bank(), song(b"", tracks)], 3)));
    open_sound(&REGISTRY, &volume.file("1").unwrap())
}

fn at_tempo(tempo: f64) -> Result<Arc<dyn Sound>> {
    let mut options = Options::default();
    options.tempo = Some(tempo);
    let opened = REGISTRY.open(&loose(song(b"", &[&[0x86, 69]])), &options)?;
    let Asset::Sound(sound) = opened.asset else { panic!("it is no sound") };
    Ok(sound)
}

fn is_silent(values: &[i16]) -> bool {
    values.iter().all(|value| value.abs() <= 1)
}

#[test]
fn note_69_is_440_hz_on_every_track() {
    for track in 0..6 {
        let mut tracks: [&[u8]; 6] = [&[]; 6];
        tracks[track] = &[0xFD, 1, 69];
        assert!((pitch(&samples(&*with_bank(&tracks)), RATE) - 440.0).abs() < 0.1);
    }
}

#[test]
fn a_rest_releases_the_note_and_a_new_instrument_is_loaded() {
    let values = samples(&*with_bank(&[&[0xFD, 1, 69, 0, 81, 0, 0xFD, 2, 69]]));
    let quarters = values.chunks(RATE as usize / 2).map(|quarter| is_silent(&quarter[2000..]));
    assert_eq!(quarters.collect::<Vec<_>>(), [false, true, false, true, true]);
}

#[test]
fn lengths_are_plain_dotted_and_triplets() {
    let track: Vec<u8> = (0x80..=0x92).flat_map(|code| [code, 60]).collect();
    let thirds: Vec<u32> = notes(&*open(song(b"", &[&track]))).iter().map(|n| n[3]).collect();
    assert_eq!(thirds[..7], [1, 2, 4, 8, 16, 32, 64].map(|rows| rows * 3));
    assert_eq!(thirds[7..13], [3, 6, 12, 24, 48, 96].map(|rows| rows * 3));
    assert_eq!(thirds[13..], [4, 9, 16, 18, 64, 128]);
}

#[test]
fn a_track_ends_at_its_end_mark_or_at_the_next_track_and_the_longest_ends_the_song() {
    let song = open(song(b"", &[&[60, 0xFF, 61], &[], &[0xFD, 0x85, 62], &[0, 63, 0, 0]]));
    assert_eq!(notes(&*song), [[0, 0, 60, 48, 0], [2, 0, 62, 48, 5], [3, 48, 63, 48, 0]]);
    assert_eq!(song.info().seconds(), 2.0);
}

#[test]
fn unknown_commands_are_skipped_with_their_operands_and_unknown_bytes_are_counted() {
    let song = open(song(b"", &[&[0xE4, 61, 0xFC, 0xFF, 0xCD, 0x97, 0xA0, 60]]));
    assert_eq!((notes(&*song), song.faults()), (vec![[0, 0, 60, 48, 0]], vec![]));
    assert!(song.caveat().unwrap().ends_with("2 unknown bytes are skipped"));
}

#[test]
fn the_tempo_is_a_factor_on_120_quarters_a_minute() {
    let quicker = at_tempo(2.0).unwrap();
    assert_eq!(quicker.info().seconds(), 1.0);
    let quarter_of_250_ms = [0xFF, 0x51, 3, 0x03, 0xD0, 0x90];
    assert!(quicker.midi().unwrap().unwrap().windows(6).any(|event| event == quarter_of_250_ms));
    for tempo in [0.0, -1.0, 1e9, f64::NAN] {
        assert_eq!(at_tempo(tempo).err().unwrap().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn a_song_loops_from_the_point_that_its_tracks_agree_on() {
    let looped = |second: &[u8]| open(song(b"", &[&[60, 0xF8, 62], second])).info().endless_loop;
    assert_eq!(looped(&[0, 0xF8, 0]), Some(24_858..49_716));
    assert_eq!(looped(&[0xF8, 0, 0]), None);
}

#[test]
fn the_title_is_shift_jis() {
    let title = open(song(b"\x83\x65 1", &[&[60]])).facts().get("title").cloned();
    assert_eq!(title, Some("テ 1".into()));
    assert_eq!(open(song(b"", &[&[60]])).facts().get("title"), None);
}

#[test]
fn a_loose_song_finds_the_bank_or_plays_without_it() {
    let tune = || song(b"", &[&[0xFD, 2, 69]]);
    for (name, bytes) in [("0", bank()), ("emi.vol", volume(&[bank()], 2))] {
        let song =
            open_sound(&REGISTRY, &folder([("1", tune()), (name, bytes)]).file("1").unwrap());
        assert!(is_silent(&samples(&*song)));
        assert!(song.caveat().unwrap().starts_with("approximate"));
    }
    let alone = open(tune());
    assert!(!is_silent(&samples(&*alone)));
    assert!(alone.caveat().unwrap().ends_with("no instrument bank was found"));
}

#[test]
fn a_cut_song_plays_what_is_left() {
    let whole = song(b"", &[&[60, 0xFD, 1, 61], &[62]]);
    let song = open(whole[..whole.len() - 3].to_vec());
    assert_eq!(notes(&*song), [[0, 0, 60, 48, 0]]);
    let offsets: Vec<_> = song.faults().iter().map(|fault| fault.offset()).collect();
    assert_eq!(offsets, [Some(31), Some(31), Some(0x12)]);
    assert_eq!(refusal(&loose(whole[..20].to_vec())).kind(), ErrorKind::CutShort);
}

#[test]
fn a_song_longer_than_the_limit_is_refused() {
    let dotted_wholes = [vec![0x8C], vec![0; 2401]].concat();
    assert_eq!(refusal(&loose(song(b"", &[&dotted_wholes]))).kind(), ErrorKind::Limit);
}
