//! A song as a standard MIDI file.

use retroplay_engine::Rate;
use retroplay_opl::MidiFile;

use super::{
    guesses::{TICKS_PER_QUARTER, VELOCITY},
    song::Song,
};

/// Programs are numbers in the game's bank, not General MIDI's.
pub(super) fn export(song: &Song, rate: Rate) -> Vec<u8> {
    let mut file = MidiFile::new(rate, TICKS_PER_QUARTER);
    if let Some(title) = &song.title {
        file.title(title);
    }
    for track in &song.tracks {
        let mut program = None;
        for note in &track.notes {
            if program.replace(note.instrument) != Some(note.instrument) {
                file.program(note.ticks.start, track.channel, note.instrument);
            }
            file.note_on(note.ticks.start, track.channel, note.key, VELOCITY);
            file.note_off(note.ticks.end, track.channel, note.key);
        }
    }
    file.finish(song.ticks())
}
