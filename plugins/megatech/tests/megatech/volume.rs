use retroplay_engine::{ErrorKind, Folder, Source, limits};
use retroplay_testkit::open_archive;

use crate::{samples::*, support::*};

const VOC: &[u8] = b"Creative Voice File\x1a\x1a\0\x0a\x01\x29\x11\0";

fn open(name: &str, bytes: Vec<u8>) -> Folder {
    open_archive(&REGISTRY, &Source::new(name, bytes))
}

fn kinds(name: &str, members: &[Vec<u8>]) -> Vec<String> {
    let volume = open(name, volume(members, 16));
    let kind = |index| volume.archive().unwrap().describe(index).unwrap().get("kind").cloned();
    (0..members.len()).map(|index| kind(index).unwrap().to_string()).collect()
}

fn contents(volume: &Folder) -> Vec<Result<Vec<u8>, ErrorKind>> {
    let entries = volume.entries().unwrap().into_iter();
    entries.map(|entry| entry.source().and_then(|s| s.read_all()).map_err(|e| e.kind())).collect()
}

fn small_picture() -> Vec<u8> {
    picture(None, &[chunk(0xA4, [0, 0, 32, 3], &EXAMPLE)])
}

#[test]
fn the_first_offset_gives_the_size_of_the_table() {
    for slots in [3, 8, 96, 1024, 1025, 5000] {
        let volume = open("7", volume(&[vec![1], vec![2, 3]], slots));
        assert_eq!(contents(&volume), [Ok(vec![1]), Ok(vec![2, 3])]);
    }
}

#[test]
fn members_are_numbered_from_0_and_empty_ones_keep_their_number() {
    let volume = open("7", volume(&[vec![], vec![], vec![5], vec![]], 8));
    let members = volume.archive().unwrap().members();
    let listed: Vec<_> = members.iter().map(|member| (&*member.name, member.format)).collect();
    assert_eq!(listed, ["0", "1", "2", "3"].map(|name| (name, Some("data"))));
    assert_eq!(volume.file("002").unwrap().read_all(), Ok(vec![5]));
    assert!(volume.file("04").is_err() && volume.file("+2").is_err());
}

#[test]
fn kinds_are_told_from_the_bytes() {
    let members = [
        bank(),
        song(b"", &[&[60]]),
        small_picture(),
        map("BAR", [1, 1, 1], &[0], &[0]),
        VOC.to_vec(),
        tileset(4),
        vec![],
        vec![0x12; 1024],
        b"GC\0\x02".to_vec(),
    ];
    let expected =
        ["instrument bank", "song", "picture", "map", "sound", "tileset", "empty", "data", "data"];
    assert_eq!(kinds("7", &members), expected);
}

#[test]
fn four_tiles_are_a_bank_only_beside_a_song() {
    assert_eq!(kinds("7", &[tileset(4)]), ["tileset"]);
    assert_eq!(kinds("7", &[tileset(4), song(b"", &[&[60]])])[0], "instrument bank");
}

#[test]
fn the_tileset_volume_holds_tiles_whatever_their_nibbles() {
    assert_eq!(kinds("mcg.vol", &[vec![0x12; 1024], vec![0x11; 1000]]), ["tileset", "data"]);
}

#[test]
fn sounds_are_left_for_another_plugin_to_claim() {
    assert_eq!(open("7", volume(&[VOC.to_vec()], 2)).file("0").unwrap().declared_format(), None);
}

#[test]
fn another_games_table_of_offsets_is_not_claimed() {
    let whole = volume(&[vec![1; 9], vec![2; 9]], 4);
    let without_end = [&whole[..], &[3; 9]].concat();
    assert_eq!(format_of(&Source::new("GAME.VOL", without_end)), None);
    assert_eq!(format_of(&loose(whole[..30].to_vec())), None);
}

#[test]
fn a_cut_volume_keeps_its_whole_members_under_any_name() {
    for first in [small_picture(), VOC.to_vec(), tileset(1)] {
        let mut bytes = volume(&[first.clone(), vec![1; 9], vec![2; 9]], 8);
        bytes.truncate(bytes.len() - 10);
        let volume = open("7", bytes);
        assert_eq!(
            contents(&volume),
            [Ok(first), Err(ErrorKind::CutShort), Err(ErrorKind::CutShort)]
        );
        let fault = volume.archive().unwrap().faults()[0].to_string();
        assert!(fault.ends_with("1 of its 3 members can be read"), "{fault}");
    }
}

#[test]
fn a_volume_cut_inside_its_table_says_so() {
    let bytes = volume(&[vec![1], vec![2]], 64)[..20].to_vec();
    assert_eq!(refusal(&Source::new("DAT.VOL", bytes)).kind(), ErrorKind::CutShort);
}

#[test]
fn a_bad_slot_costs_only_the_two_members_that_share_it() {
    let members = [small_picture(), vec![1], vec![2], vec![3], vec![4]];
    for wrong in [0, 4, 32 + members[0].len() as u32 + 4, u32::MAX] {
        let mut bytes = volume(&members, 8);
        bytes[8..12].copy_from_slice(&wrong.to_le_bytes());
        let volume = open("7", bytes);
        let expected = members.clone().map(Ok);
        let lost = [Err(ErrorKind::Damaged), Err(ErrorKind::Damaged)];
        assert_eq!(contents(&volume), [&expected[..1], &lost, &expected[3..]].concat());
        assert_eq!(volume.archive().unwrap().faults().len(), 1);
    }
}

#[test]
fn stray_bytes_in_the_padding_or_at_the_end_are_reported_and_cost_nothing() {
    let whole = volume(&[small_picture()], 8);
    let mut padding = whole.clone();
    padding[20] = 1;
    for bytes in [padding, [&whole[..], &[0x1A]].concat()] {
        let volume = open("7", bytes);
        assert_eq!(contents(&volume), [Ok(small_picture())]);
        assert_eq!(volume.archive().unwrap().faults()[0].kind(), ErrorKind::Damaged);
    }
}

#[test]
fn more_members_than_the_limit_are_refused() {
    let count = limits::MEMBER_COUNT.most as usize + 1;
    assert_eq!(refusal(&loose(volume(&vec![vec![]; count], count + 1))).kind(), ErrorKind::Limit);
}
