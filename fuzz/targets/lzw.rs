#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_streams("lzw"),
    |data: &[u8]| retroplay_fuzz::stream(data, retroplay_codecs::lzw::unpack)
);
