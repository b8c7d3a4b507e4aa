use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use proptest::{collection::vec, prelude::*, sample::Index};
use retroplay_engine::{
    Error, ErrorKind, Options, Palette, ReadAt, Rect, Reel, Result, Source, conformance,
};
use retroplay_testkit::{frames, open_clip, seeded};

use crate::{
    open,
    pictures::robot,
    registry,
    samples::{self, Cel, Chunk, Frame, Primer, Robot},
};

/// Where the first cel's header and its first chunk lie in a small file.
const CEL_AT: u64 = 2050;
const CHUNK_AT: u64 = CEL_AT + 22;

fn refusal(bytes: Vec<u8>) -> Error {
    registry().open(&Source::new("1", bytes), &Options::default()).err().unwrap()
}

/// The pixels of each cel that is saved of frame 0, and the frame's fault.
fn salvage(bytes: Vec<u8>) -> (Vec<Vec<u8>>, Error) {
    let mut reel = Reel::new(open(bytes), 0);
    let cels = reel.seek(0).cels.iter().map(|cel| cel.pixels.clone()).collect();
    (cels, reel.take_faults().remove(0))
}

#[test]
fn version_4_is_claimed_and_refused_by_name() {
    let error = refusal(Robot { version: 4, ..Robot::default() }.bytes());
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.cause().contains("version 4"), "{error}");
}

#[test]
fn a_header_with_no_frames_no_rate_or_a_negative_resolution_is_refused() {
    let place = |robot: Robot| refusal(robot.bytes()).offset();
    assert_eq!(place(robot([])), Some(14));
    assert_eq!(place(Robot { resolution: (-1, 200), ..Robot::default() }), Some(20));
    assert_eq!(place(Robot { fps: 0, ..Robot::default() }), Some(28));
}

#[test]
fn a_file_cut_before_the_end_of_its_first_record_is_refused_as_cut_short() {
    let bytes = Robot::default().bytes();
    for length in [6, 59, 100, 2000, bytes.len() - 1] {
        assert_eq!(refusal(bytes[..length].into()).kind(), ErrorKind::CutShort);
    }
}

#[test]
fn a_file_cut_later_plays_its_whole_frames_with_their_sound() {
    let file = Robot { primer: Some(Primer::Zero), ..robot([vec![], vec![], vec![]]) };
    let clip = open(file.bytes()[..2048 + 23].into());
    assert_eq!((frames(&clip).len(), clip.soundtrack().unwrap().info().samples), (2, 4410));
    assert_eq!(
        clip.faults()[0].to_string(),
        "frame 2 needs 10 bytes at offset 0x814, but the file ends after 3\n  \
         frames 0 to 1 are intact and will play"
    );
}

#[test]
fn a_bad_palette_or_video_size_is_reported_and_the_frames_play() {
    let mut bytes = robot([vec![Cel::plain(0, 0, 1, 1)]]).bytes();
    (bytes[60 + 25], bytes[103]) = (255, 200);
    let clip = open(bytes);
    assert_eq!(clip.faults().iter().map(Error::offset).collect::<Vec<_>>(), [Some(89), Some(103)]);
    let frame = &frames(&clip)[0];
    assert_eq!((frame.cels.len(), &frame.palette), (1, &Palette::EMPTY));
}

#[test]
fn a_bad_lzs_stream_costs_only_its_own_chunk() {
    let broken = Chunk { data: vec![0xc1, 0], ..Chunk::run(1, 3) };
    let cel = Cel { chunks: vec![broken, Chunk::raw(&[9])], ..Cel::plain(0, 0, 2, 2) };
    let (cels, fault) = salvage(robot([vec![cel, Cel::plain(0, 0, 1, 1)]]).bytes());
    assert_eq!(cels, [vec![255, 255, 255, 9], vec![1]]);
    assert!(fault.cause().starts_with("frame 0: cel 0: chunk 0: a copy reaches 2"), "{fault}");
    assert_eq!(fault.offset(), Some(CHUNK_AT + 11));
}

#[test]
fn chunks_must_be_of_a_known_kind_and_fill_their_cel_exactly() {
    let cases = [
        (Chunk { kind: 1, ..Chunk::raw(&[1, 2]) }, CHUNK_AT, "type is 1", [255, 255]),
        (Chunk { pixels: 2, ..Chunk::raw(&[1]) }, CHUNK_AT, "raw", [255, 255]),
        (Chunk::raw(&[1, 2, 3]), CHUNK_AT, "3 pixels", [255, 255]),
        (Chunk::raw(&[1]), CEL_AT, "1 of its 2", [1, 255]),
    ];
    for (chunk, offset, words, saved) in cases {
        let cel = Cel { chunks: vec![chunk], ..Cel::plain(0, 0, 2, 1) };
        let (cels, fault) = salvage(robot([vec![cel]]).bytes());
        assert!(fault.cause().contains(words) && fault.offset() == Some(offset), "{fault}");
        assert_eq!(cels, [saved]);
    }
}

