#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("sci_audio", "sol sci-audio sci-sound"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
