//! Real files, and the bugs that other players have had with them.

use std::{path::Path, sync::Arc};

use retroplay_engine::{Sound, Source};
use retroplay_testkit::{
    corpus, corpus_source, corpus_table, md5_s16, open_sound, registry, samples,
};

fn open(name: &str) -> Arc<dyn Sound> {
    open_sound(&registry(retroplay_voc::register), &corpus_source(&format!("voc/{name}")))
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_file_matches_the_table() {
    let table = corpus_table("voc/expected/audio.tsv");
    assert_eq!(table.len(), 22);
    for row in &table[1..] {
        let sound = open(&row[0]);
        let (info, values) = (sound.info(), samples(&*sound));
        let ours = format!("{} {} {} {}", info.rate, info.channels, info.samples, md5_s16(&values));
        assert_eq!(ours, row[1..5].join(" "), "{}", row[0]);
        assert_eq!(sound.faults(), [], "{}", row[0]);

        let start = info.samples * 2 / 3;
        let mut piece = [0; 64];
        let count = sound.stream(start).unwrap().read(&mut piece).unwrap();
        let rest = &values[start as usize * usize::from(info.channels)..];
        assert!(count > 0 && rest.starts_with(&piece[..count]), "{} after a seek", row[0]);
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn only_voc_files_are_claimed_whatever_their_names() {
    fn visit(path: &Path) -> usize {
        if path.is_dir() {
            return path.read_dir().unwrap().map(|entry| visit(&entry.unwrap().path())).sum();
        }
        let nameless = Source::new("1", Source::from_path(path).unwrap());
        let is_claimed = registry(retroplay_voc::register).identify(&nameless).unwrap().is_some();
        // Sierra gives its vocabularies the same extension.
        let is_voc = path.starts_with(corpus("voc")) && path.extension() == Some("voc".as_ref());
        assert_eq!(is_claimed, is_voc, "{path:?}");
        is_claimed.into()
    }
    assert_eq!(visit(&corpus("")), 21);
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_real_endless_repeat_gives_its_loop_points() {
    assert_eq!(open("darkforces_endless.voc").info().endless_loop, Some(0..4441));
}

/// OpenTESArena, report 92: a drum that should repeat plays once.
#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_repeated_drum_plays_every_time() {
    let values = samples(&*open("batlemm_conga.voc"));
    let plays: Vec<String> = values.chunks(2 * 21_440).map(md5_s16).collect();
    // FFmpeg plays it once.
    assert_eq!(plays, ["ee401bef807e642c7bb98b94f83fe534"; 5]);
}

/// SDL_sound, report 107: loops are ignored.
#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_repeat_takes_its_silence_with_it() {
    let values = samples(&*open("igor_repeat_silence.voc"));
    assert_eq!(values.len(), 8511);
    for play in values.chunks(8511 / 3) {
        let (silence, sound) = play.split_at(play.len() - 1281);
        assert!(silence.iter().all(|&value| value == 0));
        // FFmpeg gives the sound alone, once.
        assert_eq!(md5_s16(sound), "72aba92c9ea3ca1f7085b052c4e9b7ab");
    }
}

/// SDL_sound, report 104: a read overruns the caller's buffer.
#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn reads_of_any_size_give_the_same_sound() {
    let sound = open("musac_s16_continued.voc");
    for size in [1, 7, 2047, 8192] {
        let (mut stream, mut piece) = (sound.stream(0).unwrap(), vec![0; size]);
        let mut values = Vec::new();
        while let count @ 1.. = stream.read(&mut piece).unwrap() {
            values.extend(&piece[..count]);
        }
        assert_eq!(md5_s16(&values), "7f058eca01f17909d8d6876c4e51c309", "in pieces of {size}");
    }
}

/// SDL_mixer, report 593: the rate is lost on loading.
#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn the_rate_is_known_on_opening() {
    let names = ["allegro_welcome.voc", "diamond_bell.voc", "roadwarrior_siren.voc"];
    assert_eq!(names.map(|name| open(name).info().rate), [22_222, 22_051, 11_025]);
}

/// dosemu2, report 1060: 8-bit ADPCM effects play wrongly.
#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn a_games_adpcm_plays_as_on_the_card() {
    // SoX's result.
    assert_eq!(md5_s16(&samples(&*open("dschump_adpcm4.voc"))), "1b00e6041487e30c4564143e14f94a59");
}
