//! DOS songs: played on the AdLib, and written out as the MIDI that an MT-32 would be sent.

use std::sync::{Arc, OnceLock};

use retroplay_engine::{Asset, Error, Facts, Result, Sound, SoundInfo, SoundStream};
use retroplay_opl::{MidiFile, Music, Score};

use super::{
    Title,
    adlib::{self, Driver},
    mt32::Timbre,
    note::Note,
    patch::Patch,
    song::{CHANNELS, Slot, Song},
    unplayable,
};
use crate::game::Game;

/// Volumes above this are no louder on the AdLib.
const LOUDEST_VOLUME: u8 = 80;
const ROWS_PER_QUARTER: u16 = 4;
/// The MIDI key of [`Note`] 0.
const LOWEST_KEY: u8 = 12;
const VELOCITY: u8 = 127;

/// What a song asks of a channel.
enum Event {
    /// Take the instrument of that slot.
    Program(u8),
    /// End the note that sounds and start this one.
    Play(Note),
}

pub(super) fn open(mut song: Song, title: Title, game: &Game) -> Result<Asset> {
    let patches = patches(&mut song, title, game);
    let lacking = song.lacking(&patches);
    let row_ticks = ticks_per_row(title, song.tempo);
    let mut facts = song.facts().with("tempo", song.tempo).with("ticks_per_row", row_ticks);
    if !lacking.is_empty() && patches.iter().all(Option::is_none) && song.faults.is_empty() {
        let extension = Patch::extension(title);
        let reason = format!(
            "none of its AdLib instruments (.{extension}) is in its folder; \
             without them it is music for the MT-32 or the Atari ST"
        );
        return Ok(unplayable(facts, reason));
    }

    let mut caveat = None;
    if !lacking.is_empty() {
        caveat = Some(format!("{} of its instruments are missing", lacking.len()));
        facts.set("missing_instruments", lacking);
    }
    let mut silence = Score::new(adlib::TICK_RATE);
    silence.advance_to(length(&song, title));
    let mut info = Music::new(silence)?.info();
    info.endless_loop = Some(0..info.samples);
    let timbre = |slot: &Slot| Timbre::find(game, &slot.file_name("H32"), title);
    let timbres = song.slots.iter().map(timbre).collect();
    let music = OnceLock::new();
    Ok(Asset::Sound(Arc::new(Tune { song, title, patches, timbres, info, facts, caveat, music })))
}

struct Tune {
    song: Song,
    title: Title,
    patches: Vec<Option<Patch>>,
    timbres: Vec<Option<Timbre>>,
    info: SoundInfo,
    facts: Facts,
    caveat: Option<String>,
    /// Made when it is first played: a song of 3 KiB can come to a million register writes.
    music: OnceLock<Result<Music>>,
}

impl Sound for Tune {
    fn info(&self) -> SoundInfo {
        self.info.clone()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        let music = || Music::new(score(&self.song, self.title, &self.patches));
        self.music.get_or_init(music).as_ref().map_err(Error::clone)?.stream(start)
    }

    fn facts(&self) -> Facts {
        self.facts.clone()
    }

    fn faults(&self) -> Vec<Error> {
        self.song.faults.clone()
    }

    fn caveat(&self) -> Option<String> {
        self.caveat.clone()
    }

    fn midi(&self) -> Option<Result<Vec<u8>>> {
        Some(Ok(midi(&self.song, self.title, &self.timbres)))
    }

    fn cannot_fail(&self) -> bool {
        true
    }
}

fn patches(song: &mut Song, title: Title, game: &Game) -> Vec<Option<Patch>> {
    let read = |slot: &Slot| {
        let id = game.named(&slot.file_name(Patch::extension(title))).next()?;
        let patch = game.read(id, Patch::BYTES as u64).and_then(|it| Patch::parse(&it, 0, title));
        patch.map_err(|error| song.faults.push(error.within(game.path(id)))).ok()
    };
    song.slots.iter().map(read).collect()
}

fn ticks_per_row(title: Title, tempo: u8) -> u16 {
    let (fastest, scale): (u8, u16) = match title {
        Title::FutureWars => (252, 110),
        Title::Stealth => (244, 109),
    };
    u16::from(fastest.saturating_sub(tempo)) * scale / 1060 + 1
}

/// The tick at which the song ends.
fn length(song: &Song, title: Title) -> u64 {
    song.rows.len() as u64 * u64::from(ticks_per_row(title, song.tempo))
}

/// Calls `obey` with each tick, channel and event in turn. The drivers ignore effects.
fn perform(song: &Song, title: Title, mut obey: impl FnMut(u64, u8, Event)) {
    let row_ticks = u64::from(ticks_per_row(title, song.tempo));
    let mut slots = [None; CHANNELS];
    for (number, row) in (0..).zip(&song.rows) {
        for ((channel, cell), last) in (0..).zip(row).zip(&mut slots) {
            if let Some(slot) = cell.slot
                && last.replace(slot) != Some(slot)
            {
                obey(number * row_ticks, channel, Event::Program(slot));
            }
            if let Some(note) = Note::of_period(cell.period) {
                obey(number * row_ticks, channel, Event::Play(note));
            }
        }
    }
}

