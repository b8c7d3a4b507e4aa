#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("robot", "robot"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
