//! Scores, their sound, and MIDI files.

mod midi;
mod music;
