#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("cine_picture", "cine-pi1 cine-neo cine-set cine-ani cine-font"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
