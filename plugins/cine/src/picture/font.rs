//! `TEXTE.DAT`: the font, a glyph a frame.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Source};

use super::{
    sprite::{Coding, Image, Sprite},
    transparency::Transparency,
};
use crate::{
    game::Game,
    handler::{Handler, word_at},
    table::characters::{self, Glyph},
};

pub(crate) const FONT: Handler =
    Handler { format: Format::new("cine-font", "Cine font", &[]), probe, open };

pub(super) const FILE_NAME: &str = "TEXTE.DAT";
const FIRST_GLYPH: Image = Image { coding: Coding::FourPlanes, start: 4, row_bytes: 8, height: 8 };
/// How many glyphs the known releases have.
const GLYPH_COUNTS: [u16; 4] = [78, 85, 90, 93];

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let Image { start, row_bytes, height, .. } = FIRST_GLYPH;
    let Some(rows) = word_at(head, 2).filter(|_| word_at(head, 0) == Some(row_bytes)) else {
        return Confidence::No;
    };
    let size = start + u64::from(rows) * u64::from(row_bytes);
    let whole = rows > 0 && rows.is_multiple_of(height) && source.size() == size;
    if whole || source.name().eq_ignore_ascii_case(FILE_NAME) {
        Confidence::Likely
    } else if source.size() < size && GLYPH_COUNTS.map(|count| count * height).contains(&rows) {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

fn open(source: &Source, options: &Options) -> Result<Asset> {
    let count = Reader::be(&source.read(2, 2)?).u16()? / FIRST_GLYPH.height;
    let (images, faults) = FIRST_GLYPH.repeated(count, source)?;
    let game = Game::around(source);
    let glyphs = characters::of_game(&game);
    let describe = move |index: usize| {
        let drawn = || glyphs.iter().filter(|glyph| usize::from(glyph.number) == index);
        drawn().next().map_or_else(Facts::new, |&Glyph { width, .. }| {
            let characters: String = drawn().map(|glyph| glyph.character).collect();
            Facts::new().with("characters", characters).with("glyph_width", width)
        })
    };
    let sprite = Sprite {
        images: images.into_iter().map(Ok).collect(),
        transparency: Transparency::Fixed(0, "index 0 in the font"),
        facts: Facts::new().with("glyphs", count),
        faults,
    };
    Ok(sprite.into_clip(source, &game, options, describe))
}
