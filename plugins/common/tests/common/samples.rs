//! Builders of small valid files.

use retroplay_engine::conformance::Sample;

pub(crate) fn all() -> Vec<Sample> {
    [pictures(), sounds(), archives()].concat()
}

fn pictures() -> Vec<Sample> {
    let palette =
        [(b"PLTE", &noise(12)[..]), (b"tRNS", &[0, 255, 0])].map(|(t, b)| png_chunk(t, b));
    vec![
        Sample::new("indexed.png", png(4, 2, 2, INDEXED, &palette.concat(), &[0x1b, 0xe4])),
        Sample::new("grey.png", png(3, 2, 16, GREY, &[], &noise(12))),
        Sample::new("few.png", png(3, 2, 8, RGBA, &[], &noise(24))),
        Sample::new("many.png", png(20, 15, 8, RGB, &[], &noise(900))),
    ]
}

fn sounds() -> Vec<Sample> {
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

fn archives() -> Vec<Sample> {
    let sound = wav(&[wav_format(1, 1, 8, 1), riff_chunk(b"data", &noise(40))]);
    let methods = [STORED, SHRINK, IMPLODE, DEFLATE];
    let members = methods.map(|method| packed(format!("sounds/{method}.wav"), method, &sound));
    let image = iso(&[("A.WAV;1", &sound), ("B.;1", b"text")]);
    let sheet = "FILE \"DISC.BIN\" BINARY\r\n  TRACK 01 MODE1/2352\r\n    INDEX 01 00:00:00\r\n  \
                 TRACK 02 AUDIO\r\n    INDEX 00 00:00:22\r\n    INDEX 01 00:00:23\r\n";
    vec![
        Sample::new("methods.zip", zip(&members)),
        Sample::new("disc.zip", zip(&[packed("disc.iso", DEFLATE, &image)])),
        Sample::new("mode2.img", raw(&image, 2)),
        Sample::new("disc.cue", sheet.into())
            .beside("disc.bin", [raw(&image, 1), noise(2 * RAW_SECTOR)].concat()),
        Sample::new("disc.iso", image),
    ]
}

pub(crate) const STORED: u16 = 0;
pub(crate) const SHRINK: u16 = 1;
pub(crate) const IMPLODE: u16 = 6;
pub(crate) const DEFLATE: u16 = 8;

/// A member of a zip.
#[derive(Clone)]
pub(crate) struct Packed {
    pub(crate) name: Vec<u8>,
    pub(crate) flags: u16,
    pub(crate) method: u16,
    pub(crate) crc: u32,
    pub(crate) size: u32,
    pub(crate) data: Vec<u8>,
}

/// Codes every byte as a literal of `method`.
pub(crate) fn packed(name: impl Into<Vec<u8>>, method: u16, bytes: &[u8]) -> Packed {
    let nine_bits = |code: fn(u16) -> u16| -> Vec<u8> {
        let bit =
            |at: usize| bytes.get(at / 9).map_or(0, |&byte| code(byte.into()) >> (at % 9) & 1);
        let byte = |at: usize| (0..8).map(|place| (bit(at * 8 + place) as u8) << place).sum();
        (0..(bytes.len() * 9).div_ceil(8)).map(byte).collect()
    };
    let data = match method {
        SHRINK => nine_bits(|byte| byte),
        // Two trees of 64 six-bit codes come first.
        IMPLODE => {
            [[3, 0xf5, 0xf5, 0xf5, 0xf5].repeat(2), nine_bits(|byte| byte << 1 | 1)].concat()
        }
        DEFLATE => deflate(bytes),
        _ => bytes.into(),
    };
    Packed {
        name: name.into(),
        flags: 0,
        method,
        crc: crc32(bytes),
        size: bytes.len() as u32,
        data,
    }
}

pub(crate) fn zip(members: &[Packed]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for Packed { name, flags, method, crc, size, data } in members {
        let fields = [
            [20, *flags, *method, 0, 0x21].map(u16::to_le_bytes).as_flattened(),
            [*crc, data.len() as u32, *size, name.len() as u32]
                .map(u32::to_le_bytes)
                .as_flattened(),
        ]
        .concat();
        let place = (file.len() as u32).to_le_bytes();
        directory.extend([&b"PK\x01\x02\x14\0"[..], &fields, &[0; 10], &place, name].concat());
        file.extend([&b"PK\x03\x04"[..], &fields, name, data].concat());
    }
    let count = (members.len() as u16).to_le_bytes();
    let [size, place] = [directory.len(), file.len()].map(|bytes| (bytes as u32).to_le_bytes());
    [&file[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &place, &[0; 2]].concat()
}

pub(crate) const SECTOR: usize = 2048;
pub(crate) const RAW_SECTOR: usize = 2352;
/// The sector of the root folder.
pub(crate) const ROOT: usize = 18;
pub(crate) const FOLDER: u8 = 2;

/// An entry of an ISO 9660 folder.
pub(crate) fn record(name: &str, sector: usize, size: usize, flags: u8) -> Vec<u8> {
    let both =
        |number: usize| [(number as u32).to_le_bytes(), (number as u32).to_be_bytes()].concat();
    let length = (33 + name.len()).next_multiple_of(2);
    let rest = [flags, 0, 0, 1, 0, 0, 1, name.len() as u8];
    let parts =
        [&[length as u8, 0][..], &both(sector), &both(size), &[0; 7], &rest, name.as_bytes()];
    let mut record = parts.concat();
    record.resize(length, 0);
    record
}

/// An image with `parts` from the root folder's sector on, each padded to whole sectors.
pub(crate) fn volume(parts: &[Vec<u8>]) -> Vec<u8> {
    let mut primary = b"\x01CD001\x01".to_vec();
    primary.resize(128, 0);
    primary.extend([0, 8, 8, 0]);
    primary.resize(156, 0);
    primary.extend(record("\0", ROOT, parts[0].len().next_multiple_of(SECTOR), FOLDER));
    let mut image = vec![0; 16 * SECTOR];
    for part in [primary, b"\xffCD001\x01".into()].iter().chain(parts) {
        image.extend(part);
        image.resize(image.len().next_multiple_of(SECTOR), 0);
    }
    image
}

/// An image with these files in the folder `DATA`.
pub(crate) fn iso(files: &[(&str, &[u8])]) -> Vec<u8> {
    let root = [record("\0", ROOT, SECTOR, FOLDER), record("DATA", ROOT + 1, SECTOR, FOLDER)];
    let mut parts = vec![root.concat(), record("\x01", ROOT, SECTOR, FOLDER)];
    let mut sector = ROOT + 2;
    for (name, bytes) in files {
        parts[1].extend(record(name, sector, bytes.len(), 0));
        parts.push(bytes.to_vec());
        sector += bytes.len().div_ceil(SECTOR);
    }
    volume(&parts)
}

/// The image in raw sectors of `mode`, without true addresses or error codes.
pub(crate) fn raw(image: &[u8], mode: u8) -> Vec<u8> {
    let subheader: &[u8] = if mode == 2 { &[0, 0, 8, 0, 0, 0, 8, 0] } else { &[] };
    let sector = |data| {
        let mut sector = [&[0][..], &[0xff; 10], &[0, 0, 2, 0, mode], subheader, data].concat();
        sector.resize(RAW_SECTOR, 0);
        sector
    };
    image.chunks(SECTOR).flat_map(sector).collect()
}
