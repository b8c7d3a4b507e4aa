//! The platform: SDL for the window and the keys, cpal for sound, and the file watcher.

mod audio;
mod gpu;
mod input;
mod watch;
mod window;

pub(crate) use audio::{Audio, AudioNews};
pub(crate) use input::Input;
pub(crate) use watch::Watch;
pub(crate) use window::Window;
