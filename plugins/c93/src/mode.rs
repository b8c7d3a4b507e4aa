//! The nine ways to paint a tile.

/// How one 8x8 tile is painted. The number is its nibble in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// One offset into the previous page.
    CopyTile = 0x2,
    /// For each quarter, an offset into the previous page.
    CopyQuarters = 0x6,
    /// For each quarter, an offset into the page that is being painted.
    CopyWithin = 0x7,
    /// Two colours, then a bit for each pixel.
    TwoColours = 0x8,
    /// For each quarter, two colours and a bit for each pixel.
    TwoColourQuarters = 0xA,
    /// For each quarter, four colours and a bit for each pixel. A clear bit picks the first colour
    /// in the upper half and the fourth in the lower; a set bit picks the second in the left half
    /// and the third in the right.
    GroupedQuarters = 0xB,
    /// For each quarter, four colours and two bits for each pixel.
    FourColourQuarters = 0xD,
    /// Paints nothing. The pages alternate, so the tile from two frames ago shows.
    Keep = 0xE,
    /// The 64 pixels as they are.
    Raw = 0xF,
}

impl Mode {
    /// Every mode, in the order of their numbers.
    pub(crate) const ALL: [Self; 9] = [
        Self::CopyTile,
        Self::CopyQuarters,
        Self::CopyWithin,
        Self::TwoColours,
        Self::TwoColourQuarters,
        Self::GroupedQuarters,
        Self::FourColourQuarters,
        Self::Keep,
        Self::Raw,
    ];

    /// The mode with that number, if there is one.
    pub(crate) const fn from_nibble(nibble: u8) -> Option<Self> {
        let mut index = 0;
        while index < Self::ALL.len() {
            if Self::ALL[index] as u8 == nibble {
                return Some(Self::ALL[index]);
            }
            index += 1;
        }
        None
    }

    /// The bytes that a tile of this mode takes after the mode byte.
    pub(crate) const fn payload_bytes(self) -> usize {
        match self {
            Self::Keep => 0,
            Self::CopyTile => 2,
            Self::CopyQuarters | Self::CopyWithin => 8,
            Self::TwoColours => 10,
            Self::TwoColourQuarters => 16,
            Self::GroupedQuarters => 24,
            Self::FourColourQuarters => 32,
            Self::Raw => 64,
        }
    }

    /// What the debugger calls it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::CopyTile => "copy 8x8",
            Self::CopyQuarters => "copy 4x4",
            Self::CopyWithin => "self-copy 4x4",
            Self::TwoColours => "2 colours 8x8",
            Self::TwoColourQuarters => "2 colours 4x4",
            Self::GroupedQuarters => "grouped colours 4x4",
            Self::FourColourQuarters => "4 colours 4x4",
            Self::Keep => "keep",
            Self::Raw => "raw",
        }
    }
}
