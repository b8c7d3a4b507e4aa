//! The unpacker on the 39 streams that Delphine packed, beside a plain copy of its output.

use std::sync::Arc;

use divan::{Bencher, black_box, counter::BytesCount};
use retroplay_engine::{Archive, Asset, Fact, Options, Source};
use retroplay_testkit::{corpus, registry};

fn main() {
    if std::env::var_os("RETROPLAY_CORPUS").is_none() {
        eprintln!("skipped: RETROPLAY_CORPUS is not set");
        return;
    }
    divan::main();
}

/// Every packed member of the three banks, which are held in memory.
fn streams() -> Vec<(Arc<dyn Archive>, usize)> {
    let registry = registry(retroplay_cine::register);
    let mut streams = Vec::new();
    for name in ["AWBANK01", "AWBANK05", "AWBANK0D"] {
        let bytes = std::fs::read(corpus("cine/generated/streams").join(name)).unwrap();
        let opened = registry.open(&Source::new(name, bytes), &Options::default()).unwrap();
        let Asset::Archive(bank) = opened.asset else { panic!("{name} is no archive") };
        let stored = Fact::from("stored");
        let packed = |&index: &usize| bank.describe(index).unwrap().get("method") != Some(&stored);
        streams.extend((0..bank.members().len()).filter(packed).map(|index| (bank.clone(), index)));
    }
    streams
}

fn unpacked_sizes() -> Vec<u64> {
    streams().iter().map(|(bank, index)| bank.read(*index).unwrap().size()).collect()
}

#[divan::bench(sample_count = 200)]
fn delphine(bencher: Bencher<'_, '_>) {
    let streams = streams();
    bencher.counter(BytesCount::new(unpacked_sizes().iter().sum::<u64>())).bench_local(|| {
        for (bank, index) in &streams {
            black_box(bank.read(*index).unwrap());
        }
    });
}

#[divan::bench(sample_count = 200)]
fn delphine_copy(bencher: Bencher<'_, '_>) {
    let sizes = unpacked_sizes();
    let outputs: Vec<Vec<u8>> = sizes.iter().map(|&size| vec![1; size as usize]).collect();
    bencher.counter(BytesCount::new(sizes.iter().sum::<u64>())).bench_local(|| {
        for output in &outputs {
            black_box(black_box(output).clone());
        }
    });
}
