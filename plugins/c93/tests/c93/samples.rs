//! Builders of small C93 files.

use retroplay_engine::conformance::Sample;

const SECTOR: usize = 2048;

/// A mode's number and its payload.
pub(crate) type Tile = (u8, Vec<u8>);

/// The video, the palette and the sound of a frame.
pub(crate) type Parts = [Vec<u8>; 3];

/// A frame without palette or sound, of these tiles by number. All others are kept.
pub(crate) fn frame(painted: &[(usize, Tile)]) -> Parts {
    let mut tiles = vec![(0xE, Vec::new()); 960];
    painted.iter().for_each(|(number, tile)| tiles[*number] = tile.clone());
    let pair = |two: &[Tile]| [&[two[0].0 | two[1].0 << 4], &two[0].1[..], &two[1].1].concat();
    [tiles.chunks(2).flat_map(pair).collect(), Vec::new(), Vec::new()]
}

/// A tile of one colour.
pub(crate) fn flat(colour: u8) -> Tile {
    (0xF, vec![colour; 64])
}

/// A raw tile whose pixels count up from `first`.
pub(crate) fn ramp(first: u8) -> Tile {
    (0xF, (first..).take(64).collect())
}

/// A tile that copies from these positions.
pub(crate) fn copy(mode: u8, sources: &[(u16, u16)]) -> Tile {
    (mode, sources.iter().flat_map(|(x, y)| (y * 320 + x).to_le_bytes()).collect())
}

/// A Creative Voice file of unsigned 8-bit samples at 10,000 Hz.
pub(crate) fn voc(samples: &[u8]) -> Vec<u8> {
    let header = b"Creative Voice File\x1a\x1a\0\x0a\x01\x29\x11\x01";
    [header, &(samples.len() as u32 + 2).to_le_bytes()[..3], &[156, 0], samples, &[0]].concat()
}

/// A file whose blocks hold `per_block` frames each.
pub(crate) fn movie(frames: &[Parts], per_block: usize) -> Vec<u8> {
    let mut file = vec![0; SECTOR];
    for (entry, frames) in frames.chunks(per_block).enumerate() {
        let mut block = vec![0; 128];
        for (slot, parts) in frames.iter().enumerate() {
            let offset = block.len() as u32;
            block[4 * slot..][..4].copy_from_slice(&offset.to_le_bytes());
            for part in parts {
                block.extend((part.len() as u16).to_le_bytes());
                block.extend(part);
            }
        }
        block.resize(block.len().next_multiple_of(SECTOR), 0);
        let [low, high] = ((file.len() / SECTOR) as u16).to_le_bytes();
        let fields = [low, high, (block.len() / SECTOR) as u8, frames.len() as u8];
        file[4 * entry..][..4].copy_from_slice(&fields);
        file.extend(block);
    }
    file
}

pub(crate) fn all() -> Vec<Sample> {
    let bytes = |count: usize, seed: usize| -> Vec<u8> {
        (seed..seed + count).map(|index| (index * 167 + index / 256 * 31) as u8).collect()
    };
    let every_mode = |number: usize| {
        let [video, ..] = frame(&[
            (0, (0xF, bytes(64, number))),
            (1, (0x8, bytes(10, number))),
            (2, (0xA, bytes(16, number))),
            (39, (0xB, bytes(24, number))),
            (40, (0xD, bytes(32, number))),
            (41, copy(2, &[(3, 2)])),
            (42, copy(2, &[(317, 0)])),
            (43, copy(6, &[(1, 1), (318, 3), (9, 0), (316, 188)])),
            (959 - number, copy(7, &[(2, 2), (319, 0), (20, 3), (312, 186)])),
        ]);
        let palette = if number.is_multiple_of(5) { bytes(768, number) } else { Vec::new() };
        let sound = if number.is_multiple_of(2) { voc(&bytes(1600, number)) } else { Vec::new() };
        [video, palette, sound]
    };
    let frames: Vec<Parts> = (0..8).map(every_mode).collect();
    vec![
        Sample::new("modes.c93", movie(&frames, 2)),
        Sample::new("silent.c93", movie(&[frames[5].clone(), frames[1].clone()], 2)),
    ]
}
