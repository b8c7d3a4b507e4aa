//! The tune, and the instruments that play it.

use std::f32::consts::TAU;

use retroplay_c93::encoder::SAMPLE_RATE;

use super::{BAR_SECONDS, BARS, FINALE_BAR, TUNNEL_BAR};
use crate::noise::{ease, hiss};

const RATE: f32 = SAMPLE_RATE as f32;
const SIXTEENTH: f32 = BAR_SECONDS / 16.0;

/// For each bar: the bass, the chord, and the melody in eighths, where `-` holds a note.
const SCORE: [(&str, &str, &str); BARS] = [
    ("A2", "A3 C4 E4", "A4 - - E5 - - D5 C5"),
    ("F2", "A3 C4 F4", "C5 - - A4 - - C5 D5"),
    ("C3", "G3 C4 E4", "E5 - - G5 - - E5 C5"),
    ("G2", "G3 B3 D4", "D5 - - - B4 - C5 D5"),
    ("E2", "G#3 B3 E4", "E5 - - - G#5 - B5 -"),
    ("A2", "A3 C4 E4", "A5 - E5 A5 - B5 C6 B5"),
    ("F2", "A3 C4 F4", "A5 - F5 A5 - C6 - A5"),
    ("G2", "B3 D4 G4", "B5 - G5 B5 - C6 D6 -"),
    ("C3", "C4 E4 G4", "E6 - - - - - D6 C6"),
    ("G2", "B3 D4 G4", "D6 - - B5 - - G5 -"),
    ("F2", "A3 C4 F4", "A5 - - C6 - - A5 F5"),
    ("G2", "B3 D4 G4", "G5 - - B5 - - D6 -"),
    ("C3", "C4 E4 G4", "C6 - - - -"),
];

/// The frequency of a note such as `G#5`.
fn pitch(note: &str) -> f32 {
    let (name, octave) = note.split_at(note.len() - 1);
    let names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    let semitone = names.iter().position(|&known| known == name).expect("the note has a name");
    let octave: f32 = octave.parse().expect("the note has an octave");
    440.0 * (octave - 4.0 + (semitone as f32 - 9.0) / 12.0).exp2()
}

struct Track(Vec<f32>);

impl Track {
    fn new() -> Self {
        Self(vec![0.0; (BARS as f32 * BAR_SECONDS * RATE) as usize])
    }

    /// Adds a `voice`, which is a function of the time since its start, and lets it end softly.
    fn add(&mut self, start: f32, length: f32, voice: impl Fn(f32) -> f32) {
        let span = self.0.iter_mut().skip((start * RATE) as usize).take((length * RATE) as usize);
        for (sample, value) in span.enumerate() {
            let time = sample as f32 / RATE;
            *value += voice(time) * ease(length, length - 0.03, time);
        }
    }

    fn echo(&mut self, delay: f32, strength: f32) {
        let delay = (delay * RATE) as usize;
        for at in delay..self.0.len() {
            self.0[at] += strength * self.0[at - delay];
        }
    }
}

pub(super) fn play() -> Vec<i16> {
    let (mut dry, mut wet) = (Track::new(), Track::new());
    for (bar, (root, chord, melody)) in SCORE.into_iter().enumerate() {
        let start = bar as f32 * BAR_SECONDS;
        let chord: Vec<f32> = chord.split(' ').map(pitch).collect();
        for &note in &chord {
            wet.add(start, BAR_SECONDS + 0.2, |time| 0.045 * strings(note, time));
        }
        let melody: Vec<&str> = melody.split(' ').collect();
        let mut at = start;
        for held in melody.chunk_by(|_, next| *next == "-") {
            let (note, length) = (pitch(held[0]), 2.0 * SIXTEENTH * held.len() as f32);
            wet.add(at, length, |time| 0.15 * lead(note, time));
            at += length;
        }
        let root = pitch(root);
        for step in 0..if bar + 1 < BARS { 16 } else { 1 } {
            let at = start + step as f32 * SIXTEENTH;
            let note = chord[[0, 1, 2, 1][step % 4]] * [2.0, 4.0][step / 4 % 2];
            wet.add(at, 0.3, |time| 0.05 * chime(note, time));
            rhythm(&mut dry, bar, step, at, root);
        }
    }
    for bar in [TUNNEL_BAR, FINALE_BAR, BARS - 1] {
        let at = bar as f32 * BAR_SECONDS;
        wet.add(at - 1.0, 1.0, |time| 0.08 * time.powi(3) * rattle(time));
        wet.add(at, 1.8, |time| 0.16 * (-3.0 * time).exp() * rattle(time));
    }
    wet.echo(3.0 * SIXTEENTH, 0.3);

    let samples = dry.0.len() as f32;
    let master = |(at, (dry, wet)): (usize, (&f32, &f32))| {
        let fade = ease(0.0, 0.02 * RATE, at as f32) * ease(samples, samples - RATE, at as f32);
        (29_000.0 * fade * (1.15 * (dry + wet)).tanh()) as i16
    };
    dry.0.iter().zip(&wet.0).enumerate().map(master).collect()
}

