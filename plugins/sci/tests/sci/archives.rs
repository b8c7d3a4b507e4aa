//! Maps, records, methods and patch files.

use retroplay_engine::{Asset, ErrorKind, Folder, Options, conformance::Sample};

use crate::{common::*, samples::*};

fn script(number: u16, text: &str) -> Resource {
    stored(SCRIPT, number, text.as_bytes())
}

fn game_fact(sample: &Sample, name: &str) -> String {
    fact(&archive_of(&open(sample)).facts(), name)
}

fn folder(files: &[(&str, &[u8])]) -> Folder {
    Folder::in_memory("game", files.iter().map(|(name, bytes)| ((*name).into(), bytes.to_vec())))
}

#[test]
fn every_layout_is_told_from_its_bytes() {
    let expected = [
        ("A+V0", "SCI0, SCI01 or SCI1 EGA"),
        ("B+V0", "middle SCI1"),
        ("C+V1", "middle SCI1"),
        ("D+V1", "late SCI1"),
        ("D+V11", "SCI1.1"),
        ("D+V32", "SCI2"),
        ("E+V11", "SCI1.1"),
        ("F+V32", "SCI3"),
    ];
    for (layout, (name, generation)) in LAYOUTS.into_iter().zip(expected) {
        let disk = u8::from(!matches!(layout, Layout::E | Layout::F));
        let game = game_of(layout, &[script(2, "two"), script(10, "ten!").on_disk(disk)]);
        assert_eq!(game_fact(&game, "layout"), name);
        assert_eq!(game_fact(&game, "generation"), generation);
        assert_eq!(names(&open(&game)), ["script.10", "script.2"]);
        assert_eq!(read(&open(&game), "script.10").unwrap(), b"ten!");
    }
}

#[test]
fn one_entry_in_a_second_volume_tells_b_from_a() {
    let mut resources: Vec<_> = (0..500).map(|number| script(number, "x")).collect();
    resources[333].volume = 1;
    let game = game_of(Layout::B, &resources);
    assert_eq!(game_fact(&game, "layout"), "B+V0");
    assert_eq!(
        game_fact(&edited(&game, "RESOURCE.001", Vec::clear), "missing_volumes"),
        "RESOURCE.001"
    );
}

#[test]
fn surplus_end_marks_are_ignored() {
    let game = game_of(Layout::A, &[script(0, "a")]);
    let game = open(&edited(&game, "RESOURCE.MAP", |map| map.extend([0xff; 30])));
    assert_eq!((names(&game), archive_of(&game).faults()), (vec!["script.0"], vec![]));
}

#[test]
fn a_directory_may_end_before_its_file() {
    let game = game_of(Layout::F, &[script(0, "a")]);
    let game = open(&edited(&game, "RESOURCE.MAP", |map| map.extend([7; 9])));
    assert_eq!((names(&game), archive_of(&game).faults()), (vec!["script.0"], vec![]));
}

#[test]
fn the_first_repeat_wins_in_a_flat_map_and_the_last_in_a_directory() {
    for (layout, winner) in [(Layout::A, "first"), (Layout::D1, "last")] {
        let game = game_of(layout, &[script(1, "first"), script(1, "last")]);
        assert_eq!(read(&open(&game), "script.1").unwrap(), winner.as_bytes());
    }
}

#[test]
fn a_repeat_stands_in_for_a_winner_whose_disk_is_missing() {
    let game = game_of(Layout::A, &[script(1, "first").on_disk(1), script(1, "last")]);
    let game = open(&edited(&game, "RESOURCE.001", Vec::clear));
    assert_eq!(read(&game, "script.1").unwrap(), b"last");
}

#[test]
fn a_missing_disk_fails_its_own_members_by_name() {
    let game = game_of(Layout::A, &[script(0, "a"), script(1, "b").on_disk(2)]);
    let game = open(&edited(&game, "RESOURCE.002", Vec::clear));
    assert_eq!(read(&game, "script.0").unwrap(), b"a");
    let error = read(&game, "script.1").unwrap_err().to_string();
    assert!(error.contains("script.1") && error.contains("RESOURCE.002, is missing"), "{error}");
}

#[test]
fn a_map_without_any_volume_names_one() {
    let game = game_of(Layout::A, &[script(0, "a").on_disk(1)]);
    assert!(refusal(&edited(&game, "RESOURCE.001", Vec::clear)).contains("RESOURCE.001"));
}

