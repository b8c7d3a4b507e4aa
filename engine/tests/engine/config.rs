use proptest::prelude::*;
use retroplay_engine::{
    Folder, limits,
    show::{
        Item, Playlist,
        config::{Action, Config},
    },
};
use retroplay_testkit::seeded;

use crate::toys::{library, scene};

fn complaint(text: &str) -> String {
    Config::parse("show.ron", text.as_bytes()).unwrap_err().to_string()
}

/// What the config's first item plays, of a few files with awkward names.
fn first_item(bytes: &[u8]) -> Result<String, String> {
    let names = ["Vidéos (1994) [CD]/new/tape.toy", "it's.toy"];
    let data = Folder::in_memory("d", names.map(|name| (name.to_owned(), b"wall".to_vec())));
    let config = Config::parse("show.ron", bytes).map_err(|error| error.to_string())?;
    match &Playlist::of_config(library(), &config, &data).items()[0] {
        Item::File(location) => Ok(location.path()),
        other => Err(other.open(&library()).err().unwrap().to_string()),
    }
}

#[test]
fn a_config_gives_the_same_show_however_it_is_saved() {
    let text = "// café\r\n(\r\n\tplaylist: [Play(\"Vidéos (1994) [CD]/new/tape.toy\")],\r\n)\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let saved = [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in saved {
        assert_eq!(first_item(&bytes).as_deref(), Ok("d/Vidéos (1994) [CD]/new/tape.toy"));
    }
}

#[test]
fn paths_and_quotes_work_as_people_type_them() {
    let typed = [
        r#""VIDÉOS (1994) [cd]/NEW/Tape.TOY""#,
        r#""Vidéos (1994) [CD]\new\tape.toy""#,
        r#""Vidéos (1994) [CD]\\new\\tape.toy""#,
        r#"r"Vidéos (1994) [CD]\new\tape.toy""#,
        r#""Vid\u{e9}os (1994) [CD]\new\""#,
        r#""./Vidéos (1994) [CD]\*\t?pe.*""#,
        "\u{a0}“Vidéos (1994) [CD]/new/tape.toy”",
        "\"**/tape.toy”",
    ];
    for path in typed {
        let found = first_item(format!("(playlist: [Play({path})])").as_bytes());
        assert_eq!(found.as_deref(), Ok("d/Vidéos (1994) [CD]/new/tape.toy"), "{path}");
    }
}

#[test]
fn some_is_optional() {
    let text = br#"(version: Some(1), title: Some("a \"b\" c"), display: Some((fullscreen: Some(true))), playlist: [])"#;
    let config = Config::parse("show.ron", text).unwrap();
    assert_eq!(
        (config.title.as_deref(), config.display.unwrap().fullscreen),
        (Some("a \"b\" c"), Some(true))
    );
}

#[test]
fn a_mistake_in_a_scene_shows_its_line_and_its_cause() {
    let mistakes = [
        ("(source: \"a\", scale: 0),", "from 0.01 to 10000, not 0"),
        ("(source: \"a\", start: -1.0),", "cannot be negative"),
        ("(source: \"a\", start: NaN),", "cannot be negative"),
        ("(source: \"a\", end: 1e9),", "scene length limit"),
        ("(source: \"a\", start: 2, end: 1),", "end after it starts"),
        ("(source: \"a\", moves: [(time: 2), (time: 1),\n(time: 3)]),", "1 comes after 2"),
        ("(source: \"a\", volume: 0,4),", "write 0.4"),
        ("(source: \"a\", sclae: 5),", "did you mean `scale`?"),
        ("(source: \"a\", placement: original),", "did you mean `Original`?"),
        ("(source: 'a'),", "double quotes"),
        ("(source: \"a),", "closing quote"),
        ("(at: (1, 1)),", "`source` is missing"),
        ("], screen: Custom(99999, 99999), x: [", "picture side limit"),
        ("], screen: Custom(16000, 16000), x: [", "picture size limit"),
    ];
    for (line, cause) in mistakes {
        let words = complaint(&format!("(playlist: [\n  Scene(layers: [\n    {line}\n  ]),\n])"));
        let shown = format!("3 | {}", line.lines().next().unwrap());
        assert!(
            words.contains("line 3: ") && words.contains(&shown) && words.contains(cause),
            "{words}"
        );
    }
}

