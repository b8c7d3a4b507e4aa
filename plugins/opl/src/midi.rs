//! Standard MIDI files.

use midly::{
    Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind,
    live::LiveEvent,
    num::{u15, u24, u28},
};
use retroplay_engine::Rate;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xB0;
const PROGRAM: u8 = 0xC0;
const END_OF_EXCLUSIVE: u8 = 0xF7;

/// A standard MIDI file of one track and one tempo, in the making.
///
/// Events may be given in any order; those on one tick keep theirs. Channels count from 0, and
/// every number is cut to the bits that MIDI has for it.
#[derive(Clone, Debug)]
pub struct MidiFile {
    ticks_per_quarter: u15,
    microseconds_per_quarter: u24,
    events: Vec<(u64, Event)>,
}

#[derive(Clone, Debug)]
enum Event {
    Channel(TrackEventKind<'static>),
    Exclusive(Box<[u8]>),
    Title(Box<str>),
    Marker(Box<str>),
}

impl MidiFile {
    /// An empty file whose ticks pass at `rate`. MIDI's longest quarter note is 16.7 seconds.
    pub fn new(rate: Rate, ticks_per_quarter: u16) -> Self {
        let ticks = ticks_per_quarter.clamp(1, u15::max_value().as_int());
        let microseconds = (f64::from(ticks) * 1e6 / rate.per_second()).round() as u32;
        Self {
            ticks_per_quarter: ticks.into(),
            microseconds_per_quarter: microseconds.clamp(1, u24::max_value().as_int()).into(),
            events: Vec::new(),
        }
    }

    /// Adds a channel message as it is sent. An operand that it does not take is ignored, and so is
    /// a `status` outside 0x80 to 0xEF.
    pub fn message(&mut self, tick: u64, status: u8, operands: [u8; 2]) {
        let bytes = [status, operands[0] & 0x7F, operands[1] & 0x7F];
        if let Ok(LiveEvent::Midi { channel, message }) = LiveEvent::parse(&bytes) {
            self.events.push((tick, Event::Channel(TrackEventKind::Midi { channel, message })));
        }
    }

    /// Starts a note.
    pub fn note_on(&mut self, tick: u64, channel: u8, key: u8, velocity: u8) {
        self.message(tick, NOTE_ON | channel & 15, [key, velocity]);
    }

    /// Ends a note.
    pub fn note_off(&mut self, tick: u64, channel: u8, key: u8) {
        self.message(tick, NOTE_OFF | channel & 15, [key, 0]);
    }

    /// Sets a controller.
    pub fn controller(&mut self, tick: u64, channel: u8, controller: u8, value: u8) {
        self.message(tick, CONTROLLER | channel & 15, [controller, value]);
    }

    /// Chooses an instrument.
    pub fn program(&mut self, tick: u64, channel: u8, program: u8) {
        self.message(tick, PROGRAM | channel & 15, [program, 0]);
    }

    /// Adds a system-exclusive message: the bytes between its 0xF0 and its 0xF7.
    pub fn exclusive(&mut self, tick: u64, body: &[u8]) {
        let bytes = body.iter().map(|byte| byte & 0x7F).chain([END_OF_EXCLUSIVE]);
        self.events.push((tick, Event::Exclusive(bytes.collect())));
    }

    /// Names the piece, in UTF-8.
    pub fn title(&mut self, title: &str) {
        self.events.insert(0, (0, Event::Title(title.into())));
    }

    /// Names a moment, such as the start of a loop.
    pub fn marker(&mut self, tick: u64, text: &str) {
        self.events.push((tick, Event::Marker(text.into())));
    }

    /// The file's bytes. The track ends at tick `end`, or with its last event if that is later.
    pub fn finish(mut self, end: u64) -> Vec<u8> {
        self.events.sort_by_key(|&(tick, _)| tick);
        let tempo = TrackEventKind::Meta(MetaMessage::Tempo(self.microseconds_per_quarter));
        let timed = [(0, tempo)]
            .into_iter()
            .chain(self.events.iter().map(|(tick, event)| (*tick, event.kind())))
            .chain([(end, TrackEventKind::Meta(MetaMessage::EndOfTrack))]);
        let mut now = 0;
        let track = timed.map(|(tick, kind)| {
            let delta = tick.saturating_sub(now).min(u28::max_value().as_int().into());
            now = tick;
            TrackEvent { delta: (delta as u32).into(), kind }
        });

        let header = Header::new(Format::SingleTrack, Timing::Metrical(self.ticks_per_quarter));
        let mut bytes = Vec::new();
        let file = Smf { header, tracks: vec![track.collect()] };
        file.write(&mut bytes).expect("only a track of over 4 GiB cannot be written to memory");
        bytes
    }
}

impl Event {
    fn kind(&self) -> TrackEventKind<'_> {
        match self {
            Self::Channel(kind) => *kind,
            Self::Exclusive(bytes) => TrackEventKind::SysEx(bytes),
            Self::Title(text) => TrackEventKind::Meta(MetaMessage::TrackName(text.as_bytes())),
            Self::Marker(text) => TrackEventKind::Meta(MetaMessage::Marker(text.as_bytes())),
        }
    }
}
