//! OPL2 FM synthesis and MIDI export for retroplay's music plugins.
//!
//! A plugin's driver writes the whole piece into a [`Score`], and [`Music`] plays that.
//!
//! ```
//! use retroplay_engine::{Rate, Sound};
//! use retroplay_opl::{Music, Score, register};
//!
//! let mut score = Score::new(Rate::new(60, 1));
//! score.write(register::CHARACTER + register::CARRIERS[0], 0x21);
//! score.write(register::ATTACK_DECAY + register::CARRIERS[0], 0xF0);
//! score.tune(0, 580, 4, true);
//! score.advance_to(120);
//! assert_eq!(Music::new(score)?.info().seconds(), 2.0);
//! # Ok::<(), retroplay_engine::Error>(())
//! ```

mod chip;
mod midi;
mod music;
pub mod register;
mod score;
mod tape;

pub use chip::SAMPLE_RATE;
pub use midi::MidiFile;
pub use music::Music;
pub use score::{Score, Write};
