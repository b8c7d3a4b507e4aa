//! SOL: one sample, as PCM or as DPCM.

use std::sync::{Arc, OnceLock};

use retroplay_engine::{
    Error, Facts, Reader, Result, Sound, SoundInfo, SoundStream, Source, text::grouped,
};

use super::coding::{Coding, Stream, Table};
use crate::kind::TYPE_MARK;

/// How much of a file [`Header::parse`] needs.
pub(super) const HEADER_BYTES: u64 = 15;
const AUDIO_TYPE: u8 = 0x0d;
const TAG: &[u8] = b"SOL\0";
/// What some tools put before the whole file, taking it for any other resource.
const PATCH_HEADER: &[u8] = &[TYPE_MARK | AUDIO_TYPE, 0];
/// The bytes that the header's length does not count.
const UNCOUNTED: u64 = 2;
/// The length of a header that ends before the length of the data.
const SHORT_HEADER: u8 = 7;
const FULL_HEADER: u8 = 11;

const DPCM: u8 = 0x01;
const SIXTEEN_BIT: u8 = 0x04;
const STEREO: u8 = 0x10;

pub(super) struct Header {
    is_marked: bool,
    rate: u16,
    flags: u8,
    pub(super) data_start: u64,
    /// Only a demo of Quest for Glory 3 leaves it out.
    pub(super) data_size: Option<u32>,
}

/// Where the header begins in a file that starts with `head`, if that is SOL.
pub(super) fn header_start(head: &[u8]) -> Option<usize> {
    let is_header = |bytes: &[u8]| match bytes {
        [type_byte, _, rest @ ..] => type_byte & !TYPE_MARK == AUDIO_TYPE && rest.starts_with(TAG),
        _ => false,
    };
    let is_doubled = head.strip_prefix(PATCH_HEADER).is_some_and(is_header);
    if is_doubled { Some(PATCH_HEADER.len()) } else { is_header(head).then_some(0) }
}

impl Header {
    pub(super) fn parse(head: &[u8]) -> Result<Self> {
        let start = header_start(head).ok_or_else(|| Error::damaged("it has no SOL tag").at(0))?;
        let mut reader = Reader::le(head).at(start);
        let (type_byte, length) = (reader.u8()?, reader.u8()?);
        reader.skip(TAG.len())?;
        let (rate, flags) = (reader.u16()?, reader.u8()?);
        let data_size = match length {
            SHORT_HEADER => None,
            FULL_HEADER.. => Some(reader.u32()?),
            _ => {
                let cause = format!("the header's length is {length}, not 7, 11 or 12");
                return Err(Error::damaged(cause).at(start as u64 + 1));
            }
        };
        let data_start = start as u64 + UNCOUNTED + u64::from(length);
        Ok(Self { is_marked: type_byte & TYPE_MARK != 0, rate, flags, data_start, data_size })
    }

    fn coding(&self) -> Coding {
        match (self.flags & DPCM != 0, self.flags & SIXTEEN_BIT != 0) {
            (false, false) => Coding::Pcm8,
            (false, true) => Coding::Pcm16,
            (true, false) => Coding::Dpcm8,
            (true, true) => Coding::Dpcm16,
        }
    }
}

/// A sample that is read and decoded as it plays.
pub(super) struct Sample {
    data: Source,
    coding: Coding,
    info: SoundInfo,
    /// The table to take if the data favours neither.
    likelier_table: Table,
    table: OnceLock<Result<Table>>,
    faults: Vec<Error>,
}

impl Sample {
    pub(super) fn open_sol(source: &Source) -> Result<Arc<dyn Sound>> {
        let header = Header::parse(&source.read_up_to(0, HEADER_BYTES)?)?;
        let present = source.size().saturating_sub(header.data_start);
        let stated = header.data_size.map_or(present, u64::from);
        let data = source.slice(header.data_start, stated.min(present))?;
        let channels = if header.flags & STEREO != 0 { 2 } else { 1 };
        let mut sample = Self::new(data, header.coding(), header.rate.into(), channels)?;
        sample.likelier_table = if header.is_marked { Table::Old } else { Table::New };
        if stated > present {
            let (stated, present) = (grouped(stated), grouped(present));
            let cause =
                format!("the sound needs {stated} bytes, but the file ends after {present}");
            let note = format!("the first {:.1} s are intact and will play", sample.info.seconds());
            sample.faults.push(Error::cut_short(cause).at(header.data_start).note(note));
        }
        Ok(Arc::new(sample))
    }

    pub(super) fn new(data: Source, coding: Coding, rate: u32, channels: u16) -> Result<Self> {
        let samples = coding.values_in(data.size()) / u64::from(channels);
        let info = SoundInfo::new(rate, channels, samples).map_err(|error| error.at(0))?;
        let (likelier_table, table) = (Table::Old, OnceLock::new());
        Ok(Self { data, coding, info, likelier_table, table, faults: Vec::new() })
    }

    fn table(&self) -> Result<Table> {
        if self.coding != Coding::Dpcm8 || self.info.channels > 1 {
            return Ok(Table::New);
        }
        self.table.get_or_init(|| Table::suited_to(&self.data, self.likelier_table)).clone()
    }
}

impl Sound for Sample {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let channels = u64::from(self.info.channels);
        let values = start.min(self.info.samples) * channels..self.info.samples * channels;
        let data = self.data.clone();
        Ok(Box::new(Stream::new(data, self.coding, self.table()?, channels > 1, values)))
    }

    fn facts(&self) -> Facts {
        let facts = Facts::new().with("coding", self.coding.name());
        match self.table() {
            Ok(table) if self.coding == Coding::Dpcm8 => facts.with("dpcm_table", table.name()),
            _ => facts,
        }
    }

    fn faults(&self) -> Vec<Error> {
        self.faults.clone()
    }
}
