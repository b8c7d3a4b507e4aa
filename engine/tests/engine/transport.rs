use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use proptest::prelude::*;
use retroplay_engine::{
    Asset, Reel, Source,
    show::{
        Time,
        player::{Cursor, Player, Route, Transport},
        scene::{Compositor, Framebuffer},
    },
};
use retroplay_testkit::seeded;

use crate::toys::{library, playlist, screen};

const TWO_CLOCKS: &str = r#"Scene(screen: Custom(9, 1), layers: [(source: "chain 700 25"),
    (source: "chain 45 7", at: (4, 0), start: 0.3, repeat: true, moves: [(time: 20, at: (6, 0), scale: 70)])])"#;

fn transport(items: &str) -> Transport {
    Transport::new(Route::new(playlist(items)), 0).unwrap()
}

#[derive(Clone, Debug)]
enum Move {
    Play(u64),
    Step(i32),
    Seek(u32),
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let one = prop_oneof![
        (0..900u64).prop_map(Move::Play),
        (-2..3).prop_map(Move::Step),
        (0..750u32).prop_map(Move::Seek)
    ];
    prop::collection::vec(one, 1..25)
}

fn make(transport: &mut Transport, next: &Move) {
    match *next {
        Move::Play(ticks) => {
            transport.set_paused(false);
            transport.tick(ticks);
            transport.set_paused(true);
        }
        Move::Step(frames) => transport.step(frames),
        Move::Seek(frame) => transport.seek(transport.scene().time_of(frame)),
    }
}

