//! Stac's LZS ("STACpack"), which packs Robot cels and SCI32 resources.
//!
//! | Bits, high first | Token |
//! |---|---|
//! | `0`, 8 bits | a literal |
//! | `11`, 7 bits, a length | a copy from that far back; 0 is the end mark, and has no length |
//! | `10`, 11 bits, a length | a copy from that far back |

use std::hint::select_unpredictable;

use retroplay_engine::Result;

use crate::{
    bits::HighFirst,
    history::{early_end, repeat},
};

/// The most bytes that one packed byte can stand for.
pub const GREATEST_RATIO: usize = 30;

const NEAR_BITS: u32 = 7;
const FAR_BITS: u32 = 11;
/// The shortest length that is followed by groups of four bits to add to it.
const LONG: usize = 8;
/// A group that is not the last.
const FULL_GROUP: usize = 15;

/// Fills `out` from `packed`. The end mark is not needed once `out` is full.
pub fn unpack(packed: &[u8], out: &mut [u8]) -> Result<()> {
    let mut bits = HighFirst::new(packed);
    let mut at = 0;
    while at < out.len() {
        bits.refill()?;
        if bits.peek(1) == 0 {
            out[at] = bits.take(9) as u8;
            at += 1;
            continue;
        }
        let is_near = bits.take(2) == 0b11;
        let distance = bits.take(select_unpredictable(is_near, NEAR_BITS, FAR_BITS)) as usize;
        if distance == 0 && is_near {
            return Err(bits.blame(early_end(at, out.len())));
        }
        let length = read_length(&mut bits, out.len() - at)?;
        repeat(out, at, distance, length).map_err(|error| bits.blame(error))?;
        at += length;
    }
    bits.check()
}

/// `00`, `01` and `10` are 2 to 4; `1100` to `1110` are 5 to 7; `1111` is 8 and more.
/// Counting stops once the length has passed `room`.
#[inline(always)]
fn read_length(bits: &mut HighFirst, room: usize) -> Result<usize> {
    let code = bits.peek(4) as usize;
    let (mut length, width) =
        select_unpredictable(code < 0b1100, (code / 4 + 2, 2), (code.wrapping_sub(7), 4));
    bits.skip(width);
    if length == LONG {
        loop {
            let group = bits.take(4) as usize;
            length += group;
            if group != FULL_GROUP || length > room {
                break;
            }
            bits.refill()?;
        }
    }
    Ok(length)
}
