use std::sync::LazyLock;

use proptest::{collection::vec, prelude::*, sample::Index};
use retroplay_engine::conformance::{self, Sample};
use retroplay_testkit::seeded;

use crate::{find, folder, format_of, registry, samples};

static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(samples::all);

#[test]
fn every_sample_conforms() {
    for sample in &*SAMPLES {
        conformance::check(&registry(), sample).unwrap();
    }
}

#[test]
fn there_is_a_sample_of_every_format() {
    let formats: Vec<_> = SAMPLES.iter().map(|it| format_of(&it.source().unwrap())).collect();
    // That one is only ever a member.
    for format in registry().formats().filter(|format| format.id != "cine-data") {
        assert!(formats.contains(&Some(format.id)), "{} has none", format.id);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// In a part file, a name alone sends any bytes to that format's parser.
    #[test]
    fn any_member_gives_a_result_or_an_error(
        sample in any::<Index>(),
        changes in vec((0..700_usize, any::<u8>()), 0..12),
        noise in proptest::option::weighted(0.2, vec(any::<u8>(), 0..700)),
    ) {
        let (name, bytes) = &sample.get(&SAMPLES).files()[0];
        let mut bytes = noise.unwrap_or_else(|| bytes.clone());
        for (place, value) in changes {
            let place = place % bytes.len().max(1);
            bytes.get_mut(place).into_iter().for_each(|byte| *byte = value);
        }
        let size = bytes.len();
        let part = samples::raw_part(&[(name, bytes, size)]);
        let mut files = vec![("PART09", part)];
        files.extend(sample.get(&SAMPLES).files()[1..].iter().map(|(name, it)| (name.as_str(), it.clone())));
        conformance::exercise(&registry(), &find(&folder(&files), &format!("PART09/{name}")));
    }
}
