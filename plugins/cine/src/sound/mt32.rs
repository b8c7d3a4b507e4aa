//! H32: an instrument for the Roland MT-32, and the messages that set it up.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Role, Source};

use super::{Title, unplayable};
use crate::{
    game::Game,
    handler::{Fit, Handler},
    text,
};

pub(crate) const MT32: Handler = Handler {
    format: Format::new("cine-mt32", "Cine MT-32 instrument", &[]).with_role(Role::Data),
    probe,
    open,
};

/// What Operation Stealth has before the instrument.
const STEALTH_PREFIX: usize = 22;
const TIMBRE_BYTES: usize = 246;
const NAME_BYTES: usize = 10;
const LONGEST_FILE: u64 = 1024;
const GROUP_SIZE: u8 = 64;
const CUSTOM_GROUP: u8 = 2;
const LOUDEST: u8 = 100;
/// Roland, the first unit, an MT-32, and the command to write memory.
const WRITE: [u8; 4] = [0x41, 0x10, 0x16, 0x12];
const PATCH_MEMORY: u8 = 0x03;
const TIMBRE_MEMORY: u8 = 0x08;

pub(super) enum Timbre {
    BuiltIn(u8),
    Custom(Vec<u8>),
    Rhythm,
}

impl Timbre {
    fn parse(file: &[u8], title: Title) -> Result<Self> {
        let start = if title == Title::Stealth { STEALTH_PREFIX } else { 0 };
        let mut reader = Reader::be(file).at(start);
        Ok(match reader.u8()? {
            number @ 0..128 => Self::BuiltIn(number),
            128..192 => Self::Custom(reader.bytes(TIMBRE_BYTES)?.to_vec()),
            192.. => Self::Rhythm,
        })
    }

    /// The game's instrument of that name, if it has a sound one.
    pub(super) fn find(game: &Game, name: &str, title: Title) -> Option<Self> {
        Self::parse(&game.read(game.named(name).next()?, LONGEST_FILE).ok()?, title).ok()
    }

    /// The message that stores a custom timbre as number `slot`.
    pub(super) fn upload(&self, slot: u8) -> Option<Vec<u8>> {
        let Self::Custom(data) = self else { return None };
        Some(write([TIMBRE_MEMORY, 2 * slot, 0], data))
    }

    /// The message that gives it to one of the synthesiser's parts.
    pub(super) fn select(&self, part: u8, slot: u8, volume: u8) -> Option<Vec<u8>> {
        let (group, number) = match *self {
            Self::BuiltIn(number) => (number / GROUP_SIZE, number % GROUP_SIZE),
            Self::Custom(_) => (CUSTOM_GROUP, slot),
            Self::Rhythm => return None,
        };
        let volume = if volume > LOUDEST { 0 } else { volume };
        // No shift or detuning, an octave of bend, the fourth assign mode, reverb, and centred.
        let patch = [group, number, 24, 50, 12, 3, 1, 0, volume, 7, 0, 0, 0, 0, 0, 0];
        Some(write([PATCH_MEMORY, 0, part * patch.len() as u8], &patch))
    }
}

fn write(address: [u8; 3], data: &[u8]) -> Vec<u8> {
    let check = address.iter().chain(data).fold(0_u8, |check, &byte| check.wrapping_sub(byte));
    [&WRITE[..], &address, data, &[check & 0x7F]].concat()
}

fn probe(source: &Source, _: &[u8]) -> Confidence {
    let fit = if source.size() <= LONGEST_FILE { Fit::Plausible } else { Fit::Poor };
    fit.claim(source, &["h32"])
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_up_to(0, LONGEST_FILE)?;
    let prefixed = file.len() > STEALTH_PREFIX && Game::around(source).is_stealth();
    let title = if prefixed { Title::Stealth } else { Title::FutureWars };
    let timbre = match Timbre::parse(&file, title)? {
        Timbre::BuiltIn(number) => format!("built in, number {number}"),
        Timbre::Custom(data) => format!("custom, {}", text::decode(&data[..NAME_BYTES]).trim_end()),
        Timbre::Rhythm => "rhythm".to_owned(),
    };
    let reason = "it is an instrument for the Roland MT-32, which is not emulated";
    Ok(unplayable(Facts::new().with("timbre", timbre), reason))
}
