#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("megatech", "megatech-vol megatech-gc megatech-mcg megatech-med megatech-emi"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
