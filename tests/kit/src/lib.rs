//! What retroplay's tests share.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use md5::{Digest, Md5};
use proptest::test_runner::{Config, RngSeed};
use retroplay_engine::{Asset, Clip, Folder, Frame, Options, Reel, Registry, Sound, Source};

/// A path in the corpus. A test that calls this is marked `#[ignore = "needs RETROPLAY_CORPUS"]`.
pub fn corpus(path: &str) -> PathBuf {
    let root = std::env::var_os("RETROPLAY_CORPUS").expect("RETROPLAY_CORPUS is not set");
    Path::new(&root).join(path)
}

/// A file of the corpus.
pub fn corpus_source(path: &str) -> Source {
    Source::from_path(&corpus(path)).unwrap()
}

/// The lines of a table in the corpus, each split at tabs or, if it has none, at spaces.
pub fn corpus_table(path: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(corpus(path)).unwrap();
    let separator = if text.contains('\t') { '\t' } else { ' ' };
    text.lines().map(|line| line.split(separator).map(String::from).collect()).collect()
}

/// Settings for `proptest!`: `cases` cases, the same on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1994), failure_persistence: None, ..Config::default() }
}

/// MD5 in lower-case hex.
pub fn md5(bytes: &[u8]) -> String {
    format!("{:x}", Md5::digest(bytes))
}

/// MD5 of sound as s16le.
pub fn md5_s16(values: &[i16]) -> String {
    md5(&values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>())
}

/// A registry of what `register` adds.
pub fn registry(register: fn(&mut Registry)) -> Registry {
    let mut registry = Registry::new();
    register(&mut registry);
    registry
}

fn open(registry: &Registry, source: &Source) -> retroplay_engine::Opened {
    registry.open(source, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// Opens what must be a clip.
pub fn open_clip(registry: &Registry, source: &Source) -> Arc<dyn Clip> {
    let Asset::Clip(clip) = open(registry, source).asset else { panic!("{source:?} is no clip") };
    clip
}

/// Opens what must be a sound.
pub fn open_sound(registry: &Registry, source: &Source) -> Arc<dyn Sound> {
    let Asset::Sound(sound) = open(registry, source).asset else {
        panic!("{source:?} is no sound")
    };
    sound
}

/// Opens what must be an archive.
pub fn open_archive(registry: &Registry, source: &Source) -> Folder {
    open(registry, source).folder().expect("it is no archive").unwrap()
}

/// Every frame of a clip that must have no fault.
pub fn frames(clip: &Arc<dyn Clip>) -> Vec<Frame> {
    let mut reel = Reel::new(clip.clone(), 0);
    let frames = (0..clip.info().frames).map(|index| reel.seek(index).clone()).collect();
    assert_eq!(reel.take_faults(), []);
    frames
}

/// Every value of a sound.
pub fn samples(sound: &dyn Sound) -> Vec<i16> {
    let mut stream = sound.stream(0).unwrap();
    let mut piece = vec![0; 4096 * usize::from(sound.info().channels)];
    let mut values = Vec::new();
    while let count @ 1.. = stream.read(&mut piece).unwrap() {
        values.extend(&piece[..count]);
    }
    values
}

/// The pitch of a steady tone in Hz, from the spacing of its upward crossings of its mean.
pub fn pitch(values: &[i16], rate: u32) -> f64 {
    let mean = values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64;
    let rises = |&at: &usize| f64::from(values[at - 1]) < mean && f64::from(values[at]) >= mean;
    let crossings: Vec<usize> = (1..values.len()).filter(rises).collect();
    let span = crossings.last().expect("the sound is silent") - crossings[0];
    (crossings.len() - 1) as f64 * f64::from(rate) / span as f64
}
