//! Builders of small, valid Cine files.

use retroplay_engine::conformance::Sample;

pub(crate) fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub(crate) fn padded(bytes: impl AsRef<[u8]>, size: usize) -> Vec<u8> {
    let mut field = bytes.as_ref().to_vec();
    field.resize(size, 0);
    field
}

/// One command of a packed stream.
#[derive(Clone, Debug)]
pub(crate) enum Command {
    /// Up to 264 bytes, in the order in which they are read.
    Literals(Vec<u8>),
    /// A length and a distance.
    Copy(usize, usize),
}

/// A packed stream of these commands that claims to give `length` bytes.
pub(crate) fn stream(commands: &[Command], length: usize) -> Vec<u8> {
    let mut fields = Vec::new();
    for command in commands {
        match *command {
            Command::Literals(ref bytes) => {
                fields.extend(match bytes.len() {
                    count @ ..=8 => [(0b00, 2), (count - 1, 3)],
                    count => [(0b111, 3), (count - 9, 8)],
                });
                fields.extend(bytes.iter().map(|&byte| (usize::from(byte), 8)));
            }
            Command::Copy(2, distance @ ..256) => fields.extend([(0b01, 2), (distance, 8)]),
            Command::Copy(3, distance @ ..512) => fields.extend([(0b100, 3), (distance, 9)]),
            Command::Copy(4, distance @ ..1024) => fields.extend([(0b101, 3), (distance, 10)]),
            Command::Copy(count, distance) => {
                fields.extend([(0b110, 3), (count - 1, 8), (distance, 12)]);
            }
        }
    }
    let bits_of =
        |(value, width): (usize, u32)| (0..width).rev().map(move |bit| (value >> bit & 1) as u32);
    let bits: Vec<u32> = fields.into_iter().flat_map(bits_of).collect();
    let word = |bits: &[u32], marker| bits.iter().rev().fold(marker, |word, bit| word << 1 | bit);
    let (first, later) = bits.split_at(bits.len() % 32);
    let mut all: Vec<u32> = later.chunks(32).rev().map(|bits| word(bits, 0)).collect();
    all.push(word(first, 1));
    all.extend([all.iter().fold(0, |check, word| check ^ word), length as u32]);
    all.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// Packs `plain`, looking for copies at a few distances only.
pub(crate) fn pack(plain: &[u8]) -> Vec<u8> {
    let data: Vec<u8> = plain.iter().rev().copied().collect();
    let (mut commands, mut at) = (Vec::new(), 0);
    while at < data.len() {
        let copy = |distance: usize| {
            let pairs = data[at..].iter().zip(&data[at - distance..]).take(256);
            (pairs.take_while(|(a, b)| a == b).count(), distance)
        };
        let best = [1, 2, 8, 11, 13, 160].into_iter().filter(|&it| it <= at).map(copy).max();
        match (best, commands.last_mut()) {
            (Some((count @ 2.., distance)), _) => {
                commands.push(Command::Copy(count, distance));
                at += count - 1;
            }
            (_, Some(Command::Literals(run))) if run.len() < 264 => run.push(data[at]),
            _ => commands.push(Command::Literals(vec![data[at]])),
        }
        at += 1;
    }
    stream(&commands, plain.len())
}

/// A part file of names, stored bytes and unpacked sizes.
pub(crate) fn raw_part(members: &[(&str, Vec<u8>, usize)]) -> Vec<u8> {
    let mut file = words(&[members.len() as u16, 30]);
    let mut position = 4 + 30 * members.len();
    for (name, stored, size) in members {
        file.extend(padded(name, 14));
        file.extend(
            [position, stored.len(), *size, 0].iter().flat_map(|&it| (it as u32).to_be_bytes()),
        );
        position += stored.len();
    }
    file.extend(members.iter().flat_map(|(_, stored, _)| stored));
    file
}

/// A part file whose members are packed where that makes them smaller.
pub(crate) fn part(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let stored = |plain: &Vec<u8>| {
        Some(pack(plain)).filter(|packed| packed.len() < plain.len()).unwrap_or(plain.clone())
    };
    let members = members.iter().map(|(name, plain)| (*name, stored(plain), plain.len()));
    raw_part(&members.collect::<Vec<_>>())
}

/// A `VOL.CNF` whose volumes are on disks 1, 2 and so on.
pub(crate) fn catalogue(volumes: &[(&str, &[&str])], name_bytes: usize, packed: bool) -> Vec<u8> {
    let mut body = words(&[volumes.len() as u16, 20]);
    for (disk, (name, _)) in (1..).zip(volumes) {
        body.extend([padded(name, 14), words(&[disk, 0, 0])].concat());
    }
    for (_, names) in volumes {
        body.extend(((names.len() * name_bytes) as u32).to_be_bytes());
        for name in *names {
            let (stem, extension) = name.split_once('.').unwrap_or((name, ""));
            let spaced = format!("{stem:8}{extension:3}");
            body.extend(padded(if name_bytes == 11 { &spaced } else { *name }, name_bytes));
        }
    }
    if !packed {
        return body;
    }
    let stream = pack(&body);
    let sizes = words(&[0, body.len() as u16, 0, stream.len() as u16]);
    [b"ABASECP\0".to_vec(), sizes, stream].concat()
}

/// Pixels, a multiple of 16 of them, as interleaved planes.
pub(crate) fn planes(pixels: &[u8], count: u8) -> Vec<u8> {
    let word = |group: &[u8], plane: u8| {
        group.iter().fold(0_u16, |word, pixel| word << 1 | u16::from(pixel >> plane & 1))
    };
    let groups = pixels.chunks(16);
    words(&groups.flat_map(|it| (0..count).map(move |plane| word(it, plane))).collect::<Vec<_>>())
}

/// The pixels of a screen with upright stripes.
pub(crate) fn stripes() -> Vec<u8> {
    (0..16).cycle().take(64_000).collect()
}

/// A palette of 16 words, of which the first is `first`.
fn palette(first: u16) -> Vec<u8> {
    words(&[first, 1, 2, 3, 4, 5, 6, 7, 0x10, 0x20, 0x30, 0x40, 0x100, 0x200, 0x300, 0x777])
}

pub(crate) fn pi1(first_colour: u16) -> Vec<u8> {
    [vec![0; 2], palette(first_colour), planes(&stripes(), 4)].concat()
}

/// A PI1 of 256 colours, in which colour `n` is `n, 0, 255 - n`.
pub(crate) fn deep_pi1() -> Vec<u8> {
    [words(&[8]), (0..=255).flat_map(|n| [n, 0, 255 - n]).collect(), stripes()].concat()
}

pub(crate) fn neo(first_colour: u16) -> Vec<u8> {
    let header = [vec![0; 4], palette(first_colour), b"        .   ".to_vec()].concat();
    [padded(header, 128), planes(&stripes(), 4)].concat()
}

pub(crate) fn ani(row_bytes: u16, height: u16, frames: &[Vec<u8>]) -> Vec<u8> {
    let frame_size = row_bytes.wrapping_mul(height).wrapping_add(10);
    let count = frames.len() as u16;
    [
        words(&[0xBABE, 0xEBEA, row_bytes, height, frame_size, 15, 9, count, 4, 0, 0]),
        frames.concat(),
    ]
    .concat()
}

/// An animation of 16 pixels a row, whose indices start at 3 in every frame.
pub(crate) fn figure(height: u16, frames: usize) -> Vec<u8> {
    let pixels = &stripes()[3..][..16 * usize::from(height)];
    ani(8, height, &vec![planes(pixels, 4); frames])
}

/// A SET of types, bytes a row, heights and data.
pub(crate) fn set(images: &[(u16, u16, u16, Vec<u8>)]) -> Vec<u8> {
    let mut file = [b"SET\0".to_vec(), words(&[images.len() as u16])].concat();
    let mut offset = 0;
    for (kind, row_bytes, height, data) in images {
        file.extend(words(&[0, offset, *row_bytes, *height, *kind, 0, 0, 0]));
        offset += data.len() as u16;
    }
    file.extend(images.iter().flat_map(|(.., data)| data));
    file
}

/// A SET with an image of each type.
pub(crate) fn mixed_set() -> Vec<u8> {
    set(&[
        (1, 1, 2, vec![0b1000_0001, 0b0100_0000]),
        (4, 8, 1, planes(&stripes()[5..21], 4)),
        (5, 1, 2, [(100..116).collect(), vec![0x1F, 0x20]].concat()),
        (8, 8, 2, planes(&(200..216).collect::<Vec<_>>(), 8)),
    ])
}

pub(crate) fn font(glyphs: u16) -> Vec<u8> {
    [words(&[8, 8 * glyphs]), planes(&stripes()[..128 * usize::from(glyphs)], 4)].concat()
}

/// A count, a length for each item, and the items: a MSG or a PRC.
pub(crate) fn sized(slots: usize, items: &[&[u8]]) -> Vec<u8> {
    let lengths: Vec<u16> = items.iter().map(|item| item.len() as u16).collect();
    [words(&[slots as u16]), padded(words(&lengths), 2 * slots), items.concat()].concat()
}

pub(crate) fn rel(triggers: [u16; 3], script: &[u8]) -> Vec<u8> {
    let table = [words(&[255, script.len() as u16]), words(&triggers)].concat();
    [padded(table, 2 + 8 * 255), script.to_vec()].concat()
}

pub(crate) fn obj() -> Vec<u8> {
    let record = [words(&[180, 0xFFFB, 28, 3, 1]), padded("key", 20), words(&[7])].concat();
    [words(&[2, 32]), vec![0; 32], record].concat()
}

pub(crate) fn pal() -> Vec<u8> {
    [vec![1, 0, 42, 0], padded("L1\0x", 10), (0..32).collect()].concat()
}

/// A walk cycle whose only movement is one step to the left.
pub(crate) fn seq() -> Vec<u8> {
    let positions = words(&[24, 25, 34, 35, 36, 37, 38, 39]);
    let lists = vec![0, 1, 8, 31, 16, 0, 0xFC, 0, 1, 5, 0, 0, 0, 0, 0, 0];
    [vec![0; 22], vec![2, 4, 3, 0, 16, 31, 0, 0], positions, lists].concat()
}

/// An operator that sounds at once and holds, and one that is never heard.
fn operators() -> Vec<u8> {
    let silent = [0, 1, 0, 0, 0, 1, 0, 15, 63, 0, 0, 0, 1];
    let held = [0, 1, 0, 15, 0, 1, 0, 15, 0, 0, 0, 0, 1];
    [silent, held].as_flattened().iter().flat_map(|&value| [value, 0]).collect()
}

/// A sine tone, or the drum of that voice.
pub(crate) fn ins(drum: u8) -> Vec<u8> {
    padded([vec![u8::from(drum > 0), drum], operators()].concat(), 80)
}

pub(crate) fn adl(drum: u8, fixed_note: u8) -> Vec<u8> {
    [vec![u8::from(drum > 0), drum, 0, 0, fixed_note, 0], operators()].concat()
}

pub(crate) fn custom_timbre() -> Vec<u8> {
    padded(b"\x80Reed", 257)
}

pub(crate) fn dos_spl() -> Vec<u8> {
    padded([custom_timbre(), ins(0)].concat(), 387)
}

/// A row, a channel and the bytes of the cell there.
pub(crate) type Cell = (usize, usize, [u8; 4]);

/// A cell that plays instrument 1.
pub(crate) fn note(row: usize, channel: usize, period: u16) -> Cell {
    let [high, low] = period.to_be_bytes();
    (row, channel, [high, low, 0x10, 0])
}

/// A song of one instrument and one pattern.
fn song(start: &[u8], slot: &[u8], tempo: u8, patterns_at: usize, cells: &[Cell]) -> Vec<u8> {
    let header = [padded(start, 20), padded(slot, 450), vec![1, tempo]].concat();
    let mut file = padded(header, patterns_at + 1024);
    for (row, channel, cell) in cells {
        file[patterns_at + 16 * row + 4 * channel..][..4].copy_from_slice(cell);
    }
    file
}

/// A DOS song for the instrument `LEAD`.
pub(crate) fn dos_song(patterns_at: usize, tempo: u8, cells: &[Cell]) -> Vec<u8> {
    song(&[80], b"LEAD.H32", tempo, patterns_at, cells)
}

pub(crate) fn atari_song() -> Vec<u8> {
    song(&[], b"LEAD.SND", 120, 600, &[note(0, 0, 428)])
}

/// An Amiga song whose sample has 32 bytes, at volume 32. `repeat` is the loop's start and words.
pub(crate) fn amiga_song(sample: &str, timer: u16, repeat: [u16; 2], cells: &[Cell]) -> Vec<u8> {
    let slot = [padded(sample, 22), words(&[16, 32]), words(&repeat)].concat();
    song(&[b"SONG".to_vec(), words(&[timer])].concat(), &slot, 0, 600, cells)
}

/// One cycle of a square wave, in 32 bytes.
pub(crate) fn square() -> Vec<u8> {
    [[100; 16], [156; 16]].concat()
}

/// A SoundFX file whose sample is [`square`].
pub(crate) fn soundfx(timer: u16, repeat: [u16; 2], cells: &[Cell]) -> Vec<u8> {
    [padded([0, 0, 0, 32], 60), amiga_song("square", timer, repeat, cells), square()].concat()
}

/// A file of every format, and of every way to code one.
pub(crate) fn all() -> Vec<Sample> {
    let cells = [note(0, 0, 428), note(1, 1, 214), note(40, 0, 0xFFFE)];
    let script: &[u8] = b"<L2.PI1\0;HERO.ANI\0";
    let small_part = part(&[
        ("HERO.ANI", figure(4, 2)),
        ("PART01.PRC", sized(50, &[script])),
        ("BEEP.HP", vec![0]),
        ("NOTES.BIN", b"abcabc, abcd and abcd again; 0123456789 0123456789".repeat(3)),
    ]);
    let listing: [(&str, &[&str]); 1] = [("RSC00", &["HERO.ANI", "BEEP.HP"])];
    let unsigned = [&[0; 4], &figure(2, 1)[4..]].concat();
    let scrambled = sized(50, &[script]).iter().map(|byte| byte.rotate_right(1)).collect();
    let stealth_sounds =
        part(&[("BOND1", amiga_song("LEAD", 900, [0, 16], &cells)), ("LEAD", square())]);
    vec![
        Sample::new("PART01", small_part.clone()),
        Sample::new("VOL.CNF", catalogue(&listing, 11, true)).beside("RSC00", small_part.clone()),
        Sample::new("VOL.CNF", catalogue(&listing, 13, false)).beside("RSC00", small_part),
        Sample::new("L2.PI1", pi1(0)),
        Sample::new("21.PI1", deep_pi1()),
        Sample::new("L2_MK.NEO", neo(0)),
        Sample::new("L201.ANI", figure(3, 3)).beside("PART02", part(&[("L2.PI1", pi1(0))])),
        Sample::new("PLAIN.ANM", unsigned),
        Sample::new("WALL.MSK", ani(3, 2, &[vec![0xA5; 6]])),
        Sample::new("MIXED.SET", mixed_set()),
        Sample::new("TEXTE.DAT", font(3)).beside("POLDAT.DAT", padded([1, 5], 512)),
        Sample::new("PART01.MSG", sized(5, &[b"One|two\0", b"", b"D\x82j\x85\0"])),
        Sample::new("ERRMESS.DAT", padded("No.", 24 * 60)),
        Sample::new("POLDAT.DAT", padded([1, 5], 512)),
        Sample::new("PART01.OBJ", obj()),
        Sample::new("PART01.PRC", sized(50, &[script])),
        Sample::new("AUTO00.PRC", scrambled),
        Sample::new("PART01.REL", rel([1, 2, 0xFFFF], script)),
        Sample::new("PART01.PAL", pal()),
        Sample::new("HERO.SEQ", seq()),
        Sample::new("LEAD.AMI", square()),
        Sample::new("BEEP.SPL", dos_spl()),
        Sample::new("KICK.INS", ins(6)),
        Sample::new("TOM.ADL", adl(8, 40)),
        Sample::new("LEAD.H32", custom_timbre()),
        Sample::new("ST.DAT", atari_song()),
        Sample::new("THEME.SFX", soundfx(900, [0, 16], &cells)),
        Sample::new("SONS1", stealth_sounds),
        Sample::new("TUNE.DAT", dos_song(600, 252, &cells))
            .beside("BASESON.SND", part(&[("LEAD.INS", ins(0)), ("LEAD.H32", custom_timbre())])),
        Sample::new("BOND1", dos_song(2400, 244, &cells)).beside("LEAD.ADL", adl(0, 0)),
    ]
}
