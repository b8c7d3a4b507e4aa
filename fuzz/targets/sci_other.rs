#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("sci_other", "sci-palette sci-font sci-cursor sci-text sci-message seq"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
