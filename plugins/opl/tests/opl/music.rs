use proptest::prelude::*;
use retroplay_engine::{ErrorKind, Rate, Sound, limits};
use retroplay_opl::{Music, SAMPLE_RATE, Score, register::*};
use retroplay_testkit::{pitch, samples, seeded};

/// 580 * 49716 / 2^16 is 439.99 Hz.
const A_IN_BLOCK_4: u16 = 580;

/// A score in tenths of a second, with a sustained sine loaded into `channel`.
fn with_sine(channel: usize) -> Score {
    let mut score = Score::new(Rate::new(10, 1));
    score.write(CHARACTER + CARRIERS[channel], 0x21);
    score.write(ATTACK_DECAY + CARRIERS[channel], 0xF0);
    score.write(SUSTAIN_RELEASE + CARRIERS[channel], 0x0F);
    score
}

fn play(mut score: Score, end: u64) -> Vec<i16> {
    score.advance_to(end);
    samples(&Music::new(score).unwrap())
}

/// An A of two ticks, with `writes` made after the first.
fn a_with(writes: &[(u8, u8)]) -> Vec<i16> {
    let mut score = with_sine(0);
    score.tune(0, A_IN_BLOCK_4, 4, true);
    score.advance_to(1);
    writes.iter().for_each(|&(register, value)| score.write(register, value));
    play(score, 2)
}

#[test]
fn every_channel_plays_the_pitch_of_its_f_number() {
    for channel in 0..CHANNELS {
        let mut score = with_sine(channel);
        score.tune(channel as u8, A_IN_BLOCK_4, 4, true);
        assert!((pitch(&play(score, 3), SAMPLE_RATE) - 440.0).abs() < 0.1);
    }
}

#[test]
fn writes_read_back_with_their_ticks_and_the_clock_never_goes_back() {
    let mut score = Score::new(Rate::new(60, 1));
    score.advance_to(7);
    score.advance_to(3);
    score.tune(2, 0x244, 4, true);
    let log: Vec<_> = score.writes().iter().map(|w| (w.tick, w.register, w.value)).collect();
    assert_eq!(log, [(7, 0xA2, 0x44), (7, 0xB2, 0x32)]);
}

#[test]
fn a_write_takes_effect_on_its_tick() {
    let mut score = with_sine(0);
    score.advance_to(5);
    score.tune(0, A_IN_BLOCK_4, 4, true);
    let onset = play(score, 6).iter().position(|value| value.abs() > 1).unwrap();
    assert!((24_858..24_863).contains(&onset), "{onset}");
}

#[test]
fn rewriting_a_held_key_does_not_strike_it_again() {
    assert_eq!(a_with(&[(KEY_BLOCK, 0x32)]), a_with(&[]));
    assert_ne!(a_with(&[(KEY_BLOCK, 0x12), (KEY_BLOCK, 0x32)]), a_with(&[]));
}

#[test]
fn a_held_key_can_change_its_pitch() {
    let bent = a_with(&[(KEY_BLOCK, 0x36), (FREQUENCY, 0x44)]);
    assert!((pitch(&bent[5000..], SAMPLE_RATE) - 880.0).abs() < 0.5);
}

#[test]
fn waveforms_apply_only_while_they_are_allowed() {
    let (half_sine, allow) = ((WAVEFORM + CARRIERS[0], 1), (TEST, ALLOW_WAVEFORMS));
    assert_eq!(a_with(&[half_sine]), a_with(&[]));
    assert_eq!(a_with(&[allow, half_sine, (TEST, 0)]), a_with(&[]));
    assert!(a_with(&[allow, half_sine])[5000..].iter().all(|&value| value >= 0));
}

#[test]
fn there_is_no_panning() {
    assert_eq!(a_with(&[(FEEDBACK, 0x20)]), a_with(&[]));
}

#[test]
fn leaving_rhythm_mode_releases_the_drums() {
    let mut score = with_sine(6);
    score.tune(6, A_IN_BLOCK_4, 2, false);
    score.write(RHYTHM, RHYTHM_MODE | 0x10);
    score.advance_to(1);
    score.write(RHYTHM, 0);
    let values = play(score, 2);
    assert!(values[..4000].iter().any(|&value| value > 4000));
    assert!(values[6000..].iter().all(|&value| value == 0));
}

#[test]
fn length_and_loop_follow_the_exact_rate() {
    let mut score = Score::new(Rate::new(1_193_180, 10_923));
    score.advance_to(119_318);
    let mut music = Music::new(score).unwrap();
    music.set_loop(59_659..u64::MAX);
    assert_eq!(music.info().samples, 54_304_786);
    assert_eq!(music.info().endless_loop, Some(27_152_393..54_304_786));
    music.set_loop(119_318..200_000);
    assert_eq!(music.info().endless_loop, None);
}

#[test]
fn music_longer_than_the_limit_is_refused() {
    for end in [limits::SOUND_LENGTH.most + 1, u64::MAX] {
        let mut score = Score::new(Rate::new(1, 1));
        score.advance_to(end);
        assert_eq!(Music::new(score).err().unwrap().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_score_larger_than_the_limit_is_refused() {
    let mut score = Score::new(Rate::new(1, 1));
    (0..=limits::UNPACKED_SIZE.most / 16).for_each(|_| score.write(0, 0));
    assert_eq!(Music::new(score).err().unwrap().kind(), ErrorKind::Limit);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_writes_play_the_same_from_any_start(
        writes in prop::collection::vec((0..3_u64, any::<u8>(), any::<u8>()), 0..900),
        start in 0..6000_usize,
    ) {
        let mut score = Score::new(Rate::new(7000, 1));
        for (delay, register, value) in writes {
            score.advance_to(score.now() + delay);
            score.write(register, value);
        }
        let whole = play(score.clone(), 0);
        let mut rest = vec![0; 20_000];
        let count = Music::new(score)?.stream(start as u64)?.read(&mut rest)?;
        prop_assert_eq!(&rest[..count], whole.get(start..).unwrap_or_default());
    }
}
