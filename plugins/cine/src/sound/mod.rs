//! Songs, instruments and effects.

mod adlib;
mod amiga;
mod dos;
pub(crate) mod effect;
pub(crate) mod mt32;
mod note;
mod patch;
mod paula;
pub(crate) mod sample;
mod song;

use retroplay_engine::{Asset, Data, Facts, Format, Options, Result, Source};

use self::song::{Song, Variant};
use crate::{game::Game, handler::Handler};

pub(crate) const SONG: Handler = Handler {
    format: Format::new("cine-song", "Cine or SoundFX song", &[]),
    probe: song::probe,
    open: open_song,
};

/// The two games drive their sound hardware differently.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Title {
    FutureWars,
    Stealth,
}

fn open_song(source: &Source, _: &Options) -> Result<Asset> {
    let game = Game::around(source);
    let song = Song::read(source, &game)?;
    match song.variant {
        Variant::SoundFx | Variant::StealthAmiga => amiga::open(song, source, &game),
        Variant::Dos(title) => dos::open(song, title, &game),
        Variant::Atari => {
            Ok(unplayable(song.facts(), "it is music for the Atari ST, which is not understood"))
        }
    }
}

fn unplayable(facts: Facts, reason: impl Into<String>) -> Asset {
    let mut data = Data::described(facts);
    data.unplayable = Some(reason.into());
    Asset::Data(data)
}
