use retroplay_engine::{ErrorKind, Source};

use crate::{data, fact, find, folder, format_of, refusal, samples::*};

fn entries(source: &Source) -> String {
    fact(&data(source).facts, "entries")
}

fn text(file: Vec<u8>) -> String {
    data(&Source::new("A.MSG", file)).text.unwrap()
}

#[test]
fn messages_are_numbered_paragraphs_of_unicode() {
    let file = sized(4, &[b"Two|lines\0", b"", b"D\x82j\x85 b\x97te\0"]);
    assert_eq!(format_of(&Source::new("1", file.clone())), Some("cine-msg"));
    assert_eq!(text(file), "[0]\nTwo\nlines\n\n[2]\nDéjà bête\n");
}

#[test]
fn slots_past_the_end_are_empty_but_a_torn_text_is_a_fault() {
    let mut file = sized(3, &[b"Yes\0", b"\0", b"\0"]);
    file.truncate(file.len() - 2);
    assert_eq!(data(&Source::new("A.MSG", file.clone())).faults, []);
    file.truncate(file.len() - 2);
    let torn = data(&Source::new("A.MSG", file));
    assert_eq!((torn.text.unwrap().as_str(), torn.faults[0].offset()), ("[0]\nYe\n", Some(8)));
}

#[test]
fn a_message_cannot_steer_the_terminal() {
    let files = folder(&[("PART01", part(&[("A.MSG", sized(1, &[b"\x1b[2J\0"]))]))]);
    assert_eq!(data(&find(&files, "PART01/A.MSG")).text.unwrap(), "[0]\n\\u{1b}[2J\n");
}

#[test]
fn refusals_have_slots_of_60_bytes() {
    let file = padded([padded("No.", 60), b"Never.".to_vec()].concat(), 1440);
    assert_eq!(data(&Source::new("errmess.dat", file)).text.unwrap(), "[0]\nNo.\n\n[1]\nNever.\n");
}

#[test]
fn each_table_lists_its_used_entries_whatever_it_is_called() {
    for (file, expected) in [
        (obj(), "1: \"key\" at 180, -5, depth 28, frame 3, costume 1, part 7"),
        (sized(50, &[b"", b"abc"]), "1: 3 bytes at 0x66"),
        (rel([1, 2, 0xFFFF], b"ab"), "0: 2 bytes at 0x7fa, triggers 1 2 -1"),
        (seq(), "1: walk left: frame 5 (x -4, y +0, depth +1)"),
        (pal(), "0: L1 000102030405060708090a0b0c0d0e0f 101112131415161718191a1b1c1d1e1f"),
    ] {
        assert_eq!(entries(&Source::new("1", file)), expected);
    }
}

#[test]
fn the_scrambled_boot_script_is_rotated_back() {
    let file = sized(50, &[b":PART01.MSG\0"]).iter().map(|byte| byte.rotate_right(1)).collect();
    let files = folder(&[("AUTO00.PRC", file), ("PART01.MSG", vec![])]);
    assert_eq!(entries(&find(&files, "AUTO00.PRC")), "0: 12 bytes at 0x66, files PART01.MSG");
}

#[test]
fn a_cut_table_lists_what_is_left() {
    let mut file = sized(50, &[b"a", b"bcdef"]);
    file.truncate(105);
    let source = Source::new("A.PRC", file);
    assert_eq!(entries(&source), "0: 1 bytes at 0x66");
    assert!(data(&source).faults[0].cause().starts_with("script 1: 5 bytes are needed"));
}

#[test]
fn a_shared_extension_alone_claims_nothing_outside_a_part_file() {
    for extension in "dat seq msg pal obj prc rel set ani anm msk ins adl mig".split(' ') {
        for bytes in [b"SET BLASTER=A220 I5 D1\r\n".repeat(40), b"RIFF\0\x10\0\0ACON".repeat(30)] {
            assert_eq!(format_of(&Source::new(&format!("0.{extension}"), bytes)), None);
        }
    }
}

#[test]
fn inside_a_part_file_the_extension_decides_and_the_rest_is_data() {
    let files = folder(&[("PART01", part(&[("A.OBJ", vec![9; 8]), ("A.IST", vec![9; 15])]))]);
    assert_eq!(refusal(&find(&files, "PART01/A.OBJ")).kind(), ErrorKind::Damaged);
    assert_eq!(format_of(&find(&files, "PART01/A.IST")), Some("cine-data"));
}
