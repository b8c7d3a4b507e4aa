#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_streams("dcl"),
    |data: &[u8]| retroplay_fuzz::stream(data, retroplay_codecs::dcl::unpack)
);