#[test]
fn a_broken_record_fails_alone() {
    let good = script(0, "good");
    let cases = [
        (Layout::A, packed(SCRIPT, 1, 77, PLAIN), "no packing method 77"),
        (Layout::D1, packed(SCRIPT, 1, 0, b"short"), "cannot unpack to 11"),
        (Layout::E, packed(SCRIPT, 1, 18, &DCL_BINARY[..3]), "RESOURCE.000"),
        (Layout::F, Resource { size: 1 << 20, ..script(1, "tiny") }, "cannot unpack to 1,048,576"),
        (Layout::F, Resource { size: 1 << 31, ..script(1, "tiny") }, "unpacked size limit"),
    ];
    for (layout, broken, cause) in cases {
        let game = open(&game_of(layout, &[good.clone(), broken]));
        assert_eq!(read(&game, "script.0").unwrap(), b"good");
        let error = read(&game, "script.1").unwrap_err();
        assert!(error.cause().contains(cause) && error.offset().is_some(), "{error}");
    }
}

#[test]
fn a_header_must_name_its_resource_and_fit_its_volume() {
    let game = game_of(Layout::A, &[script(0, "a"), script(1, "bcd")]);
    let failure = |edit: fn(&mut Vec<u8>)| {
        read(&open(&edited(&game, "RESOURCE.000", edit)), "script.1").unwrap_err()
    };
    assert!(failure(|volume| volume[9] = 5).cause().contains("number 5"));
    assert!(failure(|volume| volume[11] = 3).cause().contains("below 4"));
    assert_eq!(failure(|volume| volume.truncate(18)).kind(), ErrorKind::CutShort);
}

#[test]
fn a_map_that_is_cut_short_gives_its_intact_entries_and_a_fault() {
    for layout in [Layout::A, Layout::D1] {
        let game = game_of(layout, &[script(0, "a"), script(1, "b"), script(2, "c")]);
        let lost = if layout == Layout::A { 8 } else { 2 };
        let game = open(&edited(&game, "RESOURCE.MAP", |map| map.truncate(map.len() - lost)));
        assert_eq!(names(&game), ["script.0", "script.1"]);
        assert_eq!(archive_of(&game).faults()[0].kind(), ErrorKind::CutShort);
    }
}

#[test]
fn methods_1_and_2_are_read_in_the_games_own_numbering() {
    let cases = [
        (vec![packed(SCRIPT, 0, 1, LZW), packed(PIC, 0, 2, HUFFMAN)], vec!["huffman", "lzw"]),
        (vec![packed(SCRIPT, 0, 2, LZW1), packed(PIC, 0, 1, HUFFMAN)], vec!["huffman", "lzw1"]),
        // Only unpacking can tell these two apart.
        (vec![packed(PIC, 0, 2, HUFFMAN)], vec!["huffman"]),
        (vec![packed(PIC, 0, 2, LZW1)], vec!["lzw1"]),
    ];
    for (resources, methods) in cases {
        let game = open(&game_of(Layout::A, &resources));
        for (index, name) in names(&game).into_iter().enumerate() {
            assert_eq!(read(&game, name).unwrap(), PLAIN);
            assert_eq!(fact(&archive_of(&game).describe(index).unwrap(), "method"), methods[index]);
        }
    }
}

#[test]
fn one_damaged_method_does_not_change_the_numbering() {
    let resources = [1, 1, 2].into_iter().zip(0..);
    let resources: Vec<_> = resources.map(|(method, n)| packed(SCRIPT, n, method, LZW)).collect();
    assert_eq!(read(&open(&game_of(Layout::A, &resources)), "script.0").unwrap(), PLAIN);
}

#[test]
fn sci3_is_packed_where_the_sizes_differ_whatever_its_method_says() {
    let resources = [packed(SCRIPT, 0, 0, &stacpack()), packed(SCRIPT, 1, 32, PLAIN)];
    let game = open(&game_of(Layout::F, &resources));
    assert_eq!(read(&game, "script.0").unwrap(), PLAIN);
    assert_eq!(read(&game, "script.1").unwrap(), PLAIN);
}

#[test]
fn regrouped_views_and_pictures_are_rebuilt() {
    let (view, pic) = (regrouped_view(), regrouped_pic());
    let game = open(&game_of(Layout::D1, &[regrouped(VIEW, &view), regrouped(PIC, &pic)]));
    assert_eq!(read(&game, "view.1").unwrap(), view.1);
    assert_eq!(read(&game, "pic.1").unwrap(), pic.1);
}

#[test]
fn a_regrouped_view_that_breaks_a_rule_is_an_error() {
    for (at, value, cause) in [(4, 1, "mirror of nothing"), (1044, 2, "a cel has 3 bytes, not 2")] {
        let mut view = regrouped_view();
        view.0[at] = value;
        let game = open(&game_of(Layout::D1, &[regrouped(VIEW, &view)]));
        assert!(read(&game, "view.1").unwrap_err().cause().contains(cause));
    }
}

