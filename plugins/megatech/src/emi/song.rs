//! A song's header, title and tracks.

use retroplay_engine::{Error, Reader, Result, Source, text::grouped};

use super::track::Track;
use crate::text;

const HEADER_BYTES: usize = 0x1C;
const TITLE_OFFSET_AT: usize = 0x06;
const SIZE_AT: usize = 0x0C;
const TRACK_OFFSETS_AT: usize = 0x10;
const TITLE_MARK: u8 = 0xFE;
pub(super) const TRACKS: usize = 6;
/// The header gives the song's size in sixteen bits.
const MOST_BYTES: u64 = u16::MAX as u64;

pub(super) struct Song {
    pub(super) title: Option<String>,
    /// Those that are used.
    pub(super) tracks: Vec<Track>,
    pub(super) faults: Vec<Error>,
}

impl Song {
    pub(super) fn read(source: &Source) -> Result<Self> {
        let file = source.read_up_to(0, MOST_BYTES)?;
        let header = Reader::le(&file).take(HEADER_BYTES);
        let header = header.map_err(|error| error.within("the header"))?;
        let field = |at| header.at(at).u16().map(usize::from);
        let starts = (0..TRACKS).map(|track| field(TRACK_OFFSETS_AT + 2 * track));
        let starts = starts.collect::<Result<Vec<_>>>()?;
        // Each part runs up to the track that follows it in the file.
        let part = |start: usize| {
            let later = starts.iter().copied().filter(|&other| other > start);
            Reader::le(&file[..later.fold(file.len(), usize::min)]).at(start)
        };

        let title = match part(field(TITLE_OFFSET_AT)?).rest() {
            [TITLE_MARK, title @ ..] => Some(text::decode(title)),
            _ => None,
        };
        let faults = size_fault(source.size(), field(SIZE_AT)? as u64).into_iter().collect();
        let mut song = Self { title, tracks: Vec::new(), faults };
        for (channel, &start) in (0..).zip(&starts).filter(|(_, start)| **start != 0) {
            let mut track = Track { channel, ..Track::default() };
            let outcome = if (HEADER_BYTES..=file.len()).contains(&start) {
                track.read(part(start))
            } else {
                let cause = format!("it starts at {start:#x}, which is outside the song's data");
                Err(Error::damaged(cause).at((TRACK_OFFSETS_AT + 2 * usize::from(channel)) as u64))
            };
            song.faults.extend(outcome.err().map(|e| e.within(format_args!("track {channel}"))));
            song.tracks.push(track);
        }
        Ok(song)
    }

    /// The length of the longest track.
    pub(super) fn ticks(&self) -> u64 {
        self.tracks.iter().map(|track| track.ticks).max().unwrap_or(0)
    }

    /// The tick that the song repeats from, if the tracks that mark one agree on it.
    pub(super) fn loop_point(&self) -> Option<u64> {
        let mut points = self.tracks.iter().filter_map(|track| track.loop_point);
        points.next().filter(|&first| points.all(|point| point == first))
    }
}

fn size_fault(size: u64, stated: u64) -> Option<Error> {
    let cause = format!("it has {} bytes, but its header says {}", grouped(size), grouped(stated));
    if size < stated {
        Some(Error::cut_short(cause).at(size))
    } else {
        (size > MOST_BYTES).then(|| Error::damaged(cause).at(SIZE_AT as u64))
    }
}
