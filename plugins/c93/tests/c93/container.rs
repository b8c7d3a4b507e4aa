//! Recognising files, and cut or damaged ones.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use proptest::prelude::*;
use retroplay_engine::{
    Clip, Error, ErrorKind, Options, ReadAt, Reel, Registry, Result, Source, conformance,
};
use retroplay_testkit::{frames, open_clip, seeded};

use crate::samples::*;

/// Where the first frame starts, and how long a frame of kept tiles is.
const FIRST_FRAME: usize = 2048 + 128;
const BLANK_FRAME: usize = 486;

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_c93::register)
}

fn blank(frames: usize, per_block: usize) -> Vec<u8> {
    movie(&vec![frame(&[]); frames], per_block)
}

fn open(bytes: &[u8]) -> Arc<dyn Clip> {
    open_clip(&registry(), &Source::new("1", bytes.to_vec()))
}

fn is_claimed(name: &str, bytes: &[u8]) -> bool {
    registry().identify(&Source::new(name, bytes.to_vec())).unwrap().is_some()
}

fn decoding_faults(clip: Arc<dyn Clip>) -> Vec<Error> {
    let mut reel = Reel::new(clip, 0);
    reel.seek(u32::MAX);
    reel.take_faults()
}

#[test]
fn the_plugin_conforms() {
    for sample in all() {
        conformance::check(&registry(), &sample).unwrap();
    }
}

#[test]
fn a_file_of_any_number_of_blocks_is_claimed_without_its_name() {
    for blocks in [1, 2, 3, 4, 512] {
        assert_eq!(frames(&open(&blank(blocks, 1))).len(), blocks);
    }
}

#[test]
fn a_broken_chain_is_claimed_only_by_name() {
    let mut bytes = blank(4, 1);
    bytes[8] = 1;
    assert!(!is_claimed("1", &bytes) && is_claimed("1.C93", &bytes));
}

#[test]
fn one_plausible_entry_is_not_enough() {
    assert!(!is_claimed("1", &[1, 0, 1, 1]));
    assert!(!is_claimed("1", &[&[1, 0, 1, 1][..], &[0; 5000]].concat()));
    assert!(!is_claimed("1.c93", &[0; 5000]));
}

#[test]
fn a_cut_file_plays_its_whole_frames_and_says_so() {
    let bytes = blank(12, 3)[..2 * 2048 + 128 + BLANK_FRAME + 102].to_vec();
    let opened = registry().open(&Source::new("A.C93", bytes.clone()), &Options::default());
    assert_eq!(
        opened.unwrap().faults().iter().map(Error::to_string).collect::<Vec<_>>(),
        ["A.C93 is cut short\n  \
          frame 4 needs 480 bytes at offset 0x1268, but the file ends after 100\n  \
          frames 0 to 3 are intact and will play"]
    );
    assert_eq!(frames(&open(&bytes)).len(), 4);
}

#[test]
fn a_cut_anywhere_loses_only_the_frames_that_it_touches() {
    let whole = blank(4, 2);
    let ends =
        [0, 2048].map(|block| [1, 2].map(|n| block + FIRST_FRAME + n * BLANK_FRAME)).concat();
    for size in (68..whole.len()).step_by(29).chain(ends.iter().flat_map(|&end| [end - 1, end])) {
        let intact = ends.iter().filter(|&&end| end <= size).count();
        if intact == 0 {
            let source = Source::new("1", whole[..size].to_vec());
            let error = registry().open(&source, &Options::default()).err().unwrap();
            assert_eq!(error.kind(), ErrorKind::CutShort, "{error}");
        } else {
            let clip = open(&whole[..size]);
            assert_eq!((frames(&clip).len(), clip.faults().is_empty()), (intact, intact == 4));
        }
    }
}

#[test]
fn a_bad_directory_entry_costs_only_its_own_frames() {
    for (field, value, cause) in [(3, 33, "claims 33 frames"), (1, 9, "start at 0x482800")] {
        let mut bytes = blank(12, 2);
        bytes[16 + field] = value;
        let clip = open(&bytes);
        assert_eq!(frames(&clip).len(), 10);
        let [fault] = &clip.faults()[..] else { panic!("there is not one fault") };
        assert!(fault.cause().contains(cause) && fault.offset() == Some(16), "{fault}");
    }
}

#[test]
fn a_frame_that_cannot_be_found_fails_alone() {
    let second = FIRST_FRAME + BLANK_FRAME;
    let cases = [
        (2048 + 7, "frame 1: it is said to start at byte"),
        (second + 1, "frame 1: its video runs"),
        (second + 482, "frame 1: its palette has 99 bytes"),
        (second + 485, "frame 1: its sound runs"),
    ];
    for (offset, cause) in cases {
        let mut bytes = blank(3, 3);
        bytes[offset] = 99;
        let [fault] = &decoding_faults(open(&bytes))[..] else { panic!("there is not one fault") };
        assert!(fault.cause().starts_with(cause), "{fault}");
    }
}

#[test]
fn a_file_that_shrinks_while_playing_gives_errors() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, blank(4, 1)).unwrap();
    let clip = open_clip(&registry(), &Source::from_path(file.path()).unwrap());
    file.as_file().set_len(3 * 2048).unwrap();
    assert!(clip.soundtrack().is_none());
    assert_eq!(decoding_faults(clip).len(), 2);
}

#[test]
fn the_first_picture_reads_only_the_directory_and_the_first_block() {
    struct Counted(Vec<u8>, Arc<AtomicUsize>);
    impl ReadAt for Counted {
        fn size(&self) -> u64 {
            self.0.size()
        }

        fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
            self.1.fetch_add(out.len(), Ordering::Relaxed);
            self.0.read_at(offset, out)
        }
    }
    let read = Arc::new(AtomicUsize::new(0));
    let clip = open_clip(&registry(), &Source::new("1", Counted(blank(300, 3), read.clone())));
    clip.decoder().decode(0).unwrap();
    // What the probe is shown, the directory and a block of one sector.
    assert_eq!(read.load(Ordering::Relaxed), 4096 + 2048 + 2048);
}

fn any_tile() -> impl Strategy<Value = Tile> {
    let modes =
        [(2, 2), (6, 8), (7, 8), (8, 10), (0xA, 16), (0xB, 24), (0xD, 32), (0xF, 64), (0, 3)];
    prop::sample::select(modes.to_vec())
        .prop_flat_map(|(mode, size)| (Just(mode), prop::collection::vec(any::<u8>(), size)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_tiles_give_a_result_or_an_error(
        tiles in prop::collection::vec((0..960usize, any_tile()), 0..12),
    ) {
        let bytes = movie(&[frame(&tiles), frame(&tiles)], 2);
        conformance::exercise(&registry(), &Source::new("1.c93", bytes));
    }

    #[test]
    fn any_tables_give_a_result_or_an_error(
        harm in prop::collection::vec(
            (prop_oneof![1..24usize, 2048..2060usize, 2176..2178usize, 0..8000usize], any::<u8>()),
            1..6,
        ),
        size in 0..30_000usize,
    ) {
        let mut bytes = all()[0].files()[0].1.clone();
        harm.into_iter().for_each(|(offset, value)| bytes[offset] = value);
        bytes.truncate(size);
        conformance::exercise(&registry(), &Source::new("1.c93", bytes));
    }
}
