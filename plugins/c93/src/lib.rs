//! Interplay C93 (Cyberia) video for retroplay.
