//! The LZW of SCI0 resources: codes of 9 to 12 bits, low first.
//!
//! Each string in the table is a span of the output, so decoding is copying and no string is built.

use std::hint::select_unpredictable;

use retroplay_engine::{Error, Result, limits};

use crate::{
    bits::{Bits, REFILL_BITS},
    history::{STRIDE, copy_stride, early_end, repeat},
};

const RESET: usize = 256;
const END: usize = 257;
const FIRST_STRING: usize = 258;
const LAST_WIDTH: u32 = 12;
const CODES: usize = 1 << LAST_WIDTH;
const CODES_PER_REFILL: u32 = REFILL_BITS / LAST_WIDTH;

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
    let mut next = FIRST_STRING;
    let mut width = Width::of::<LZW1>(next);
    let mut at = 0;
    'stream: loop {
        bits.refill()?;
        for _ in 0..CODES_PER_REFILL {
            if at >= out.len() {
                break 'stream;
            }
            let code = bits.take(width.bits) as usize % CODES;
            let start = starts[code] as usize;
            let length = (starts[code + 1] as usize + 1).wrapping_sub(start);
            // One comparison finds both marks; `matches!` would branch on literals as well.
            if code.wrapping_sub(RESET) <= END - RESET || code >= next {
                match code {
                    RESET => next = FIRST_STRING,
                    END => break 'stream,
                    _ => return Err(bits.blame(undefined(code, next))),
                }
                width = Width::of::<LZW1>(next);
                starts[next] = at as u32;
                continue;
            }
            at += write_string(out, at, code, start, length)?;
            if next < CODES {
                next += 1;
                starts[next] = at as u32;
                if next == width.grows_at {
                    width = Width::of::<LZW1>(next);
                }
            }
        }
    }
    bits.check().map(|()| (at, bits))
}

/// How wide codes are, and the next free code at which that changes.
struct Width {
    bits: u32,
    grows_at: usize,
}

impl Width {
    #[cold]
    fn of<const LZW1: bool>(next: usize) -> Self {
        let sooner = usize::from(LZW1);
        let codes = (next + sooner).next_power_of_two().min(CODES);
        Self { bits: codes.ilog2(), grows_at: codes + 1 - sooner }
    }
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
