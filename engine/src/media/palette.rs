//! The 256 colours that indices stand for.

/// Red, green and blue, each 0 to 255.
pub type Rgb = [u8; 3];

/// 256 entries, each a colour or undefined. An undefined entry shows as black, or as what a layer
/// further back defines there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    colours: [Rgb; 256],
    defined: [bool; 256],
}

impl Default for Palette {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Palette {
    /// No entry is defined.
    pub const EMPTY: Self = Self { colours: [[0; 3]; 256], defined: [false; 256] };
    /// Every entry is defined as black.
    pub const BLACK: Self = Self { colours: [[0; 3]; 256], defined: [true; 256] };

    /// Defines the first entries, from index 0.
    pub fn from_colours(colours: &[Rgb]) -> Self {
        let mut palette = Self::EMPTY;
        let count = colours.len().min(256);
        palette.colours[..count].copy_from_slice(&colours[..count]);
        palette.defined[..count].fill(true);
        palette
    }

    /// Defines one entry.
    pub fn set(&mut self, index: u8, colour: Rgb) {
        self.colours[usize::from(index)] = colour;
        self.defined[usize::from(index)] = true;
    }

    /// One entry, if it is defined.
    pub fn get(&self, index: u8) -> Option<Rgb> {
        self.defined[usize::from(index)].then_some(self.colours[usize::from(index)])
    }

    /// Every entry, with black for those that are undefined.
    pub fn colours(&self) -> &[Rgb; 256] {
        &self.colours
    }

    /// The entries that are defined.
    pub fn entries(&self) -> impl Iterator<Item = (u8, Rgb)> {
        (0..=255).filter_map(|index| Some((index, self.get(index)?)))
    }

    /// Takes over the entries that `above` defines.
    pub fn overlay(&mut self, above: &Self) {
        above.entries().for_each(|(index, colour)| self.set(index, colour));
    }
}
