//! What holds for every graphics and text format, and what their tests share.

use std::sync::Arc;

use proptest::{collection::vec, prelude::*, sample::Index};
use retroplay_engine::{
    Asset, Clip, Error, Folder, Frame, Inspection, Opened, Options, Reel, Registry, Result, Source,
    conformance,
};
use retroplay_testkit::{open_clip, seeded};

use crate::graphics_samples::all;

pub(crate) fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_sci::register)
}

pub(crate) fn open(name: &str, bytes: Vec<u8>) -> Result<Opened> {
    registry().open(&Source::new(name, bytes), &Options::default())
}

pub(crate) fn refusal(name: &str, bytes: Vec<u8>) -> Error {
    open(name, bytes).err().expect("it opens")
}

pub(crate) fn clip(name: &str, bytes: Vec<u8>) -> Arc<dyn Clip> {
    open_clip(&registry(), &Source::new(name, bytes))
}

/// Opens the first of some files that lie together.
pub(crate) fn clip_among(files: &[(&str, Vec<u8>)]) -> Arc<dyn Clip> {
    let owned = files.iter().map(|(name, bytes)| (name.to_string(), bytes.clone()));
    open_clip(&registry(), &Folder::in_memory("game", owned).file(files[0].0).unwrap())
}

/// A frame, what explains it, and the faults met on opening and on the way to it.
pub(crate) fn examine(clip: &Arc<dyn Clip>, index: u32) -> (Frame, Inspection, Vec<Error>) {
    let mut reel = Reel::new(clip.clone(), 0);
    let frame = reel.seek(index).clone();
    (frame, reel.inspect(), [clip.faults(), reel.take_faults()].concat())
}

#[test]
fn every_sample_conforms() {
    for sample in all() {
        conformance::check(&registry(), &sample).unwrap();
    }
}

#[test]
fn a_renamed_file_is_known_by_its_bytes() {
    for (name, bytes) in all().iter().map(|sample| sample.files()[0].clone()) {
        let (named, renamed) = (open(&name, bytes.clone()).unwrap(), open("1", bytes).unwrap());
        assert_eq!((renamed.format, renamed.faults()), (named.format, vec![]), "{name}");
        if let (Asset::Clip(named), Asset::Clip(renamed)) = (&named.asset, &renamed.asset) {
            assert_eq!(examine(named, 0), examine(renamed, 0), "{name}");
        }
    }
}

#[test]
fn a_patch_header_alone_claims_nothing() {
    for kind in [0x80, 0x81, 0x83, 0x87, 0x88, 0x8b, 0x8f] {
        for filler in [&b"\0"[..], b"\xff", b"\x01\x02\x03", b"Insert disk 2.\r\n"] {
            let file = [&[kind, 0][..], &filler.repeat(700)].concat();
            assert_eq!(registry().identify(&Source::new("1", file)), Ok(None), "{kind:#x}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_bytes_give_a_result_or_an_error(bytes in vec(any::<u8>(), 0..200)) {
        for name in ["view.1", "pic.1", "palette.1", "font.1", "cursor.1", "text.1", "message.1"] {
            conformance::exercise(&registry(), &Source::new(name, bytes.clone()));
        }
    }

    #[test]
    fn any_commands_give_a_result_or_an_error(
        commands in vec((0xf0..0xffu8, vec(prop_oneof![0..9u8, 0..0xf0u8], 0..8)), 1..6),
    ) {
        let stream = commands.into_iter().flat_map(|(command, rest)| [vec![command], rest].concat());
        conformance::exercise(&registry(), &Source::new("pic.1", stream.collect::<Vec<u8>>()));
    }

    #[test]
    fn any_damage_gives_a_result_or_an_error(
        sample in any::<Index>(),
        harms in vec((any::<Index>(), prop_oneof![Just(0), Just(0xff), any::<u8>()]), 1..6),
    ) {
        let (name, mut bytes) = sample.get(&all()).files()[0].clone();
        for (place, value) in harms {
            *place.get_mut(&mut bytes) = value;
        }
        conformance::exercise(&registry(), &Source::new(&name, bytes));
    }
}
