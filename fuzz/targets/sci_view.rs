#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("sci_view", "sci-view"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
