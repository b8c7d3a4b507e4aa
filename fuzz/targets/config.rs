#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_configs(),
    |data: &[u8]| retroplay_fuzz::config(data)
);
