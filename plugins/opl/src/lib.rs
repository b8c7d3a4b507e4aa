//! OPL2 FM synthesis and MIDI export for retroplay's music plugins.
