//! Palettes as resources store them, and how they are layered.

use retroplay_codecs::hunk_palette::{self, Dialect};
use retroplay_engine::{Palette, Reader, Result, Rgb, Source};

use super::generation::Generation;
use crate::resource::{self, Kind};

pub(super) const BLACK: Rgb = [0; 3];
pub(super) const WHITE: Rgb = [0xff; 3];
pub(super) const GREY: Rgb = [0xaa; 3];

const EGA: [Rgb; 16] = [
    BLACK,
    [0x00, 0x00, 0xaa],
    [0x00, 0xaa, 0x00],
    [0x00, 0xaa, 0xaa],
    [0xaa, 0x00, 0x00],
    [0xaa, 0x00, 0xaa],
    [0xaa, 0x55, 0x00],
    GREY,
    [0x55, 0x55, 0x55],
    [0x55, 0x55, 0xff],
    [0x55, 0xff, 0x55],
    [0x55, 0xff, 0xff],
    [0xff, 0x55, 0x55],
    [0xff, 0x55, 0xff],
    [0xff, 0xff, 0x55],
    WHITE,
];

/// The palette resource that lies under every other.
const BASE_PALETTE: u16 = 999;
/// How facts name the layer that is inside the view or the picture.
const OWN: &str = "its own";

pub(super) const FLAT_BYTES: usize = 1284;
/// An index map and a time stamp come before the entries of a flat palette.
const FLAT_HEADER_BYTES: usize = 260;
const HUNK_FIRST_AT: usize = 25;
const HUNK_COUNT_AT: usize = 29;
const HUNK_FORM_AT: usize = 32;

/// How a palette is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// Too short to hold a colour.
    Empty,
    /// All 256 entries.
    Flat,
    /// A range of entries.
    Hunk,
}

impl Layout {
    pub(super) fn of(palette: &[u8]) -> Self {
        match palette {
            _ if palette.len() < hunk_palette::HEADER_SIZE => Self::Empty,
            [0, 1, ..] => Self::Flat,
            [0, 0, ..] if palette[HUNK_COUNT_AT..].starts_with(&[0, 0]) => Self::Flat,
            _ => Self::Hunk,
        }
    }

    /// Defines the entries that are in use.
    pub(super) fn read(
        self,
        mut stored: Reader,
        generation: Generation,
        palette: &mut Palette,
    ) -> Result<()> {
        match self {
            Self::Empty => {}
            Self::Flat => {
                stored.skip(FLAT_HEADER_BYTES)?;
                for index in 0..=255 {
                    if let [1..=255, colour @ ..] = stored.array::<4>()? {
                        palette.set(index, colour);
                    }
                }
            }
            Self::Hunk => {
                let dialect =
                    if generation == Generation::Sci32 { Dialect::Sci32 } else { Dialect::Sci11 };
                palette.overlay(&hunk_palette::parse(stored, dialect)?);
            }
        }
        Ok(())
    }
}

/// The length of the hunk palette that `bytes` start with, if its header is wholly in order.
pub(super) fn hunk_length(bytes: &[u8]) -> Option<usize> {
    let header = Reader::le(bytes.get(..hunk_palette::HEADER_SIZE)?);
    let first = usize::from(header.at(HUNK_FIRST_AT).u8().ok()?);
    let count = usize::from(header.at(HUNK_COUNT_AT).u16().ok()?);
    let entry_bytes = match header.at(HUNK_FORM_AT).u8().ok()? {
        0 => 4,
        1 => 3,
        _ => return None,
    };
    (count > 0 && first + count <= 256).then_some(hunk_palette::HEADER_SIZE + count * entry_bytes)
}

/// The colours of a view or a picture, as they are built up from the bottom.
pub(super) struct Layers {
    generation: Generation,
    palette: Palette,
    names: Vec<&'static str>,
}

impl Layers {
    /// What the game of `source` has beneath a resource's own palette.
    pub(super) fn beneath(source: &Source, generation: Generation) -> Self {
        if generation == Generation::Ega {
            return Self { generation, palette: Palette::from_colours(&EGA), names: vec!["EGA"] };
        }
        let mut layers = Self { generation, palette: Palette::EMPTY, names: Vec::new() };
        layers.palette.set(255, WHITE);
        let base = resource::companion(source, Kind::Palette, BASE_PALETTE);
        if let Some(Ok(base)) = base.map(|base| base.read_all()) {
            // A damaged base palette is reported when it is opened, not by all that rest on it.
            Layout::of(&base).read(Reader::le(&base), generation, &mut layers.palette).ok();
            layers.names.push("palette.999");
        }
        layers
    }

    /// Adds the palette that an offset in the resource points to.
    pub(super) fn add_own(&mut self, stored: Reader) -> Result<()> {
        let present = stored.clone().skip(1);
        present
            .and_then(|()| self.add(Layout::of(stored.rest()), stored))
            .map_err(|error| error.within("palette"))
    }

    /// Adds a palette of the resource's own whose layout is known.
    pub(super) fn add(&mut self, layout: Layout, stored: Reader) -> Result<()> {
        if !self.names.contains(&OWN) {
            self.names.push(OWN);
        }
        layout.read(stored, self.generation, &mut self.palette)
    }

    /// Where the colours came from.
    pub(super) fn describe(&self) -> String {
        if self.names.is_empty() { "none".into() } else { self.names.join(", then ") }
    }

    pub(super) fn finish(mut self) -> Palette {
        if matches!(self.generation, Generation::Vga | Generation::Sci11) {
            self.palette.set(0, BLACK);
            self.palette.set(255, WHITE);
        }
        self.palette
    }
}