#[test]
fn a_bad_cel_header_keeps_the_cels_before_it_and_stays_off_the_canvas() {
    let good = Cel::plain(0, 0, 1, 1);
    let cases = [
        (Cel { width: 0, ..good.clone() }, "0x1"),
        (Cel { height: -1, ..good.clone() }, "1x-1"),
        (Cel { percent: 99, ..good.clone() }, "99% of 1"),
        (Cel { width: 8000, height: 8000, ..good.clone() }, "11 bytes cannot hold"),
        (Cel { width: 16_385, ..good.clone() }, "picture side limit"),
    ];
    for (bad, words) in cases {
        let bytes = robot([vec![good.clone(), bad]]).bytes();
        assert_eq!(open(bytes.clone()).info().canvas, Rect::new(0, 0, 1, 1));
        let (cels, fault) = salvage(bytes);
        assert!(fault.cause().contains(words) && fault.offset() == Some(CEL_AT + 33), "{fault}");
        assert_eq!(cels, [[1]]);
    }
}

#[test]
fn a_frame_has_at_most_ten_cels() {
    let file = |count| robot([vec![Cel::plain(0, 0, 1, 1); count]]).bytes();
    assert_eq!(frames(&open(file(10)))[0].cels.len(), 10);
    let (cels, fault) = salvage(file(11));
    assert!(cels.is_empty() && fault.cause().contains("11 cels"), "{fault}");
}

#[test]
fn a_cel_far_from_the_rest_fails_alone() {
    let bytes = robot([vec![Cel::plain(30_000, 0, 2, 2), Cel::plain(4, 4, 1, 1)]]).bytes();
    assert_eq!(open(bytes.clone()).info().canvas, Rect::new(4, 4, 1, 1));
    let (cels, fault) = salvage(bytes);
    assert!(cels == [[1]] && fault.cause().contains("(30000, 0)"), "{fault}");
}

#[test]
fn the_cels_of_one_frame_share_the_picture_size_limit() {
    let chunks = vec![Chunk::run(1, 8000 * 50)];
    let half = Cel { width: 8000, height: 5000, percent: 1, chunks, ..Cel::plain(0, 0, 1, 1) };
    let mut reel = Reel::new(open(robot([vec![half.clone(), half]]).bytes()), 0);
    assert_eq!(reel.seek(0).cels.len(), 1);
    assert_eq!(reel.take_faults()[0].kind(), ErrorKind::Limit);
}

#[test]
fn a_sound_above_the_length_limit_is_refused() {
    let frames = vec![Frame::default(); 7201];
    let file = Robot { fps: 1, frames, primer: Some(Primer::Zero), ..Robot::default() };
    assert_eq!(refusal(file.bytes()).kind(), ErrorKind::Limit);
}

/// Bytes that can no longer be read once the flag is set.
struct Disc(Vec<u8>, Arc<AtomicBool>);

impl ReadAt for Disc {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        if self.1.load(Ordering::Relaxed) {
            return Err(Error::new(ErrorKind::Io, "there is no disc"));
        }
        self.0.read_at(offset, out)
    }
}

#[test]
fn pixels_and_codes_are_read_when_played_so_an_ejected_disc_gives_errors() {
    let ejected = Arc::new(AtomicBool::new(false));
    let disc = Disc(samples::all()[0].files()[0].1.clone(), ejected.clone());
    let clip = open_clip(&registry(), &Source::new("1", disc));
    ejected.store(true, Ordering::Relaxed);
    assert_eq!(clip.decoder().decode(0).unwrap_err().kind(), ErrorKind::Io);
    let mut stream = clip.soundtrack().unwrap().stream(0).unwrap();
    assert_eq!(stream.read(&mut [0; 8]).unwrap_err().kind(), ErrorKind::Io);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_changes_to_the_headers_and_records_give_a_result_or_an_error(
        sample in any::<Index>(),
        changes in vec((any::<Index>(), prop_oneof![Just(0), Just(0xff), any::<u8>()]), 1..8),
    ) {
        let mut bytes = sample.get(&samples::all()).files()[0].1.clone();
        let places: Vec<usize> = (6..160).chain(2048..bytes.len()).collect();
        for (place, value) in changes {
            bytes[*place.get(&places)] = value;
        }
        conformance::exercise(&registry(), &Source::new("1", bytes));
    }
}
