//! A track as a standard MIDI file.

use retroplay_engine::Rate;
use retroplay_opl::MidiFile;

use super::events::{CONTROL_CHANNEL, CONTROLLER, Events, TICKS_PER_SECOND, controller};

/// With 60 ticks a second, this is MIDI's default tempo.
const TICKS_PER_QUARTER: u16 = 30;

/// What speaks to the game becomes markers, and what speaks to its driver is left out, since a
/// synthesiser would take either for something else.
pub(super) fn write(events: &Events) -> Vec<u8> {
    let mut file = MidiFile::new(Rate::new(TICKS_PER_SECOND, 1), TICKS_PER_QUARTER);
    for (tick, body) in &events.exclusives {
        file.exclusive((*tick).into(), body);
    }
    for event in &events.list {
        let tick = event.tick.into();
        let is_for_driver = event.command() == CONTROLLER
            && matches!(event.operands[0], controller::VOICES | controller::SWITCH);
        if event.marks_loop() {
            file.marker(tick, "loop");
        } else if let Some(cue) = event.cue() {
            file.marker(tick, &format!("cue {cue}"));
        } else if event.channel() != CONTROL_CHANNEL && !is_for_driver {
            file.message(tick, event.status, event.operands);
        }
    }
    file.finish(events.last_tick.into())
}
