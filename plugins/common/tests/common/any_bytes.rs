//! Whatever the bytes, a plugin gives a result or an error.

use proptest::{collection::vec, prelude::*, sample::Index};
use retroplay_engine::{Folder, conformance};
use retroplay_testkit::seeded;

use crate::{nameless, registry, samples};

#[test]
fn every_format_conforms() {
    for sample in samples::all() {
        assert_eq!(conformance::check(&registry(), &sample), Ok(()));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn damaged_files_give_a_result_or_an_error(
        sample in proptest::sample::select(samples::all()),
        victim: Index,
        harms in vec(any::<(Index, u8)>(), 1..8),
    ) {
        let mut files = sample.files().to_vec();
        let bytes = &mut victim.get_mut(&mut files).1;
        // Disc images are mostly padding, so aim at what is not.
        let places: Vec<usize> =
            (0..bytes.len()).filter(|&at| bytes[at] | bytes[at.saturating_sub(2)] != 0).collect();
        harms.iter().for_each(|(place, value)| bytes[*place.get(&places)] = *value);
        let source = Folder::in_memory("sample", files).file(&sample.files()[0].0).unwrap();
        conformance::exercise(&registry(), &source);
    }

    #[test]
    fn any_png_header_and_rows_give_a_result_or_an_error(
        (width, height) in (0..9_u32, 1..9_u32),
        (depth, kind) in (0..5_u8, 0..7_u8),
        [palette, alphas, rows] in [13, 7, 99].map(|most| vec(any::<u8>(), 0..most)),
    ) {
        let extra = [samples::png_chunk(b"PLTE", &palette), samples::png_chunk(b"tRNS", &alphas)];
        let file = samples::png(width, height, 1 << depth, kind, &extra.concat(), &rows);
        conformance::exercise(&registry(), &nameless(file));
    }
}
