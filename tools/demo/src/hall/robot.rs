//! Writes a silent version 5 Robot for the 320x200 screen, with one cel in each frame.

use retroplay_engine::{Cel, Rgb};

use super::{FRAMES_A_SECOND, WALKER_FIRST_INDEX};

pub(super) const TRANSPARENT: u8 = 255;

const SIGNATURE: &[u8] = b"\x16\0SOL\0";
const VERSION: u16 = 5;
const HEADER_BYTES: usize = 60;
const PALETTE_HEADER_BYTES: usize = 37;
const CUES: usize = 256;
const SECTOR: usize = 2048;
const LZS_CHUNK: u16 = 0;
const LZS_WINDOW: usize = 2047;

fn put(bytes: &mut [u8], at: usize, value: u16) {
    bytes[at..at + 2].copy_from_slice(&value.to_le_bytes());
}

pub(super) fn write(cels: &[Cel], colours: &[Rgb]) -> Vec<u8> {
    let (palette, records) = (palette(colours), cels.iter().map(record).collect::<Vec<_>>());
    let mut file = SIGNATURE.to_vec();
    file.resize(HEADER_BYTES, 0);
    put(&mut file, 6, VERSION);
    put(&mut file, 14, cels.len() as u16);
    put(&mut file, 16, palette.len() as u16);
    put(&mut file, 20, 320);
    put(&mut file, 22, 200);
    file[24] = 1; // It has a palette.
    put(&mut file, 28, FRAMES_A_SECOND);
    put(&mut file, 34, 1); // The most cels in a frame, and then the largest one's area.
    put(&mut file, 36, cels.iter().map(|cel| cel.pixels.len()).max().unwrap_or(0) as u16);
    file.extend(palette);

    // Without sound, the table of video sizes and that of record sizes are the same.
    let sizes: Vec<u8> = records.iter().flat_map(|one| (one.len() as u16).to_le_bytes()).collect();
    file.extend(sizes.repeat(2));
    file.extend((-1_i32).to_le_bytes().repeat(CUES));
    file.extend([0; 2 * CUES]);
    file.resize(file.len().next_multiple_of(SECTOR), 0);
    file.extend(records.concat());
    file
}

fn palette(colours: &[Rgb]) -> Vec<u8> {
    let mut palette = vec![0; PALETTE_HEADER_BYTES];
    palette[10] = 1; // The number of palettes.
    put(&mut palette, 13, 22 + 3 * colours.len() as u16);
    palette[25] = WALKER_FIRST_INDEX;
    put(&mut palette, 29, colours.len() as u16);
    palette[31..33].fill(1); // All entries are used, and so have no flags of their own.
    palette.extend(colours.as_flattened());
    palette
}

fn record(cel: &Cel) -> Vec<u8> {
    let packed = lzs(&cel.pixels);
    let sizes = [packed.len(), cel.pixels.len()].map(|size| (size as u32).to_le_bytes());
    let chunk = [sizes.as_flattened(), &LZS_CHUNK.to_le_bytes(), &packed].concat();

    let mut header = [0; 22];
    header[1] = 100; // The percentage of rows that is stored.
    put(&mut header, 2, cel.rect.width as u16);
    put(&mut header, 4, cel.rect.height as u16);
    put(&mut header, 10, cel.rect.x as u16);
    put(&mut header, 12, cel.rect.y as u16);
    put(&mut header, 14, chunk.len() as u16);
    put(&mut header, 16, 1); // The number of chunks.
    [&1_u16.to_le_bytes()[..], &header, &chunk].concat()
}

/// Packs bytes with LZS, always taking the longest match.
fn lzs(bytes: &[u8]) -> Vec<u8> {
    let mut bits = Vec::new();
    let mut emit =
        |value: usize, count| bits.extend((0..count).rev().map(|bit| (value >> bit) as u8 & 1));
    let mut at = 0;
    while at < bytes.len() {
        let matched = |back: usize| {
            (bytes[at..].iter().zip(&bytes[at - back..]).take_while(|(a, b)| a == b).count(), back)
        };
        let longest = (1..=at.min(LZS_WINDOW)).rev().map(matched).max_by_key(|found| found.0);
        let Some((length @ 2.., back)) = longest else {
            emit(bytes[at].into(), 9);
            at += 1;
            continue;
        };
        match back {
            ..128 => emit(0b11 << 7 | back, 9),
            _ => emit(0b10 << 11 | back, 13),
        }
        match length {
            ..5 => emit(length - 2, 2),
            5..8 => emit(0b1100 + length - 5, 4),
            _ => {
                (0..=(length - 8) / 15).for_each(|_| emit(0b1111, 4));
                emit((length - 8) % 15, 4);
            }
        }
        at += length;
    }
    emit(0b11 << 7, 9);
    let byte =
        |bits: &[u8]| bits.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum::<u8>();
    bits.chunks(8).map(byte).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lzs_gives_the_known_streams() {
        assert_eq!(lzs(b"ABAB"), [0x20, 0x90, 0xb0, 0x46, 0x00]);
        assert_eq!(lzs(&[b'A'; 24]), [0x20, 0xe0, 0x7f, 0xc3, 0x00]);
    }
}