/// Updates a player, with the wall clock standing at `now`, until it shows what is due.
fn settle(player: &mut Player, now: Duration) -> Option<Duration> {
    let began = Instant::now();
    loop {
        let sleep = player.update(now);
        if player.is_current() {
            return sleep;
        }
        assert!(began.elapsed() < Duration::from_secs(60), "the decode thread is stuck");
        std::thread::yield_now();
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_moves_end_on_the_pixels_of_straight_play(moves in moves(), budget in 0..40_000usize) {
        let mut transport = transport(TWO_CLOCKS);
        let (mut compositor, mut shown) = (Compositor::new(transport.scene().clone(), budget), Framebuffer::default());
        for next in &moves {
            make(&mut transport, next);
            compositor.draw(transport.cursor().time, &mut shown);
            prop_assert_eq!(&shown, &screen(transport.scene(), transport.cursor().time.seconds()));
        }
    }

    #[test]
    fn the_decode_thread_shows_those_same_pixels(moves in moves()) {
        let mut player = Player::new(transport(TWO_CLOCKS), Arc::new(|| {}));
        for next in &moves {
            make(player.controls(), next);
            settle(&mut player, Duration::ZERO);
            let transport = player.transport();
            prop_assert_eq!(&player.picture().unwrap().screen, &screen(transport.scene(), transport.cursor().time.seconds()));
        }
    }
}

#[test]
fn checkpoints_stay_within_their_budget_however_long_the_clip() {
    let opened =
        library().registry.open(&Source::new("c", b"chain 50000 10".to_vec()), &Default::default());
    let Asset::Clip(clip) = opened.unwrap().asset else { panic!() };
    let mut reel = Reel::new(clip, 20_000);
    while reel.explore() {
        assert!(reel.checkpoint_bytes() <= 20_000);
    }
    assert!(reel.checkpoint_bytes() > 9_000);
}

#[test]
fn items_follow_on_the_very_tick_and_bad_ones_are_skipped() {
    let mut transport = transport(r#"Play("chain 2 10"), Play("broken"), Play("chain 3 10")"#);
    transport.tick(59);
    assert_eq!((transport.cursor().item, transport.frame()), (0, 1));
    transport.tick(1);
    assert_eq!(transport.cursor(), Cursor { item: 2, time: Time::ZERO });
    assert!(transport.take_faults()[0].to_string().contains("data/broken is damaged"));
    transport.tick(90);
    assert!(transport.is_finished() && transport.frame() == 2);
}

#[test]
fn an_empty_sound_that_loops_takes_a_tick_a_round() {
    let mut transport = transport(r#"Play("tone 1 1000 0 1")"#);
    transport.reroute(|route| route.loop_item = true);
    assert_eq!(transport.tick(30), 30);
}

#[test]
fn stepping_stops_at_both_ends_of_the_item() {
    let mut transport = transport(r#"Play("chain 3 10"), Play("chain 4 10")"#);
    let frames = [-1, 1, 1, 1, 1].map(|by| {
        transport.step(by);
        (transport.cursor().item, transport.frame())
    });
    assert_eq!(frames, [(0, 0), (0, 1), (0, 2), (0, 2), (0, 2)]);
}

#[test]
fn speed_and_loops_keep_exact_time() {
    let mut transport = transport(r#"Play("chain 10 10"), Play("chain 5 10")"#);
    transport.reroute(|route| route.loop_all = true);
    transport.set_speed(2.0);
    transport.tick(300 * 15 + 165);
    assert_eq!((transport.cursor().item, transport.frame()), (1, 1));
    let start = Cursor { item: 1, time: Time::from_seconds(0.1) };
    transport.reroute(|route| route.stretch = Some((start, Time::from_seconds(0.3))));
    transport.tick(15 * 7);
    assert_eq!((transport.cursor().item, transport.frame()), (1, 2));
}

#[test]
fn the_loop_sleeps_until_the_next_frame_and_for_ever_when_paused() {
    let mut player = Player::new(transport(r#"Play("chain 50 10")"#), Arc::new(|| {}));
    assert_eq!(settle(&mut player, Duration::ZERO), Some(Duration::from_millis(100)));
    assert_eq!(settle(&mut player, Duration::from_millis(130)).unwrap().as_secs_f32(), 0.07);
    player.controls().set_paused(true);
    assert_eq!(settle(&mut player, Duration::from_millis(140)), None);
}

#[test]
fn a_late_loop_skips_showing_frames_and_counts_them() {
    let mut player = Player::new(transport(r#"Play("chain 50 50")"#), Arc::new(|| {}));
    settle(&mut player, Duration::ZERO);
    settle(&mut player, Duration::from_millis(101));
    assert_eq!(player.picture().unwrap().screen, screen(player.transport().scene(), 0.1));
    assert_eq!((player.stats().frames_shown, player.stats().frames_dropped), (2, 4));
}

/// What a device at 1 kHz would play, pulled sample by sample as the mixing thread provides it.
fn listen(
    player: &Player,
    speaker: &mut retroplay_engine::show::sound::Speaker,
    count: usize,
) -> Vec<i32> {
    let (mut heard, began) = (Vec::new(), Instant::now());
    // Silence before the first sample is the wait for the mixing thread, which then stays ahead.
    while heard.is_empty() {
        assert!(began.elapsed() < Duration::from_secs(60), "no sound came");
        std::thread::sleep(Duration::from_millis(200));
        speaker.play(count, Duration::ZERO, Duration::ZERO, |[left, _]| {
            heard.push((left * 32768.0).round() as i32)
        });
        heard.drain(..heard.iter().take_while(|&&value| value == 0).count());
    }
    assert_eq!(player.stats().audio_underruns, 0);
    heard
}

#[test]
fn sound_runs_from_item_to_item_without_a_gap() {
    let mut player =
        Player::new(transport(r#"Play("talkie 1 100"), Play("talkie 2 200")"#), Arc::new(|| {}));
    let mut speaker = player.socket().connect(1000);
    settle(&mut player, Duration::ZERO);
    assert_eq!(listen(&player, &mut speaker, 300), (1..=100).chain(1..=200).collect::<Vec<_>>());
}

#[test]
fn sound_resumes_at_the_right_sample_and_a_pause_glides_to_silence() {
    let mut player = Player::new(transport(r#"Play("talkie 300 30000")"#), Arc::new(|| {}));
    let mut speaker = player.socket().connect(1000);
    player.controls().seek(Time::from_seconds(12.8));
    settle(&mut player, Duration::ZERO);
    let heard = listen(&player, &mut speaker, 300);
    assert!(heard[0] < 200, "it fades in");
    assert_eq!(heard.last(), Some(&(12_800 + 300)));

    player.controls().set_paused(true);
    settle(&mut player, Duration::ZERO);
    let tail = listen(&player, &mut speaker, 200);
    assert!(tail[0] > 12_900 && tail[128..] == [0; 72]);
    assert!(tail.windows(2).all(|pair| (0..110).contains(&(pair[0] - pair[1]))));
}
