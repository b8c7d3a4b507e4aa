//! What all songs share. They descend from the Amiga tracker SoundFX: four channels, 15
//! instruments, and a list of orders that each name a pattern of 64 rows.

use std::collections::BTreeSet;

use retroplay_engine::{Confidence, Error, Facts, Reader, Result, Source, text::grouped};

use super::Title;
use crate::{
    game::Game,
    handler::{Fit, word_at},
    text::{self, split_name},
};

pub(super) const CHANNELS: usize = 4;
pub(super) const SLOTS: usize = 15;
/// The part that all variants have.
pub(super) const CORE_BYTES: usize = 600;
/// A SoundFX file has the size of each sample before its core.
pub(super) const SIZE_TABLE_BYTES: usize = 4 * SLOTS;

const TAG: &[u8] = b"SONG";
const SLOTS_AT: usize = 20;
const SLOT_BYTES: usize = 30;
const AMIGA_NAME_BYTES: usize = 22;
const DOS_NAME_BYTES: usize = 12;
const ORDER_COUNT_AT: usize = 470;
const TEMPO_AT: usize = 471;
const ORDERS_AT: usize = 472;
const MOST_ORDERS: usize = 128;
const STEALTH_DOS_PATTERNS_AT: usize = 2400;
const CELL_BYTES: usize = 4;
const PATTERN_ROWS: usize = 64;
const PATTERN_BYTES: usize = PATTERN_ROWS * CHANNELS * CELL_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    /// A SoundFX 1.3 file with its own samples, as Future Wars has on the Amiga.
    SoundFx,
    StealthAmiga,
    Dos(Title),
    Atari,
}

impl Variant {
    /// The tag at the very start proves nothing, since some DOS songs have it too.
    fn of(head: &[u8], size: u64, game: &Game) -> Self {
        let for_dos = names_instrument(head, &["H32", "INS", "ADL"]);
        match fitting_start(size) {
            _ if is_soundfx(head) => Self::SoundFx,
            _ if names_instrument(head, &["SND"]) => Self::Atari,
            _ if !for_dos && names_instrument(head, &["AMI"]) => Self::StealthAmiga,
            Some(STEALTH_DOS_PATTERNS_AT) => Self::Dos(Title::Stealth),
            _ if !for_dos && head.starts_with(TAG) => Self::StealthAmiga,
            None if game.is_stealth() => Self::Dos(Title::Stealth),
            _ => Self::Dos(Title::FutureWars),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::SoundFx => "SoundFX 1.3",
            Self::StealthAmiga => "Operation Stealth, Amiga",
            Self::Dos(Title::FutureWars) => "Future Wars, DOS",
            Self::Dos(Title::Stealth) => "Operation Stealth, DOS",
            Self::Atari => "Atari ST",
        }
    }

    fn core_at(self) -> usize {
        if self == Self::SoundFx { SIZE_TABLE_BYTES } else { 0 }
    }

    fn patterns_at(self) -> usize {
        match self {
            Self::Dos(Title::Stealth) => STEALTH_DOS_PATTERNS_AT,
            _ => self.core_at() + CORE_BYTES,
        }
    }
}

/// Where the patterns start, if whole ones then fill a file of that size.
fn fitting_start(size: u64) -> Option<usize> {
    [CORE_BYTES, STEALTH_DOS_PATTERNS_AT].into_iter().find(|&start| {
        size > start as u64 && (size - start as u64).is_multiple_of(PATTERN_BYTES as u64)
    })
}

fn is_soundfx(head: &[u8]) -> bool {
    let small = |size: &[u8]| size[0] == 0;
    head.get(SIZE_TABLE_BYTES..).is_some_and(|core| core.starts_with(TAG))
        && head[..SIZE_TABLE_BYTES].chunks(4).all(small)
}

fn slots(core: &[u8]) -> impl Iterator<Item = &[u8; SLOT_BYTES]> {
    core.get(SLOTS_AT..).unwrap_or_default().as_chunks().0.iter().take(SLOTS)
}

