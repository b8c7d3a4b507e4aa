#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("cine_archive", "cine-part cine-catalogue"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
