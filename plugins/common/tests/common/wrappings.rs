//! A file is the same in every archive that the usual programs make.

use std::fs;

use retroplay_engine::Source;
use retroplay_testkit::corpus;

use crate::{samples::*, *};

fn is_the_same_in_every_wrapping(movie: &[u8]) {
    let scratch = tempfile::tempdir().unwrap();
    let root = scratch.path();
    let write = |name: &str, bytes: &[u8]| fs::write(root.join(name), bytes).unwrap();
    fs::create_dir_all(root.join("disc/movies")).unwrap();
    write("disc/movies/intro1.c93", movie);
    for (name, flags) in [("stored", "-0"), ("deflated", "-6"), ("zip64", "-fz"), ("piped", "-fd")]
    {
        run(&root.join("disc"), &format!("zip -r {flags} ../{name}.zip movies"));
    }
    let image = run(root, "genisoimage disc");
    write("game.iso", &image);
    write("joliet.iso", &run(root, "genisoimage -J disc"));
    write("game.bin", &raw(&image, 1));
    write("game.gog", &raw(&image, 2));
    write(
        "headless.img",
        &Vec::from_iter(raw(&image, 2).chunks(RAW_SECTOR).flat_map(|s| &s[16..]).copied()),
    );
    for (name, mode) in [("subcode1.img", 1), ("subcode2.img", 2)] {
        write(
            name,
            &Vec::from_iter(
                raw(&image, mode).chunks(RAW_SECTOR).flat_map(|s| [s, &[0; 96]].concat()),
            ),
        );
    }
    write(
        "game.cue",
        b"FILE \"GAME.BIN\" BINARY\r\n TRACK 01 MODE1/2352\r\n  INDEX 01 00:00:00\r\n",
    );
    write("game.ins", b"FILE \"game.gog\" BINARY\r\n TRACK 01 MODE2/2352\r\n  INDEX 01 00:00:00");
    run(root, "zip -1 all.zip game.iso game.bin game.cue deflated.zip");
    write("outer.iso", &run(root, "genisoimage all.zip"));

    let direct = "stored.zip deflated.zip zip64.zip piped.zip game.iso joliet.iso game.bin \
                  game.gog headless.img subcode1.img subcode2.img game.cue game.ins";
    let nested =
        "all.zip/game.iso all.zip/game.cue all.zip/deflated.zip outer.iso/all.zip/game.bin";
    for wrapping in direct.split(' ').chain(nested.split(' ')) {
        let path = format!("{wrapping}/MOVIES/Intro1.c93");
        let (file, inner) = path.split_once('/').unwrap();
        let source = Source::from_path(&root.join(file)).unwrap();
        assert_eq!(open(&source).unwrap().faults(), []);
        let found = member(&source, inner).unwrap();
        assert!(found.read(2047, 4099).unwrap() == movie[2047..][..4099], "{wrapping}");
        assert!(found.read_all().unwrap() == movie, "{wrapping}");
    }
}

#[test]
fn a_generated_file_is_the_same_in_every_wrapping() {
    is_the_same_in_every_wrapping(&Vec::from_iter(noise(300_001).iter().map(|byte| byte % 16)));
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_movie_is_the_same_in_every_wrapping() {
    is_the_same_in_every_wrapping(&fs::read(corpus("c93/generated/movie.c93")).unwrap());
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn no_game_file_is_mistaken_for_one_of_these_formats() {
    let (mut paths, mut files) = (vec![corpus("")], 0);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_none_or(|extension| extension != "png") {
            let format = registry().identify(&nameless(fs::read(&path).unwrap()));
            assert_eq!(format, Ok(None), "{path:?}");
            files += 1;
        }
    }
    assert!(files > 0);
}