fn names_instrument(core: &[u8], extensions: &[&str]) -> bool {
    slots(core).any(|slot| {
        let field = &slot[..DOS_NAME_BYTES];
        let [_, .., b'.', a, b, c] = *text::terminated(field) else { return false };
        text::is_name(field)
            && extensions.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(&[a, b, c]))
    })
}

/// The names in the slots of an Amiga song of Operation Stealth; none if `core` is anything else.
pub(super) fn amiga_instruments(core: &[u8]) -> impl Iterator<Item = String> {
    let slots = slots(core).filter(|_| core.starts_with(TAG));
    slots.map(|slot| text::decode(&slot[..AMIGA_NAME_BYTES]))
}

fn orders(core: &[u8]) -> Option<&[u8]> {
    let count = usize::from(*core.get(ORDER_COUNT_AT)?);
    core.get(ORDERS_AT..ORDERS_AT + count).filter(|_| (1..=MOST_ORDERS).contains(&count))
}

fn pattern_count(orders: &[u8]) -> usize {
    orders.iter().max().map_or(0, |&highest| usize::from(highest) + 1)
}

pub(super) fn probe(source: &Source, head: &[u8]) -> Confidence {
    if is_soundfx(head) {
        return Confidence::Certain;
    }
    let named = |slot: &[u8; SLOT_BYTES]| text::is_name(&slot[..DOS_NAME_BYTES]);
    // Text would pass for names, but it has no zeros to end them.
    let sound_slots = || {
        slots(head).any(named)
            && slots(head).all(|slot| slot[0] == 0 || named(slot) && slot.contains(&0))
    };
    let fills_file = || {
        let (start, orders) = (fitting_start(source.size())?, orders(head)?);
        Some((start + pattern_count(orders) * PATTERN_BYTES) as u64 == source.size())
    };
    let fit = if fills_file() == Some(true) && sound_slots() {
        Fit::Whole
    } else if head.starts_with(TAG) && sound_slots()
        || names_instrument(head, &["H32", "AMI"])
        || names_instrument(head, &["SND"]) && orders(head).is_some() && sound_slots()
    {
        Fit::Start
    } else {
        Fit::Poor
    };
    fit.claim(source, &["mig"])
}

/// An instrument as the song describes it. Lengths are in bytes.
pub(super) struct Slot {
    pub(super) name: String,
    pub(super) volume: u8,
    pub(super) length: usize,
    /// As stored: trackers differ on its unit.
    pub(super) loop_start: usize,
    pub(super) loop_length: usize,
}

/// What one channel does on one row.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) period: u16,
    /// The instrument's slot, from 0.
    pub(super) slot: Option<u8>,
    pub(super) effect: u8,
    pub(super) parameter: u8,
}

impl Cell {
    fn parse(&[high, low, command, parameter]: &[u8; CELL_BYTES]) -> Self {
        let period = u16::from_be_bytes([high, low]);
        Self { period, slot: (command >> 4).checked_sub(1), effect: command & 15, parameter }
    }
}

pub(super) type Row = [Cell; CHANNELS];

pub(super) struct Song {
    pub(super) variant: Variant,
    /// What paces an Amiga song.
    pub(super) timer: u16,
    /// What paces a DOS song.
    pub(super) tempo: u8,
    pub(super) slots: Vec<Slot>,
    /// Every row, in the order of playing.
    pub(super) rows: Vec<Row>,
    /// Where the last pattern ends.
    pub(super) end: u64,
    pub(super) faults: Vec<Error>,
    patterns: usize,
}

