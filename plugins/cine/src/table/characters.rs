//! Which glyph of the font draws which character. Future Wars knows this by heart, and Operation
//! Stealth reads it from `POLDAT.DAT`.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Role, Source};

use super::listing;
use crate::{game::Game, handler::Handler, text};

pub(crate) const CHARACTERS: Handler = Handler {
    format: Format::new("cine-poldat", "Cine character table", &[]).with_role(Role::Data),
    probe,
    open,
};

const FILE_NAME: &str = "POLDAT.DAT";
const CODES: u16 = 256;
/// The glyphs of Future Wars. The last seven are in the German and Spanish releases only.
const FUTURE_WARS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789\
    ,!()./'\"éèàç-?:êäëïöüÿß";

/// A character that the font can draw.
pub(crate) struct Glyph {
    pub(crate) character: char,
    pub(crate) number: u8,
    pub(crate) width: u8,
}

impl Glyph {
    fn from_pair(code: u8, [number, width]: [u8; 2]) -> Option<Self> {
        (width > 0).then(|| Self { character: text::character(code), number, width })
    }

    fn of_future_wars(number: u8, character: char) -> Self {
        let width = match character {
            '!' | '.' => 1,
            ',' => 2,
            '\'' | '(' | ')' | ':' | 'I' | 'l' => 3,
            'i' | 'j' | 'ï' => 4,
            '"' | 'c' | 'f' | 'k' | 'ç' => 5,
            'M' | 'W' | 'm' | 'w' => 7,
            _ => 6,
        };
        Self { character, number, width }
    }
}

/// Every character that the game's font draws.
pub(crate) fn of_game(game: &Game) -> Vec<Glyph> {
    let table = game.named(FILE_NAME).find_map(|id| game.read(id, 2 * u64::from(CODES)).ok());
    match table {
        Some(table) => {
            let pairs = (0..=u8::MAX).zip(table.as_chunks().0);
            pairs.filter_map(|(code, &pair)| Glyph::from_pair(code, pair)).collect()
        }
        None => (0..).zip(FUTURE_WARS.chars()).map(|(n, c)| Glyph::of_future_wars(n, c)).collect(),
    }
}

fn probe(source: &Source, _: &[u8]) -> Confidence {
    if source.name().eq_ignore_ascii_case(FILE_NAME) { Confidence::Likely } else { Confidence::No }
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_up_to(0, 2 * u64::from(CODES))?;
    let mut reader = Reader::be(&file);
    Ok(listing(CODES, "character", Facts::new(), |code| {
        let glyph = Glyph::from_pair(code as u8, reader.array()?);
        Ok(glyph.map(|it| format!("{:?} is glyph {}, {} wide", it.character, it.number, it.width)))
    }))
}
