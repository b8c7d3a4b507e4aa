//! The sum of a scene's sounds.

use std::{ops::Range, sync::Arc};

use super::{Stereo, tape::Repeat, voice::Voice};
use crate::{
    Error, Result,
    show::{
        Time,
        scene::{Layer, Scene},
    },
};

/// Mixes a scene from some moment on, at any rate and speed.
pub struct Mixer {
    scene: Arc<Scene>,
    from: Time,
    /// Samples put out for each second of the scene.
    pace: f64,
    tracks: Vec<Track>,
    position: u64,
    faults: Vec<Error>,
}

struct Track {
    layer: usize,
    /// The samples of the output in which it sounds.
    span: Range<u64>,
    /// Made when it first sounds.
    voice: Option<Voice>,
}

impl Mixer {
    /// A mixer that starts at `from` and puts out `rate` samples a second. At another `speed` than
    /// 1 the pitch changes with it, as on a tape.
    pub fn new(scene: Arc<Scene>, from: Time, rate: u32, speed: f64) -> Self {
        let pace = f64::from(rate) / speed;
        let sample = |time: Time| ((time - from).seconds() * pace).round() as u64;
        let tracks = scene.layers.iter().enumerate().filter_map(|(number, layer)| {
            let mut present = layer.present();
            if !layer.repeats() {
                // A little longer than the sound, for the filter to ring out.
                let rung_out = Time::from_seconds(layer.sound()?.info().seconds() + 0.05);
                present.end = present.end.min(present.start + rung_out);
            }
            let span = sample(present.start)..sample(present.end);
            layer.sound().map(|_| Track { layer: number, span, voice: None })
        });
        Self { tracks: tracks.collect(), scene, from, pace, position: 0, faults: Vec::new() }
    }

    /// Fills `out` with the next samples. An overload is clipped and never wraps.
    pub fn mix(&mut self, out: &mut [Stereo]) {
        out.fill([0.0; 2]);
        let (first, end) = (self.position, self.position + out.len() as u64);
        self.tracks.retain_mut(|track| {
            let now = track.span.start.max(first)..track.span.end.min(end);
            if now.is_empty() {
                return track.span.end > end;
            }
            let layer = &self.scene.layers[track.layer];
            let since =
                (self.from - layer.present().start).seconds() + now.start as f64 / self.pace;
            let out = &mut out[(now.start - first) as usize..(now.end - first) as usize];
            let mut add = || match &mut track.voice {
                Some(voice) => voice.add_to(out),
                unmade => unmade.insert(voice_of(layer, since, self.pace)?).add_to(out),
            };
            let named = |fault: Error| fault.in_file(layer.opened().source.path());
            add().map_err(|fault| self.faults.push(named(fault))).is_ok()
        });
        for value in out.as_flattened_mut() {
            *value = value.clamp(-1.0, 1.0);
        }
        self.position = end;
    }

    /// What has gone wrong since the last call. A sound that fails falls silent.
    pub fn take_faults(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.faults)
    }
}

/// A layer's sound from `since` seconds after the layer's start.
fn voice_of(layer: &Layer, since: f64, pace: f64) -> Result<Voice> {
    let sound = layer.sound().ok_or_else(|| Error::invalid("it has no sound"))?;
    let repeat = match layer.clip_length() {
        _ if !layer.repeats() => Repeat::Never,
        Some(length) => Repeat::Every(length),
        None => Repeat::Itself,
    };
    let volume = layer.spec.volume.map_or(1.0, |volume| volume.0);
    let pan = layer.spec.pan.map_or(0.0, |pan| pan.0);
    let gains = [1.0 - pan, 1.0 + pan].map(|side| (side.min(1.0) * volume) as f32);
    Voice::new(sound.clone(), repeat, since, pace, gains)
}
