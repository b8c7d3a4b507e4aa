//! Delphine's unpacker, a variant of ByteKiller. It reads its input and writes its output from
//! the end towards the start.

use retroplay_engine::{Error, Result, limits, text::grouped};

/// The first bit word, the check value and the length.
const TRAILER_BYTES: usize = 12;
/// The densest command gives 256 bytes for 23 bits.
const BEST_RATIO: u64 = 90;
/// The bytes of a [`Bits::peek`].
const WINDOW: usize = 8;
/// The whole bytes that a [`Bits::peek`] is sure to hold.
const LITERALS_AT_ONCE: usize = WINDOW - 1;
/// The bytes that a copy moves at once, where it has room.
const BLOCK: usize = 16;

/// The layout of a command: a prefix, a count and, for a copy, a distance.
#[derive(Clone, Copy)]
struct Command {
    prefix_bits: u8,
    count_bits: u8,
    /// What is added to the count.
    least: u8,
    /// 0 if literal bytes follow instead.
    distance_bits: u8,
}

const FEW_LITERALS: Command = Command { prefix_bits: 2, count_bits: 3, least: 1, distance_bits: 0 };
const COPY_TWO: Command = Command { prefix_bits: 2, count_bits: 0, least: 2, distance_bits: 8 };
const COPY_THREE: Command = Command { prefix_bits: 3, count_bits: 0, least: 3, distance_bits: 9 };
const COPY_FOUR: Command = Command { prefix_bits: 3, count_bits: 0, least: 4, distance_bits: 10 };
const COPY_MANY: Command = Command { prefix_bits: 3, count_bits: 8, least: 1, distance_bits: 12 };
const MANY_LITERALS: Command =
    Command { prefix_bits: 3, count_bits: 8, least: 9, distance_bits: 0 };

/// The copy that each three bits from `010` on begin.
static COPIES: [Command; 5] = [COPY_TWO, COPY_TWO, COPY_THREE, COPY_FOUR, COPY_MANY];

/// Unpacks `stream` into `size` bytes. A stream that gives fewer fills the front, and the rest
/// is zero. Offsets in errors count from the stream's start.
pub(crate) fn unpack(stream: &[u8], size: u32) -> Result<Vec<u8>> {
    let (_, words) = stream.as_rchunks::<4>();
    let [later @ .., first, check, length] = words else {
        let stored = stream.len();
        let cause = format!("the packed stream has {stored} bytes; the least is {TRAILER_BYTES}");
        return Err(Error::damaged(cause));
    };
    let [first, check, length] = [first, check, length].map(|word| u32::from_be_bytes(*word));
    limits::UNPACKED_SIZE.check(size.into())?;
    let stored = stream.len() as u64;
    if u64::from(size) > stored * BEST_RATIO {
        let (stored, size) = (grouped(stored), grouped(size.into()));
        return Err(Error::damaged(format!("{stored} packed bytes cannot hold {size}")));
    }
    if length > size {
        let (length, size) = (grouped(length.into()), grouped(size.into()));
        let cause = format!("the packed stream gives {length} bytes, but {size} are expected");
        return Err(Error::damaged(cause).at(stored - 4));
    }

    let mut out = vec![0; size as usize];
    let mirrored = mirror(later.as_flattened(), first);
    let mut bits = Bits { mirrored: &mirrored, left: later.len() * 32 + data_bits(first) as usize };
    expand(&mut bits, &mut out[..length as usize])
        .map_err(|error| error.at((stream.len() % 4 + bits.left / 32 * 4) as u64))?;

    let loaded = &later[bits.left / 32..];
    let sum = loaded.iter().fold(first, |sum, word| sum ^ u32::from_be_bytes(*word));
    if sum != check {
        let cause = format!("the check value is {check:#010x}, but the stream gives {sum:#010x}");
        return Err(Error::damaged(cause).at(stored - 8));
    }
    Ok(out)
}

/// How many bits of the first word are data: those below its highest set bit.
fn data_bits(first: u32) -> u32 {
    first.checked_ilog2().unwrap_or(0)
}

/// Bits leave a word from its low end, yet fields are built from their high end. With every byte
/// mirrored, the stream is one long little-endian number whose fields are taken off the top, and
/// a run of literals already lies in the order of the output.
fn mirror(later: &[u8], first: u32) -> Vec<u8> {
    let first = first.unbounded_shl(32 - data_bits(first));
    let mut bytes = [&[0; WINDOW], later, &first.to_be_bytes(), &[0]].concat();
    bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    bytes
}

