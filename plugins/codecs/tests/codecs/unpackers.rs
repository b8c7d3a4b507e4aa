use proptest::{collection::vec, prelude::*};
use retroplay_codecs::{dcl, huffman, lzs, lzw, lzw1};
use retroplay_engine::{Error, ErrorKind, limits};
use retroplay_testkit::seeded;

use crate::inputs::Unpack;

const ABA: &[u8] = b"ABABABABABA";
/// [`ABA`] in every code.
const EXAMPLES: [(Unpack, &[u8]); 6] = [
    (lzs::unpack, b"\x20\x90\xb0\x5e\x38\x00"),
    (lzw::unpack, b"\x00\x83\x08\x11\x48\x70\xe0\xc0\x80"),
    (lzw1::unpack, b"\x20\x90\xa0\x50\x48\x1c\x0e\x02"),
    (huffman::unpack, b"\x04\x41\x00\x10\x00\x12\x42\x00\x41\x00\x44\x44\x46\x82"),
    (dcl::unpack, b"\x00\x06\x82\x08\xa5\x07\x01\xff"),
    (dcl::unpack, b"\x01\x06\x62\xd4\xf4\x20\xe0\x1f"),
];

fn run(unpack: Unpack, packed: &[u8], size: usize) -> Result<Vec<u8>, Error> {
    let mut out = vec![0xee; size];
    unpack(packed, &mut out).map(|()| out)
}

#[track_caller]
fn assert_damaged(outcome: Result<Vec<u8>, Error>, offset: u64, words: &str) {
    let error = outcome.unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Damaged, Some(offset)), "{error}");
    assert!(error.cause().contains(words), "{error}");
}

/// The bytes of a string of binary digits, high bit first.
fn binary(digits: &str) -> Vec<u8> {
    let digits: Vec<u8> = digits.bytes().filter(u8::is_ascii_digit).collect();
    let byte = |digits: &[u8]| digits.iter().zip(0..).map(|(d, at)| (d & 1) << (7 - at)).sum();
    digits.chunks(8).map(byte).collect()
}

fn low_first(bytes: Vec<u8>) -> Vec<u8> {
    bytes.into_iter().map(u8::reverse_bits).collect()
}

/// An LZW stream. `nine_bit_codes` is how many come before the first widening.
fn lzw_codes(codes: &[u16], nine_bit_codes: usize, high_first: bool) -> Vec<u8> {
    let digits = codes.iter().enumerate().map(|(at, code)| {
        let widenings = [0, 512, 1536].iter().filter(|&&more| at >= nine_bit_codes + more).count();
        let digits = format!("{code:0width$b}", width = 9 + widenings);
        if high_first { digits } else { digits.chars().rev().collect() }
    });
    let bytes = binary(&digits.collect::<String>());
    if high_first { bytes } else { low_first(bytes) }
}

#[test]
fn every_codec_unpacks_the_same_text() {
    for (unpack, packed) in EXAMPLES {
        assert_eq!(run(unpack, packed, ABA.len()).unwrap(), ABA);
    }
}

#[test]
fn the_end_mark_is_not_needed_once_the_output_is_full() {
    for (unpack, packed) in EXAMPLES {
        assert_eq!(run(unpack, &packed[..packed.len() - 1], ABA.len()).unwrap(), ABA);
    }
}

#[test]
fn an_end_mark_before_the_output_is_full_is_an_error() {
    for (unpack, packed) in EXAMPLES {
        assert_damaged(run(unpack, packed, 12), packed.len() as u64 - 1, "after 11 of 12");
    }
}

#[test]
fn running_out_of_input_is_an_error_and_not_zeros() {
    for (unpack, packed) in EXAMPLES {
        for length in 0..packed.len() - 2 {
            let error = run(unpack, &packed[..length], ABA.len()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::CutShort, "{length} of {packed:02x?}: {error}");
        }
    }
}

#[test]
fn lzs_lengths_and_distances_have_every_form() {
    let far = [b"AB", &[b'.'; 200][..], b"AB"].concat();
    let vectors: [(&[u8], &[u8]); 7] = [
        (b"\x20\xe0\x00", b"A"),
        (b"\x20\x90\xb0\x46\x00", b"ABAB"),
        (b"\x20\x90\x88\x38\x1c\x21\xe2\x5c\x15\x80", b"ABAAAAAACABABABA"),
        (b"\x20\xe0\x7c\x30\x00", &[b'A'; 9]),
        (b"\x20\xe0\x7f\xc3\x00", &[b'A'; 24]),
        (b"\x20\xe0\x7f\xff\xff\xfc\xb0\x00", &[b'A'; 101]),
        (b"\x20\x90\x85\xd8\x1f\xff\xff\xff\xff\xff\xff\xb8\x65\x18\x00", &far),
    ];
    for (packed, plain) in vectors {
        assert_eq!(run(lzs::unpack, packed, plain.len()).unwrap(), plain);
    }
}

#[test]
fn an_lzs_copy_stays_within_the_output() {
    let unpack = |copy: &str, size| run(lzs::unpack, &binary(&format!("0 01000001 {copy}")), size);
    assert_eq!(unpack("10 00000000001 00", 3).unwrap(), b"AAA");
    assert_damaged(unpack("10 00000000000 00", 40), 2, "0 bytes back");
    assert_damaged(unpack("11 0000010 00", 40), 2, "2 bytes back when 1");
    assert_damaged(unpack("11 0000001 01", 3), 2, "passes the unpacked size of 3");
    assert_damaged(unpack(&format!("11 0000001 {}", "1111".repeat(99)), 9), 3, "passes");
}

