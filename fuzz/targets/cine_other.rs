#![no_main]

libfuzzer_sys::fuzz_target!(
    init: retroplay_fuzz::seed_formats("cine_other", "cine-msg cine-errmess cine-obj cine-prc cine-rel cine-seq cine-pal cine-poldat cine-song cine-adlib cine-sample cine-mt32"),
    |data: &[u8]| retroplay_fuzz::file(data)
);
