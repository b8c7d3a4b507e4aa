#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_streams("huffman"),
    |data: &[u8]| retroplay_fuzz::stream(data, retroplay_codecs::huffman::unpack)
);