/// The bass and the drums for one sixteenth. They enter one by one, and are busiest in the tunnel.
fn rhythm(track: &mut Track, bar: usize, step: usize, at: f32, root: f32) {
    let driving = (TUNNEL_BAR..FINALE_BAR).contains(&bar);
    let fill = (bar + 1 == TUNNEL_BAR || bar + 1 == FINALE_BAR) && step >= 12;
    if step.is_multiple_of(2) || driving {
        let note = if step % 4 == 2 { root } else { root / 2.0 };
        let sixteenths = if bar + 1 == BARS { 12.0 } else { [1.8, 1.0][usize::from(driving)] };
        track.add(at, sixteenths * SIXTEENTH, |time| 0.2 * bass(note, time));
    }
    if bar >= 1 && (step.is_multiple_of(if driving { 4 } else { 8 }) || step == 10 && !driving) {
        track.add(at, 0.25, |time| 0.42 * kick(time));
    }
    if bar >= 2 && step % 8 == 4 || fill {
        track.add(at, 0.22, |time| 0.22 * snare(time));
    }
    if bar >= 1 && (step.is_multiple_of(2) || driving) {
        let decay = if step % 4 == 2 { -35.0 } else { -90.0 };
        track.add(at, 0.12, |time| 0.06 * (decay * time).exp() * rattle(time));
    }
}

/// A sawtooth whose harmonics fade by `brightness` each and stop short of aliasing.
fn saw(pitch: f32, time: f32, brightness: f32) -> f32 {
    let phase = TAU * (pitch * time).fract();
    let harmonic = |n: i32| (phase * n as f32).sin() * brightness.powi(n - 1) / n as f32;
    (1..=((0.45 * RATE / pitch) as i32).min(16)).map(harmonic).sum()
}

fn strings(pitch: f32, time: f32) -> f32 {
    let swell = ease(0.0, 0.25, time) * ease(BAR_SECONDS + 0.2, BAR_SECONDS - 0.1, time);
    swell * (saw(pitch * 0.997, time, 0.8) + saw(pitch * 1.003, time + 0.37, 0.8))
}

fn lead(pitch: f32, time: f32) -> f32 {
    let wavering = time + 0.00018 * ease(0.15, 0.5, time) * (TAU * 5.5 * time).sin();
    let brightness = 0.62 + 0.25 * (-5.0 * time).exp();
    let level = ease(0.0, 0.015, time) * (0.75 + 0.25 * (-6.0 * time).exp());
    level * (saw(pitch, wavering, brightness) + 0.5 * saw(pitch / 2.0, wavering, brightness))
}

/// One sine wave bends another, as on a sound card of the time.
fn modulated(pitch: f32, ratio: f32, depth: f32, time: f32) -> f32 {
    let phase = TAU * pitch * time;
    ease(0.0, 0.003, time) * (phase + depth * (ratio * phase).sin()).sin()
}

fn chime(pitch: f32, time: f32) -> f32 {
    (-11.0 * time).exp() * modulated(pitch, 2.0, 1.2 * (-14.0 * time).exp(), time)
}

fn bass(pitch: f32, time: f32) -> f32 {
    (-2.0 * time).exp() * modulated(pitch, 1.0, 1.4 + 3.0 * (-14.0 * time).exp(), time)
}

fn kick(time: f32) -> f32 {
    (-15.0 * time).exp() * (TAU * (48.0 * time + 3.4 * (1.0 - (-38.0 * time).exp()))).sin()
}

fn snare(time: f32) -> f32 {
    let wires = (-19.0 * time).exp() * hiss((time * RATE) as usize, 1);
    wires + 0.8 * (-32.0 * time).exp() * (TAU * 190.0 * time).sin()
}

/// Noise without its low end, for cymbals.
fn rattle(time: f32) -> f32 {
    let sample = (time * RATE).round() as usize;
    0.7 * (hiss(sample + 1, 2) - hiss(sample, 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_are_in_equal_temperament() {
        for (note, hertz) in [("A4", 440.0), ("C4", 261.63), ("G#5", 830.61)] {
            assert!((pitch(note) - hertz).abs() < 0.01, "{note}");
        }
    }
}
