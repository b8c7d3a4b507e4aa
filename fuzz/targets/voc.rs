#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("voc", "voc"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
