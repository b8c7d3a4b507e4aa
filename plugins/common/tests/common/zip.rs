use miniz_oxide::deflate::compress_to_vec;
use retroplay_engine::ErrorKind;

use crate::{samples::*, *};

fn zip_of(members: &[Packed]) -> Source {
    nameless(zip(members))
}

fn squeezed(name: &str, bytes: &[u8]) -> Packed {
    let (crc, size, data) = (crc32fast::hash(bytes), bytes.len() as u32, compress_to_vec(bytes, 1));
    Packed { crc, size, data, ..packed(name, DEFLATE, &[]) }
}

/// A member that says it holds `size` bytes, and is just large enough that it could.
fn swollen(name: &str, size: u32) -> Packed {
    Packed { size, data: vec![0; size as usize / 1000], ..packed(name, DEFLATE, &[]) }
}

#[test]
fn every_method_gives_the_bytes_back() {
    for method in [STORED, SHRINK, IMPLODE, DEFLATE] {
        for bytes in [noise(200), Vec::new()] {
            assert_eq!(read(&zip_of(&[packed("a", method, &bytes)]), "a"), Ok(bytes), "{method}");
        }
    }
}

#[test]
fn a_wrong_crc_fails_every_time_that_the_member_is_read_to_its_end() {
    for method in [STORED, SHRINK, IMPLODE, DEFLATE] {
        let archive = zip_of(&[Packed { crc: 7, ..packed("a", method, &noise(200)) }]);
        assert!(read(&archive, "a").unwrap_err().cause().contains("says 00000007"), "{method}");
        if let Ok(file) = member(&archive, "a") {
            assert_eq!(file.read(0, 150), Ok(noise(150)));
            assert!(file.read(100, 100).is_err() && file.read_all().is_err());
        }
    }
}

#[test]
fn names_are_utf8_or_else_code_page_437() {
    let members = [&b"CAF\x90.TXT"[..], "née.txt".as_bytes(), b"folder/"];
    assert_eq!(
        names(&zip_of(&members.map(|name| packed(name, STORED, &[])))),
        ["CAFÉ.TXT", "née.txt"]
    );
}

#[test]
fn a_member_that_cannot_be_unpacked_fails_alone() {
    let archive = zip_of(&[
        Packed { flags: 1, ..packed("secret", DEFLATE, &noise(30)) },
        packed("modern", 14, b"x"),
        Packed { size: 4_000_000_000, ..packed("liar", DEFLATE, b"x") },
        Packed { data: vec![7; 9], ..packed("garbled", DEFLATE, b"x") },
        Packed { size: 2, ..packed("short", DEFLATE, b"x") },
        packed("good", DEFLATE, b"x"),
    ]);
    for (name, cause) in [
        ("secret", "encrypted"),
        ("modern", "lzma"),
        ("liar", "unpacked size limit"),
        ("garbled", "after giving 0 bytes"),
        ("short", "after giving 1 bytes"),
    ] {
        let error = read(&archive, name).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
    assert_eq!(read(&archive, "good").unwrap(), b"x");
}

#[test]
fn a_large_member_is_inflated_only_where_it_is_read() {
    const MIB: usize = 1 << 20;
    let bytes = Vec::from_iter(noise(13 * MIB + 5).iter().map(|byte| byte % 4));
    let (archive, bytes_read) = metered(zip(&[squeezed("big", &bytes)]));
    let (folder, packed_size) = (folder(&archive), archive.size() as usize);
    let read_at = |offset: usize| {
        let piece = folder.file("big").unwrap().read(offset as u64, 4096).unwrap();
        assert!(piece == bytes[offset..][..4096], "{offset}");
        bytes_read()
    };
    bytes_read();
    assert!(read_at(0) < 10_000);
    assert!(read_at(bytes.len() - 4096) > packed_size / 2);
    for offset in [2 * MIB - 9, 9 * MIB, 5 * MIB + 1, 11 * MIB, 1] {
        assert!(read_at(offset) < packed_size / 5, "{offset}");
    }
    assert!(folder.file("big").unwrap().read_all().unwrap() == bytes);
}

#[test]
fn a_cut_zip_gives_the_members_before_the_cut() {
    let inner = zip(&[packed("decoy", STORED, b"x")]);
    let members = [packed("a.zip", STORED, &inner), packed("b", DEFLATE, &noise(900))];
    let archive = nameless(zip(&members)[..700].to_vec());
    assert_eq!(fault(&archive).kind(), ErrorKind::CutShort);
    assert_eq!(names(&archive), ["a.zip", "b"]);
    assert_eq!(read(&archive, "a.zip"), Ok(inner));
    assert_eq!(member(&archive, "b").unwrap().read(0, 300), Ok(noise(300)));
    assert_eq!(read(&archive, "b").unwrap_err().kind(), ErrorKind::CutShort);
    assert_eq!(refusal(&nameless(zip(&members)[..20].to_vec())).kind(), ErrorKind::CutShort);
}

#[test]
fn a_self_extractor_opens_only_when_it_is_called_a_zip() {
    let program = [b"MZ".into(), noise(99), zip(&[packed("a", DEFLATE, b"x")])].concat();
    assert_eq!(registry().identify(&Source::new("game.exe", program.clone())), Ok(None));
    assert_eq!(read(&Source::new("game.zip", program), "a").unwrap(), b"x");
}

#[test]
fn a_zip_may_expand_to_a_whole_cd_but_not_to_gigabytes() {
    let discs = [swollen("1.iso", 800_000_000), swollen("2.iso", 800_000_000)];
    assert_eq!(names(&zip_of(&discs[..1])), ["1.iso"]);
    let error = refusal(&zip_of(&discs));
    assert!(error.kind() == ErrorKind::Limit && error.cause().contains("zip expansion limit"));
}

#[test]
fn zips_inside_a_zip_share_its_allowance() {
    let inner = zip(&[swollen("zeros", 600_000_000)]);
    let pair = [squeezed("1.zip", &inner), squeezed("2.zip", &inner)];
    assert!(member(&zip_of(&pair[..1]), "1.zip/zeros").is_ok());
    assert_eq!(member(&zip_of(&pair), "1.zip/zeros").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn nesting_ends_at_its_limit() {
    let archive =
        nameless((0..9).fold(Vec::new(), |inner, _| zip(&[packed("z", DEFLATE, &inner)])));
    assert!(member(&archive, &["z"; 8].join("/")).is_ok());
    assert!(member(&archive, &["z"; 9].join("/")).unwrap_err().cause().contains("nesting depth"));
}
