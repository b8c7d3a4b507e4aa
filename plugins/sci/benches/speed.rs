//! Listing a game, and unpacking the art that was regrouped before it was packed.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/sci/samples.rs"]
mod samples;

use divan::{Bencher, black_box, counter::BytesCount};
use retroplay_engine::{Entry, Fact, Folder, Options};
use retroplay_testkit::{corpus, registry};

fn main() {
    divan::main();
}

/// Opens a game on disk and describes every member, as `list` does.
fn list(bencher: Bencher, resources: usize) {
    let registry = registry(retroplay_sci::register);
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in samples::game(resources).files() {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    bencher.bench(|| {
        let game = registry.open_game(&Folder::on_disk(folder.path()), &Options::default());
        let game = game.unwrap().unwrap();
        let archive = game.archive().unwrap();
        let members: Vec<_> =
            (0..resources).map(|index| archive.describe(index).unwrap()).collect();
        (archive.facts(), members)
    });
}

#[divan::bench(sample_count = 30)]
fn list_5000(bencher: Bencher) {
    list(bencher, 5_000);
}

#[divan::bench(sample_count = 10)]
fn list_50000(bencher: Bencher) {
    list(bencher, 50_000);
}

/// Reads the members of one method from a game in memory, or only copies what they unpack to.
fn unpack(bencher: Bencher, method: &str, only_copy: bool) {
    if std::env::var_os("RETROPLAY_CORPUS").is_none() {
        return eprintln!("skipped: RETROPLAY_CORPUS is not set");
    }
    let files = Folder::on_disk(&corpus("sci/vectors/made-sci1-vga")).entries().unwrap();
    let load = |file: &Entry| file.source().unwrap().read_all().unwrap();
    let folder =
        Folder::in_memory("game", files.iter().map(|file| (file.name().into(), load(file))));
    let game = registry(retroplay_sci::register).open_game(&folder, &Options::default());
    let game = game.unwrap().unwrap();
    let archive = game.archive().unwrap();
    let method = Fact::from(method);
    let is_chosen =
        |index: &usize| archive.describe(*index).unwrap().get("method") == Some(&method);
    let chosen: Vec<usize> = (0..archive.members().len()).filter(is_chosen).collect();
    let unpacked: Vec<_> = chosen.iter().map(|index| load(&game.member(*index).unwrap())).collect();
    let bencher = bencher.counter(BytesCount::new(unpacked.iter().map(Vec::len).sum::<usize>()));
    if only_copy {
        bencher.bench(|| unpacked.iter().for_each(|bytes| drop(black_box(bytes.clone()))));
    } else {
        bencher.bench(|| chosen.iter().for_each(|index| drop(black_box(archive.read(*index)))));
    }
}

#[divan::bench]
fn lzw1_view(bencher: Bencher) {
    unpack(bencher, "lzw1-view", false);
}

#[divan::bench]
fn lzw1_view_copy(bencher: Bencher) {
    unpack(bencher, "lzw1-view", true);
}

#[divan::bench]
fn lzw1_pic(bencher: Bencher) {
    unpack(bencher, "lzw1-pic", false);
}

#[divan::bench]
fn lzw1_pic_copy(bencher: Bencher) {
    unpack(bencher, "lzw1-pic", true);
}
