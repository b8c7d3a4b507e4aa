//! Builders of small valid files.

use retroplay_engine::conformance::Sample;

pub(crate) const FLI: u16 = 0xaf11;
pub(crate) const FLC: u16 = 0xaf12;

pub(crate) const COLOUR_256: u16 = 4;
pub(crate) const WORD_DELTA: u16 = 7;
pub(crate) const COLOUR_64: u16 = 11;
pub(crate) const BYTE_DELTA: u16 = 12;
pub(crate) const BLACK: u16 = 13;
pub(crate) const BYTE_RUN: u16 = 15;
pub(crate) const COPY: u16 = 16;
pub(crate) const STAMP: u16 = 18;

/// Between them they use every chunk type and every kind of packet.
pub(crate) fn all() -> Vec<Sample> {
    vec![
        Sample::new("vga.fli", fli()),
        Sample::new("odd.flc", flc()),
        Sample::new("edge.flc", edge()),
    ]
}

fn fli() -> Vec<u8> {
    let row = |y: u8| [4, 127, y, 127, 255 - y, 0xfd, 1, 2, 3, 63, y / 2];
    let first = [
        chunk(COLOUR_64, &every_colour(64)),
        chunk(BYTE_RUN, &(0..200).flat_map(row).collect::<Vec<u8>>()),
    ];
    // From row 5: a literal and a run; nothing; a bare skip and then a run to the edge.
    let delta = [5, 0, 3, 0, 2, 10, 2, 7, 8, 4, 0x80, 9, 0, 2, 255, 0, 60, 0xfb, 77];
    let frames = [
        frame(&first),
        frame(&[chunk(BYTE_DELTA, &delta)]),
        frame(&[chunk(COLOUR_64, &[2, 0, 1, 1, 63, 0, 32, 5, 2, 1, 2, 3, 4, 5, 6])]),
        frame(&[]),
        frame(&[chunk(BLACK, &[]), chunk(BYTE_DELTA, &delta)]),
    ];
    let ring = frame(&first);
    [file(FLI, 320, 200, &frames), ring].concat()
}

fn flc() -> Vec<u8> {
    let first = [
        chunk(STAMP, &[1, 0, 1, 0, 1, 0, 8, 0, 0, 0, 16, 0, 9, 0]),
        chunk(COLOUR_256, &every_colour(256)),
        chunk(COPY, &(0..48).collect::<Vec<u8>>()),
    ];
    let delta = [
        &[3, 0][..],
        // A literal word, and a word run.
        &[2, 0, 0, 1, 90, 91, 0, 0xfe, 92, 93],
        // Two rows down, a word.
        &[0xfe, 0xff, 1, 0, 3, 1, 95, 96],
        // An empty row.
        &[0, 0],
    ];
    let frames = [
        frame(&first),
        frame(&[chunk(WORD_DELTA, &delta.concat())]),
        frame(&[chunk(COLOUR_256, &[1, 0, 90, 1, 255, 128, 1])]),
        frame(&[chunk(BYTE_RUN, &[0, 4, 200, 0xfd, 1, 2, 3].repeat(6))]),
    ];
    let mut bytes = file(FLC, 7, 6, &frames);
    bytes.splice(128..128, chunk(0xf100, &[0; 10]));
    bytes
}

/// FFmpeg loses the last pixel of a word delta unless the width is a multiple of its row alignment.
fn edge() -> Vec<u8> {
    let first = [chunk(COLOUR_256, &every_colour(256)), chunk(BLACK, &[])];
    let delta = [2, 0, 94, 0x80, 1, 0, 3, 1, 95, 96, 97, 0x80, 0, 0];
    file(FLC, 128, 2, &[frame(&first), frame(&[chunk(WORD_DELTA, &delta)])])
}

/// The body of a colour chunk that sets all 256 entries to levels below `levels`.
fn every_colour(levels: u32) -> Vec<u8> {
    let colours = (0..256).flat_map(|index| [index, index / 4 * 5, 999 - index * 3]);
    [1, 0, 0, 0].into_iter().chain(colours.map(|level| (level % levels) as u8)).collect()
}

/// A chunk, padded to an even size.
pub(crate) fn chunk(kind: u16, body: &[u8]) -> Vec<u8> {
    let size = 6 + body.len().next_multiple_of(2) as u32;
    [&size.to_le_bytes()[..], &kind.to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

pub(crate) fn frame(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(0xf1fa, &[&(chunks.len() as u16).to_le_bytes()[..], &[0; 8], &chunks.concat()].concat())
}

/// A file with a delay of 40 between frames.
pub(crate) fn file(magic: u16, width: u16, height: u16, frames: &[Vec<u8>]) -> Vec<u8> {
    let (count, frames) = (frames.len() as u16, frames.concat());
    let mut header = (128 + frames.len() as u32).to_le_bytes().to_vec();
    header.extend([magic, count, width, height, 8, 3, 40].map(u16::to_le_bytes).as_flattened());
    header.resize(128, 0);
    [header, frames].concat()
}
