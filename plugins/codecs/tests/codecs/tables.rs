use proptest::{collection::vec, prelude::*};
use retroplay_codecs::{
    dpcm::{CHANGES_16, NEW_CHANGES_8, OLD_CHANGES_8},
    hunk_palette::{self, Dialect, HEADER_SIZE},
};
use retroplay_engine::{ErrorKind, Reader, Rgb};
use retroplay_testkit::seeded;

const DIALECTS: [Dialect; 4] = [Dialect::Sci11, Dialect::Sci32, Dialect::Robot, Dialect::Seq];

#[test]
fn the_16_bit_steps_grow_in_six_ranges_and_the_top_bit_negates_them() {
    let codes = [0, 1, 2, 33, 34, 97, 98, 113, 114, 121];
    let steps = [0, 8, 16, 512, 520, 1024, 1088, 2048, 2304, 4096];
    assert_eq!(codes.map(|code| CHANGES_16[code]), steps);
    assert_eq!(codes.map(|code| -CHANGES_16[code + 128]), steps);
    assert_eq!(CHANGES_16[122..128], [5120, 6144, 7168, 8192, 12288, 16384]);
}

#[test]
fn the_old_8_bit_table_mirrors_its_steps_and_the_new_one_has_a_sign_bit() {
    for (code, step) in [0, 1, 2, 3, 6, 10, 15, 21].into_iter().enumerate() {
        assert_eq!([OLD_CHANGES_8[code], OLD_CHANGES_8[15 - code]], [step, -step]);
        assert_eq!([NEW_CHANGES_8[code], NEW_CHANGES_8[8 + code]], [step, -step]);
    }
}

/// A little-endian palette. With no shared flag, each entry opens with its own.
fn hunk(first: u8, count: u8, shared_flag: Option<u8>, entries: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; HEADER_SIZE];
    (bytes[10], bytes[25], bytes[29]) = (1, first, count);
    (bytes[31], bytes[32]) = (shared_flag.unwrap_or(0), shared_flag.is_some().into());
    [&bytes, entries].concat()
}

fn entries(bytes: &[u8], dialect: Dialect) -> Vec<(u8, Rgb)> {
    hunk_palette::parse(Reader::le(bytes), dialect).unwrap().entries().collect()
}

#[test]
fn an_entry_flagged_unused_is_left_undefined_except_in_seq() {
    let bytes = hunk(7, 2, None, &[0, 1, 2, 3, 9, 4, 5, 6]);
    for dialect in [Dialect::Sci11, Dialect::Sci32, Dialect::Robot] {
        assert_eq!(entries(&bytes, dialect), [(8, [4, 5, 6])]);
    }
    assert_eq!(entries(&bytes, Dialect::Seq), [(7, [1, 2, 3]), (8, [4, 5, 6])]);
}

#[test]
fn only_sci32_and_robot_heed_the_shared_flag_and_the_palette_count() {
    let counts = |bytes: &[u8]| DIALECTS.map(|dialect| entries(bytes, dialect).len());
    assert_eq!(counts(&hunk(0, 1, Some(0), &[1, 2, 3])), [1, 0, 0, 1]);
    let mut bytes = hunk(0, 1, Some(178), &[1, 2, 3]);
    assert_eq!(counts(&bytes), [1, 1, 1, 1]);
    bytes[10] = 0;
    assert_eq!(counts(&bytes), [1, 0, 0, 1]);
}

#[test]
fn the_entry_count_has_the_readers_byte_order() {
    let mut bytes = hunk(3, 1, Some(1), &[1, 2, 3]);
    bytes.swap(29, 30);
    let palette = hunk_palette::parse(Reader::be(&bytes), Dialect::Robot).unwrap();
    assert_eq!(palette.entries().collect::<Vec<_>>(), [(3, [1, 2, 3])]);
}

#[test]
fn entries_beyond_index_255_are_dropped_but_a_robot_is_refused() {
    let bytes = hunk(255, 2, Some(1), &[1, 2, 3]);
    assert_eq!(entries(&bytes, Dialect::Sci11), [(255, [1, 2, 3])]);
    let error = hunk_palette::parse(Reader::le(&bytes).based_at(100), Dialect::Robot).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Damaged, Some(129)));
}

#[test]
fn a_palette_that_lacks_an_entry_is_cut_short() {
    let bytes = hunk(0, 2, Some(1), &[1, 2, 3, 4]);
    let error = hunk_palette::parse(Reader::le(&bytes), Dialect::Sci11).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::CutShort, Some(40)));
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_bytes_give_a_palette_or_an_error_with_a_place(bytes in vec(any::<u8>(), 0..1200)) {
        for dialect in DIALECTS {
            if let Err(error) = hunk_palette::parse(Reader::le(&bytes), dialect) {
                prop_assert!(error.offset().is_some());
            }
        }
    }
}
