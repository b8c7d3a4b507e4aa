//! A compressed payload, in which control bits, nibbles and bytes share one position.

/// In `control`, the bit below the last control bit, once it has been shifted to the top.
const SPENT: u32 = 1 << 31;
/// In `control`, a word that the payload lacks.
const MISSING: u32 = 0;

/// Every read gives `None` once the payload has ended.
pub(super) struct Stream<'a> {
    rest: &'a [u8],
    /// The control bits that are left, from the top down, and then a 1.
    control: u32,
    waiting_nibble: Option<u8>,
}

impl<'a> Stream<'a> {
    #[inline]
    pub(super) fn new(payload: &'a [u8]) -> Self {
        let mut stream = Self { rest: payload, control: MISSING, waiting_nibble: None };
        stream.load_control();
        stream
    }

    /// The next word is loaded as the last bit is taken, so it precedes that code's operands.
    #[inline]
    pub(super) fn bit(&mut self) -> Option<bool> {
        let control = self.control;
        self.control <<= 1;
        if self.control & !SPENT == 0 {
            if control == MISSING {
                return None;
            }
            self.load_control();
        }
        Some(control >> 31 == 1)
    }

    /// The low half of a byte, and at the next call its high half.
    #[inline]
    pub(super) fn nibble(&mut self) -> Option<u8> {
        self.waiting_nibble.take().or_else(|| {
            let byte = self.byte()?;
            self.waiting_nibble = Some(byte >> 4);
            Some(byte & 15)
        })
    }

    #[inline]
    pub(super) fn byte(&mut self) -> Option<u8> {
        self.bytes().map(|[byte]| byte)
    }

    #[inline]
    pub(super) fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    /// A payload may end without its last word if no bit of that is needed.
    #[inline]
    fn load_control(&mut self) {
        match self.bytes() {
            Some(word) => self.control = u32::from(u16::from_le_bytes(word)) << 16 | SPENT >> 16,
            None => (self.control, self.rest) = (MISSING, &[]),
        }
    }
}
