//! The LZW of SCI0 resources: codes of 9 to 12 bits, low first.
//!
//! Each string in the table is a span of the output, so decoding is copying and no string is built.

use std::hint::select_unpredictable;

use retroplay_engine::{Error, Result, limits};

use crate::{
    bits::Bits,
    history::{STRIDE, copy_stride, early_end, repeat},
};

const RESET: usize = 256;
const END: usize = 257;
const FIRST_STRING: usize = 258;
const FIRST_WIDTH: u32 = 9;
const LAST_WIDTH: u32 = 12;
const CODES: usize = 1 << LAST_WIDTH;

/// Fills `out` from `packed`. The end code is not needed once `out` is full.
pub fn unpack(packed: &[u8], out: &mut [u8]) -> Result<()> {
    unpack_all::<false>(packed, out)
}

pub(crate) fn unpack_all<const LZW1: bool>(packed: &[u8], out: &mut [u8]) -> Result<()> {
    match unpack_some::<LZW1>(packed, out)? {
        (count, bits) if count < out.len() => Err(bits.blame(early_end(count, out.len()))),
        _ => Ok(()),
    }
}

/// Unpacks until the end code or the end of `out`. Gives the count of bytes and where it stopped.
pub(crate) fn unpack_some<'a, const LZW1: bool>(
    packed: &'a [u8],
    out: &mut [u8],
) -> Result<(usize, Bits<'a, LZW1>)> {
    limits::UNPACKED_SIZE.check(out.len() as u64)?;
    let mut bits = Bits::<LZW1>::new(packed);
    // String `code` runs from `starts[code]` to `starts[code + 1]`, both included: what one code
    // gave, and the first byte of the next. The zeros of the literals give them a length of one.
    let mut starts = [0_u32; CODES + 1];
    let (mut width, mut next) = (FIRST_WIDTH, FIRST_STRING);
    let mut at = 0;
    while at < out.len() {
        bits.refill()?;
        let code = bits.take(width) as usize % CODES;
        if code.wrapping_sub(RESET) <= END - RESET || code >= next {
            match code {
                RESET => (width, next) = (FIRST_WIDTH, FIRST_STRING),
                END => break,
                _ => return Err(bits.blame(undefined(code, next))),
            }
            starts[FIRST_STRING] = at as u32;
            continue;
        }
        let start = starts[code] as usize;
        let length = starts[code + 1] as usize - start + 1;
        at += write_string(out, at, code, start, length)?;
        if next < CODES {
            next += 1;
            starts[next] = at as u32;
            if next + usize::from(LZW1) > 1 << width && width < LAST_WIDTH {
                width += 1;
            }
        }
    }
    bits.check().map(|()| (at, bits))
}

/// Writes as much of a code's string as there is room for, and gives how much that is.
#[inline(always)]
fn write_string(
    out: &mut [u8],
    at: usize,
    code: usize,
    start: usize,
    length: usize,
) -> Result<usize> {
    let is_literal = code < RESET;
    if length <= STRIDE && start + length <= at && at + STRIDE <= out.len() {
        // Literals and strings come in no order that a processor can guess, so they share a path.
        let first = select_unpredictable(is_literal, code as u8, out[start]);
        copy_stride(out, start, at);
        out[at] = first;
        Ok(length)
    } else if is_literal {
        out[at] = code as u8;
        Ok(1)
    } else {
        let length = length.min(out.len() - at);
        repeat(out, at, at - start, length).map(|()| length)
    }
}

#[cold]
fn undefined(code: usize, next: usize) -> Error {
    Error::damaged(format!("LZW code {code} is used when the table ends at {}", next - 1))
}