#[test]
fn later_maps_win_and_each_has_its_own_layout() {
    let with_map = |game: Sample, map_name, volume_name, layout, resources: &[Resource]| {
        let (map, volumes) = archive(layout, resources);
        game.beside(map_name, map).beside(volume_name, volumes.concat())
    };
    let texts = |text, count| (0..count).map(|number| script(number, text)).collect::<Vec<_>>();
    let game = game_of(Layout::E, &texts("main", 4));
    let game = with_map(game, "altres.map", "altres.000", Layout::E, &texts("altres", 1));
    let game = with_map(game, "message.map", "resource.msg", Layout::D11, &texts("message", 2));
    let game = with_map(game, "alt.map", "resource.alt", Layout::E, &texts("alt", 3));
    let game = with_map(game, "resmap.000", "ressci.000", Layout::F, &texts("ignored", 5));
    let whole = open(&game);
    let contents: Vec<_> = names(&whole).iter().map(|name| read(&whole, name).unwrap()).collect();
    assert_eq!(contents, ["altres", "message", "alt", "main"].map(str::as_bytes));
    assert_eq!(names(&open(&led_by(&game, "message.map"))), ["script.0", "script.1"]);

    let game = with_map(game, "resmap.pat", "ressci.pat", Layout::F, &texts("update", 4));
    let game = with_map(game, "resmap.002", "ressci.002", Layout::F, &texts("disc 2", 5));
    let discs = open(&led_by(&game, "resmap.000"));
    assert_eq!(read(&discs, "script.3").unwrap(), b"update");
    assert_eq!(read(&discs, "script.4").unwrap(), b"disc 2");
}

#[test]
fn the_members_of_a_missing_disc_are_still_listed() {
    let game = open(&edited(&game(10_001), "RESSCI.000", Vec::clear));
    assert_eq!(names(&game).len(), 10_001);
    assert_eq!(read(&game, "script.10000").unwrap(), PLAIN);
    assert!(read(&game, "script.1").unwrap_err().cause().contains("RESSCI.000"));
}

#[test]
fn a_volume_in_floppy_slices_is_joined() {
    let (map, volumes) = archive(Layout::E, &[script(0, "across the cut"), script(1, "after")]);
    let (first, second) = volumes[0].split_at(13);
    for [a, b] in [["RESOURCE.P01", "RESOURCE.P02"], ["RESOURCE.000", "RESOURCE.001"]] {
        let game = Sample::new("RESOURCE.MAP", map.clone());
        let game = open(&game.beside(a, first.to_vec()).beside(b, second.to_vec()));
        assert_eq!(read(&game, "script.0").unwrap(), b"across the cut");
        assert_eq!(read(&game, "script.1").unwrap(), b"after");
    }
}

#[test]
fn a_volume_names_the_map_to_open() {
    let volume = led_by(&game_of(Layout::E, &[stored(VIEW, 0, b"a")]), "RESOURCE.000");
    let opened = REGISTRY.open(&volume.source().unwrap(), &Options::default()).unwrap();
    let Asset::Data(data) = opened.asset else { panic!("it opens as {}", opened.format.id) };
    assert_eq!(fact(&data.facts, "map"), "RESOURCE.MAP");
}

#[test]
fn a_map_too_large_for_any_game_is_refused() {
    let (map, _) = archive(Layout::D1, &[script(0, "a")]);
    let game = game_of(Layout::A, &[script(0, "a")]);
    let game = open(&game.beside("MESSAGE.MAP", [map, vec![0; 1 << 23]].concat()));
    assert!(archive_of(&game).faults()[0].cause().contains("no map has over 8,388,608"));
}

#[test]
fn a_kind_f_map_has_the_later_types_and_chunks_open() {
    let game = open(&game_of(Layout::F, &[stored(3, 0, b"a"), stored(CHUNK, 0, &chunk())]));
    assert_eq!(names(&game), ["animation.0", "chunk.0"]);
    let chunk = retroplay_testkit::open_archive(&REGISTRY, &game.file("chunk.0").unwrap());
    assert_eq!(names(&chunk), ["heap.7", "script.7"]);
    assert_eq!(read(&chunk, "7.hep").unwrap(), b"HP");
}

#[test]
fn tables_past_the_member_limit_are_refused() {
    let chunk = [&[0x92, 0, SCRIPT, 0, 0][..], &number(11 * 500_001, 4)].concat();
    assert!(refusal(&Sample::new("0.chk", chunk)).contains("member count limit"));
    let speech = Sample::new("AUDIO001.MAP", vec![0; 10 * 500_001]);
    assert!(refusal(&speech).contains("member count limit"));
}

