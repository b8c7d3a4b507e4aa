//! From blocks to pieces of sound that can each be decoded alone.

use std::{ops::Range, time::Duration};

use retroplay_engine::{Error, ErrorKind, Facts, Result, Source, text};

use super::{
    block::{Block, Blocks},
    codec::{Coding, SampleDecoder},
    track::{Coded, Piece, Run, Track, check_block_count, check_unpacked_size},
};

/// The most that a piece holds, and so the most that a seek decodes.
const PIECE_BYTES: u64 = 1 << 15;
/// How many markers and texts the facts list.
const MOST_REMARKS: usize = 64;
/// How much of a text the facts give.
const LONGEST_TEXT: u64 = 256;

/// Joins Creative Voice files that lie in one source into a [`Track`].
pub struct TrackBuilder {
    source: Source,
    pieces: Vec<Piece>,
    runs: Vec<Run>,
    /// The plays of a repeat that has started and not ended; `Some(None)` is for ever.
    open_repeat: Option<Option<u32>>,
    /// The state after the last sound block.
    decoder: Option<SampleDecoder>,
    /// The start of a sample that the last sound block ended in the middle of.
    leftover: Vec<u8>,
    first_coding: Option<Coding>,
    blocks: u64,
    decoded_values: u64,
    version: u16,
    codecs: Vec<&'static str>,
    markers: Vec<String>,
    texts: Vec<String>,
}

impl TrackBuilder {
    /// A builder that holds no sound yet.
    pub fn new(source: &Source) -> Self {
        Self {
            source: source.clone(),
            pieces: Vec::new(),
            runs: Vec::new(),
            open_repeat: None,
            decoder: None,
            leftover: Vec::new(),
            first_coding: None,
            blocks: 0,
            decoded_values: 0,
            version: 0,
            codecs: Vec::new(),
            markers: Vec::new(),
            texts: Vec::new(),
        }
    }

    /// Appends the file that takes up `file` in the source. After an error the sound ahead of the
    /// fault is kept, and more files can follow unless its kind is [`ErrorKind::Limit`].
    pub fn append(&mut self, file: Range<u64>) -> Result<()> {
        let source = self.source.clone();
        let mut blocks = Blocks::new(&source, file)?;
        self.version = blocks.version;
        self.open_repeat = None;
        loop {
            let start = blocks.position();
            let Some(block) = blocks.next_block()? else { return Ok(()) };
            self.add(block).map_err(|error| error.at(start))?;
        }
    }

    /// Appends silence up to `time`, if the sound is shorter: to stand in for some that is lost.
    pub fn pad_to(&mut self, time: Duration) {
        self.pieces.push(Piece::SilenceUntil(time));
    }

    /// The track, or `None` if nothing was appended. `faults` become its own, unless there is no
    /// sound to go with them: then the first is the error.
    pub fn finish(mut self, mut faults: Vec<Error>) -> Result<Option<Track>> {
        if let Some(limit) = faults.iter().find(|fault| fault.kind() == ErrorKind::Limit) {
            return Err(limit.clone());
        }
        let silence_rate = self.pieces.iter().find_map(|piece| match piece {
            Piece::Silence { rate, .. } => Some(*rate),
            _ => None,
        });
        let (rate, channels) = match (self.first_coding, silence_rate) {
            (Some(coding), _) => (coding.rate, coding.channels),
            _ if !faults.is_empty() => return Err(faults.swap_remove(0)),
            (None, Some(rate)) => (rate, 1),
            (None, None) => return Ok(None),
        };
        self.end_run(Some(1));
        let facts = self.facts();
        let track = Track::new(self.source, rate, channels, self.pieces, self.runs)?;
        Ok(Some(track.described(facts, faults)))
    }

    fn add(&mut self, block: Block) -> Result<()> {
        self.blocks += 1;
        check_block_count(self.blocks)?;
        match block {
            Block::Sound(coding, data) => {
                self.first_coding.get_or_insert(coding);
                if !self.codecs.contains(&coding.codec.name()) {
                    self.codecs.push(coding.codec.name());
                }
                self.leftover.clear();
                self.add_sound(SampleDecoder::new(coding, self.decoder), data)?;
            }
            Block::MoreSound(data) => {
                let orphan = || Error::damaged("a type 2 block comes before any sound");
                self.add_sound(self.decoder.ok_or_else(orphan)?, data)?;
            }
            Block::Silence { samples, rate } => self.pieces.push(Piece::Silence { samples, rate }),
            Block::RepeatStart(plays) => {
                self.end_run(Some(1));
                self.open_repeat = Some(plays);
            }
            Block::RepeatEnd => {
                if let Some(plays) = self.open_repeat.take() {
                    self.end_run(plays);
                }
            }
            Block::Marker(number) if self.markers.len() < MOST_REMARKS => {
                self.markers.push(number.to_string());
            }
            Block::Text(data) if self.texts.len() < MOST_REMARKS => {
                let bytes =
                    self.source.read(data.start, LONGEST_TEXT.min(data.end - data.start))?;
                let words = bytes.split(|&byte| byte == 0).next().filter(|words| !words.is_empty());
                self.texts.extend(words.map(text::decode));
            }
            Block::Marker(_) | Block::Text(_) | Block::Other => {}
        }
        Ok(())
    }

    fn add_sound(&mut self, mut decoder: SampleDecoder, mut data: Range<u64>) -> Result<()> {
        let (mut bytes, mut values) = (Vec::new(), Vec::new());
        while !data.is_empty() {
            let offered = (data.end - data.start).min(PIECE_BYTES) as usize;
            let (whole, samples) = decoder.measure(self.leftover.len() + offered);
            if samples == 0 {
                self.leftover.extend(self.source.read(data.start, offered as u64)?);
                break;
            }
            let lead = std::mem::take(&mut self.leftover).into_boxed_slice();
            let stored = whole - lead.len();
            let coded = Coded { decoder, lead, offset: data.start, stored, samples };
            self.decoded_values += coded.values();
            check_unpacked_size(self.decoded_values, &self.source)?;
            if decoder.coding.codec.is_adpcm() {
                // The only way to learn the state that the next piece starts from.
                decoder = coded.decode(&self.source, &mut bytes, &mut values)?;
            }
            data.start += stored as u64;
            self.pieces.push(Piece::Coded(coded));
        }
        self.decoder = Some(decoder);
        Ok(())
    }

    /// Makes a run of the pieces that are in none yet.
    fn end_run(&mut self, plays: Option<u32>) {
        let pieces = self.runs.last().map_or(0, |run| run.pieces.end)..self.pieces.len();
        if !pieces.is_empty() {
            self.runs.push(Run { pieces, plays });
        }
    }

    fn facts(&self) -> Facts {
        let [major, minor] = self.version.to_be_bytes();
        let codecs = if self.codecs.is_empty() { "silence".into() } else { self.codecs.join(", ") };
        let mut facts = Facts::new()
            .with("version", format!("{major}.{minor:02}"))
            .with("codec", codecs)
            .with("blocks", self.blocks);
        let repeats = self.runs.iter().filter(|run| run.plays != Some(1)).take(MOST_REMARKS);
        let repeats =
            repeats.map(|run| run.plays.map_or("endless".into(), |n| format!("{n} plays")));
        let lists = [
            ("repeats", repeats.collect()),
            ("markers", self.markers.clone()),
            ("text", self.texts.clone()),
        ];
        for (name, lines) in lists.into_iter().filter(|(_, lines)| !lines.is_empty()) {
            facts.set(name, lines);
        }
        facts
    }
}
