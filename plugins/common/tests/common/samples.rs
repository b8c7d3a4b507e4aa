//! Builders of small valid files.

use retroplay_engine::conformance::Sample;

pub(crate) fn all() -> Vec<Sample> {
    [pictures(), sounds()].concat()
}

pub(crate) fn pictures() -> Vec<Sample> {
    let palette =
        [(b"PLTE", &noise(12)[..]), (b"tRNS", &[0, 255, 0])].map(|(t, b)| png_chunk(t, b));
    vec![
        Sample::new("indexed.png", png(4, 2, 2, INDEXED, &palette.concat(), &[0x1b, 0xe4])),
        Sample::new("grey.png", png(3, 2, 16, GREY, &[], &noise(12))),
        Sample::new("few.png", png(3, 2, 8, RGBA, &[], &noise(24))),
        Sample::new("many.png", png(20, 15, 8, RGB, &[], &noise(900))),
    ]
}

pub(crate) fn sounds() -> Vec<Sample> {
    // Tag, channels, bits and block size.
    let codings = [
        (1, 1, 8, 1),
        (1, 2, 16, 4),
        (1, 2, 24, 6),
        (3, 1, 32, 4),
        (3, 1, 64, 8),
        (6, 1, 8, 1),
        (7, 1, 8, 1),
        (2, 2, 4, 32),
        (0x11, 2, 4, 32),
    ];
    let sample = |(tag, channels, bits, block)| {
        let mut data = noise(120);
        // Each block of Microsoft ADPCM starts with the numbers of its predictors.
        data.chunks_mut(32).for_each(|block| block[..2].copy_from_slice(&[1, 5]));
        let chunks = [wav_format(tag, channels, bits, block), riff_chunk(b"data", &data)];
        Sample::new(&format!("coding{tag}-{bits}.wav"), wav(&chunks))
    };
    codings.map(sample).into()
}

/// Bytes that do not repeat, the same on every run.
pub(crate) fn noise(count: usize) -> Vec<u8> {
    let mut state = 1_u32;
    let next = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    (0..count).map(next).collect()
}

fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

/// A deflate stream of stored blocks.
fn deflate(bytes: &[u8]) -> Vec<u8> {
    let block = |last: u8, bytes: &[u8]| {
        let count = bytes.len() as u16;
        [&[last][..], &count.to_le_bytes(), &(!count).to_le_bytes(), bytes].concat()
    };
    bytes.chunks(0xffff).flat_map(|bytes| block(0, bytes)).chain(block(1, &[])).collect()
}

pub(crate) const GREY: u8 = 0;
pub(crate) const RGB: u8 = 2;
pub(crate) const INDEXED: u8 = 3;
pub(crate) const RGBA: u8 = 6;

pub(crate) fn png_chunk(tag: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let tagged = [tag, body].concat();
    [&(body.len() as u32).to_be_bytes()[..], &tagged, &crc32(&tagged).to_be_bytes()].concat()
}

/// A PNG of packed `rows`, with the chunks `extra` before them.
pub(crate) fn png(
    width: u32,
    height: u32,
    depth: u8,
    kind: u8,
    extra: &[u8],
    rows: &[u8],
) -> Vec<u8> {
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, kind, 0, 0, 0]].concat();
    let rows = rows.chunks((rows.len() / height as usize).max(1));
    let filtered: Vec<u8> = rows.flat_map(|row| [&[0], row].concat()).collect();
    let add = |(a, b), &byte| ((a + u32::from(byte)) % 65521, (a + b + u32::from(byte)) % 65521);
    let (a, b) = filtered.iter().fold((1, 0), add);
    let zlib = [&[0x78, 1][..], &deflate(&filtered), &(b << 16 | a).to_be_bytes()].concat();
    let chunks = [(b"IHDR", &header[..]), (b"IDAT", &zlib), (b"IEND", &[])];
    let [header, data, end] = chunks.map(|(tag, body)| png_chunk(tag, body));
    [b"\x89PNG\r\n\x1a\n", &header[..], extra, &data, &end].concat()
}

pub(crate) fn riff_chunk(tag: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// A `fmt ` chunk for 8,000 Hz.
pub(crate) fn wav_format(tag: u16, channels: u16, bits: u16, block: u16) -> Vec<u8> {
    let words = [tag, channels, 8000, 0, 0, 0, block, bits];
    riff_chunk(b"fmt ", words.map(u16::to_le_bytes).as_flattened())
}

pub(crate) fn wav(chunks: &[Vec<u8>]) -> Vec<u8> {
    riff_chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}
