//! Builders of small, valid MegaTech files.

use retroplay_engine::conformance::Sample;

/// Four columns by three rows that use most codes, with a control word loaded inside one.
pub(crate) const EXAMPLE: [u8; 14] =
    [0xF1, 0xC8, 0x00, 0x01, 0x03, 0x07, 0x90, 0xFB, 0x42, 0xF0, 0xF0, 0x00, 0x78, 0x00];

pub(crate) fn all() -> Vec<Sample> {
    let mixed = [vec![], every_kind_of_chunk(), b"text".to_vec(), tileset(2)];
    let tune =
        song(b"Tune", &[&[0xF8, 0xFD, 1, 0x81, 69, 0xE4, 9, 0xCD, 0, 0x8D, 72, 0xFF], &[0x80, 57]]);
    let rooms = map("CASTLE", [2, 1, 2], &[0, 1, 1, 9], &[0, 0x20, 0xC0, 0]);
    let tilesets = volume(&[vec![], vec![], tileset(2)], 4);
    vec![
        Sample::new("PIC1.VOL", volume(&mixed, 8)),
        Sample::new("EMI.VOL", volume(&[bank(), tune.clone()], 3)),
        Sample::new("MED.VOL", volume(std::slice::from_ref(&rooms), 8))
            .beside("MCG.VOL", tilesets.clone()),
        Sample::new("picture", every_kind_of_chunk()),
        Sample::new("bare picture", picture(None, &[chunk(0xA4, [0, 0, 32, 3], &EXAMPLE)])),
        Sample::new("tileset", tileset(17)),
        Sample::new("map", rooms).beside("MCG.VOL", tilesets),
        Sample::new("song", tune),
    ]
}

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u16).to_le_bytes()).collect()
}

/// `slots` offsets of `parts` laid out from `start`, padded with zeros, and then the parts.
fn with_table(parts: &[Vec<u8>], slots: usize, start: usize) -> Vec<u8> {
    let mut offsets = vec![start + 4 * slots];
    parts.iter().for_each(|part| offsets.push(offsets[offsets.len() - 1] + part.len()));
    offsets.resize(slots, 0);
    offsets.into_iter().flat_map(|at| (at as u32).to_le_bytes()).chain(parts.concat()).collect()
}

pub(crate) fn volume(members: &[Vec<u8>], slots: usize) -> Vec<u8> {
    with_table(members, slots, 0)
}

pub(crate) fn picture(palette: Option<[u16; 16]>, chunks: &[Vec<u8>]) -> Vec<u8> {
    let colours = words(palette.into_iter().flatten().map(usize::from));
    let (flags, table) = (if palette.is_some() { 0x80 } else { 0 }, 16 + colours.len());
    let header = words([flags, table, chunks.len(), 0, 0, 0]);
    [b"GC\0\x02".to_vec(), header, colours, with_table(chunks, chunks.len() + 1, table)].concat()
}

pub(crate) fn chunk(kind: u8, [x, y, width, height]: [usize; 4], payload: &[u8]) -> Vec<u8> {
    let place = [(x / 8) << 9 | y, (width / 8) << 9 | height];
    let size = (payload.len() as u32).to_le_bytes();
    let mut chunk = [&[kind, 0][..], &words(place), &size, payload].concat();
    chunk[1] = chunk.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte));
    chunk
}

/// A compressed payload from words: `110` is control bits, `n5` a nibble, and `xF0` a byte.
pub(crate) fn payload(script: &str) -> Vec<u8> {
    let mut bytes = vec![0, 0];
    let (mut word, mut bits, mut half_full) = (0, 0, None);
    for token in script.split_whitespace() {
        let number = || u8::from_str_radix(&token[1..], 16).unwrap();
        if token.starts_with('x') {
            bytes.push(number());
        } else if !token.starts_with('n') {
            for bit in token.bytes() {
                bytes[word + 1 - bits / 8] |= (bit - b'0') << (7 - bits % 8);
                bits += 1;
                if bits == 16 {
                    (word, bits) = (bytes.len(), 0);
                    bytes.extend([0, 0]);
                }
            }
        } else if let Some(at) = half_full.take() {
            bytes[at] |= number() << 4;
        } else {
            half_full = Some(bytes.len());
            bytes.push(number());
        }
    }
    bytes
}

fn every_kind_of_chunk() -> Vec<u8> {
    let runs =
        "110 x01 x02 x03 x04 00 n0 1110 n0 x40  01 n5 x0F xF0 00 n8 n2 1110 nF x00  1110 nF x42";
    let three_planes = "110 x01 x02 x03 01 000 111 1110 010 xAA 1111 x00  01 111 00 nE";
    let chunks = [
        chunk(0xA4, [0, 0, 32, 3], &EXAMPLE),
        chunk(0xA4, [8, 300, 160, 3], &payload(runs)),
        chunk(0xA5, [16, 1, 32, 2], &payload(three_planes)),
        chunk(0xA0, [0, 2, 8, 2], &[1, 2, 3, 4, 5, 6, 7, 8]),
        chunk(0xA1, [632, 399, 8, 1], &[0x0F, 0x33, 0x55]),
    ];
    picture(Some(std::array::from_fn(|index| index as u16 * 0x111)), &chunks)
}

/// Row `y` of tile `n` has the index `(n + y) % 16`.
pub(crate) fn tileset(tiles: usize) -> Vec<u8> {
    (0..tiles * 1024).map(|at| ((at / 1024 + at / 32) % 16) as u8 * 0x11).collect()
}

/// Its colour 1 is pure red.
pub(crate) fn map(tileset: &str, size: [usize; 3], tiles: &[u8], triggers: &[u8]) -> Vec<u8> {
    let padded = |text: &str, size| text.bytes().chain([0; 32]).take(size).collect();
    let total = 0x68 + 2 * tiles.len() + 256;
    let parts = [
        b"MD\x03\x30\x02\x02\x14\0".to_vec(),
        words([0x60, 0x68, total, total >> 16].into_iter().chain(size)),
        padded(tileset, 10),
        words((0..16).map(|index| if index == 1 { 0x0F0 } else { index })),
        padded("Great Hall|Hall", 32),
        vec![0xEE; 8],
        [tiles, triggers, &[0; 256]].concat(),
    ];
    parts.concat()
}

/// Instrument 1 is a sustained sine. The others are silent.
pub(crate) fn bank() -> Vec<u8> {
    let mut bank = vec![0; 4096];
    bank[32..40].copy_from_slice(&[0x21, 0x21, 0x3F, 0x00, 0x00, 0xF0, 0x0F, 0x0F]);
    bank
}

/// An empty title is none, and an empty track is unused.
pub(crate) fn song(title: &[u8], tracks: &[&[u8]]) -> Vec<u8> {
    let title = if title.is_empty() { vec![0xFF] } else { [b"\xfe", title, b"\0\xff"].concat() };
    let first = 0x1C + title.len();
    let (mut starts, mut end) = ([0; 6], first);
    for (start, track) in starts.iter_mut().zip(tracks).filter(|(_, track)| !track.is_empty()) {
        *start = end;
        end += track.len();
    }
    let header = words([0, 0x1C, first, first, end, 0].into_iter().chain(starts));
    [b"EM\0\x06".to_vec(), header, title, tracks.concat()].concat()
}
