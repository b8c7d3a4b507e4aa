//! The priority that an actor gets from the row of its feet.

/// The bands below the horizon.
pub(super) const COUNT: usize = 14;
/// The game divides in fixed point, and the rounding moves some borders.
const UNIT: i32 = 2000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Bands {
    /// Of equal height, between two rows.
    Even { top: u16, bottom: u16 },
    /// The first row of each.
    Listed([u16; COUNT]),
}

impl Bands {
    pub(super) const USUAL: Self = Self::Even { top: 42, bottom: 190 };

    pub(super) fn priority(&self, row: u16) -> i16 {
        match *self {
            Self::Listed(starts) => starts.iter().filter(|&&start| start <= row).count() as i16,
            Self::Even { top, .. } if row < top => 0,
            Self::Even { bottom, .. } if row >= bottom => COUNT as i16,
            Self::Even { top, bottom } => {
                let band = i32::from(bottom - top) * UNIT / COUNT as i32;
                (1 + i32::from(row - top) * UNIT / band) as i16
            }
        }
    }
}
