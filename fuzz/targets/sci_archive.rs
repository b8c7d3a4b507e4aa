#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("sci_archive", "sci sci-chunk sci-resource sci-volume"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
