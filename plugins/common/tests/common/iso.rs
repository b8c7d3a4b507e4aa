use std::fs;

use retroplay_engine::ErrorKind;

use crate::{samples::*, *};

#[test]
fn names_lose_their_version_and_a_trailing_dot() {
    let image = nameless(iso(&[("A.TXT;1", b"a"), ("README.;12", b"b"), ("C", b"")]));
    assert_eq!(names(&image), ["DATA/A.TXT", "DATA/README", "DATA/C"]);
}

#[test]
fn long_names_come_from_joliet_or_rock_ridge() {
    let scratch = tempfile::tempdir().unwrap();
    // Enough files that the folder takes several sectors.
    let wanted = Vec::from_iter((100..190).map(|number| format!("Scène longue {number}.c93")));
    wanted.iter().for_each(|name| fs::write(scratch.path().join(name), name).unwrap());
    for flag in ["-J", "-R"] {
        let image =
            nameless(run(scratch.path(), &format!("genisoimage -input-charset utf-8 {flag} .")));
        let mut found = names(&image);
        found.sort();
        assert_eq!(found, wanted);
        assert_eq!(read(&image, &wanted[89]).unwrap(), wanted[89].as_bytes());
    }
}

#[test]
fn short_names_serve_when_the_joliet_tree_is_lost() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("intro.c93"), "x").unwrap();
    let mut image = run(scratch.path(), "genisoimage -J .");
    let joliet_root = usize::from(image[17 * SECTOR + 158]);
    image[joliet_root * SECTOR..][..SECTOR].fill(0);
    let image = nameless(image);
    assert_eq!(names(&image), ["INTRO.C93"]);
    assert_eq!(fault(&image).offset(), Some((joliet_root * SECTOR) as u64));
}

#[test]
fn opening_reads_only_the_folders() {
    let (image, bytes_read) = metered(raw(&iso(&[("BIG", &vec![1; 1 << 20])]), 1));
    assert_eq!(names(&image), ["DATA/BIG"]);
    assert!(bytes_read() < 32 << 10);
}

#[test]
fn a_cut_image_gives_what_lies_before_the_cut() {
    let whole = iso(&[("A", b"a"), ("B", &noise(5000)), ("C", b"c")]);
    for (bytes, stride) in [(raw(&whole, 2), RAW_SECTOR), (whole, SECTOR)] {
        let image = nameless(bytes[..22 * stride + 100].to_vec());
        assert!(fault(&image).cause().contains("2 of its 3 files"));
        assert_eq!(read(&image, "data/a").unwrap(), b"a");
        assert_eq!(member(&image, "data/b").unwrap().read(0, 2100), Ok(noise(2100)));
        for lost in ["data/b", "data/c"] {
            assert_eq!(read(&image, lost).unwrap_err().kind(), ErrorKind::CutShort);
        }
        for sectors in [17, 19] {
            assert_eq!(
                refusal(&nameless(bytes[..sectors * stride].to_vec())).kind(),
                ErrorKind::CutShort
            );
        }
    }
    assert_eq!(refusal(&nameless(raw(&[0; SECTOR], 1))).kind(), ErrorKind::CutShort);
}

#[test]
fn resource_forks_are_hidden_and_files_in_pieces_fail_alone() {
    let root = [("A", 4), ("A", 0), ("B", 0x80), ("B", 0)]
        .map(|(name, flags)| record(name, ROOT + 1, 1, flags));
    let image = nameless(volume(&[root.concat(), vec![7]]));
    assert_eq!(names(&image), ["A", "B"]);
    assert_eq!(read(&image, "B").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_folder_that_contains_itself_is_listed_once() {
    let image =
        nameless(volume(&[[record("LOOP", ROOT, SECTOR, FOLDER), record("A", 0, 0, 0)].concat()]));
    assert_eq!(names(&image), ["A"]);
    let fault = fault(&image);
    assert!(
        fault.cause().starts_with("folder /LOOP") && fault.cause().contains("folder depth limit")
    );
}

#[test]
fn an_image_that_contains_itself_is_refused() {
    let image = nameless(volume(&[record("SELF.ISO", 0, (ROOT + 1) * SECTOR, 0)]));
    assert!(member(&image, "self.iso").unwrap_err().cause().contains("nesting depth limit"));
}

#[test]
fn folders_end_at_the_depth_limit() {
    let chain = Vec::from_iter((1..70).map(|at| record("D", ROOT + at, SECTOR, FOLDER)));
    assert!(refusal(&nameless(volume(&chain))).cause().contains("folder depth limit"));
}

#[test]
fn a_folder_ends_at_the_member_limit() {
    let mut sector = record("A", 0, 0, 0).repeat(60);
    sector.resize(SECTOR, 0);
    let error = refusal(&nameless(volume(&[sector.repeat(8400)])));
    assert!(error.cause().contains("member count limit"), "{error}");
}
