use std::sync::Arc;

use retroplay_engine::{Asset, ErrorKind, Options, Sound, Source};
use retroplay_testkit::{open_sound, pitch, samples};

use crate::{data, fact, find, folder, format_of, open, refusal, registry, samples::*};

/// A timer value that makes a row 0.1 s long, which is 4,410 samples.
const TENTH: u16 = 11_823;
const ROW: usize = 4410;
const LOOPED: [u16; 2] = [0, 16];

fn sound(source: &Source) -> Arc<dyn Sound> {
    open_sound(&registry(), source)
}

/// The left and the right channel.
fn sides(source: &Source) -> [Vec<i16>; 2] {
    let values = samples(&*sound(source));
    [0, 1].map(|side| values.iter().skip(side).step_by(2).copied().collect())
}

fn left(repeat: [u16; 2], cells: &[Cell]) -> Vec<i16> {
    let [left, _] = sides(&Source::new("1", soundfx(TENTH, repeat, cells)));
    left
}

fn peak(values: &[i16]) -> i16 {
    values.iter().map(|value| value.saturating_abs()).max().unwrap()
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!((value / expected - 1.0).abs() < 0.005, "{value} is not {expected}");
}

/// The pitch of a DOS sound's first half second.
fn fm_pitch(source: &Source) -> f64 {
    let sound = sound(source);
    pitch(&samples(&*sound)[1000..25_000], sound.info().rate)
}

#[test]
fn a_sample_is_signed_bytes_at_a_rate_that_can_be_set() {
    let source = Source::new("A.AMI", vec![1, 0x80, 0xFF]);
    assert_eq!(samples(&*sound(&source)), [256, -32_768, -256]);
    assert_eq!(sound(&source).info().rate, 8363);
    let mut options = Options::default();
    options.sample_rate = Some(11_025);
    let Asset::Sound(sound) = registry().open(&source, &options).unwrap().asset else { panic!() };
    assert_eq!(sound.info().rate, 11_025);
}

