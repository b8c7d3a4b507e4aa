//! The example scene: a hall, a man who walks down it, his steps and the rain.

pub(crate) mod robot;
pub(crate) mod room;
pub(crate) mod sounds;
pub(crate) mod walker;

/// One stride with each leg.
const CYCLE_FRAMES: u16 = 12;
const FRAMES_A_SECOND: u16 = 10;
/// The room's colours lie below this index, and the walker's from it on.
const WALKER_FIRST_INDEX: u8 = 160;
const WALKER_COLOURS: usize = 76;
