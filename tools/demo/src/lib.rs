//! Draws and composes the media that is built into retroplay.
