use std::f64::consts::TAU;

use retroplay_engine::show::{Time, sound::Mixer};

use crate::toys::scene;

fn mix(layers: &str, from: f64, rate: u32, speed: f64, count: usize) -> Vec<[f32; 2]> {
    let mut out = vec![[0.0; 2]; count];
    let mut mixer = Mixer::new(
        scene(&format!("length: 60, layers: [{layers}]")),
        Time::from_seconds(from),
        rate,
        speed,
    );
    out.chunks_mut(333).for_each(|piece| mixer.mix(piece));
    out
}

/// The amplitude of one frequency in the left channel, and its delay in samples.
fn component(samples: &[[f32; 2]], cycles_a_sample: f64) -> (f64, f64) {
    let along = |wave: fn(f64) -> f64| {
        let terms = (0..)
            .zip(samples)
            .map(|(at, sample)| f64::from(sample[0]) * wave(f64::from(at) * cycles_a_sample * TAU));
        terms.sum::<f64>() * 2.0 / samples.len() as f64
    };
    let (cosine, sine) = (along(f64::cos), along(f64::sin));
    (cosine.hypot(sine), sine.atan2(cosine) / TAU / cycles_a_sample)
}

#[test]
fn resampling_keeps_pitch_level_and_time_from_any_start() {
    for (own, out, from) in [
        (11_025, 48_000, 0.0),
        (16_129, 44_100, 1.25),
        (49_716, 44_100, 0.5),
        (22_050, 96_000, 2.0),
        (96_000, 8000, 1.0),
    ] {
        let heard = mix(
            &format!(r#"(source: "tone 200 {own} 400000 16384")"#),
            from,
            out,
            1.0,
            out as usize,
        );
        let (level, delay) = component(&heard, 200.0 / f64::from(out));
        assert!(
            (level - 0.5).abs() < 0.005 && delay.abs() < 0.6,
            "{own} to {out}: {level} {delay}"
        );
    }
}

#[test]
fn a_seek_gives_the_samples_of_straight_play() {
    for rate in [16_129, 22_050, 49_716] {
        let layer = format!(r#"(source: "tone 5000 {rate} 99999 30000")"#);
        let (straight, sought) =
            (mix(&layer, 0.0, 48_000, 1.0, 63_400), mix(&layer, 1.3, 48_000, 1.0, 1000));
        assert!(
            straight[62_400..].iter().zip(sought).all(|(a, b)| (a[0] - b[0]).abs() < 1e-5),
            "{rate}"
        );
    }
}

#[test]
fn resampling_leaves_no_image_and_no_alias() {
    let up = mix(r#"(source: "tone 3000 11025 99999 16384")"#, 1.0, 48_000, 1.0, 48_000);
    let down = mix(r#"(source: "tone 7000 48000 999999 16384")"#, 1.0, 8000, 1.0, 8000);
    assert!(
        component(&up, 8025.0 / 48_000.0).0 < 1e-4 && component(&down, 1000.0 / 8000.0).0 < 1e-4
    );
}

#[test]
fn speed_raises_the_pitch() {
    let heard = mix(r#"(source: "tone 200 8000 99999 16384")"#, 0.0, 8000, 1.5, 8000);
    assert!(component(&heard, 300.0 / 8000.0).0 > 0.49);
}

#[test]
fn voices_add_with_volume_and_pan_and_an_overload_is_clipped() {
    let steady = r#"source: "tone 0 1000 9999 16384""#;
    assert_eq!(
        mix(&format!("({steady}, volume: 0.5, pan: -0.5), ({steady}, pan: 1)"), 0.0, 1000, 1.0, 1),
        [[0.25, 0.625]]
    );
    assert_eq!(mix(&format!("({steady}),").repeat(40), 0.0, 1000, 1.0, 1), [[1.0, 1.0]]);
}

fn counted(layer: &str, from: f64, count: usize) -> Vec<i32> {
    mix(layer, from, 1000, 1.0, count).iter().map(|sample| (sample[0] * 32768.0) as i32).collect()
}

#[test]
fn a_layer_sounds_from_its_start_to_its_end() {
    assert_eq!(
        counted(r#"(source: "talkie 9 900", start: 0.002, end: 0.005)"#, 0.0, 7),
        [0, 0, 1, 2, 3, 0, 0]
    );
}

#[test]
fn a_repeating_soundtrack_starts_again_with_its_pictures() {
    assert_eq!(
        counted(r#"(source: "talkie 2 199", repeat: true)"#, 40.197, 5),
        [198, 199, 0, 1, 2]
    );
    assert_eq!(counted(r#"(source: "talkie 2 500", repeat: true)"#, 0.598, 4), [199, 200, 1, 2]);
}

#[test]
fn a_repeating_sound_has_no_seam() {
    let heard =
        mix(r#"(source: "tone 200 8000 400 16384", repeat: true)"#, 7.0, 48_000, 1.0, 24_000);
    assert!((component(&heard, 200.0 / 48_000.0).0 - 0.5).abs() < 0.001);
}
