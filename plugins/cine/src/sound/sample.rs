//! The samples of the Amiga and the Atari ST: signed bytes, with no header and no rate.

use std::{collections::HashSet, sync::Arc};

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Pcm, Result, Source, limits};

use super::{effect, song};
use crate::{
    game::{Game, is_member},
    handler::{Fit, Handler},
};

pub(crate) const SAMPLE: Handler =
    Handler { format: Format::new("cine-sample", "Cine sample", &[]), probe, open };

/// The rate of an Amiga tracker's middle C. In the games, a script gives one with each use.
const DEFAULT_RATE: u32 = 8363;

/// Every name that the game's Amiga songs have in a slot, in upper case.
struct Instruments(HashSet<String>);

impl Instruments {
    fn of(game: &Game) -> Self {
        let songs = game.with_extension(&["", "MIG", "DAT"]);
        let cores = songs.filter_map(|id| game.read(id, song::CORE_BYTES as u64).ok());
        let mut names = HashSet::new();
        for core in cores {
            names.extend(song::amiga_instruments(&core).map(|name| name.to_uppercase()));
        }
        Self(names)
    }
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let is_instrument = || {
        let game = Game::around(source);
        game.once(|| Instruments::of(&game)).0.contains(&source.name().to_uppercase())
    };
    match source.extension().as_str() {
        "spl" if effect::is_patch_spl(source, head) => Confidence::No,
        "" if is_member(source) && is_instrument() => Confidence::Likely,
        _ => Fit::Plausible.claim(source, &["spl", "ami"]),
    }
}

fn open(source: &Source, options: &Options) -> Result<Asset> {
    let rate = options.sample_rate.unwrap_or(DEFAULT_RATE);
    limits::SOUND_LENGTH.check(source.size() / u64::from(rate.max(1)))?;
    let widen = |byte: u8| i16::from(byte.cast_signed()) << 8;
    let mut sound = Pcm::new(rate, 1, source.read_all()?.into_iter().map(widen).collect())?;
    let rule = match options.sample_rate {
        Some(_) => "as asked",
        None => "a default; the file has none",
    };
    sound.facts = Facts::new().with("coding", "signed 8-bit").with("rate_rule", rule);
    Ok(Asset::Sound(Arc::new(sound)))
}
