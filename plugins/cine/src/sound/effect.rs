//! One AdLib instrument played as a single note, which is what a DOS sound effect is.

use std::sync::Arc;

use retroplay_engine::{Asset, Confidence, Format, Options, Result, Source};
use retroplay_opl::{Music, Score};

use super::{
    Title,
    adlib::{Driver, FULL_LOUDNESS},
    note::Note,
    patch::Patch,
};
use crate::{
    game::Game,
    handler::{Fit, Handler},
};

pub(crate) const EFFECT: Handler =
    Handler { format: Format::new("cine-adlib", "Cine AdLib instrument", &[]), probe, open };

/// A DOS SPL starts with the effect for the MT-32.
const SPL_PATCH_AT: usize = 257;
/// Every instrument file is shorter, and nearly every sample longer.
const LONGEST_PATCH_FILE: u64 = 511;
const SPL_NOTE: Note = Note(12);
const MIDDLE_NOTE: Note = Note(48);
/// No length is stored, so the key is held for two seconds and the note then has one to fade.
const HELD_TICKS: u64 = 218;
const FADING_TICKS: u64 = 109;

/// The effects that Operation Stealth replaces by another on the AdLib.
const STAND_INS: [(&str, &str); 6] = [
    ("PLONGEON", "PLONG110"),
    ("PNEUMATI", "PNEUMA05"),
    ("RELAITRE", "RIDEAU__"),
    ("TIRROIR_", "PORTE___"),
    ("VERREDO_", "EAU_____"),
    ("ZODIAC__", "TAXIGO__"),
];

/// Whether an SPL is a patch, as on DOS, rather than a sample.
pub(super) fn is_patch_spl(source: &Source, head: &[u8]) -> bool {
    let game = Game::around(source);
    let short = source.size() <= LONGEST_PATCH_FILE;
    game.is_future_wars_for_dos()
        || short
            && (Patch::is_at(head, SPL_PATCH_AT, Title::FutureWars) || stand_in(source).is_some())
}

/// The ADL that Operation Stealth plays when a script asks for this SPL.
fn stand_in(source: &Source) -> Option<Result<Vec<u8>>> {
    let (game, stem) = (Game::around(source), source.stem().to_uppercase());
    let stem = STAND_INS.iter().find(|(asked, _)| *asked == stem).map_or(&*stem, |(_, used)| used);
    let id = game.named(&format!("{stem}.ADL")).next()?;
    Some(game.read(id, Patch::BYTES as u64))
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let title = match source.extension().as_str() {
        "spl" if is_patch_spl(source, head) => return Fit::Plausible.claim(source, &["spl"]),
        "ins" => Title::FutureWars,
        "adl" => Title::Stealth,
        _ => return Confidence::No,
    };
    let holds = source.size() <= LONGEST_PATCH_FILE && Patch::is_at(head, 0, title);
    if holds { Fit::Plausible } else { Fit::Poor }.claim(source, &["ins", "adl"])
}

pub(super) struct Effect {
    patch: Patch,
    title: Title,
    note: Note,
}

impl Effect {
    pub(super) fn read(source: &Source) -> Result<Self> {
        let own = || source.read_up_to(0, LONGEST_PATCH_FILE);
        let (file, start, title, note) = match source.extension().as_str() {
            "ins" => (own()?, 0, Title::FutureWars, MIDDLE_NOTE),
            "adl" => (own()?, 0, Title::Stealth, MIDDLE_NOTE),
            _ => match stand_in(source) {
                Some(file) => (file?, 0, Title::Stealth, MIDDLE_NOTE),
                None => (own()?, SPL_PATCH_AT, Title::FutureWars, SPL_NOTE),
            },
        };
        Ok(Self { patch: Patch::parse(&file, start, title)?, title, note })
    }

    pub(super) fn score(&self) -> Score {
        let mut driver = Driver::new(self.title);
        driver.key_off(0);
        if self.title == Title::FutureWars {
            driver.hush();
        }
        driver.program(0, self.patch, FULL_LOUDNESS);
        driver.strike(0, self.note);
        driver.score.advance_to(HELD_TICKS);
        driver.key_off(0);
        driver.score.advance_to(HELD_TICKS + FADING_TICKS);
        driver.score
    }
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let effect = Effect::read(source)?;
    let mut music = Music::new(effect.score())?;
    music.facts = effect.patch.facts();
    music.caveat = Some("one note, held for two seconds; the file gives no length".into());
    Ok(Asset::Sound(Arc::new(music)))
}
