//! Amiga songs: finding their samples, and stepping through their rows.

use std::sync::Arc;

use retroplay_engine::{
    Asset, Error, Facts, Reader, Result, Sound, SoundInfo, SoundStream, Source,
};

use super::{
    paula::{self, Voice, Wave},
    song::{CHANNELS, Cell, SIZE_TABLE_BYTES, Slot, Song, Variant},
    unplayable,
};
use crate::game::Game;

/// What the timer that paces the rows counts, in Hz.
const TIMER_CLOCK: u64 = 709_379;
const TIMER_AT: u64 = 4;
const TICKS_PER_ROW: u64 = 6;
const SKIP_CELL: u16 = 0xFFFD;
const SILENCE: u16 = 0xFFFE;
const LOUDER: u8 = 5;
const SOFTER: u8 = 6;
/// The side on which each channel is heard: 0 is left.
const SIDES: [usize; CHANNELS] = [0, 1, 1, 0];
/// A length of one word means that there is no sample, or no loop.
const NO_LENGTH: usize = 2;
/// The most that a slot can use of a sample: a loop of 65,535 words that starts as far in.
const LONGEST_SAMPLE: u64 = 4 * u16::MAX as u64;

pub(super) fn open(mut song: Song, source: &Source, game: &Game) -> Result<Asset> {
    let in_file = song.variant == Variant::SoundFx;
    if song.timer == 0 {
        let core = if in_file { SIZE_TABLE_BYTES as u64 } else { 0 };
        return Err(Error::damaged("its timer value is 0").at(core + TIMER_AT));
    }
    let samples = if in_file { own_samples(&mut song, source)? } else { members(&mut song, game) };
    let lacking = song.lacking(&samples);
    let mut facts = song.facts().with("timer", song.timer);
    if !lacking.is_empty() && samples.iter().all(Option::is_none) && song.faults.is_empty() {
        let reason = format!("its samples are not in its folder: {}", lacking.join(", "));
        return Ok(unplayable(facts, reason));
    }
    let has_effect = |cell: &Cell| !matches!(cell.effect, 0 | LOUDER | SOFTER);
    let mut caveat = (song.rows.as_flattened().iter().any(has_effect))
        .then(|| "effects other than volume are not played".to_owned());
    if !lacking.is_empty() {
        caveat = Some(format!("{} of its instruments are missing", lacking.len()));
        facts.set("missing_instruments", lacking);
    }
    let waves = song.slots.iter().zip(samples).map(|(slot, data)| wave(slot, &data?)).collect();
    let length = row_start(song.timer, song.rows.len());
    let mut info = SoundInfo::new(paula::OUTPUT_RATE, 2, length)?;
    info.endless_loop = Some(0..length);
    Ok(Asset::Sound(Arc::new(Music { tune: Arc::new(Tune { song, waves }), info, facts, caveat })))
}

/// The samples that follow the patterns of a SoundFX file.
fn own_samples(song: &mut Song, source: &Source) -> Result<Vec<Option<Vec<u8>>>> {
    let table = source.read(0, SIZE_TABLE_BYTES as u64)?;
    let (mut sizes, mut start) = (Reader::be(&table), song.end);
    let mut samples = Vec::new();
    for number in 1..=song.slots.len() {
        let size = u64::from(sizes.u32()?);
        if let Err(error) = source.slice(start, size)
            && song.faults.is_empty()
        {
            song.faults.push(error.within(format!("sample {number}")));
        }
        samples.push(Some(source.read_up_to(start, size.min(LONGEST_SAMPLE))?));
        start += size;
    }
    Ok(samples)
}

/// The samples that the slots name.
fn members(song: &mut Song, game: &Game) -> Vec<Option<Vec<u8>>> {
    let read = |slot: &Slot| {
        let id = game.named(&slot.name).next()?;
        let sample = game.read(id, LONGEST_SAMPLE);
        sample.map_err(|error| song.faults.push(error.within(game.path(id)))).ok()
    };
    song.slots.iter().map(read).collect()
}

fn wave(slot: &Slot, data: &[u8]) -> Option<Wave> {
    let once = &data[..slot.length.min(data.len())];
    // The games count the start of a loop in words, and SoundFX itself in bytes.
    let within = |start: usize| data.get(start..start + slot.loop_length);
    let repeated = within(2 * slot.loop_start).or_else(|| within(slot.loop_start));
    let repeated = repeated.filter(|repeated| repeated.len() > NO_LENGTH).unwrap_or_default();
    (once.len() > NO_LENGTH).then(|| Wave::new(once, repeated))
}

/// The sample of the output on which a row starts.
fn row_start(timer: u16, row: usize) -> u64 {
    row as u64 * TICKS_PER_ROW * u64::from(timer) * u64::from(paula::OUTPUT_RATE) / TIMER_CLOCK
}

struct Tune {
    song: Song,
    waves: Vec<Option<Wave>>,
}

impl Tune {
    fn obey(&self, cell: Cell, voice: &mut Voice) {
        if cell.period == SKIP_CELL {
            return;
        }
        if let Some(slot) = cell.slot.map(usize::from) {
            let volume = self.song.slots[slot].volume;
            voice.set_volume(match cell.effect {
                LOUDER => volume.saturating_add(cell.parameter).min(paula::FULL_VOLUME - 1),
                SOFTER => volume.saturating_sub(cell.parameter),
                _ => volume,
            });
            if let Some(wave) = &self.waves[slot] {
                voice.start(wave.clone());
            }
        }
        let stretch = if self.song.variant == Variant::StealthAmiga { 2 } else { 1 };
        match cell.period {
            0 => {}
            SILENCE => voice.stop(),
            period => voice.set_period(u32::from(period) * stretch),
        }
    }
}

struct Music {
    tune: Arc<Tune>,
    info: SoundInfo,
    facts: Facts,
    caveat: Option<String>,
}

impl Sound for Music {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let tune = self.tune.clone();
        let mut player = Player { tune, voices: Default::default(), next_row: 0, position: 0 };
        while let count @ 1.. = player.advance(start - player.position) {
            player.voices.iter_mut().for_each(|voice| voice.skip(count));
        }
        Ok(Box::new(player))
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.tune.song.faults.clone()
    }

    fn caveat(&self) -> Option<String> {
        self.caveat.clone()
    }

    fn cannot_fail(&self) -> bool {
        true
    }
}

struct Player {
    tune: Arc<Tune>,
    voices: [Voice; CHANNELS],
    next_row: usize,
    position: u64,
}

impl Player {
    /// Plays the rows that are due, and moves on by up to `most` samples in which no other is.
    /// Gives how many, for the caller to run the voices over.
    fn advance(&mut self, most: u64) -> u64 {
        let Song { timer, rows, .. } = &self.tune.song;
        while self.next_row < rows.len() && row_start(*timer, self.next_row) == self.position {
            for (&cell, voice) in rows[self.next_row].iter().zip(&mut self.voices) {
                self.tune.obey(cell, voice);
            }
            self.next_row += 1;
        }
        let count = most.min(row_start(*timer, self.next_row) - self.position);
        self.position += count;
        count
    }
}

impl SoundStream for Player {
    fn read(&mut self, out: &mut [i16]) -> Result<usize> {
        let (out, _) = out.as_chunks_mut::<2>();
        let count = self.advance(out.len() as u64) as usize;
        let out = &mut out[..count];
        out.fill([0; 2]);
        for (voice, side) in self.voices.iter_mut().zip(SIDES) {
            voice.add_to(out.iter_mut().map(|pair| &mut pair[side]));
        }
        Ok(2 * count)
    }
}
