//! The player in a real window, with a real sound server.

mod keys;
mod sound;
mod stage;
mod study;
