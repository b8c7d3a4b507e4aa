//! PNG, WAV, zip and disc images for retroplay.
