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

/// The command that each three bits begin.
static COMMANDS: [Command; 8] = [
    FEW_LITERALS,
    FEW_LITERALS,
    COPY_TWO,
    COPY_TWO,
    COPY_THREE,
    COPY_FOUR,
    COPY_MANY,
    MANY_LITERALS,
];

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
    let mut bytes = [&[0; WINDOW], later, &first.to_be_bytes()].concat();
    bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    bytes
}

#[derive(Clone, Copy)]
struct Bits<'a> {
    /// Starts with [`WINDOW`] bytes of padding.
    mirrored: &'a [u8],
    left: usize,
}

impl Bits<'_> {
    /// At least the next 57 bits, the first one on top.
    #[inline]
    fn peek(self) -> u64 {
        let window = self.mirrored[self.left.div_ceil(8)..].first_chunk().unwrap_or(&[0; WINDOW]);
        u64::from_le_bytes(*window) << (self.left.wrapping_neg() % 8)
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
fn expand(bits: &mut Bits<'_>, out: &mut [u8]) -> Result<()> {
    let mut end = out.len();
    while end > 0 {
        let window = bits.peek();
        let command = COMMANDS[field(window, 0, 3)];
        let head_bits = command.prefix_bits + command.count_bits;
        let count =
            field(window, command.prefix_bits, command.count_bits) + usize::from(command.least);
        bits.skip(usize::from(head_bits + command.distance_bits))?;
        let Some(start) = end.checked_sub(count) else { return Err(overrun(count, end)) };
        if command.distance_bits == 0 {
            literals(bits, out, start, end)?;
        } else {
            let distance = field(window, head_bits, command.distance_bits);
            if distance == 0 || end + distance > out.len() {
                return Err(stray_copy(distance, out.len() - end));
            }
            copy(out, start, end, distance);
        }
        end = start;
    }
    Ok(())
}

#[inline]
fn literals(bits: &mut Bits<'_>, out: &mut [u8], start: usize, mut end: usize) -> Result<()> {
    while end > start {
        let (bytes, count) = (bits.peek().to_le_bytes(), (end - start).min(LITERALS_AT_ONCE));
        bits.skip(count * 8)?;
        match out[..end].last_chunk_mut() {
            Some(room) => *room = bytes,
            None => out[..end].copy_from_slice(&bytes[WINDOW - end..]),
        }
        end -= count;
    }
    Ok(())
}

#[inline]
fn copy(out: &mut [u8], start: usize, mut end: usize, mut distance: usize) {
    while end > start && end >= BLOCK {
        out.copy_within(end + distance - BLOCK..end + distance, end - BLOCK);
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
