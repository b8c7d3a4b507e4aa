//! Archives as folders: paths, globs, `list` and `extract`.

use retroplay_testkit::md5;

use crate::{
    harness::{Scratch, counter},
    samples::{cine, common, megatech, sci},
};

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    common::zip(
        &members.iter().map(|(name, bytes)| common::packed(*name, 0, bytes)).collect::<Vec<_>>(),
    )
}

#[test]
fn a_movie_is_the_same_from_a_zip_an_iso_both_raw_images_and_a_cue_sheet() {
    let here = Scratch::new();
    here.write("disc/Movies/Intro1.c93", counter(20));
    here.ok("genisoimage -quiet -J -o game.iso disc && (cd disc && zip -qr ../game.zip .) && zip -q outer.zip game.iso");
    here.write("one.img", common::raw(&here.read("game.iso"), 1));
    here.write("cd/GAME.GOG", common::raw(&here.read("game.iso"), 2));
    here.write(
        "cd/game.ins",
        "FILE \"game.gog\" BINARY\r\n TRACK 01 MODE2/2352\r\n  INDEX 01 00:00:00\r\n",
    );
    let own = here.ffmpeg_hashes("-i disc/Movies/Intro1.c93");
    for image in
        ["game.zip", "game.iso", "one.img", "cd/game.gog", "cd/game.ins", "outer.zip/game.iso"]
    {
        assert_eq!(here.hashes(&format!("{image}/movies/INTRO1.C93")), own, "{image}");
        assert_eq!(
            here.hashes(&format!("--config cyberia.ron --data {image}")).len(),
            20,
            "{image}"
        );
    }
    // A glob looks into the images in the data folder, and a sheet and its image count once.
    here.write("cd/s.ron", r#"(playlist: [Play("movies/*.c93")])"#);
    assert_eq!(here.hashes("--config cd/s.ron").len(), 20);
    assert_eq!(here.hashes("--config cyberia.ron --data cd").len(), 20);
}

#[test]
fn an_sci_game_in_a_zip_finds_its_volumes() {
    let here = Scratch::new();
    here.write_sample(
        "KQ",
        &sci::game_of(
            sci::Layout::A,
            &[sci::stored(sci::TEXT, 7, b"caf\x82\0"), sci::packed(sci::SCRIPT, 0, 1, sci::LZW)],
        ),
    );
    here.ok("zip -qr game.zip KQ");
    for game in ["KQ", "game.zip/kq", "game.zip/KQ/resource.map"] {
        assert_eq!(here.ok(&format!("retroplay {game}/TEXT.7")), "0\tcafé\n");
        assert!(
            here.ok(&format!("retroplay list --md5 {game}"))
                .starts_with(&format!("script.0\t11\t{}\n", md5(sci::PLAIN)))
        );
    }
}

#[test]
fn a_game_is_found_below_the_top_of_a_folder_or_a_zip() {
    let here = Scratch::new();
    here.write_sample(
        "games/KQ",
        &sci::game_of(sci::Layout::A, &[sci::stored(sci::PIC, 1, &[0xff])]),
    );
    here.write(
        "games/FW/PART01",
        cine::part(&[("L1.PI1", cine::pi1(0)), ("L101.ANI", cine::figure(8, 3))]),
    );
    here.write("s.ron", r#"(playlist: [Play("**/pic.*")])"#);
    here.ok("zip -qr games.zip games");
    for data in ["games", "games.zip"] {
        assert_eq!(here.hashes(&format!("--config future-wars --data {data}")).len(), 4);
        assert_eq!(here.hashes(&format!("--config s.ron --data {data}")).len(), 1);
        here.ok(&format!("retroplay --headless {data} --stats s.json"));
        assert_eq!(here.json("s.json")["frames_shown"], 5);
    }
    here.ok("retroplay extract games '**/pic.*' -o a && retroplay extract games/KQ PIC.001 -o a/b");
    assert_eq!(here.files("a"), ["KQ/pic.1", "b/pic.1"]);
}

#[test]
fn a_folder_of_nothing_but_archives_plays_their_members() {
    let here = Scratch::new();
    let picture = megatech::picture(None, &[megatech::chunk(0xa0, [0, 0, 8, 2], &[0; 8])]);
    here.write("CM/PIC1.VOL", megatech::volume(&[picture.clone(), picture], 4));
    here.ok("retroplay --headless CM --stats s.json");
    assert_eq!(here.json("s.json")["frames_shown"], 2);
    assert_eq!(here.hashes("--config cobra-mission --data CM").len(), 2);
}

#[test]
fn a_games_samples_are_found_through_the_game() {
    let here = Scratch::new();
    here.write_sample("KQ", &sci::talkie());
    let listed = here.ok("retroplay list --md5 KQ/RESOURCE.SFX");
    let name = listed.split('\t').next().unwrap();
    here.ok("retroplay extract KQ --convert -o out");
    let own = here.ffmpeg_sound(&format!("-i out/RESOURCE.SFX/{name}.wav"));
    for game in ["KQ", "KQ/RESOURCE.MAP"] {
        assert_eq!(here.hashes(&format!("--audio {game}/{name}")), [own.as_str()]);
    }
}

#[test]
fn a_missing_disk_fails_its_own_members_alone() {
    let here = Scratch::new();
    let game = sci::game_of(
        sci::Layout::A,
        &[sci::stored(sci::SCRIPT, 0, b"here"), sci::stored(sci::SCRIPT, 1, b"gone").on_disk(1)],
    );
    here.write_sample("KQ", &game);
    here.ok("rm KQ/*.001");
    assert_eq!(
        here.fails("retroplay list --md5 KQ", 1, "script.1").out,
        format!("script.0\t4\t{}\n", md5(b"here"))
    );
    assert!(!here.fails("retroplay check KQ", 1, "KQ/script.1").err.contains("script.0"));
    here.fails("retroplay extract KQ -o out", 1, "script.1");
    assert_eq!(here.files("out"), ["script.0"]);
}

#[test]
fn no_name_leaves_the_output_folder_or_overwrites_another() {
    let here = Scratch::new();
    let names = [
        "../up",
        "/root",
        "C:\\drive",
        "..",
        "a/../../b",
        "Twin",
        "twin",
        "d",
        "D/in",
        "\x1b[2J\t\n",
    ];
    here.write("a.zip", zip(&names.map(|name| (name, name.as_bytes()))));
    here.write(
        "PART01",
        cine::part(
            &names[..7].iter().map(|name| (*name, name.as_bytes().to_vec())).collect::<Vec<_>>(),
        ),
    );
    for (archive, count) in [("a.zip", 10), ("PART01", 7)] {
        here.ok(&format!("rm -rf deep; retroplay extract {archive} -o deep/er/out"));
        let files = here.files("deep");
        let folded: std::collections::HashSet<_> =
            files.iter().map(|name| name.to_lowercase()).collect();
        assert!(
            folded.len() == count
                && files.iter().all(|name| name.starts_with("er/out/") && !name.contains(':')),
            "{files:?}"
        );
    }
}

#[test]
fn names_cannot_steer_the_terminal_or_break_a_line_or_json() {
    let here = Scratch::new();
    let name = "a\x1b[2J\t\"\n.c93";
    here.write("a.zip", zip(&[(name, b"x")]));
    for command in ["list", "list --md5", "list --json", "check", "--headless"] {
        let run = here.run(&format!("retroplay {command} a.zip"));
        assert!(!(run.out + &run.err).contains('\x1b'), "{command}");
    }
    assert_eq!(here.ok("retroplay list --md5 a.zip").split(['\t', '\n']).count(), 4);
    here.ok("retroplay list --json a.zip > list.json");
    assert_eq!(here.json("list.json")[0]["name"], name);
}

#[test]
fn zips_nested_past_the_limit_are_refused_by_its_name() {
    let here = Scratch::new();
    here.write("a.zip", (0..10).fold(b"core".to_vec(), |inner, _| zip(&[("a.zip", &inner)])));
    for command in ["check a.zip", "extract --convert a.zip -o out", "--headless a.zip"] {
        here.fails(&format!("ulimit -v 2097152; retroplay {command}"), 1, "nesting depth limit");
    }
}

#[test]
fn extract_takes_globs_and_converts() {
    let here = Scratch::new();
    here.write(
        "PART01",
        cine::part(&[
            ("L1.PI1", cine::pi1(0)),
            ("L101.ANI", cine::figure(8, 3)),
            ("A.OBJ", cine::obj()),
        ]),
    );
    here.ok("retroplay extract PART01 '*.pi1' -o raw && retroplay extract PART01 --convert -o art");
    assert_eq!(
        (here.files("raw"), here.read("raw/L1.PI1")),
        (vec!["L1.PI1".to_owned()], cine::pi1(0))
    );
    assert_eq!(here.files("art"), ["A.OBJ", "L1.PI1.png", "L101.ANI.gif"]);
    assert_eq!(here.ffmpeg_hashes("-i art/L1.PI1.png"), here.hashes("PART01/l1.pi1"));
    here.fails("retroplay extract PART01 -o raw", 1, "--force");
    here.fails("retroplay extract PART01 'none*' -o raw", 1, "no member");
}
