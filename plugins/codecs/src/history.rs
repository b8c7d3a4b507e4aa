//! Copies from earlier output, which every dictionary codec makes, and their errors.

use retroplay_engine::{Error, Result, text::grouped};

/// Copies move this many bytes at once, whatever their length. Later output covers the excess.
pub(crate) const STRIDE: usize = 16;

/// For each period up to a stride, the most whole periods that a stride holds, in bytes.
const WHOLE_PERIODS: [u8; STRIDE] = {
    let mut table = [0; STRIDE];
    let mut period = 1;
    while period < STRIDE {
        table[period] = (STRIDE - STRIDE % period) as u8;
        period += 1;
    }
    table
};

/// Writes `length` bytes at `at`, as if copied one by one from `distance` bytes back. Up to a
/// stride of what follows them may be spoilt.
#[inline(always)]
pub(crate) fn repeat(out: &mut [u8], at: usize, distance: usize, length: usize) -> Result<()> {
    if length <= distance.min(STRIDE) && distance <= at && at + STRIDE <= out.len() {
        copy_stride(out, at - distance, at);
        Ok(())
    } else {
        repeat_in_general(out, at, distance, length)
    }
}

/// Not `copy_within`, which the compiler may leave as a call. That halves the speed.
#[inline(always)]
pub(crate) fn copy_stride(out: &mut [u8], from: usize, to: usize) {
    let stride = stride_at(out, from);
    out[to..to + STRIDE].copy_from_slice(&stride);
}

#[inline(always)]
fn stride_at(out: &[u8], from: usize) -> [u8; STRIDE] {
    let mut stride = [0; STRIDE];
    stride.copy_from_slice(&out[from..from + STRIDE]);
    stride
}

#[inline(never)]
fn repeat_in_general(out: &mut [u8], at: usize, distance: usize, length: usize) -> Result<()> {
    if distance == 0 || distance > at || length > out.len() - at {
        return Err(bad_copy(at, distance, length, out.len()));
    }
    let end = at + length;
    if distance == 1 {
        let value = out[at - 1];
        out[at..end].fill(value);
    } else if end + STRIDE > out.len() {
        repeat_exactly(&mut out[at - distance..end], distance);
    } else if distance >= STRIDE {
        (at..end).step_by(STRIDE).for_each(|to| copy_stride(out, to - distance, to));
    } else {
        let pattern = periodic(stride_at(out, at - distance), distance);
        for to in (at..end).step_by(WHOLE_PERIODS[distance].into()) {
            out[to..][..STRIDE].copy_from_slice(&pattern);
        }
    }
    Ok(())
}

/// A stride that repeats the first `period` bytes of `stride`.
#[inline(always)]
fn periodic(stride: [u8; STRIDE], period: usize) -> [u8; STRIDE] {
    let mut filled = period * 8;
    let mut pattern = u128::from_le_bytes(stride) & ((1 << filled) - 1);
    while filled < STRIDE * 8 {
        pattern |= pattern << filled;
        filled *= 2;
    }
    pattern.to_le_bytes()
}

/// Fills `span` with its first `filled` bytes, over and over.
fn repeat_exactly(span: &mut [u8], mut filled: usize) {
    while filled < span.len() {
        let count = filled.min(span.len() - filled);
        span.copy_within(..count, filled);
        filled += count;
    }
}

#[cold]
fn bad_copy(at: usize, distance: usize, length: usize, size: usize) -> Error {
    let reaches_too_far = distance == 0 || distance > at;
    let [at, distance, length, size] = [at, distance, length, size].map(|n| grouped(n as u64));
    Error::damaged(if reaches_too_far {
        format!("a copy reaches {distance} bytes back when {at} are unpacked")
    } else {
        format!("a copy of {length} bytes after {at} passes the unpacked size of {size}")
    })
}

/// The error for an end mark after `at` of `size` bytes.
#[cold]
pub(crate) fn early_end(at: usize, size: usize) -> Error {
    let [at, size] = [at, size].map(|count| grouped(count as u64));
    Error::damaged(format!("the end mark comes after {at} of {size} unpacked bytes"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_copy_equals_one_made_byte_by_byte() {
        const AT: usize = 40;
        for (distance, length) in (1..=AT).flat_map(|d| (1..70).map(move |length| (d, length))) {
            for room in [0, 1, STRIDE - 1, STRIDE] {
                let mut out: Vec<u8> = (1..).take(AT + length + room).collect();
                let mut wanted = out[..AT].to_vec();
                (AT..AT + length).for_each(|to| wanted.push(wanted[to - distance]));
                repeat(&mut out, AT, distance, length).unwrap();
                assert_eq!(out[..AT + length], wanted, "{length} bytes from {distance} back");
            }
        }
    }
}
