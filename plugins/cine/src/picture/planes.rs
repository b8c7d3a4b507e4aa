//! Bit planes and nibbles to one byte a pixel.

/// Each byte's bits as eight bytes of 0 or 1, the leftmost pixel in the lowest.
static SPREAD: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = table[byte / 2] >> 8 | (byte as u64 & 1) << 56;
        byte += 1;
    }
    table
};

/// `count` pixels from the Atari's layout, in which 16 pixels are `PLANES` words in a row and
/// word `p` holds bit `p` of each. Pixels for which `data` has no whole group are 0.
pub(super) fn interleaved<const PLANES: usize>(data: &[u8], count: usize) -> Vec<u8> {
    let mut pixels = vec![0; count];
    let (words, _) = data.as_chunks::<2>();
    let (groups, _) = words.as_chunks::<PLANES>();
    for (group, out) in groups.iter().zip(pixels.as_chunks_mut::<16>().0) {
        let (mut left, mut right) = (0, 0);
        for (plane, &[high, low]) in group.iter().enumerate() {
            left |= SPREAD[usize::from(high)] << plane;
            right |= SPREAD[usize::from(low)] << plane;
        }
        out[..8].copy_from_slice(&left.to_le_bytes());
        out[8..].copy_from_slice(&right.to_le_bytes());
    }
    pixels
}

/// A pixel for each bit, 1 where it is set.
pub(super) fn mask(data: &[u8]) -> Vec<u8> {
    let eights = data.iter().map(|&byte| SPREAD[usize::from(byte)].to_le_bytes());
    eights.collect::<Vec<_>>().into_flattened()
}

/// A pixel for each nibble, the high one first, looked up in `table`.
pub(super) fn nibbles(table: &[u8; 16], data: &[u8]) -> Vec<u8> {
    let pair = |&byte: &u8| [table[usize::from(byte >> 4)], table[usize::from(byte & 15)]];
    data.iter().map(pair).collect::<Vec<_>>().into_flattened()
}
