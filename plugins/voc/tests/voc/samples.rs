//! Builders of small Creative Voice files.

use retroplay_engine::conformance::Sample;

/// The divisor for 10,000 Hz.
pub(crate) const TEN_KHZ: u8 = 156;

pub(crate) fn file(blocks: &[Vec<u8>]) -> Vec<u8> {
    [b"Creative Voice File\x1a\x1a\0\x0a\x01\x29\x11", &blocks.concat()[..], &[0]].concat()
}

pub(crate) fn block(kind: u8, body: &[u8]) -> Vec<u8> {
    [&[kind], &(body.len() as u32).to_le_bytes()[..3], body].concat()
}

/// A type 1 block at 10,000 Hz.
pub(crate) fn sound(codec: u8, data: &[u8]) -> Vec<u8> {
    block(1, &[&[TEN_KHZ, codec], data].concat())
}

pub(crate) fn more(data: &[u8]) -> Vec<u8> {
    block(2, data)
}

pub(crate) fn silence(samples: u32, divisor: u8) -> Vec<u8> {
    let [low, high, ..] = (samples - 1).to_le_bytes();
    block(3, &[low, high, divisor])
}

pub(crate) fn repeat(count: u16, blocks: &[Vec<u8>]) -> Vec<u8> {
    [block(6, &count.to_le_bytes()), blocks.concat(), block(7, &[])].concat()
}

/// A type 8 block.
pub(crate) fn next_coding(time_constant: u16, codec: u8, channels: u8) -> Vec<u8> {
    let [low, high] = time_constant.to_le_bytes();
    block(8, &[low, high, codec, channels - 1])
}

/// A type 9 block. Its bits field is always 8, since only the codec counts.
pub(crate) fn described(rate: u32, channels: u8, codec: u16, data: &[u8]) -> Vec<u8> {
    let fields = [&rate.to_le_bytes()[..], &[8, channels], &codec.to_le_bytes(), &[0; 4]];
    block(9, &[&fields.concat(), data].concat())
}

/// Bytes that take every value.
pub(crate) fn noise(count: usize) -> Vec<u8> {
    (0..count).map(|index| (index * 167 + index / 256 * 31) as u8).collect()
}

pub(crate) fn all() -> Vec<Sample> {
    let data = noise(120);
    let every_block = [
        block(5, b"A sample\0"),
        silence(20, 56),
        next_coding(52_736, 0, 2),
        repeat(2, &[sound(0, &data), block(4, &[1, 0]), more(&data), silence(9, TEN_KHZ)]),
        block(0x42, &data[..3]),
        repeat(0xFFFF, &[described(8000, 1, 4, &data)]),
    ];
    let codecs =
        [0, 1, 2, 3, 4, 6, 7, 0x200].into_iter().flat_map(|codec| [(codec, 1), (codec, 2)]);
    let codecs = codecs.map(|(codec, channels)| {
        let blocks = [described(11_025, channels, codec, &data[..61]), more(&data[61..])];
        Sample::new(&format!("codec{codec}x{channels}.voc"), file(&blocks))
    });
    codecs.chain([Sample::new("blocks.voc", file(&every_block))]).collect()
}
