//! Cut, damaged and excessive files.

use proptest::prelude::*;
use retroplay_engine::{ErrorKind, Source, conformance};
use retroplay_testkit::{samples, seeded};

use crate::{open, open_bytes, refusal, registry, samples::*, wide};

#[test]
fn the_plugin_conforms() {
    for sample in all() {
        conformance::check(&registry(), &sample).unwrap();
    }
}

#[test]
fn a_cut_block_plays_what_is_there_and_reports() {
    let sound = open_bytes(file(&[sound(0, &[1, 2, 3, 4])])[..34].to_vec());
    assert_eq!(samples(&*sound), wide(&[1, 2]));
    let [fault] = &sound.faults()[..] else { panic!("there is not one fault") };
    assert_eq!(fault.kind(), ErrorKind::CutShort);
    assert_eq!(
        fault.to_string(),
        "a type 1 block needs 6 bytes at offset 0x1e, but the data ends after 4"
    );
}

#[test]
fn a_file_cut_ahead_of_its_samples_is_refused_as_cut() {
    for size in [12, 22, 28, 31] {
        let error = refusal(file(&[sound(0, &[1])])[..size].to_vec());
        assert_eq!(error.kind(), ErrorKind::CutShort, "{error}");
    }
}

#[test]
fn a_bad_first_block_is_refused_with_its_cause() {
    let cases = [
        (described(0, 1, 0, &[1]), "a rate of 0 Hz"),
        (described(8000, 0, 0, &[1]), "0 channels"),
        (described(8000, 3, 1, &[1]), "4-bit ADPCM has 3 channels"),
        (sound(5, &[1]), "codec 0x5"),
        (more(&[1]), "before any sound"),
        (block(9, &[1; 11]), "type 9 block of 11 bytes"),
    ];
    for (block, cause) in cases {
        let error = refusal(file(&[block]));
        assert!(error.cause().contains(cause), "{error}");
        assert_eq!(error.offset(), Some(26));
    }
}

#[test]
fn a_file_without_sound_or_with_a_stray_first_block_is_refused() {
    assert!(refusal(file(&[])).cause().contains("no block of sound"));
    let mut bytes = file(&[sound(0, &[1])]);
    bytes[21] = 1;
    assert_eq!(refusal(bytes).offset(), Some(20));
}

#[test]
fn the_sound_ahead_of_a_bad_block_plays() {
    let sound = open(&[sound(0, &[1]), sound(5, &[2])]);
    assert_eq!(samples(&*sound), wide(&[1]));
    assert_eq!(sound.faults()[0].offset(), Some(33));
}

#[test]
fn each_limit_is_refused_by_name() {
    let hundred_blocks = more(&[1]).repeat(100);
    let cases = [
        (vec![repeat(0xFFFE, &[sound(0, &[0; 1200])])], "sound length"),
        (vec![described(1, 1, 0, &[0; 7201])], "sound length"),
        (vec![described(1_000_001, 1, 0, &[0])], "sample rate"),
        (vec![described(8000, 9, 0, &[0])], "channel count"),
        (vec![described(1_000_000, 8, 0, &[]), silence(65_536, 0).repeat(2)], "unpacked size"),
        (vec![sound(0, &[]), repeat(0xFFFE, &[hundred_blocks])], "member count"),
        (vec![sound(0, &[]), block(5, &[]).repeat(500_000)], "member count"),
    ];
    for (blocks, limit) in cases {
        let error = refusal(file(&blocks));
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.cause().contains(limit), "{error}");
    }
}

fn any_block() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![0..5u8, 0..5u8, any::<u8>()];
    (0..11u8, prop::collection::vec(byte, 0..40)).prop_map(|(kind, body)| block(kind, &body))
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_blocks_give_a_result_or_an_error(
        opening in prop::option::of(0..8u8),
        blocks in prop::collection::vec(any_block(), 0..8),
        tail in prop::collection::vec(any::<u8>(), 0..20),
    ) {
        let opening = opening.map_or(vec![], |codec| sound(codec, &tail));
        let bytes = file(&[opening, blocks.concat(), tail]);
        conformance::exercise(&registry(), &Source::new("1", bytes));
    }
}
