//! A 640x400 picture to palette indices, beside a copy of those indices.

use std::sync::Arc;

use divan::{Bencher, black_box, counter::BytesCount};
use retroplay_engine::Clip;
use retroplay_testkit::{corpus_source, frames, open_archive, open_clip, registry};

fn main() {
    if std::env::var_os("RETROPLAY_CORPUS").is_none() {
        eprintln!("skipped: RETROPLAY_CORPUS is not set");
        return;
    }
    divan::main();
}

/// The landscape, and its pixels.
fn landscape() -> (Arc<dyn Clip>, Vec<u8>) {
    let registry = registry(retroplay_megatech::register);
    let volume = open_archive(&registry, &corpus_source("megatech/generated/GCTEST.VOL"));
    let clip = open_clip(&registry, &volume.file("1").unwrap());
    let pixels = frames(&clip).remove(0).cels.remove(0).pixels;
    (clip, pixels)
}

#[divan::bench(sample_count = 1000)]
fn gc(bencher: Bencher) {
    let (clip, pixels) = landscape();
    bencher.counter(BytesCount::of_slice(&pixels)).bench(|| {
        let mut decoder = clip.decoder();
        decoder.decode(0).unwrap();
        black_box(decoder.frame());
    });
}

#[divan::bench(sample_count = 1000)]
fn gc_copy(bencher: Bencher) {
    let (_, pixels) = landscape();
    bencher.counter(BytesCount::of_slice(&pixels)).bench(|| {
        black_box(black_box(&pixels).clone());
    });
}