impl Song {
    pub(super) fn read(source: &Source, game: &Game) -> Result<Self> {
        let longest = STEALTH_DOS_PATTERNS_AT + 256 * PATTERN_BYTES;
        let file = source.read_up_to(0, longest as u64)?;
        let variant = Variant::of(&file, source.size(), game);
        let core = Reader::be(&file).at(variant.core_at()).bytes(CORE_BYTES);
        let core = core.map_err(|error| error.within("the song's header"))?;
        let orders = orders(core).ok_or_else(|| {
            let cause = format!("it has {} orders, not 1 to {MOST_ORDERS}", core[ORDER_COUNT_AT]);
            Error::damaged(cause).at((variant.core_at() + ORDER_COUNT_AT) as u64)
        })?;

        let data = file.get(variant.patterns_at()..).unwrap_or_default();
        let (stored_rows, _) = data.as_chunks::<CELL_BYTES>().0.as_chunks::<CHANNELS>();
        let patterns = pattern_count(orders);
        let end = (variant.patterns_at() + patterns * PATTERN_BYTES) as u64;
        let shortage = (source.size() < end && variant != Variant::Atari).then(|| {
            let (end, size) = (grouped(end), grouped(source.size()));
            let cause = format!("{patterns} patterns need {end} bytes, but the file has {size}");
            Error::cut_short(cause).at(source.size())
        });
        if let (Some(shortage), []) = (&shortage, stored_rows) {
            return Err(shortage.clone());
        }
        let row = |index: usize| {
            stored_rows.get(index).map_or_else(Row::default, |row| row.each_ref().map(Cell::parse))
        };
        let firsts = orders.iter().map(|&pattern| usize::from(pattern) * PATTERN_ROWS);
        let slot = |(number, bytes)| Slot::parse(variant, bytes, core[number]);
        Ok(Self {
            variant,
            timer: word_at(core, TAG.len()).unwrap_or(0),
            tempo: core[TEMPO_AT],
            slots: slots(core).enumerate().map(slot).collect::<Result<_>>()?,
            rows: firsts.flat_map(|first| (first..first + PATTERN_ROWS).map(row)).collect(),
            end,
            faults: shortage.map(|it| it.note("the missing rows are silent")).into_iter().collect(),
            patterns,
        })
    }

    /// The slots that some cell calls for.
    pub(super) fn used_slots(&self) -> BTreeSet<usize> {
        self.rows.as_flattened().iter().filter_map(|cell| cell.slot.map(usize::from)).collect()
    }

    /// The names of the used slots that lack their instrument.
    pub(super) fn lacking<T>(&self, instruments: &[Option<T>]) -> Vec<String> {
        let lacking = self.used_slots().into_iter().filter(|&slot| instruments[slot].is_none());
        let names = lacking.map(|slot| self.slots[slot].name.clone());
        names.filter(|name| !name.is_empty()).collect()
    }

    pub(super) fn facts(&self) -> Facts {
        let named = (1..).zip(&self.slots).filter(|(_, slot)| !slot.name.is_empty());
        let line = |(number, slot): (u8, &Slot)| {
            format!("{number}: {}, volume {}", slot.name, slot.volume)
        };
        Facts::new()
            .with("variant", self.variant.name())
            .with("orders", self.rows.len() / PATTERN_ROWS)
            .with("patterns", self.patterns)
            .with("instruments", named.map(line).collect::<Vec<_>>())
    }
}

impl Slot {
    fn parse(variant: Variant, bytes: &[u8; SLOT_BYTES], dos_volume: u8) -> Result<Self> {
        if let Variant::Dos(_) | Variant::Atari = variant {
            let name = text::decode(&bytes[..DOS_NAME_BYTES]);
            return Ok(Self { name, volume: dos_volume, length: 0, loop_start: 0, loop_length: 0 });
        }
        let mut reader = Reader::be(bytes);
        let name = text::decode(reader.bytes(AMIGA_NAME_BYTES)?);
        let (words, [_, volume]) = (reader.u16()?, reader.array()?);
        let (loop_start, loop_words) = (reader.u16()?.into(), reader.u16()?);
        let [length, loop_length] = [words, loop_words].map(|words| 2 * usize::from(words));
        Ok(Self { name, volume, length, loop_start, loop_length })
    }

    /// The name of the instrument's file for another device.
    pub(super) fn file_name(&self, extension: &str) -> String {
        format!("{}.{extension}", split_name(&self.name).0)
    }
}