#[test]
fn a_member_answers_to_its_patch_names() {
    let game = open(&game_of(Layout::A, &[stored(VIEW, 12, b"view")]));
    for name in ["VIEW.12", "view.012", "12.v56", "12.V16"] {
        assert_eq!(game.file(name).unwrap().declared_format(), Some("sci-view"));
    }
    assert!(game.entry("12.p56").is_none());
}

#[test]
fn patches_replace_and_add_unless_refused() {
    let game = game_of(Layout::A, &[script(0, "shipped"), script(1, "shipped")])
        .beside("0.SCR", b"\x82\0by number".to_vec())
        .beside("script.000", b"\x82\0by type".to_vec())
        .beside("patches/0.scr", b"\x82\0in a folder".to_vec())
        .beside("patches/2.scr", b"\x02\x03...added".to_vec())
        .beside("1.scr", b"\x83\0of another type".to_vec())
        .beside("3.scr", b"\x82\0".to_vec())
        .beside("install.scr", b"\x82\0not a number".to_vec());
    let patched = open(&game);
    let contents: Vec<_> = names(&patched).iter().map(|n| read(&patched, n).unwrap()).collect();
    assert_eq!(contents, ["by number", "shipped", "added"].map(str::as_bytes));
    assert_eq!(fact(&archive_of(&patched).describe(2).unwrap(), "volume"), "patches/2.scr");

    let shipped = REGISTRY.open(&game.source().unwrap(), &without_patches()).unwrap();
    assert_eq!(read(&shipped.folder().unwrap().unwrap(), "script.0").unwrap(), b"shipped");
}

#[test]
fn the_second_byte_of_a_patch_says_where_its_data_starts() {
    for (second, length) in [(0, 2), (0x20, 34), (0x80, 26), (0x81, 4), (0x84, 10)] {
        let patch = [&[0x80, second][..], &vec![0; length - 2], b"data"].concat();
        let game = game_of(Layout::E, &[script(0, "a")]).beside("5.v56", patch);
        assert_eq!(read(&open(&game), "view.5").unwrap(), b"data");
    }
}

#[test]
fn samples_are_patches_as_they_stand() {
    let (sample, wave) = (sol(0, &[1]), b"RIFF\x04\0\0\0WAVE".to_vec());
    let game = game_of(Layout::E, &[script(0, "a")])
        .beside("1.aud", sample.clone())
        .beside("2.wav", wave.clone())
        .beside("@0320201.001", sample.clone());
    let game = open(&game);
    assert_eq!(read(&game, "audio.2").unwrap(), wave);
    assert_eq!(patch_file(&game, "audio.1"), ("1.aud".into(), sample.clone()));
    assert_eq!(patch_file(&game, "audio36.110.2.1.0.1"), ("@0320201.001".into(), sample));
}

#[test]
fn a_patch_file_is_written_as_its_games_interpreter_expects() {
    let long = |type_byte| [&[type_byte, 0x80][..], &[0; 24]].concat();
    let cases = [
        (Layout::A, VIEW, "view.007", vec![0x80, 0]),
        (Layout::D1, VIEW, "7.v56", vec![0x80, 0]),
        (Layout::E, VIEW, "7.v56", long(0x80)),
        (Layout::E, PIC, "7.p56", long(0x81)),
        (Layout::D32, PIC, "7.p56", vec![0x81, 0x81, 0, 0]),
        (Layout::F, CHUNK, "7.chk", vec![0x92, 0]),
    ];
    for (layout, kind, name, header) in cases {
        let game = open(&game_of(layout, &[stored(kind, 7, b"body")]));
        assert_eq!(patch_file(&game, name), (name.into(), [&header[..], b"body"].concat()));
    }
}

#[test]
fn a_folder_is_a_game_only_if_it_holds_an_sci_map_or_nothing_but_patches() {
    let is_game = |files| REGISTRY.open_game(&folder(files), &Options::default()).is_some();
    assert!(is_game(&[("0.scr", b"\x82\0a"), ("vocab.999", b"\x86\0a")]));
    assert!(!is_game(&[("0.scr", b"\x82\0a"), ("readme.txt", b"hello")]));
    assert!(!is_game(&[("91.rbt", b"\x16\0SOL\0\x05\0")]));
    assert!(!is_game(&[("resource.map", b"another maker's index"), ("resource.001", b"data")]));
    assert!(!is_game(&[]));
}

#[test]
fn fifty_thousand_members_are_read_from_several_threads() {
    let game = open(&game(50_000));
    assert_eq!(names(&game).len(), 50_000);
    std::thread::scope(|scope| {
        for first in [1, 4] {
            let game = &game;
            scope.spawn(move || {
                for number in (first..50_000).step_by(6) {
                    assert_eq!(read(game, &format!("script.{number}")).unwrap(), PLAIN);
                }
            });
        }
    });
}
