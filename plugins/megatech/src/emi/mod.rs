//! EMI music: six tracks of notes for an AdLib card. How it plays is mostly guessed.

mod bank;
mod driver;
mod guesses;
mod midi;
mod song;
mod track;

use std::{ops::RangeInclusive, sync::Arc};

pub(crate) use bank::BANK_BYTES;
use bank::Bank;
use guesses::{QUARTERS_PER_MINUTE, TICKS_PER_QUARTER, TICKS_PER_ROW};
use retroplay_engine::{
    Asset, Confidence, Error, Facts, Format, Options, Plugin, Rate, Result, Source,
};
use retroplay_opl::Music;
use song::Song;

pub(crate) const FORMAT: Format = Format::new("megatech-emi", "MegaTech EMI song", &[]);
pub(crate) const SIGNATURE: &[u8] = b"EM\0\x06";

/// The factors on the tempo that can be asked for. A MIDI file cannot be much slower.
const TEMPO_FACTORS: RangeInclusive<f64> = 0.05..=100.0;

pub(crate) struct EmiPlugin;

impl Plugin for EmiPlugin {
    fn format(&self) -> Format {
        FORMAT
    }

    fn probe(&self, _: &Source, head: &[u8]) -> Confidence {
        if head.starts_with(SIGNATURE) { Confidence::Certain } else { Confidence::No }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let tempo = quarters_per_minute(options.tempo.unwrap_or(1.0))?;
        let ticks_per_hour = tempo * 60.0 * f64::from(TICKS_PER_QUARTER);
        let rate = Rate::new(ticks_per_hour.round() as u32, 60 * 60);
        let (song, bank) = (Song::read(source)?, Bank::for_song(source));

        let mut music = Music::new(driver::score(&song, &bank, rate))?;
        if let Some(start) = song.loop_point() {
            music.set_loop(start..song.ticks());
        }
        music.facts = facts(&song, &bank, tempo);
        music.caveat = Some(caveat(&song, &bank));
        music.midi = Some(midi::export(&song, rate));
        music.faults = song.faults;
        Ok(Asset::Sound(Arc::new(music)))
    }
}

fn quarters_per_minute(factor: f64) -> Result<f64> {
    if TEMPO_FACTORS.contains(&factor) {
        return Ok(QUARTERS_PER_MINUTE * factor);
    }
    let (least, most) = TEMPO_FACTORS.into_inner();
    Err(Error::invalid(format!("the tempo is {factor}, but must be from {least} to {most}")))
}

fn unknown_bytes(song: &Song) -> usize {
    song.tracks.iter().map(|track| track.unknown_bytes).sum()
}

fn facts(song: &Song, bank: &Bank, tempo: f64) -> Facts {
    let tracks = song.tracks.iter().map(|track| {
        let rows = (track.ticks as f64 / f64::from(TICKS_PER_ROW) * 100.0).round() / 100.0;
        format!("track {}: notes {}, rows {rows}", track.channel, track.notes.len())
    });
    let mut facts = Facts::new();
    if let Some(title) = &song.title {
        facts.set("title", title.as_str());
    }
    facts
        .with("quarters_per_minute", tempo)
        .with("bank", bank.origin.as_deref().unwrap_or("none"))
        .with("tracks", tracks.collect::<Vec<_>>())
        .with("unknown_bytes", unknown_bytes(song))
}

fn caveat(song: &Song, bank: &Bank) -> String {
    let mut caveat = "approximate: tempo, volume and instruments are guessed".to_owned();
    if bank.origin.is_none() {
        caveat += "; no instrument bank was found";
    }
    match unknown_bytes(song) {
        0 => caveat,
        1 => format!("{caveat}; 1 unknown byte is skipped"),
        count => format!("{caveat}; {count} unknown bytes are skipped"),
    }
}
