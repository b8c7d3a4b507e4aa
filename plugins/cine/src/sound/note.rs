//! The Amiga periods of a song as notes, for the DOS drivers.

/// The period of each note, an octave a row.
const PERIODS: [[u16; 12]; 8] = [
    [3822, 3607, 3405, 3212, 3033, 2863, 2702, 2551, 2407, 2272, 2145, 2024],
    [1911, 1803, 1702, 1607, 1516, 1431, 1351, 1275, 1203, 1136, 1072, 1012],
    [955, 901, 851, 803, 758, 715, 675, 637, 601, 568, 536, 506],
    [477, 450, 425, 401, 379, 357, 337, 318, 300, 284, 268, 253],
    [238, 225, 212, 200, 189, 178, 168, 159, 150, 142, 134, 126],
    [119, 112, 106, 100, 94, 89, 84, 79, 75, 71, 67, 63],
    [59, 56, 53, 50, 47, 44, 42, 39, 37, 35, 33, 31],
    [29, 28, 26, 25, 23, 22, 21, 19, 18, 17, 16, 15],
];

/// Semitones above the lowest C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Note(pub(super) u8);

impl Note {
    /// The note that a cell's period strikes. Periods that are negative as signed numbers are the
    /// Amiga's commands, and strike none.
    pub(super) fn of_period(period: u16) -> Option<Self> {
        (period.cast_signed() > 0).then(|| {
            let octave = PERIODS[1..].iter().position(|next| period > next[0]).unwrap_or(7);
            let semitone = PERIODS[octave].iter().position(|&it| it <= period).unwrap_or(11);
            Self((12 * octave + semitone) as u8)
        })
    }

    pub(super) fn octave(self) -> u8 {
        self.0 / 12
    }

    pub(super) fn semitone(self) -> u8 {
        self.0 % 12
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_between_two_notes_is_the_higher_but_stays_in_its_octave() {
        let notes = [428, 425, 240, 238, 9000, 1].map(|period| Note::of_period(period).unwrap().0);
        assert_eq!(notes, [38, 38, 47, 48, 0, 95]);
        assert_eq!([0, 0xFFFE].map(Note::of_period), [None; 2]);
    }
}
