//! Sierra Robot animations for retroplay.
