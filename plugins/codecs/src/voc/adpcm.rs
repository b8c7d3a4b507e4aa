//! Creative's two kinds of ADPCM.

/// One of the card's three ways to pack 8-bit samples.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Packing {
    /// The widths of a byte's codes, from its highest bits down. Each is a sign and a magnitude.
    pub(super) code_bits: &'static [u8],
    /// The least magnitude that doubles the step.
    grow_at: i32,
    max_step: i32,
}

pub(super) const FOUR_BITS: Packing = Packing { code_bits: &[4, 4], grow_at: 5, max_step: 8 };
pub(super) const THREE_BITS: Packing = Packing { code_bits: &[3, 3, 2], grow_at: 3, max_step: 16 };
pub(super) const TWO_BITS: Packing = Packing { code_bits: &[2; 4], grow_at: 1, max_step: 32 };

const WIDE_MIN_STEP: i32 = 511;
const WIDE_MAX_STEP: i32 = 32_767;
/// What each magnitude multiplies the step by, in 256ths.
const WIDE_STEP_FACTORS: [i32; 8] = [230, 230, 230, 230, 307, 409, 512, 614];

/// The state of one channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Predictor {
    value: i32,
    step: i32,
}

impl Predictor {
    /// Where 16-bit ADPCM starts.
    pub(super) const WIDE_START: Self = Self { value: 0, step: WIDE_MIN_STEP };

    /// Where 8-bit ADPCM starts: at the plain sample that opens the block.
    pub(super) fn from_reference(sample: u8) -> Self {
        Self { value: sample.into(), step: 1 }
    }

    /// The unsigned 8-bit sample for the code in the low `bits` of `code`.
    pub(super) fn narrow(&mut self, code: u8, bits: u8, packing: &Packing) -> u8 {
        let sign = 1 << (bits - 1);
        let magnitude = i32::from(code & (sign - 1));
        let change = magnitude * self.step + self.step / 2;
        self.value = (self.value + if code & sign == 0 { change } else { -change }).clamp(0, 255);
        if magnitude == 0 {
            self.step = (self.step / 2).max(1);
        } else if magnitude >= packing.grow_at {
            self.step = (self.step * 2).min(packing.max_step);
        }
        self.value as u8
    }

    /// The 16-bit sample for the code in the low four bits of `code`.
    pub(super) fn wide(&mut self, code: u8) -> i16 {
        let magnitude = code & 7;
        let change = ((2 * i32::from(magnitude) + 1) * self.step) >> 3;
        let value = ((254 * self.value) >> 8) + if code & 8 == 0 { change } else { -change };
        self.value = value.clamp(i16::MIN.into(), i16::MAX.into());
        let step = (WIDE_STEP_FACTORS[usize::from(magnitude)] * self.step) >> 8;
        self.step = step.clamp(WIDE_MIN_STEP, WIDE_MAX_STEP);
        self.value as i16
    }
}
