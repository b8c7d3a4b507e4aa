//! Pieces of sound laid out in time, with their repeats counted and not unrolled.

use std::{ops::Range, sync::Arc, time::Duration};

use retroplay_engine::{
    Error, ErrorKind, Facts, Result, Sound, SoundInfo, SoundStream, Source, limits, text::grouped,
};

use super::{codec::SampleDecoder, stream::Stream};

/// The most values that any codec packs into a byte.
const DENSEST_PACKING: u64 = 4;

/// A stretch of sound that needs no other to be decoded.
pub(super) enum Piece {
    Coded(Coded),
    Silence { samples: u32, rate: u32 },
    SilenceUntil(Duration),
}

/// A block's samples, or some of them.
pub(super) struct Coded {
    pub(super) decoder: SampleDecoder,
    /// The bytes of its first sample that lie in the block before.
    pub(super) lead: Box<[u8]>,
    pub(super) offset: u64,
    /// How many bytes lie at `offset`.
    pub(super) stored: usize,
    /// Its length, at its own rate.
    pub(super) samples: usize,
}

impl Coded {
    pub(super) fn values(&self) -> u64 {
        self.samples as u64 * u64::from(self.decoder.coding.channels)
    }

    /// Decodes it into `values`, by way of `bytes`, and gives the state after it.
    pub(super) fn decode(
        &self,
        source: &Source,
        bytes: &mut Vec<u8>,
        values: &mut Vec<i16>,
    ) -> Result<SampleDecoder> {
        bytes.resize(self.lead.len() + self.stored, 0);
        let (lead, stored) = bytes.split_at_mut(self.lead.len());
        lead.copy_from_slice(&self.lead);
        source.read_into(self.offset, stored)?;
        let mut decoder = self.decoder;
        decoder.decode(bytes, values);
        Ok(decoder)
    }
}

/// Pieces that play in turn, once or more.
pub(super) struct Run {
    pub(super) pieces: Range<usize>,
    /// `None` is for ever.
    pub(super) plays: Option<u32>,
}

/// What plays when.
pub(super) struct Score {
    pub(super) source: Source,
    pub(super) info: SoundInfo,
    pub(super) pieces: Vec<Piece>,
    /// The samples that each piece takes the first time that it plays.
    piece_spans: Vec<Range<u64>>,
    runs: Vec<Run>,
    /// The sample after each run's last play.
    run_ends: Vec<u64>,
}

/// Where a sample lies.
pub(super) struct Place {
    pub(super) piece: usize,
    /// Samples from the piece's start, at the track's rate.
    pub(super) into: u64,
    /// The piece's length, at the track's rate.
    pub(super) length: u64,
}

impl Score {
    /// Where a sample lies, unless it is past the end.
    pub(super) fn find(&self, sample: u64) -> Option<Place> {
        let run = self.runs.get(self.run_ends.partition_point(|&end| end <= sample))?;
        let spans = &self.piece_spans[run.pieces.clone()];
        let (start, end) = (spans.first()?.start, spans.last()?.end);
        let sample = start + (sample - start) % (end - start);
        let index = spans.partition_point(|span| span.end <= sample);
        let span = &spans[index];
        let (into, length) = (sample - span.start, span.end - span.start);
        Some(Place { piece: run.pieces.start + index, into, length })
    }
}

/// Creative Voice sound that is read as it plays. Its rate and channels are its first block's.
pub struct Track {
    score: Arc<Score>,
    facts: Facts,
    faults: Vec<Error>,
}

impl Track {
    pub(super) fn new(
        source: Source,
        rate: u32,
        channels: u16,
        pieces: Vec<Piece>,
        runs: Vec<Run>,
    ) -> Result<Self> {
        let (mut piece_spans, mut run_ends, mut endless_loop) = (Vec::new(), Vec::new(), None);
        let (mut now, mut pieces_played, mut values_made) = (0, 0, 0);
        let rescale = |samples: u64, own_rate: u32| samples * u64::from(rate) / u64::from(own_rate);
        for run in &runs {
            let (start, plays) = (now, u64::from(run.plays.unwrap_or(1)));
            for piece in &pieces[run.pieces.clone()] {
                let (length, decoded) = match piece {
                    Piece::Coded(coded) => {
                        (rescale(coded.samples as u64, coded.decoder.coding.rate), coded.values())
                    }
                    Piece::Silence { samples, rate } => (rescale((*samples).into(), *rate), 0),
                    Piece::SilenceUntil(time) => (
                        ((time.as_secs_f64() * f64::from(rate)).round() as u64).saturating_sub(now),
                        0,
                    ),
                };
                limits::SOUND_LENGTH.check(now.saturating_add(length) / u64::from(rate))?;
                piece_spans.push(now..now + length);
                now += length;
                pieces_played += plays;
                values_made += plays * decoded.max(length * u64::from(channels));
            }
            if run.plays.is_none() && now > start {
                endless_loop.get_or_insert(start..now);
            }
            now = start + (now - start) * plays;
            run_ends.push(now);
        }
        let mut info = SoundInfo::new(rate, channels, now)?;
        info.endless_loop = endless_loop;
        check_block_count(pieces_played)?;
        check_unpacked_size(values_made, &source)?;
        let score = Arc::new(Score { source, info, pieces, piece_spans, runs, run_ends });
        Ok(Self { score, facts: Facts::new(), faults: Vec::new() })
    }

    pub(super) fn described(self, facts: Facts, faults: Vec<Error>) -> Self {
        Self { facts, faults, ..self }
    }
}

impl Sound for Track {
    fn info(&self) -> SoundInfo {
        self.score.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        Ok(Box::new(Stream::new(self.score.clone(), start)))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }
}

/// Each block costs a read, so they are limited as an archive's members are.
pub(super) fn check_block_count(blocks: u64) -> Result<()> {
    let limit = limits::MEMBER_COUNT;
    limit.check(blocks).map_err(|_| {
        let (name, most) = (limit.name, grouped(limit.most));
        let cause = format!("the sound's blocks, repeats counted, pass the {name} limit of {most}");
        Error::new(ErrorKind::Limit, cause)
    })
}

/// Limits what repeats, silence and changes of rate add to the most that a file's bytes can hold.
pub(super) fn check_unpacked_size(values: u64, source: &Source) -> Result<()> {
    let added = values.saturating_sub(source.size().saturating_mul(DENSEST_PACKING));
    let checked = limits::UNPACKED_SIZE.check(added * size_of::<i16>() as u64);
    checked.map_err(|error| error.within("the sound's repeats and silence"))
}