fn score(song: &Song, title: Title, patches: &[Option<Patch>]) -> Score {
    let mut driver = Driver::new(title);
    perform(song, title, |tick, channel, event| {
        driver.score.advance_to(tick);
        match event {
            Event::Program(slot) => {
                let volume = song.slots[usize::from(slot)].volume.min(LOUDEST_VOLUME);
                if let Some(patch) = patches[usize::from(slot)] {
                    driver.program(channel, patch, volume + volume / 4);
                }
            }
            Event::Play(note) => {
                driver.key_off(channel);
                driver.key_on(channel, note);
            }
        }
    });
    driver.score.advance_to(length(song, title));
    driver.score
}

fn midi(song: &Song, title: Title, timbres: &[Option<Timbre>]) -> Vec<u8> {
    let quarter = ticks_per_row(title, song.tempo) * ROWS_PER_QUARTER;
    let mut file = MidiFile::new(adlib::TICK_RATE, quarter);
    for (slot, timbre) in (0..).zip(timbres) {
        if let Some(message) = timbre.as_ref().and_then(|timbre| timbre.upload(slot)) {
            file.exclusive(0, &message);
        }
    }
    // The MT-32's parts listen from the second MIDI channel on.
    let mut held = [None; CHANNELS];
    perform(song, title, |tick, channel, event| match event {
        Event::Program(slot) => {
            let volume = song.slots[usize::from(slot)].volume;
            let timbre = timbres[usize::from(slot)].as_ref();
            if let Some(message) = timbre.and_then(|timbre| timbre.select(channel, slot, volume)) {
                file.exclusive(tick, &message);
            }
        }
        Event::Play(Note(note)) => {
            if let Some(key) = held[usize::from(channel)].replace(LOWEST_KEY + note) {
                file.note_off(tick, channel + 1, key);
            }
            file.note_on(tick, channel + 1, LOWEST_KEY + note, VELOCITY);
        }
    });
    let end = length(song, title);
    for (channel, key) in (1..).zip(held) {
        key.inspect(|&key| file.note_off(end, channel, key));
    }
    file.finish(end)
}

#[cfg(test)]
mod tests {
    use retroplay_opl::register::RHYTHM;
    use retroplay_testkit::{corpus_source, corpus_table, open_archive, registry};

    use super::*;
    use crate::sound::{effect, song::Variant};

    fn member(part: &str, name: &str) -> retroplay_engine::Source {
        let part = corpus_source(&format!("cine/generated/{part}"));
        open_archive(&registry(crate::register), &part).file(name).unwrap()
    }

    /// The writes after the chip's set-up, `delay` ticks later.
    fn log(score: &Score, title: Title, delay: u64) -> Vec<(u64, u8, u8)> {
        let writes = &score.writes()[Driver::new(title).score.writes().len()..];
        writes.iter().map(|write| (write.tick + delay, write.register, write.value)).collect()
    }

    /// ScummVM waits for one row before the first.
    fn song_log(part: &str, name: &str) -> Vec<(u64, u8, u8)> {
        let source = member(part, name);
        let game = Game::around(&source);
        let mut song = Song::read(&source, &game).unwrap();
        let Variant::Dos(title) = song.variant else { panic!("{name} is no DOS song") };
        let patches = patches(&mut song, title, &game);
        log(&score(&song, title, &patches), title, ticks_per_row(title, song.tempo).into())
    }

    fn expected(table: &str) -> Vec<(u64, u8, u8)> {
        let hex = |text: &str| u8::from_str_radix(text, 16).unwrap();
        let rows = corpus_table(&format!("cine/expected/{table}.opl.tsv"));
        rows.iter().map(|row| (row[0].parse().unwrap(), hex(&row[1]), hex(&row[2]))).collect()
    }

    #[test]
    #[ignore = "needs RETROPLAY_CORPUS"]
    fn a_future_wars_song_writes_what_scummvm_writes() {
        assert!(song_log("fw-dos/BASESON.SND", "TUNE.DAT") == expected("fw-dos/TUNE.DAT"));
    }

    #[test]
    #[ignore = "needs RETROPLAY_CORPUS"]
    fn a_future_wars_effect_writes_what_scummvm_writes() {
        let effect = effect::Effect::read(&member("fw-dos/PART01", "BEEP.SPL")).unwrap();
        let mut log = log(&effect.score(), Title::FutureWars, 0);
        log.retain(|&(tick, ..)| tick == 0);
        assert_eq!(log, expected("fw-dos/BEEP.SPL"));
    }

    #[test]
    #[ignore = "needs RETROPLAY_CORPUS"]
    fn a_stealth_song_writes_what_scummvm_writes_except_that_a_hi_hat_is_no_snare() {
        const SNARE_AND_HI_HAT: u8 = 0x08 | 0x01;
        let (ours, theirs) = (song_log("os-dos/SONS1", "BOND1"), expected("os-dos/BOND1"));
        let masked = |log: &[(u64, u8, u8)]| -> Vec<_> {
            let mask = |register| if register == RHYTHM { !SNARE_AND_HI_HAT } else { 0xFF };
            log.iter()
                .map(|&(tick, register, value)| (tick, register, value & mask(register)))
                .collect()
        };
        assert!(masked(&ours) == masked(&theirs));
        let strikes_hi_hat = |&(_, register, value): &_| register == RHYTHM && value & 1 == 1u8;
        assert!(ours.iter().any(strikes_hi_hat) && !theirs.iter().any(strikes_hi_hat));
    }
}
