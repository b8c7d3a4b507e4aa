//! Whatever the bytes, there is a result or an error.

use proptest::{collection::vec, prelude::*, sample::Index};
use retroplay_engine::conformance::{self, Sample};
use retroplay_testkit::seeded;

use crate::{common::*, samples::*};

fn exercise(sample: &Sample) {
    conformance::exercise(&REGISTRY, &sample.source().unwrap());
}

/// Small numbers and end marks lead further into a table than noise does.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(prop_oneof![any::<u8>(), 0..4_u8, Just(0xff)], 1..200)
}

#[test]
fn every_sample_conforms() {
    for sample in all() {
        conformance::check(&REGISTRY, &sample).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_map_or_volume(map in bytes(), volume in bytes()) {
        exercise(&Sample::new("RESOURCE.MAP", map.clone()).beside("RESOURCE.000", volume.clone()));
        exercise(&Sample::new("AUDIO001.MAP", map.clone()).beside("AUDIO001.000", volume.clone()));
        exercise(&Sample::new("chunk.0", map));
        exercise(&Sample::new("RESOURCE.AUD", volume));
    }

    #[test]
    fn any_audio_map(map in bytes()) {
        let game = game_of(Layout::E, &[0, 1, 65535].map(|number| stored(MAP, number, &map)));
        exercise(&led_by(&game.beside("RESOURCE.AUD", sol(0, &map)), "RESOURCE.AUD"));
    }

    #[test]
    fn any_regrouped_art(changes in vec((any::<Index>(), any::<u8>()), 1..4)) {
        for (kind, mut art) in [(VIEW, regrouped_view()), (PIC, regrouped_pic())] {
            // Everything but the colours lies within 20 bytes of either end.
            for (place, value) in &changes {
                let at = (art.0.len() + place.index(40) - 20) % art.0.len();
                art.0[at] = *value;
            }
            exercise(&game_of(Layout::D1, &[regrouped(kind, &art)]));
        }
    }

    #[test]
    fn any_sol(rest in bytes()) {
        exercise(&Sample::new("1", [b"\x8d\x0bSOL\0", &rest[..]].concat()));
    }

    #[test]
    fn any_music(events in vec((0..2_u8, 0x80..0xf0_u8, any::<[u8; 2]>()), 0..60), noise in bytes()) {
        let event = |(delay, status, [a, b]): (u8, u8, [u8; 2])| {
            let length = if (0xc0..0xe0).contains(&status) { 3 } else { 4 };
            [delay, status & 0xf9, a, b][..length].to_vec()
        };
        let stream: Vec<u8> = events.into_iter().flat_map(event).collect();
        let channels = [[vec![0, 3], stream.clone()].concat(), [vec![9, 9], noise.clone()].concat()];
        exercise(&sound_file(&sci0_sound(2, &stream), 1344));
        exercise(&sound_file(&sci1_sound(&[(0, &[&channels[0], &channels[1]])]), 5382));
        exercise(&sound_file(&noise, 2690));
    }
}
