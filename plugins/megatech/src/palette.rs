//! Sixteen colours, each a word `0x0GRB`.

use retroplay_engine::{Palette, Reader, Result};

const COLOURS: usize = 16;

const FALLBACK: [u16; COLOURS] = [
    0x000, 0x00C, 0x0C0, 0xDFA, 0xC00, 0xC0C, 0xCC0, 0x777, //
    0xCCC, 0x00F, 0x0F0, 0x0FF, 0xF00, 0xF0F, 0xFF0, 0xFFF,
];

pub(crate) fn read(reader: &mut Reader) -> Result<Palette> {
    let mut words = [0; COLOURS];
    for word in &mut words {
        *word = reader.u16().map_err(|error| error.within("the palette"))?;
    }
    Ok(from_words(words))
}

/// For what has no colours of its own, which the game draws in those that it last set.
pub(crate) fn fallback() -> Palette {
    from_words(FALLBACK)
}

fn from_words(words: [u16; COLOURS]) -> Palette {
    Palette::from_colours(&words.map(|word| [word >> 4, word >> 8, word].map(widen)))
}

/// What a VGA card shows for four times the low nibble, so that 15 is 243.
fn widen(level: u16) -> u8 {
    let level = level as u8 & 15;
    level << 4 | level >> 2
}