#[derive(Clone, Copy)]
struct Bits<'a> {
    /// Padded with [`WINDOW`] bytes before and one after.
    mirrored: &'a [u8],
    left: usize,
}

impl Bits<'_> {
    /// At least the next 56 bits, the first one on top.
    #[inline]
    fn peek(self) -> u64 {
        let (start, mut window) = (self.left / 8 + 1, [0; WINDOW]);
        window.copy_from_slice(&self.mirrored[start..start + WINDOW]);
        u64::from_le_bytes(window) << (8 - self.left % 8)
    }

    #[inline]
    fn skip(&mut self, count: usize) -> Result<()> {
        let spent = || Error::damaged("the packed stream runs out before its output is complete");
        self.left = self.left.checked_sub(count).ok_or_else(spent)?;
        Ok(())
    }
}

/// The `width` bits of `window` that follow its first `skipped`.
#[inline]
fn field(window: u64, skipped: u8, width: u8) -> usize {
    (window << skipped >> 1 >> (63 - width)) as usize
}

/// Runs commands until `out` is full. Literals and copies may spill below their own bytes, which
/// later commands overwrite.
#[inline(always)]
fn expand(bits: &mut Bits<'_>, out: &mut [u8]) -> Result<()> {
    let mut end = out.len();
    while end > 0 {
        let window = bits.peek();
        end = match field(window, 0, 3) {
            0b000 | 0b001 => FEW_LITERALS.literals(window, bits, out, end),
            0b111 => MANY_LITERALS.literals(window, bits, out, end),
            prefix => COPIES[prefix - 0b010].copy(window, bits, out, end),
        }?;
    }
    Ok(())
}

/// Each method takes the command from the top of `window`, for output that ends at `end`, and
/// gives where that output starts.
impl Command {
    #[inline(always)]
    fn start(self, window: u64, bits: &mut Bits<'_>, end: usize) -> Result<usize> {
        let count = field(window, self.prefix_bits, self.count_bits) + usize::from(self.least);
        bits.skip(usize::from(self.prefix_bits + self.count_bits + self.distance_bits))?;
        end.checked_sub(count).ok_or_else(|| overrun(count, end))
    }

    #[inline(always)]
    fn literals(
        self,
        window: u64,
        bits: &mut Bits<'_>,
        out: &mut [u8],
        mut end: usize,
    ) -> Result<usize> {
        let start = self.start(window, bits, end)?;
        let mut run = *bits;
        bits.skip((end - start) * 8)?;
        loop {
            let bytes = run.peek().to_le_bytes();
            match out[..end].last_chunk_mut() {
                Some(room) => *room = bytes,
                None => out[..end].copy_from_slice(&bytes[WINDOW - end..]),
            }
            if end - start <= LITERALS_AT_ONCE {
                return Ok(start);
            }
            end -= LITERALS_AT_ONCE;
            run.left -= 8 * LITERALS_AT_ONCE;
        }
    }

    #[inline(always)]
    fn copy(self, window: u64, bits: &mut Bits<'_>, out: &mut [u8], end: usize) -> Result<usize> {
        let start = self.start(window, bits, end)?;
        let distance = field(window, self.prefix_bits + self.count_bits, self.distance_bits);
        if distance == 0 || end + distance > out.len() {
            return Err(stray_copy(distance, out.len() - end));
        }
        if end >= BLOCK && end - start <= distance.min(BLOCK) {
            copy_block(out, end, distance);
        } else {
            copy_long(out, start, end, distance);
        }
        Ok(start)
    }
}

#[inline]
fn copy_block(out: &mut [u8], end: usize, distance: usize) {
    out.copy_within(end + distance - BLOCK..end + distance, end - BLOCK);
}

/// A copy that takes several blocks, reads its own output or lies at the very start.
#[inline]
fn copy_long(out: &mut [u8], start: usize, mut end: usize, mut distance: usize) {
    while end > start && end >= BLOCK {
        copy_block(out, end, distance);
        if distance >= BLOCK {
            end -= BLOCK;
        } else {
            // Only `distance` of those bytes were ready. The pattern now stands there twice.
            end -= distance;
            distance *= 2;
        }
    }
    for index in (start..end).rev() {
        out[index] = out[index + distance];
    }
}

#[cold]
fn overrun(count: usize, room: usize) -> Error {
    Error::damaged(format!("the packed stream has a run of {count} bytes where {room} are left"))
}

#[cold]
fn stray_copy(distance: usize, written: usize) -> Error {
    Error::damaged(format!(
        "the packed stream copies from {distance} bytes away when {written} have been written"
    ))
}
