use proptest::{collection::vec, prelude::*};
use retroplay_engine::{Source, conformance};
use retroplay_testkit::seeded;

use crate::{samples::*, support::*};

#[test]
fn every_sample_conforms() {
    for sample in all() {
        assert_eq!(conformance::check(&REGISTRY, &sample), Ok(()));
    }
}

fn bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 0..most)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_payload_gives_pixels_or_an_error(
        kind in 0xA0..=0xA7_u8,
        columns in prop_oneof![1..=80_usize, Just(80)],
        height in 1..40_usize,
        payload in bytes(1500),
    ) {
        let picture = picture(None, &[chunk(kind, [0, 0, columns * 8, height], &payload)]);
        conformance::exercise(&REGISTRY, &loose(picture));
    }

    #[test]
    fn any_tracks_give_music_or_an_error(first in bytes(100), second in bytes(100)) {
        conformance::exercise(&REGISTRY, &loose(song(b"", &[&first, &second])));
    }

    #[test]
    fn any_header_gives_a_result_or_an_error(
        signature in prop::sample::select(&[b"GC\0\x02", b"MD\x03\x30", b"EM\0\x06"]),
        words in vec(prop_oneof![0..4_u16, 0..200_u16, any::<u16>()], 0..150),
    ) {
        let fields = words.into_iter().flat_map(u16::to_le_bytes);
        conformance::exercise(&REGISTRY, &loose(signature.iter().copied().chain(fields).collect()));
    }

    #[test]
    fn any_table_gives_members_or_an_error(slots in vec(prop_oneof![0..200_u32, any::<u32>()], 7)) {
        let mut bytes = volume(&[picture(None, &[chunk(0xA4, [0, 0, 32, 3], &EXAMPLE)])], 8);
        bytes.splice(4..32, slots.into_iter().flat_map(u32::to_le_bytes));
        conformance::exercise(&REGISTRY, &Source::new("ANY.VOL", bytes));
    }
}
