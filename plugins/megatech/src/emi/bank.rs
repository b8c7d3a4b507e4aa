//! The instruments, which are member 0 of the songs' volume.

use retroplay_engine::{Format, Source};

use crate::vol;

pub(super) const INSTRUMENTS: u8 = 128;
const INSTRUMENT_BYTES: usize = 32;
pub(crate) const BANK_BYTES: u64 = INSTRUMENTS as u64 * INSTRUMENT_BYTES as u64;

const VOLUME: &str = "EMI.VOL";

/// A soft, sustained tone, for a song that has been parted from its bank.
const STAND_IN: [u8; 11] = [0x21, 0x21, 0x28, 0x00, 0xF2, 0xF2, 0x27, 0x27, 0, 0, 0];

pub(super) struct Bank {
    records: Vec<u8>,
    /// The path that it was read from, unless it is the stand-in.
    pub(super) origin: Option<String>,
}

impl Bank {
    /// Member 0 beside the song, else that of the game's volume, else the stand-in.
    pub(super) fn for_song(song: &Source) -> Self {
        let read = |bank: Source| {
            let records = (bank.size() == BANK_BYTES).then(|| bank.read_all().ok())??;
            Some(Self { records, origin: Some(bank.path().into()) })
        };
        let is_data = |file: &Source| file.declared_format().is_none_or(|id| id == Format::DATA.id);
        let beside = song.sibling("0").ok().filter(is_data);
        beside
            .and_then(read)
            .or_else(|| vol::find_member(song, VOLUME, 0).ok().and_then(read))
            .unwrap_or(Self { records: Vec::new(), origin: None })
    }

    pub(super) fn instrument(&self, number: u8) -> &[u8] {
        self.records.chunks(INSTRUMENT_BYTES).nth(number.into()).unwrap_or(&STAND_IN)
    }
}
