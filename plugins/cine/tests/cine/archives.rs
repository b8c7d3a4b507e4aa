use proptest::{collection::vec, prelude::*};
use retroplay_engine::{ErrorKind, Folder, Options, Result, Source};
use retroplay_testkit::seeded;

use crate::{
    archive, fact, folder, format_of, names, open, refusal, registry,
    samples::{Command::*, *},
};

fn read(archive: &Folder, name: &str) -> Result<Vec<u8>> {
    archive.file(name)?.read_all()
}

fn unpack(stream: Vec<u8>, size: usize) -> Result<Vec<u8>> {
    read(&archive(&Source::new("PART01", raw_part(&[("A", stream, size)]))), "A")
}

fn cause(stream: Vec<u8>, size: usize) -> String {
    unpack(stream, size).unwrap_err().cause().to_owned()
}

fn game(folder: &Folder) -> Option<Folder> {
    registry().open_game(folder, &Options::default()).map(Result::unwrap)
}

#[test]
fn a_stream_unpacks_from_its_end_and_copies_read_their_own_output() {
    let words = [0xC202_0044_u32, 0x0270_4850, 0xC072_4814, 21];
    let stream = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    assert_eq!(unpack(stream, 21).unwrap(), b"CABABABABABABABABABAB");
}

#[test]
fn equal_sizes_mean_that_a_member_is_stored() {
    assert_eq!(unpack(vec![7], 1).unwrap(), [7]);
    assert_eq!(unpack(vec![], 0).unwrap(), b"");
}

#[test]
fn a_stream_one_byte_short_fills_the_front() {
    assert_eq!(unpack(pack(b"abc"), 4).unwrap(), b"abc\0");
}

#[test]
fn a_first_word_of_zero_holds_no_bits() {
    // A run of 1 and two copies come to exactly 64 bits with a run of 3 after them.
    let commands = [Literals(vec![1]), Copy(2, 1), Copy(3, 1), Literals(vec![2, 3, 4])];
    let mut stream = stream(&commands, 9);
    assert_eq!(stream[8..12], [0, 0, 0, 1]);
    stream[11] = 0;
    stream[15] ^= 1;
    assert_eq!(unpack(stream, 9).unwrap(), [4, 3, 2, 1, 1, 1, 1, 1, 1]);
}

#[test]
fn each_way_to_break_a_stream_has_its_own_error() {
    let one = || Literals(vec![1]);
    assert!(cause(vec![0; 8], 20).contains("the least is 12"));
    assert!(cause(pack(b"abc"), 2).contains("gives 3 bytes, but 2"));
    assert!(cause(stream(&[one()], 2), 2).contains("runs out"));
    assert!(cause(stream(&[one(), Copy(3, 1)], 3), 3).contains("run of 3 bytes where 2"));
    assert!(cause(stream(&[one(), Copy(2, 2)], 3), 3).contains("from 2 bytes away when 1"));
    assert!(cause(stream(&[one(), Copy(2, 0)], 3), 3).contains("from 0 bytes away"));
    assert!(cause(stream(&[one()], 1), 2000).contains("12 packed bytes cannot hold 2,000"));
}

#[test]
fn a_wrong_check_value_is_reported_at_its_place_in_the_part_file() {
    let mut stream = pack(b"a");
    stream[7] ^= 1;
    let error = unpack(stream, 1).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Damaged, Some(34 + 4)));
}