#[test]
fn a_sample_of_over_two_hours_passes_the_limit() {
    let mut options = Options::default();
    options.sample_rate = Some(1);
    let error = registry().open(&Source::new("A.AMI", vec![0; 7201]), &options).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn an_spl_is_a_patch_on_dos_and_a_sample_elsewhere() {
    let long = padded(dos_spl(), 600);
    let beside = |name| folder(&[("A.SPL", long.clone()), (name, vec![])]).file("A.SPL").unwrap();
    assert_eq!(format_of(&beside("BASESON.SND")), Some("cine-adlib"));
    assert_eq!(format_of(&beside("TEXTE.DAT")), Some("cine-sample"));
    assert_eq!(format_of(&Source::new("A.SPL", dos_spl())), Some("cine-adlib"));
    assert_eq!(format_of(&Source::new("A.SPL", square().repeat(12))), Some("cine-sample"));
}

#[test]
fn operation_stealth_plays_an_adl_in_place_of_an_spl() {
    let files = folder(&[("ZODIAC__.SPL", vec![0; 100]), ("TAXIGO__.ADL", adl(0, 57))]);
    assert_near(fm_pitch(&find(&files, "ZODIAC__.SPL")), 439.2);
}

#[test]
fn a_member_with_no_extension_is_a_sample_if_a_song_names_it() {
    let song = amiga_song("LEAD", TENTH, LOOPED, &[]);
    let files = folder(&[("SONS1", part(&[("ESCAL", song), ("LEAD", square()), ("X", square())]))]);
    let formats = ["ESCAL", "LEAD", "X"].map(|it| format_of(&find(&files, &format!("SONS1/{it}"))));
    assert_eq!(formats, ["cine-song", "cine-sample", "cine-data"].map(Some));
}

#[test]
fn an_amiga_row_lasts_six_ticks_of_its_timer() {
    let info = sound(&Source::new("1", soundfx(14_565, LOOPED, &[]))).info();
    assert_near(info.seconds(), 64.0 * 6.0 * 14_565.0 / 709_379.0);
    assert_eq!(info.endless_loop, Some(0..info.samples));
}

#[test]
fn a_period_divides_the_clock_and_operation_stealth_plays_an_octave_lower() {
    let cells = [note(0, 0, 428)];
    assert_near(pitch(&left(LOOPED, &cells), 44_100), 3_546_895.0 / 428.0 / 32.0);
    let song = amiga_song("LEAD.AMI", TENTH, LOOPED, &cells);
    let files = folder(&[("INTRO.MIG", song), ("SONS2", part(&[("LEAD.AMI", square())]))]);
    assert_near(pitch(&sides(&find(&files, "INTRO.MIG"))[0], 44_100), 3_546_895.0 / 856.0 / 32.0);
}

#[test]
fn channels_0_and_3_are_on_the_left() {
    let heard = [0, 1, 2, 3].map(|channel| {
        let file = soundfx(900, LOOPED, &[note(0, channel, 428)]);
        sides(&Source::new("1", file)).map(|side| peak(&side) > 0)
    });
    assert_eq!(heard, [[true, false], [false, true], [false, true], [true, false]]);
}

#[test]
fn effects_5_and_6_change_the_volume_of_an_instrument() {
    let peaks = [(0x10, 9), (0x15, 8), (0x15, 200), (0x16, 8), (0x16, 200)]
        .map(|(command, amount)| peak(&left(LOOPED, &[(0, 0, [1, 172, command, amount])])));
    assert_eq!(peaks, [32, 40, 63, 24, 0].map(|volume| 200 * volume));
}

#[test]
fn period_fffd_skips_a_cell_and_fffe_silences_the_channel() {
    let values =
        left(LOOPED, &[note(0, 0, 428), (1, 0, [0xFF, 0xFD, 0x16, 32]), note(2, 0, 0xFFFE)]);
    assert_eq!([peak(&values[ROW..2 * ROW]), peak(&values[2 * ROW..])], [6400, 0]);
}

#[test]
fn a_sample_with_a_loop_of_one_word_ends_and_a_period_alone_does_not_restart_it() {
    let values = left([0, 1], &[note(0, 0, 428), (1, 0, [1, 172, 0, 0])]);
    assert_eq!([peak(&values[..171]), peak(&values[171..])], [6400, 0]);
}

#[test]
fn a_loop_starts_at_a_word_or_else_at_a_byte() {
    for start in [8, 16] {
        let values = left([start, 8], &[note(0, 0, 428)]);
        assert!(values[171..].iter().all(|&value| value == -6400));
    }
}

#[test]
fn a_cut_song_plays_what_is_left() {
    let file = soundfx(TENTH, LOOPED, &[note(0, 0, 428)]);
    for (length, start) in [(file.len() - 1, "sample 1: "), (700, "1 patterns need 1,684 bytes")] {
        let faults = open(&Source::new("1", file[..length].to_vec())).faults();
        assert!(faults.len() == 1 && faults[0].cause().starts_with(start), "{faults:?}");
    }
    assert_eq!(refusal(&Source::new("1", file[..300].to_vec())).kind(), ErrorKind::CutShort);
}

#[test]
fn a_song_with_no_timer_or_no_orders_is_damaged() {
    assert_eq!(refusal(&Source::new("1", soundfx(0, LOOPED, &[]))).offset(), Some(64));
    let mut file = dos_song(600, 120, &[]);
    file[470] = 0;
    assert_eq!(refusal(&Source::new("1", file)).offset(), Some(470));
}

#[test]
fn each_game_has_its_own_dos_tempo_and_instruments() {
    for (patterns_at, instrument, ticks) in
        [(600, ("LEAD.INS", ins(0)), 3.0), (2400, ("LEAD.ADL", adl(0, 0)), 2.0)]
    {
        let song = dos_song(patterns_at, 230, &[note(0, 2, 142)]);
        let song = find(&folder(&[("1", song), ("SONS1", part(&[instrument]))]), "1");
        assert_near(sound(&song).info().seconds(), 64.0 * ticks / 109.24);
        // F-number 579 in octave 4.
        assert_near(fm_pitch(&song), 439.2);
    }
}

#[test]
fn a_dos_song_may_begin_with_the_amiga_tag() {
    let mut song = dos_song(600, 120, &[note(0, 0, 142)]);
    song[..4].copy_from_slice(b"SONG");
    let files = folder(&[("TUNE.DAT", song), ("LEAD.INS", ins(0))]);
    assert_eq!(fact(&sound(&find(&files, "TUNE.DAT")).facts(), "variant"), "Future Wars, DOS");
}

#[test]
fn a_dos_song_with_some_instruments_missing_says_so() {
    let mut song = dos_song(600, 120, &[note(0, 0, 142), (0, 1, [0, 142, 0x20, 0])]);
    song[50..58].copy_from_slice(b"BASS.H32");
    let sound = sound(&find(&folder(&[("1", song), ("LEAD.INS", ins(0))]), "1"));
    assert_eq!(fact(&sound.facts(), "missing_instruments"), "BASS.H32");
    assert!(sound.caveat().is_some());
}

#[test]
fn a_huge_instrument_is_not_unpacked_for_a_song() {
    let instruments = raw_part(&[("LEAD.INS", ins(0), 1 << 21), ("BASS.INS", ins(0), 80)]);
    let mut song = dos_song(600, 120, &[note(0, 0, 142)]);
    song[50..58].copy_from_slice(b"BASS.H32");
    let song = find(&folder(&[("1", song), ("BASESON.SND", instruments)]), "1");
    assert!(open(&song).faults()[0].cause().starts_with("BASESON.SND/LEAD.INS: at 2097152 bytes"));
}

#[test]
fn the_midi_of_a_dos_song_sets_up_an_mt_32() {
    let song = dos_song(600, 120, &[note(0, 1, 142)]);
    let files = folder(&[("1", song), ("LEAD.INS", ins(0)), ("LEAD.H32", vec![70])]);
    let midi = sound(&find(&files, "1")).midi().unwrap().unwrap();
    let select = [0x41, 0x10, 0x16, 0x12, 3, 0, 16, 1, 6, 24, 50, 12, 3, 1, 0, 80, 7];
    let expected = [&select[..], &[0; 6], &[53, 0xF7, 0, 0x92, 69, 127]].concat();
    assert!(midi.windows(expected.len()).any(|bytes| bytes == expected), "{midi:?}");
}

#[test]
fn an_effect_of_future_wars_is_the_c_of_octave_1() {
    assert_near(fm_pitch(&Source::new("A.SPL", dos_spl())), 343.0 * 49_716.0 / 524_288.0);
}

#[test]
fn a_drum_must_be_one_of_the_five() {
    let files = folder(&[("SONS1", part(&[("A.ADL", adl(11, 0))]))]);
    assert!(refusal(&find(&files, "SONS1/A.ADL")).cause().contains("drum 11"));
}

#[test]
fn what_cannot_be_played_says_why() {
    let cells = [note(0, 0, 428)];
    for (name, file, reason) in [
        ("A.DAT", atari_song(), "for the Atari ST"),
        ("BOND1", dos_song(2400, 120, &cells), "none of its AdLib instruments (.ADL)"),
        ("A.MIG", amiga_song("A.AMI", TENTH, LOOPED, &cells), "not in its folder: A.AMI"),
        ("A.H32", custom_timbre(), "MT-32"),
        ("A.HP", vec![0], "PC speaker"),
    ] {
        let files = folder(&[("SONS1", part(&[(name, file)]))]);
        let said = data(&find(&files, &format!("SONS1/{name}"))).unplayable.unwrap();
        assert!(said.contains(reason), "{said}");
    }
}
