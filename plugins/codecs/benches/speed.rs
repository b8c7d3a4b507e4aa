//! Unpacking speed on the corpus. `NAME_copy` copies the same output, which is the limit.

#[path = "../tests/codecs/inputs.rs"]
mod inputs;

use divan::{Bencher, black_box, counter::BytesCount};
use inputs::{Stream, Unpack};

fn main() {
    if std::env::var_os("RETROPLAY_CORPUS").is_some() {
        divan::main();
    } else {
        eprintln!("skipped: RETROPLAY_CORPUS is not set");
    }
}

/// Times `unpack` on every stream in turn, into one buffer.
fn time(bencher: Bencher, streams: &[Stream], unpack: Unpack) {
    let sizes = streams.iter().map(|stream| stream.size);
    let mut out = vec![0; sizes.clone().max().unwrap_or(0)];
    bencher.counter(BytesCount::new(sizes.sum::<usize>())).bench_local(|| {
        for Stream { packed, size } in streams {
            unpack(black_box(packed), black_box(&mut out[..*size])).unwrap();
        }
    });
}

fn time_copy(bencher: Bencher, mut streams: Vec<Stream>, unpack: Unpack) {
    for stream in &mut streams {
        let mut out = vec![0; stream.size];
        unpack(&stream.packed, &mut out).unwrap();
        stream.packed = out;
    }
    time(bencher, &streams, |plain, out| {
        out.copy_from_slice(plain);
        Ok(())
    });
}

macro_rules! benches {
    ($($codec:ident, $copy:ident: $streams:expr;)+) => {$(
        #[divan::bench(sample_count = 30)]
        fn $codec(bencher: Bencher) {
            time(bencher, &$streams.unwrap(), retroplay_codecs::$codec::unpack);
        }

        #[divan::bench(sample_count = 30)]
        fn $copy(bencher: Bencher) {
            time_copy(bencher, $streams.unwrap(), retroplay_codecs::$codec::unpack);
        }
    )+};
}

benches! {
    lzs, lzs_copy: inputs::robot_chunks();
    lzw, lzw_copy: inputs::LZW.streams();
    lzw1, lzw1_copy: inputs::LZW1.streams();
    huffman, huffman_copy: inputs::HUFFMAN.streams();
    dcl, dcl_copy: inputs::DCL.streams();
}