#[test]
fn a_missing_file_shows_its_line_and_the_likely_name() {
    for item in ["Play(\n\"its.toy\")", "Scene(layers: [\n(source: \"its.toy\")])"] {
        let words = first_item(format!("(playlist: [{item}])").as_bytes()).unwrap_err();
        assert!(words.contains("line 2") && words.contains("did you mean it's.toy?"), "{words}");
    }
}

#[test]
fn key_names_are_checked_and_have_one_spelling() {
    let config = Config::parse(
        "show.ron",
        br#"(keys: {"shift+ctrl+RETURN": Quit, "Shift+n": Mute, "+": Pause}, playlist: [])"#,
    );
    let mut keys: Vec<_> = config
        .unwrap()
        .keys
        .unwrap()
        .into_iter()
        .map(|(key, action)| (key.to_string(), action))
        .collect();
    keys.sort_by(|a, b| a.0.cmp(&b.0));
    assert_eq!(
        keys,
        [
            ("+".into(), Action::Pause),
            ("Ctrl+Shift+Enter".into(), Action::Quit),
            ("N".into(), Action::Mute)
        ]
    );
    assert!(
        complaint("(keys: {\"Spcae\": Pause},\nplaylist: [])")
            .contains("line 1: there is no key called \"Spcae\"; did you mean \"Space\"?")
    );
    assert!(
        complaint("(keys: {\"n\": NextFram}, playlist: [])").contains("did you mean `NextFrame`?")
    );
}

#[test]
fn a_newer_config_says_so_even_with_fields_that_we_do_not_know() {
    for text in ["(version: 2, playlist: [])", "(shaders: [], version: 7, playlist: [])"] {
        assert!(complaint(text).contains("newer retroplay"));
    }
}

#[test]
fn size_layers_and_nesting_are_limited() {
    assert!(
        complaint(&" ".repeat(limits::CONFIG_SIZE.most as usize + 1)).contains("config size limit")
    );
    assert!(
        complaint(&format!("(playlist: [Scene(layers: [{}])])", "(source: \"a\"),".repeat(256)))
            .contains("layer count limit")
    );
    assert!(complaint(&format!("(playlist: {}", "[".repeat(100_000))).contains("line 1"));
}

#[test]
fn a_nudged_layer_prints_as_a_line_that_parses_back() {
    let written = r#"(source: "wall", at: (1, -2), scale: 50.5, start: 0.5, finish: Vanish, mirror: true, moves: [(time: 2.0, at: (3, 4))]),"#;
    let mut layer = scene(&format!("layers: [{written}]")).layers[0].clone();
    assert_eq!(layer.spec().to_string(), written);
    layer.adjust(1.0, 0.0, -1.0);
    let nudged = layer.spec().to_string();
    assert!(
        nudged.contains("at: (2, -2), scale: 49.5") && nudged.contains("at: (4, 4)"),
        "{nudged}"
    );
    assert_eq!(scene(&format!("layers: [{nudged}]")).layers[0].spec(), layer.spec());
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn any_text_gives_a_config_or_an_error_that_names_the_file(pieces in prop::collection::vec(0..18usize, 0..30)) {
        const PIECES: [&str; 18] = ["(", ")", "[", "]", "\"", "\\", "“", "r#", "//", "/*", "\n", "playlist:", "Play", "Scene", "é", ",", "u{", "-0,"];
        let text: String = pieces.iter().map(|&piece| PIECES[piece]).collect();
        if let Err(error) = Config::parse("show.ron", text.as_bytes()) {
            prop_assert!(error.to_string().starts_with("show.ron"));
        }
    }
}
