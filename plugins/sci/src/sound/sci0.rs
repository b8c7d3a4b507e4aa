//! The sound resource of SCI0: which devices play each channel, and then one stream for all.

use retroplay_engine::{Error, Reader, Result};

use super::{
    events::{self, CONTROL_CHANNEL, END, Events},
    piece::{Dialect, Part, Piece, Sample, Track},
};

const CHANNELS: usize = 16;
const HEADER_BYTES: usize = 1 + 2 * CHANNELS;
const EARLY_HEADER_BYTES: usize = 1 + CHANNELS;
/// The first byte.
const WITHOUT_SAMPLE: u8 = 0;
const WITH_SAMPLE: u8 = 2;

const VOICES_MASK: u8 = 0x7f;
const ADLIB: u8 = 0x04;
const DEVICES: [(u8, &str); 4] =
    [(0x01, "MT-32"), (ADLIB, "AdLib"), (0x10, "PCjr"), (0x20, "PC speaker")];
/// In the early header, the AdLib plays a channel that has the first of these bits alone.
const EARLY_ADLIB: u8 = 0x01;
const EARLY_CONTROL: u8 = 0x08;

const SAMPLE_HEADER_BYTES: usize = 44;
const SAMPLE_RATE_FIELD: usize = 14;
const SAMPLE_LENGTH_FIELD: usize = 32;

/// Whether the bytes look like a whole header of the usual length, and the start of a stream.
pub(super) fn is_header(bytes: &[u8]) -> bool {
    let Some((header, stream)) = bytes.split_at_checked(HEADER_BYTES) else { return false };
    let mut voices = header[1..].iter().step_by(2).map(|voices| voices & VOICES_MASK);
    matches!(header[0], WITHOUT_SAMPLE | WITH_SAMPLE)
        && voices.all(|voices| usize::from(voices) < CHANNELS)
        && events::could_begin(stream)
}

pub(super) fn parse(bytes: &[u8]) -> Result<Piece> {
    let is_early =
        !is_header(bytes) && bytes.get(EARLY_HEADER_BYTES..).is_some_and(events::could_begin);
    let mut reader = Reader::le(bytes);
    let has_sample = reader.u8()? == WITH_SAMPLE;
    // For each channel, the voices that it wants and the devices that play it.
    let mut channels = [(0, 0); CHANNELS];
    for channel in &mut channels {
        *channel = match reader.u8()? {
            both if is_early => {
                let is_played = both & (EARLY_ADLIB | EARLY_CONTROL) == EARLY_ADLIB;
                (both >> 4, if is_played { ADLIB } else { 0 })
            }
            voices => (voices & VOICES_MASK, reader.u8()?),
        };
    }
    let parts = (0..CONTROL_CHANNEL).zip(channels).filter(|(_, (_, devices))| devices & ADLIB != 0);
    let parts = parts.map(|(channel, (voices, _))| Part { channel, voices, starts_muted: false });
    let is_used = |(bit, _): &&(u8, &str)| channels.iter().any(|(_, devices)| devices & bit != 0);

    let (mut events, mut faults) = (Events::default(), Vec::new());
    let sample = match events.read(&mut reader) {
        Ok(_) => has_sample.then(|| attached_sample(reader, &mut faults)).flatten(),
        Err(error) if events.list.is_empty() => return Err(error),
        Err(error) => {
            faults.push(error);
            None
        }
    };
    Ok(Piece {
        dialect: if is_early { Dialect::EarlySci0 } else { Dialect::Sci0 },
        track: Track { events, parts: parts.collect() },
        stand_in: None,
        general_midi: None,
        devices: DEVICES.iter().filter(is_used).map(|(_, name)| (*name).into()).collect(),
        sample,
        faults,
    })
}

/// The sample behind the stream. The first byte may promise one that is not there.
fn attached_sample(mut reader: Reader, faults: &mut Vec<Error>) -> Option<Sample> {
    reader.skip(reader.rest().iter().take_while(|byte| **byte == END).count()).ok()?;
    let header = reader.take(SAMPLE_HEADER_BYTES).ok()?;
    let field = |position| header.at(position).u16().ok().filter(|value| *value > 0);
    Some(Sample::read(field(SAMPLE_RATE_FIELD)?, field(SAMPLE_LENGTH_FIELD)?, &reader, faults))
}
