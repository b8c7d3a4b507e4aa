//! The PC timer, as the games program it.

/// What the timer chip counts, in Hz.
pub(crate) const CLOCK: u32 = 1_193_180;
/// The counts in one tick, which gives about 109.2 ticks a second.
pub(crate) const COUNTS_PER_TICK: u32 = 10_923;
/// The ticks between two steps of the game.
pub(crate) const TICKS_PER_STEP: u32 = 12;
