#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("flic", "flic"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
