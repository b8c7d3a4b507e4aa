//! The sound: a Creative Voice file with some of the frames, joined end to end.

use std::time::Duration;

use retroplay_codecs::voc::{Track, TrackBuilder};
use retroplay_engine::{ErrorKind, Result, Source};

use crate::{container::Parts, layout::FRAME_RATE};

/// The sound of these frames, if they have any.
///
/// Chunks follow one another whichever frames they are stored with. Only after damage, which may
/// have taken a chunk with it, does the next wait for its frame, so that it does not run early.
pub(crate) fn join(source: &Source, frames: &[Option<Parts>]) -> Result<Option<Track>> {
    let mut builder = TrackBuilder::new(source);
    let mut faults = Vec::new();
    let mut follows_damage = false;
    for (frame, parts) in (0u32..).zip(frames) {
        follows_damage |= parts.is_none();
        let Some(parts) = parts.as_ref().filter(|parts| parts.has_sound()) else { continue };
        if std::mem::take(&mut follows_damage) {
            builder.pad_to(Duration::from_secs_f64(f64::from(frame) / FRAME_RATE.per_second()));
        }
        if let Err(fault) = builder.append(parts.sound.clone()) {
            let fault = fault.within(format_args!("the sound of frame {frame}"));
            if fault.kind() == ErrorKind::Limit {
                return Err(fault);
            }
            faults.push(fault);
            follows_damage = true;
        }
    }
    builder.finish(faults)
}
