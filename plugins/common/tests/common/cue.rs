use proptest::{collection::vec, prelude::*, sample::select};
use retroplay_engine::{ErrorKind, conformance};
use retroplay_testkit::{open_sound, seeded};

use crate::{samples::*, *};

const DATA_TRACK: &str = "TRACK 01 MODE1/2352\nINDEX 01 00:00:00\n";

/// Four sectors of audio.
fn audio() -> Vec<u8> {
    noise(4 * RAW_SECTOR)
}

/// A sheet beside the files that the tests name. The image is 21 sectors long.
fn sheet(text: impl Into<Vec<u8>>) -> Source {
    let image = iso(&[("A", b"a")]);
    let mut format = wav_format(1, 2, 16, 4);
    format[12..14].copy_from_slice(&44_100_u16.to_le_bytes());
    let files = [
        ("game.cue", text.into()),
        ("game.bin", [raw(&image, 1), audio()].concat()),
        ("Zoé's game.img", raw(&image, 2)),
        ("cd/cooked.iso", [image, audio()].concat()),
        ("audio.raw", audio()),
        ("audio.wav", wav(&[format, riff_chunk(b"data", &audio())])),
        ("Music/Track02.ogg", b"OggS".into()),
    ];
    Folder::in_memory("", files.map(|(name, bytes)| (name.into(), bytes))).file("game.cue").unwrap()
}

/// Checks that a track is CD audio and is these sectors of [`audio`].
fn assert_track(sheet: &Source, name: &str, sectors: std::ops::Range<usize>) {
    let sound = open_sound(&registry(), &member(sheet, name).unwrap());
    assert_eq!((sound.info().rate, sound.info().channels, sound.faults()), (44_100, 2, vec![]));
    let bytes = retroplay_testkit::samples(&*sound).into_iter().flat_map(i16::to_le_bytes);
    let wanted = audio()[sectors.start * RAW_SECTOR..sectors.end * RAW_SECTOR].to_vec();
    assert!(bytes.eq(wanted), "{name}");
}

#[test]
fn an_audio_track_runs_from_its_index_1_to_the_next_pause() {
    // In the second file the data track's sectors are smaller than the audio's.
    for (file, mode) in [("game.bin", "MODE1/2352"), ("cd/cooked.iso", "MODE1/2048")] {
        let sheet = sheet(format!(
            "FILE {file} BINARY\nTRACK 01 {mode}\nINDEX 01 00:00:00\n\
             TRACK 02 AUDIO\nPREGAP 00:02:00\nINDEX 01 00:00:21\nINDEX 02 00:00:22\n\
             TRACK 03 AUDIO\nINDEX 00 00:00:23\nINDEX 01 00:00:24"
        ));
        assert_eq!(names(&sheet), ["DATA/A", "track02.wav", "track03.wav"]);
        assert_track(&sheet, "track02.wav", 0..2);
        assert_track(&sheet, "track03.wav", 3..4);
    }
}

#[test]
fn tracks_may_lie_in_files_of_their_own() {
    let sheet = sheet(format!(
        "FILE game.bin BINARY\n{DATA_TRACK}\
         FILE \"MUSIC\\track02.ogg\" MP3\nTRACK 02 AUDIO\nINDEX 01 00:00:00\n\
         FILE audio.raw BINARY\nTRACK 03 AUDIO\nINDEX 00 00:00:00\nINDEX 01 00:00:01\n\
         TRACK 04 AUDIO\nINDEX 00 00:00:03\nFILE audio.wav WAVE\nINDEX 01 00:00:00\n\
         TRACK 05 AUDIO\nINDEX 01 00:00:01\n"
    ));
    assert_eq!(read(&sheet, "track02.ogg").unwrap(), b"OggS");
    assert_track(&sheet, "track03.wav", 1..3);
    assert_track(&sheet, "track04.wav", 0..1);
    assert_track(&sheet, "track05.wav", 1..4);
}

#[test]
fn a_file_is_found_however_its_name_is_typed() {
    for line in [
        "file GAME.BIN binary",
        "FILE game.bin",
        "FILE\t\"game.bin\"\tBINARY ",
        "FILE\u{a0}“game.bin”\u{a0}BINARY",
        "FILE 'game.bin' BINARY",
        "FILE \"C:\\Rips\\Game.bin\" BINARY",
        "FILE \"/home/me/game.bin\" BINARY",
        "FILE \".\\CD\\cooked.iso\" BINARY",
        "FILE ZOÉ's game.img BINARY",
        "; mine\nREM x\nTITLE \"x\"\n\nFILE \"zoé's game.img\" BINARY",
    ] {
        assert_eq!(
            read(&sheet(format!("{line}\n{DATA_TRACK}")), "data/a"),
            Ok(b"a".into()),
            "{line}"
        );
    }
}

