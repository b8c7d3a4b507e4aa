use std::sync::{Arc, LazyLock};

use midly::{MidiMessage, Smf, TrackEventKind};
use retroplay_engine::{Clip, Error, Folder, Options, Registry, Sound, Source};
use retroplay_testkit::{open_clip, registry};

pub(crate) static REGISTRY: LazyLock<Registry> =
    LazyLock::new(|| registry(retroplay_megatech::register));

/// A file whose name gives nothing away.
pub(crate) fn loose(bytes: Vec<u8>) -> Source {
    Source::new("7", bytes)
}

pub(crate) fn folder<const N: usize>(files: [(&str, Vec<u8>); N]) -> Folder {
    Folder::in_memory("game", files.map(|(name, bytes)| (name.to_owned(), bytes)))
}

pub(crate) fn format_of(source: &Source) -> Option<&'static str> {
    REGISTRY.identify(source).unwrap().map(|format| format.id)
}

pub(crate) fn clip(bytes: Vec<u8>) -> Arc<dyn Clip> {
    open_clip(&REGISTRY, &loose(bytes))
}

pub(crate) fn refusal(source: &Source) -> Error {
    REGISTRY.open(source, &Options::default()).err().expect("it opens")
}

/// The notes of a song's MIDI file, in order: channel, start, key, length and program. There are
/// three ticks to a row.
pub(crate) fn notes(song: &dyn Sound) -> Vec<[u32; 5]> {
    let file = song.midi().unwrap().unwrap();
    let (mut notes, mut now, mut programs) = (Vec::<[u32; 5]>::new(), 0, [0; 16]);
    for event in &Smf::parse(&file).unwrap().tracks[0] {
        now += event.delta.as_int();
        let TrackEventKind::Midi { channel, message } = event.kind else { continue };
        let channel = u32::from(channel.as_int());
        let program = &mut programs[channel as usize];
        match message {
            MidiMessage::ProgramChange { program: new } => *program = new.as_int().into(),
            MidiMessage::NoteOn { key, .. } => {
                notes.push([channel, now, key.as_int().into(), 0, *program]);
            }
            MidiMessage::NoteOff { key, .. } => {
                let note = notes.iter_mut().rfind(|note| note[0] == channel).unwrap();
                assert_eq!(note[2], u32::from(key.as_int()));
                note[3] = now - note[1];
            }
            other => panic!("{other:?} is not expected"),
        }
    }
    notes.sort_unstable();
    notes
}
