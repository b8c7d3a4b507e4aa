//! The generated corpus, against the tables that FFmpeg made of it.

use std::path::Path;

use retroplay_engine::Source;
use retroplay_testkit::{
    corpus, corpus_source, corpus_table, frames, md5, md5_s16, open_clip, registry, samples,
};

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn every_frame_and_sample_matches_the_tables() {
    let table = corpus_table("c93/expected/audio.tsv");
    assert_eq!(table.len(), 6);
    for row in &table[1..] {
        let name = &row[0];
        let source = corpus_source(&format!("c93/generated/{name}"));
        let clip = open_clip(&registry(retroplay_c93::register), &source);
        assert_eq!(clip.faults(), []);

        let expected = corpus_table(&format!("c93/expected/{}.framemd5", source.stem()));
        let frames = frames(&clip);
        assert_eq!(frames.len(), expected.len(), "{name}");
        for (frame, row) in frames.iter().zip(&expected) {
            assert_eq!(md5(&frame.to_rgb(clip.info().canvas)), row[1], "{name}, frame {}", row[0]);
        }

        let sound = clip.soundtrack().map_or("0 0 0 -".to_owned(), |sound| {
            let info = sound.info();
            format!(
                "{} {} {} {}",
                info.rate,
                info.channels,
                info.samples,
                md5_s16(&samples(&*sound))
            )
        });
        assert_eq!(sound, row[1..].join(" "), "{name}");
    }
}

#[test]
#[ignore = "needs RETROPLAY_CORPUS"]
fn only_movies_are_claimed_whatever_their_names() {
    fn visit(path: &Path) -> usize {
        if path.is_dir() {
            return path.read_dir().unwrap().map(|entry| visit(&entry.unwrap().path())).sum();
        }
        let nameless = Source::new("1", Source::from_path(path).unwrap());
        let is_claimed = registry(retroplay_c93::register).identify(&nameless).unwrap().is_some();
        assert_eq!(is_claimed, path.extension().is_some_and(|end| end == "c93"), "{path:?}");
        is_claimed.into()
    }
    assert_eq!(visit(&corpus("")), 5);
}
