//! Tests of the Creative Voice plugin.

mod blocks;
mod codecs;
mod corpus;
mod damage;
mod repeats;
mod samples;

use std::sync::Arc;

use retroplay_engine::{Error, Options, Registry, Sound, Source};

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_voc::register)
}

fn open_bytes(bytes: Vec<u8>) -> Arc<dyn Sound> {
    retroplay_testkit::open_sound(&registry(), &Source::new("1", bytes))
}

fn open(blocks: &[Vec<u8>]) -> Arc<dyn Sound> {
    open_bytes(samples::file(blocks))
}

/// Every value of a sound that has no fault.
fn play(blocks: &[Vec<u8>]) -> Vec<i16> {
    let sound = open(blocks);
    assert_eq!(sound.faults(), []);
    retroplay_testkit::samples(&*sound)
}

fn refusal(bytes: Vec<u8>) -> Error {
    registry().open(&Source::new("1", bytes), &Options::default()).err().expect("it opens")
}

/// Unsigned 8-bit samples as 16-bit ones.
fn wide(samples: &[u8]) -> Vec<i16> {
    samples.iter().map(|&sample| (i16::from(sample) - 128) * 256).collect()
}