#[test]
fn a_member_that_promises_a_gigabyte_passes_the_limit() {
    assert_eq!(unpack(pack(b"a"), 1 << 30).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn names_stop_at_their_zero_or_after_14_bytes_and_are_passed_on_as_stored() {
    let file = part(&[("A.B\0junk", vec![1]), ("FOURTEEN_BYTES", vec![2]), ("../UP", vec![3])]);
    assert_eq!(names(&archive(&Source::new("1", file))), ["A.B", "FOURTEEN_BYTES", "../UP"]);
}

#[test]
fn a_cut_part_file_keeps_the_members_before_the_cut() {
    let mut file = part(&[("A", vec![1, 2]), ("B", vec![3, 4])]);
    file.pop();
    let source = Source::new("1", file);
    assert!(open(&source).faults()[0].cause().starts_with("1 of its 2 members"));
    assert_eq!(read(&archive(&source), "a").unwrap(), [1, 2]);
    assert_eq!(read(&archive(&source), "b").unwrap_err().kind(), ErrorKind::CutShort);
}

#[test]
fn a_part_file_cut_inside_its_table_is_still_claimed() {
    let file = part(&[("A", vec![1]), ("B", vec![2])]);
    assert_eq!(format_of(&Source::new("1", file[..40].to_vec())), Some("cine-part"));
}

#[test]
fn a_member_cannot_start_inside_the_table() {
    let mut file = part(&[("A", vec![1])]);
    file[4 + 17] = 0;
    let error = read(&archive(&Source::new("1", file)), "A").unwrap_err();
    assert!(error.cause().contains("inside the table"));
}

#[test]
fn entries_may_share_data_but_not_without_end() {
    let mut members = vec![("A", vec![], 0); 100];
    members[0] = ("A", vec![0; 60_000], 60_000);
    let mut file = raw_part(&members);
    (1..100).for_each(|entry| file.copy_within(4..34, 4 + 30 * entry));
    let part = archive(&Source::new("1", file));
    assert!(part.member(1).unwrap().source().is_ok());
    assert!(part.member(99).unwrap().source().unwrap_err().cause().contains("overlap"));
}

#[test]
fn a_catalogue_opens_packed_or_plain_with_either_length_of_name() {
    for (name_bytes, packed) in [(11, true), (11, false), (13, true), (13, false)] {
        let volumes: [(&str, &[&str]); 2] = [("rsc00", &["A.PI1"]), ("SONS1", &["BOND1", "A.PI1"])];
        let files = folder(&[
            ("VOL.CNF", catalogue(&volumes, name_bytes, packed)),
            ("RSC00", part(&[("A.PI1", vec![1])])),
            ("SONS1", part(&[("A.PI1", vec![2]), ("BOND1", vec![3])])),
        ]);
        let listed = archive(&files.file("vol.cnf").unwrap());
        assert_eq!(names(&listed), ["rsc00/A.PI1", "SONS1/BOND1", "SONS1/A.PI1"]);
        assert_eq!(listed.member(2).unwrap().source().unwrap().read_all().unwrap(), [2]);
        assert_eq!(fact(&listed.archive().unwrap().describe(2).unwrap(), "disk"), "2");
        assert_eq!(listed.archive().unwrap().volumes(), ["RSC00", "SONS1"]);
        assert_eq!(read(&listed, "a.pi1").unwrap(), [1]);
    }
}

#[test]
fn packing_decides_the_length_of_names_where_both_would_fit() {
    let stems: Vec<String> = (0..13).map(|number| format!("N{number}")).collect();
    let stems: Vec<&str> = stems.iter().map(String::as_str).collect();
    for (count, name_bytes, packed) in [(13, 11, true), (11, 13, false)] {
        let file = catalogue(&[("RSC00", &stems[..count])], name_bytes, packed);
        assert_eq!(names(&archive(&Source::new("1", file))).len(), count);
    }
}

#[test]
fn a_catalogue_with_names_of_another_length_is_damaged() {
    let file = catalogue(&[("RSC00", &["A"])], 12, false);
    assert!(refusal(&Source::new("VOL.CNF", file)).cause().contains("neither 11-byte nor 13-byte"));
}

#[test]
fn a_catalogue_of_too_many_names_passes_the_limit() {
    let header = [words(&[1, 20]), padded("RSC00", 20), (11 * 500_001_u32).to_be_bytes().into()];
    let file = padded(header.concat(), 28 + 11 * 500_001);
    assert_eq!(refusal(&Source::new("VOL.CNF", file)).kind(), ErrorKind::Limit);
}

#[test]
fn a_missing_part_fails_alone() {
    let files = folder(&[
        ("VOL.CNF", catalogue(&[("RSC00", &["A"]), ("RSC01", &["B"])], 13, false)),
        ("RSC00", part(&[("A", vec![1])])),
    ]);
    let listed = archive(&files.file("VOL.CNF").unwrap());
    assert_eq!(read(&listed, "A").unwrap(), [1]);
    assert!(read(&listed, "B").unwrap_err().cause().contains("RSC01 is missing"));
    let faults = game(&files).unwrap().archive().unwrap().faults();
    assert_eq!(faults[0].cause(), "RSC01, from disk 2, is missing");
}

#[test]
fn a_game_folder_gives_every_part_and_its_loose_files() {
    let files = folder(&[
        ("part01", part(&[("A", vec![1])])),
        ("BASESON.SND", part(&[("A", vec![2])])),
        ("TEXTE.DAT", font(1)),
    ]);
    let game = game(&files).unwrap();
    assert_eq!(names(&game), ["part01/A", "BASESON.SND/A", "TEXTE.DAT"]);
    assert_eq!(fact(&game.archive().unwrap().facts(), "game"), "Future Wars");
    assert_eq!(read(&game, "TEXTE.DAT").unwrap(), font(1));
}

#[test]
fn a_game_opens_from_a_folder_inside_another_archive() {
    let zip = folder(&[
        ("FW/PART01", part(&[("L201.ANI", figure(1, 1))])),
        ("FW/PART02", part(&[("L2.PI1", pi1(0))])),
    ]);
    assert!(game(&zip).is_none());
    let game = game(&zip.entry("fw").unwrap().folder().unwrap()).unwrap();
    let sprite = retroplay_testkit::open_clip(&registry(), &game.file("L201.ANI").unwrap());
    assert_eq!(fact(&sprite.facts(), "palette"), "PART02/L2.PI1");
}

#[test]
fn a_part_that_has_lost_its_table_is_a_fault_of_the_game() {
    let files = folder(&[("PART01", part(&[("A", vec![1])])), ("PART02", vec![0; 99])]);
    let faults = game(&files).unwrap().archive().unwrap().faults();
    assert!(faults[0].to_string().starts_with("game/PART02 is damaged"));
}

#[test]
fn a_folder_is_no_game_by_a_name_alone_or_by_a_stray_part_file() {
    let files = [("PART01", b"Chapter one".to_vec()), ("7", part(&[("A", vec![1])]))];
    assert!(game(&folder(&files)).is_none());
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn any_commands_give_what_a_byte_at_a_time_gives(
        steps in vec((vec(any::<u8>(), 1..20), prop_oneof![1..6_usize, 1..257_usize], 0..4095_usize, any::<bool>()), 1..30),
    ) {
        let (mut commands, mut backwards) = (Vec::new(), Vec::<u8>::new());
        for (literals, count, distance, near) in steps {
            backwards.extend(&literals);
            let distance = 1 + distance % backwards.len().min(if near { 20 } else { 4095 });
            (0..count).for_each(|_| backwards.push(backwards[backwards.len() - distance]));
            commands.extend([Literals(literals), Copy(count, distance)]);
        }
        let (stream, size) = (stream(&commands, backwards.len()), backwards.len());
        prop_assume!(stream.len() != size);
        backwards.reverse();
        prop_assert_eq!(unpack(stream, size).unwrap(), backwards);
    }

    #[test]
    fn any_stream_gives_its_size_or_an_error(bits in vec(any::<u8>(), 0..200), size in 0..900_u32) {
        let stream = [bits, size.to_be_bytes().into()].concat();
        if let Ok(bytes) = unpack(stream, size as usize) {
            prop_assert_eq!(bytes.len(), size as usize);
        }
    }
}