#[test]
fn lzw1_widens_one_code_sooner_than_lzw_and_a_full_table_stays() {
    let literals: Vec<u16> = (0..4000).map(|at| at % 251).collect();
    // The last string is the 3,838th literal and the one after it.
    let codes = [&literals[..], &[4095, 258]].concat();
    let plain = [&literals[..], &literals[3837..3839], &[0, 1]].concat();
    let plain: Vec<u8> = plain.into_iter().map(|code| code as u8).collect();
    assert_eq!(run(lzw::unpack, &lzw_codes(&codes, 255, false), plain.len()).unwrap(), plain);
    assert_eq!(run(lzw1::unpack, &lzw_codes(&codes, 254, true), plain.len()).unwrap(), plain);
}

#[test]
fn an_lzw_reset_empties_the_table() {
    let packed = lzw_codes(&[65, 66, 67, 256, 68, 69, 258], 254, true);
    assert_eq!(run(lzw1::unpack, &packed, 7).unwrap(), b"ABCDEDE");
    let packed = lzw_codes(&[65, 66, 256, 258], 254, true);
    assert_damaged(run(lzw1::unpack, &packed, 9), 4, "code 258");
}

#[test]
fn an_lzw_string_that_crosses_the_end_is_cut_there() {
    assert_eq!(run(lzw::unpack, &lzw_codes(&[65, 258, 259], 255, false), 4).unwrap(), b"AAAA");
}

#[test]
fn lzw1_can_stop_at_its_end_code_and_count_the_bytes() {
    let mut out = [0; 99];
    assert_eq!(lzw1::unpack_to_end(EXAMPLES[2].1, &mut out), Ok(ABA.len()));
    assert_eq!(&out[..ABA.len()], ABA);
}

#[test]
fn lzw_refuses_an_output_above_the_limit() {
    let mut out = vec![0; limits::UNPACKED_SIZE.most as usize + 1];
    assert_eq!(lzw::unpack(&[], &mut out).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn huffman_codes_can_be_far_longer_than_the_table() {
    // A comb: `n` ones and a zero give the byte `n`, and 70 ones are the escape.
    let mut packed = vec![140, 0xff];
    packed.extend((0..70).flat_map(|depth| [0, if depth < 69 { 0x12 } else { 0x10 }, depth, 0]));
    let plain = [0, 9, 10, 69, 9, 9, 9, 11, 200, 3];
    let code = |&byte: &u8| match byte {
        0..70 => "1".repeat(byte.into()) + "0",
        _ => format!("{}{byte:08b}", "1".repeat(70)),
    };
    packed.extend(binary(&plain.iter().map(code).collect::<String>()));
    assert_eq!(run(huffman::unpack, &packed, plain.len()).unwrap(), plain);
}

#[test]
fn a_huffman_tree_of_one_leaf_takes_no_bits() {
    assert_eq!(run(huffman::unpack, b"\x01\x00A\x00", 5).unwrap(), b"AAAAA");
}

#[test]
fn a_bad_huffman_link_is_an_error_only_when_followed() {
    assert_eq!(run(huffman::unpack, b"\x02\x00\x00\x15A\x00\x00", 2).unwrap(), b"AA");
    assert_damaged(run(huffman::unpack, b"\x02\x00\x00\x15A\x00\x40", 2), 3, "node 0");
    assert_damaged(run(huffman::unpack, b"\x02\x00\x00\x01A\x00\x00", 2), 3, "node 0");
    assert_damaged(run(huffman::unpack, b"\x00\x00\x00", 2), 0, "no nodes");
}

#[test]
fn a_dcl_header_has_one_of_two_modes_and_three_windows() {
    assert_eq!(
        run(dcl::unpack, b"\x00\x04\x82\x24\x25\x8f\x80\x7f", 13).unwrap(),
        b"AIAIAIAIAIAIA"
    );
    assert_damaged(run(dcl::unpack, b"\x02\x04\x00\x00", 1), 0, "mode is 2");
    assert_damaged(run(dcl::unpack, b"\x00\x07\x00\x00", 1), 1, "size is 7");
}

#[test]
fn dcl_has_a_code_for_text_and_two_low_distance_bits_for_pairs() {
    let stream = |digits| [vec![1, 6], low_first(binary(digits))].concat();
    let packed = stream("0 1111  0 11011  0 0000000000000  1 101 11 01");
    assert_eq!(run(dcl::unpack, &packed, 5).unwrap(), b" e\xff e");
    assert_damaged(run(dcl::unpack, &stream("0 1111  1 101 11 10"), 5), 3, "2 bytes back");
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn any_bytes_fill_the_output_or_give_an_error_with_a_place(
        kept in 0..12_usize,
        noise in vec(any::<u8>(), 0..200),
        size in 0..600_usize,
    ) {
        for (unpack, example) in EXAMPLES {
            let packed = [&example[..kept.min(example.len())], &noise].concat();
            let mut other = vec![0x11; size];
            match run(unpack, &packed, size) {
                Ok(out) => prop_assert!(unpack(&packed, &mut other).is_ok() && out == other),
                Err(error) => prop_assert!(error.offset().unwrap() <= packed.len() as u64),
            }
        }
    }
}
