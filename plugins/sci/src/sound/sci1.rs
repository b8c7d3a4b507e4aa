//! The sound resource of SCI1 and later: a track for each device, made of shared channels.

use std::ops::Range;

use retroplay_engine::{Error, Reader, Result};

use super::{
    events::CONTROL_CHANNEL,
    piece::{Dialect, Part, Piece, Sample, Track},
};

/// Ends a track's entries, and then the directory.
const END_OF_LIST: u8 = 0xff;
const LAST_DEVICE: u8 = 0x1f;
/// Stands where a device would, before the sound's priority.
const NOT_A_TRACK: u8 = 0xf0;
/// Twice as many as MIDI has.
const MOST_CHANNELS: usize = 32;

const ADLIB: u8 = 0x00;
const GENERAL_MIDI: u8 = 0x07;
const MT_32: u8 = 0x0c;
const PC_SPEAKER: u8 = 0x12;
const PCJR: u8 = 0x13;

/// The first byte of a channel that holds a sample.
const SAMPLE: u8 = 0xfe;
const STARTS_MUTED: u8 = 0x40;

pub(super) struct Directory {
    /// Each device, with the bytes of its channels.
    tracks: Vec<(u8, Vec<Range<usize>>)>,
    end: usize,
}

impl Directory {
    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader::le(bytes);
        let mut tracks = Vec::new();
        loop {
            match reader.u8().ok()? {
                END_OF_LIST => break,
                NOT_A_TRACK => drop(read_entries(&mut reader)?),
                device @ ..=LAST_DEVICE => tracks.push((device, read_entries(&mut reader)?)),
                _ => return None,
            }
        }
        Some(Self { tracks, end: reader.position() })
    }

    /// Whether it is more than chance in a resource of `size` bytes. A few shipped sounds have a
    /// channel that overruns.
    pub(super) fn is_convincing(&self, size: usize) -> bool {
        let fits = self.channels().all(|channel| channel.end <= size);
        !self.tracks.is_empty() && (fits || self.is_followed_by_data())
    }

    pub(super) fn is_followed_by_data(&self) -> bool {
        self.channels().map(|channel| channel.start).min() == Some(self.end)
    }

    pub(super) fn piece(&self, bytes: &[u8]) -> Piece {
        let is_sample = |channel: &&Range<usize>| bytes.get(channel.start) == Some(&SAMPLE);
        let mut faults = Vec::new();
        let sample = self.channels().find(is_sample).and_then(|channel| {
            let sample = read_sample(channel_reader(bytes, channel), &mut faults);
            sample.map_err(|error| faults.push(error.within("the sample"))).ok()
        });

        let track_of = |wanted: u8| self.tracks.iter().find(|(device, _)| *device == wanted);
        let played = [ADLIB, GENERAL_MIDI, MT_32].into_iter().find_map(track_of);
        let played = played.or(self.tracks.first());
        let mut read = |(device, channels): &(u8, Vec<Range<usize>>)| {
            let music = channels.iter().filter(|channel| !is_sample(channel));
            read_track(bytes, *device, music, &mut faults)
        };
        let played_device = played.map(|(device, _)| *device);
        let general_midi = track_of(GENERAL_MIDI).filter(|_| played_device != Some(GENERAL_MIDI));
        Piece {
            dialect: Dialect::Sci1,
            track: played.map(&mut read).unwrap_or_default(),
            stand_in: played_device.filter(|device| *device != ADLIB).map(device_name),
            general_midi: general_midi.map(&mut read),
            devices: self.tracks.iter().map(|(device, _)| device_name(*device)).collect(),
            sample,
            faults,
        }
    }

    fn channels(&self) -> impl Iterator<Item = &Range<usize>> {
        self.tracks.iter().flat_map(|(_, channels)| channels)
    }
}

fn read_entries(reader: &mut Reader) -> Option<Vec<Range<usize>>> {
    let mut channels = Vec::new();
    while *reader.rest().first()? != END_OF_LIST {
        let [_unused, start, length] = [(); 3].map(|()| reader.u16().ok().map(usize::from));
        if length? > 0 {
            channels.push(start?..start? + length?);
        }
    }
    reader.skip(1).ok()?;
    (channels.len() <= MOST_CHANNELS).then_some(channels)
}

fn device_name(device: u8) -> String {
    match device {
        ADLIB => "AdLib".into(),
        GENERAL_MIDI => "General MIDI".into(),
        MT_32 => "MT-32".into(),
        PC_SPEAKER => "PC speaker".into(),
        PCJR => "PCjr".into(),
        _ => format!("device {device:#04x}"),
    }
}

/// As much of a channel as the resource holds.
fn channel_reader<'a>(bytes: &'a [u8], channel: &Range<usize>) -> Reader<'a> {
    Reader::le(&bytes[..channel.end.min(bytes.len())]).at(channel.start)
}

fn read_sample(mut reader: Reader, faults: &mut Vec<Error>) -> Result<Sample> {
    reader.skip(2)?;
    let (rate, length) = (reader.u16()?, reader.u16()?);
    // The part to use, which is nearly always the whole.
    reader.skip(4)?;
    Ok(Sample::read(rate, length, &reader, faults))
}

fn read_track<'a>(
    bytes: &[u8],
    device: u8,
    channels: impl Iterator<Item = &'a Range<usize>>,
    faults: &mut Vec<Error>,
) -> Track {
    let mut track = Track::default();
    for channel in channels {
        if let Err(error) = read_channel(bytes, channel, &mut track) {
            faults.push(error.within(format_args!("the {} track", device_name(device))));
        }
    }
    track.events.merge();
    track
}

fn read_channel(bytes: &[u8], range: &Range<usize>, track: &mut Track) -> Result<()> {
    let mut reader = channel_reader(bytes, range);
    let [flags, wants] = reader.array()?;
    let (channel, voices) = (flags & 0x0f, wants & 0x0f);
    if channel != CONTROL_CHANNEL {
        track.parts.push(Part { channel, voices, starts_muted: flags & STARTS_MUTED != 0 });
    }
    if !track.events.read(&mut reader)? && range.end > bytes.len() {
        let cause = format!("channel {channel} lacks its last {} bytes", range.end - bytes.len());
        return Err(Error::cut_short(cause).at(bytes.len() as u64));
    }
    Ok(())
}
