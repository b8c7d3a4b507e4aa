//! The "implode" of PKWARE's Data Compression Library, which packs SCI1.1 resources.
//!
//! A stream is a literal mode, a window size, and bits, low first: `0` and a literal, or `1`, a
//! length and a distance.

mod codes;

use std::hint::select_unpredictable;

use retroplay_engine::{Error, Reader, Result};

use crate::{
    bits::LowFirst,
    history::{early_end, repeat},
};

/// Literals are eight plain bits.
const BINARY: u8 = 0;
/// Literals have a code that suits English text.
const ASCII: u8 = 1;
const HEADER_SIZE: usize = 2;
const END_LENGTH: usize = 519;

/// Fills `out` from `packed`. The end mark is not needed once `out` is full.
pub fn unpack(packed: &[u8], out: &mut [u8]) -> Result<()> {
    let [mode, window] = Reader::le(packed).array()?;
    let bits = LowFirst::after(packed, HEADER_SIZE);
    match (mode, window) {
        (BINARY, 4..=6) => explode(bits, window.into(), out, |bits| bits.take(8) as u8),
        (ASCII, 4..=6) => explode(bits, window.into(), out, |bits| codes::LITERALS.read(bits)),
        (BINARY | ASCII, _) => {
            Err(Error::damaged(format!("the DCL window size is {window}, not 4, 5 or 6")).at(1))
        }
        _ => Err(Error::damaged(format!("the DCL literal mode is {mode}, not 0 or 1")).at(0)),
    }
}

/// `window` is how many low bits of a distance are stored plainly.
fn explode(
    mut bits: LowFirst,
    window: u32,
    out: &mut [u8],
    read_literal: impl Fn(&mut LowFirst) -> u8,
) -> Result<()> {
    let mut at = 0;
    while at < out.len() {
        bits.refill()?;
        if bits.take(1) == 0 {
            out[at] = read_literal(&mut bits);
            at += 1;
            continue;
        }
        let (least, extra_bits) = codes::LENGTH_RANGES[usize::from(codes::LENGTHS.read(&mut bits))];
        let length = usize::from(least) + bits.take(extra_bits.into()) as usize;
        if length == END_LENGTH {
            return Err(bits.blame(early_end(at, out.len())));
        }
        let low_bits = select_unpredictable(length == 2, 2, window);
        let high = usize::from(codes::DISTANCES.read(&mut bits));
        let distance = (high << low_bits) + bits.take(low_bits) as usize + 1;
        repeat(out, at, distance, length).map_err(|error| bits.blame(error))?;
        at += length;
    }
    bits.check()
}
