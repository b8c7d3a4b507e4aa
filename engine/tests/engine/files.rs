use std::{fs, sync::Arc};

use retroplay_engine::{
    Archive, ErrorKind, Facts, Folder, Member, ReadAt, Result, SoundInfo, Source, limits,
    show::glob,
};

use crate::toys::library;

fn matches(files: &[&str], pattern: &str) -> Result<Vec<String>> {
    let folder = Folder::in_memory(
        "",
        files.iter().map(|name| (name.to_string(), name.as_bytes().to_vec())),
    );
    Ok(glob(&library(), &folder, pattern)?.iter().map(|entry| entry.path()).collect())
}

#[test]
fn globs_match_in_any_case_and_natural_order() {
    let files = ["B10.C93", "b2.c93", "x.voc", "sub/deep/A.c93", "sub/b.c93"];
    assert_eq!(
        matches(&files, "**/*.c93").unwrap(),
        ["b2.c93", "B10.C93", "sub/b.c93", "sub/deep/A.c93"]
    );
    assert_eq!(matches(&files, "*.c93").unwrap(), ["b2.c93", "B10.C93"]);
    assert_eq!(matches(&files, "SUB\\*\\?.c93").unwrap(), ["sub/deep/A.c93"]);
}

#[test]
fn an_archive_that_holds_itself_meets_the_nesting_limit() {
    assert!(matches(&["box"], "**/*.c93").unwrap_err().to_string().contains("nesting depth limit"));
}

#[test]
fn folders_deeper_than_the_limit_are_refused() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("a/".repeat(limits::FOLDER_DEPTH.most as usize + 1)))
        .unwrap();
    let error = glob(&library(), &Folder::on_disk(root.path()), "**").unwrap_err();
    assert!(error.to_string().contains("folder depth limit"));
}

#[cfg(unix)]
#[test]
fn a_link_back_to_a_folder_is_followed_once() {
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join("a.c93"), "wall").unwrap();
    std::os::unix::fs::symlink(".", root.path().join("again")).unwrap();
    assert_eq!(glob(&library(), &Folder::on_disk(root.path()), "**/*.c93").unwrap().len(), 1);
}

#[test]
fn the_exact_spelling_wins_between_names_that_differ_in_case() {
    let folder = Folder::in_memory(
        "",
        ["a.x", "A.X"].map(|name| (name.to_owned(), name.as_bytes().to_vec())),
    );
    assert_eq!(
        ["A.X", "a.X"].map(|name| folder.file(name).unwrap().read_all().unwrap()),
        [b"A.X", b"a.x"]
    );
}

#[test]
fn a_member_found_by_index_has_the_siblings_of_its_own_folder() {
    let folder =
        Folder::in_memory("", ["game/map", "game/volume"].map(|name| (name.to_owned(), vec![1])));
    assert_eq!(
        folder.member(0).unwrap().source().unwrap().sibling("VOLUME").unwrap().path(),
        "game/volume"
    );
}

#[test]
fn a_file_that_shrinks_gives_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, [0; 100]).unwrap();
    let source = Source::from_path(file.path()).unwrap();
    fs::write(&file, []).unwrap();
    assert_eq!(source.read(10, 10).unwrap_err().kind(), ErrorKind::Io);
}

struct Vast(Vec<Member>);

impl ReadAt for Vast {
    fn size(&self) -> u64 {
        1 << 40
    }

    fn read_at(&self, _: u64, _: &mut [u8]) -> Result<()> {
        Ok(())
    }
}

impl Archive for Vast {
    fn members(&self) -> &[Member] {
        &self.0
    }

    fn read(&self, _: usize) -> Result<Arc<dyn ReadAt>> {
        Ok(Arc::new(Vec::new()))
    }

    fn describe(&self, _: usize) -> Result<Facts> {
        Ok(Facts::new())
    }
}

#[test]
fn what_is_too_large_is_refused_by_the_limits_name() {
    let crowd = Vast(vec![Member::new(""); limits::MEMBER_COUNT.most as usize + 1]);
    let refusals = [
        (Source::new("vast", Vast(Vec::new())).read_all().unwrap_err(), limits::UNPACKED_SIZE),
        (Folder::mount("crowd", None, Arc::new(crowd)).unwrap_err(), limits::MEMBER_COUNT),
        (SoundInfo::new(8000, 1, 8000 * 7201).unwrap_err(), limits::SOUND_LENGTH),
        (SoundInfo::new(1_000_001, 1, 1).unwrap_err(), limits::SAMPLE_RATE),
        (SoundInfo::new(8000, 9, 1).unwrap_err(), limits::CHANNELS),
    ];
    for (error, limit) in refusals {
        assert!(error.kind() == ErrorKind::Limit && error.cause().contains(limit.name), "{error}");
    }
}
