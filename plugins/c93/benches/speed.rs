//! Opening and decoding a generated movie of 5,000 frames from a file.

use std::{hint::black_box, path::Path, process::Command, sync::Arc};

use divan::{Bencher, counter::BytesCount};
use retroplay_engine::{Clip, Source};
use retroplay_testkit::{corpus, open_clip, registry};

const FRAMES: u32 = 5000;
const FRAME_BYTES: usize = 320 * 192;

fn main() {
    if std::env::var_os("RETROPLAY_CORPUS").is_none() {
        return eprintln!("skipped: RETROPLAY_CORPUS is not set");
    }
    divan::main();
}

/// The movie, which is generated once and kept with the build.
fn movie() -> Source {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("movie5000.c93");
    if !path.exists() {
        let mut generator = Command::new("python3");
        generator.arg(corpus("../tools/make_c93.py")).arg("movie").arg(&path);
        assert!(generator.args(["--frames", &FRAMES.to_string()]).status().unwrap().success());
    }
    Source::from_path(&path).unwrap()
}

fn open(source: &Source) -> Arc<dyn Clip> {
    open_clip(&registry(retroplay_c93::register), source)
}

/// Opening, every frame and all the sound.
#[divan::bench(sample_count = 20)]
fn c93(bencher: Bencher) {
    let source = movie();
    bencher.counter(BytesCount::new(FRAMES as usize * FRAME_BYTES)).bench(|| {
        let clip = open(&source);
        let mut decoder = clip.decoder();
        (0..FRAMES).for_each(|index| decoder.decode(index).unwrap());
        let mut sound = clip.soundtrack().unwrap().stream(0).unwrap();
        while sound.read(black_box(&mut [0; 4096])).unwrap() > 0 {}
    });
}

#[divan::bench(sample_count = 20)]
fn c93_copy(bencher: Bencher) {
    // Some processors copy many times slower between buffers that are slightly out of step.
    #[repr(align(64))]
    struct Page([u8; FRAME_BYTES]);
    let (Page(from), Page(to)) = (&Page([1; FRAME_BYTES]), &mut Page([0; FRAME_BYTES]));
    bencher.counter(BytesCount::new(FRAMES as usize * FRAME_BYTES)).bench_local(|| {
        (0..FRAMES).for_each(|_| black_box(&mut *to).copy_from_slice(black_box(from)));
    });
}

/// What the player waits for before it starts.
#[divan::bench(sample_count = 20)]
fn c93_open(bencher: Bencher) {
    let source = movie();
    bencher.bench(|| {
        let clip = open(&source);
        (clip.decoder().decode(0), clip.soundtrack())
    });
}