#[test]
fn every_encoding_gives_the_same_disc() {
    let text = format!("FILE \"Zoé's game.img\" BINARY\n{DATA_TRACK}").replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, marked.into_bytes(), text.chars().map(|letter| letter as u8).collect()] {
        assert_eq!(read(&sheet(bytes), "data/a").unwrap(), b"a");
    }
}

#[test]
fn a_mistake_shows_its_line_its_cause_and_the_fix() {
    let error = refusal(&sheet(format!("REM\nFILE \"OLD.BIN\" BINARY\n{DATA_TRACK}")));
    let wanted = "game.cue cannot be opened\n  line 2: OLD.BIN is not beside the cue sheet\n  \
                  2 | FILE \"OLD.BIN\" BINARY\n  \
                  if it has been renamed to game.bin, write that name here";
    assert_eq!(error.to_string(), wanted);
    for (rest, cause) in [
        ("TRAK 02 AUDIO", "line 4: its first word is no cue sheet command"),
        ("TRACK 01 AUDIO", "line 4: \"01\" is not a track number from 2"),
        ("TRACK 02 MODE3", "line 4: \"MODE3\" is not a track mode"),
        ("TRACK 02 AUDIO", "line 4: track 2 has no INDEX 01"),
        ("TRACK 02 AUDIO\nINDEX 01 00:00:75", "line 5: \"01 00:00:75\" is not an index"),
        ("TRACK 02 AUDIO\nINDEX 00 0:0:9\nINDEX 01 0:0:8", "line 6: 0:0:8 is before"),
        ("INDEX 01 00:00:21", "line 4: the index belongs to no track"),
        ("FILE \"\" BINARY", "line 4: FILE names no file"),
    ] {
        let error = refusal(&sheet(format!("FILE game.bin BINARY\n{DATA_TRACK}{rest}")));
        assert!(error.cause().starts_with(cause), "{error}");
        assert_eq!(error.to_string().lines().count(), 4, "{error}");
    }
    assert!(refusal(&sheet(DATA_TRACK)).cause().contains("in no file"));
}

#[test]
fn a_missing_audio_track_fails_alone() {
    for (rest, kind) in [
        ("FILE lost.bin BINARY\nTRACK 02 AUDIO\nINDEX 01 00:00:00", ErrorKind::NotFound),
        ("TRACK 02 AUDIO\nINDEX 01 50:00:00", ErrorKind::CutShort),
    ] {
        let sheet = sheet(format!("FILE game.bin BINARY\n{DATA_TRACK}{rest}"));
        assert_eq!(
            (fault(&sheet).kind(), read(&sheet, "track02.wav").unwrap_err().kind()),
            (kind, kind)
        );
        assert_eq!(read(&sheet, "data/a").unwrap(), b"a");
    }
}

#[test]
fn a_sheet_that_names_itself_is_refused() {
    assert!(
        refusal(&sheet(format!("FILE game.cue BINARY\n{DATA_TRACK}"))).cause().contains("volume")
    );
}

#[test]
fn a_sheet_ends_at_the_config_size_limit() {
    let text = format!("FILE game.bin BINARY\n{DATA_TRACK}{}", "REM\n".repeat(1 << 20));
    assert!(refusal(&sheet(text)).cause().contains("config size limit"));
}

const LINES: &[&str] = &[
    "FILE game.bin BINARY",
    "FILE audio.wav WAVE",
    "FILE “",
    "TRACK 01 MODE1/2048",
    "TRACK 02 AUDIO",
    "TRACK 99 CDG",
    "INDEX 00 00:00:00",
    "INDEX 01 00:00:00",
    "INDEX 01 00:00:21",
    "INDEX 02 65535:59:74",
];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_lines_give_a_result_or_an_error(lines in vec(select(LINES), 0..7)) {
        let text = format!("FILE game.bin\n{}", lines.join("\n"));
        conformance::exercise(&registry(), &sheet(text));
    }
}
