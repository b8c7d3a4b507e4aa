//! Builders of small, valid graphics and text resources.

use retroplay_engine::conformance::Sample;

/// A cel to be stored.
#[derive(Clone, Default)]
pub(crate) struct Art {
    pub(crate) size: [u16; 2],
    pub(crate) displacement: [i16; 2],
    pub(crate) key: u8,
    /// The only stream, or the controls.
    pub(crate) data: Vec<u8>,
    /// The second stream. A cel record without one is raw.
    pub(crate) colours: Option<Vec<u8>>,
}

pub(crate) fn art(width: u16, height: u16, key: u8, data: &[u8]) -> Art {
    Art { size: [width, height], key, data: data.into(), ..Art::default() }
}

impl Art {
    pub(crate) fn displaced(self, dx: i16, dy: i16) -> Self {
        Self { displacement: [dx, dy], ..self }
    }

    pub(crate) fn coloured(self, colours: &[u8]) -> Self {
        Self { colours: Some(colours.into()), ..self }
    }
}

/// The coding bytes of cel records.
pub(crate) const SCI11: u8 = 0x0a;
pub(crate) const SCI32: u8 = 0x8a;

/// The flags of a view before SCI1.1.
pub(crate) const EGA: u8 = 0;
pub(crate) const VGA: u8 = 0x80;
pub(crate) const VGA_RAW: u8 = 0xc0;

pub(crate) fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Appends `data`, and writes its offset in the `width` bytes at `field`.
fn append_linked(bytes: &mut Vec<u8>, field: usize, width: usize, data: &[u8]) {
    let offset = bytes.len().to_le_bytes();
    bytes[field..][..width].copy_from_slice(&offset[..width]);
    bytes.extend(data);
}

pub(crate) fn classic_view(flags: u8, mirrors: u16, loops: &[Vec<Art>], palette: &[u8]) -> Vec<u8> {
    let mut view = [vec![loops.len() as u8, flags], words(&[mirrors, 0, 0])].concat();
    view.resize(8 + 2 * loops.len(), 0);
    for (number, cels) in loops.iter().enumerate() {
        append_linked(&mut view, 8 + 2 * number, 2, &words(&[cels.len() as u16, 0]));
        let table = view.len();
        view.resize(table + 2 * cels.len(), 0);
        for (index, cel) in cels.iter().enumerate() {
            append_linked(&mut view, table + 2 * index, 2, &words(&cel.size));
            view.extend([cel.displacement[0] as u8, cel.displacement[1] as u8, cel.key]);
            view.extend((flags != EGA).then_some(0));
            view.extend(&cel.data);
        }
    }
    if !palette.is_empty() {
        append_linked(&mut view, 6, 2, palette);
    }
    view
}

/// Fills in the cel record at `at`, and appends its streams.
fn store_cel(bytes: &mut Vec<u8>, at: usize, cel: &Art, coding: u8) {
    let coding = if cel.colours.is_some() { coding } else { 0 };
    let displacement = cel.displacement.map(|by| by as u16);
    let fields = [words(&cel.size), words(&displacement), vec![cel.key, coding]].concat();
    bytes[at..][..fields.len()].copy_from_slice(&fields);
    append_linked(bytes, at + 24, 4, &cel.data);
    cel.colours.iter().for_each(|colours| append_linked(bytes, at + 28, 4, colours));
}

#[derive(Clone)]
pub(crate) enum TableLoop {
    Own(Vec<Art>),
    Borrowed { from: u8, flip: bool },
}

pub(crate) fn table_view(coding: u8, loops: &[TableLoop], palette: &[u8]) -> Vec<u8> {
    let mut view = vec![16, 0, loops.len() as u8, 0, 1, 0, 0, 0, 0, 0, 0, 0, 16, 36];
    view.resize(18 + 16 * loops.len(), 0);
    if !palette.is_empty() {
        append_linked(&mut view, 8, 4, palette);
    }
    for (number, stored) in loops.iter().enumerate() {
        let record = 18 + 16 * number;
        match stored {
            TableLoop::Borrowed { from, flip } => {
                view[record..][..2].copy_from_slice(&[*from, (*flip).into()]);
            }
            TableLoop::Own(cels) => {
                view[record..][..3].copy_from_slice(&[0xff, 0, cels.len() as u8]);
                let first = view.len();
                append_linked(&mut view, record + 12, 4, &vec![0; 36 * cels.len()]);
                for (index, cel) in cels.iter().enumerate() {
                    store_cel(&mut view, first + 36 * index, cel, coding);
                }
            }
        }
    }
    view
}

pub(crate) fn flat_palette(used: &[(u8, [u8; 3])]) -> Vec<u8> {
    let mut entries = [[0, 9, 9, 9]; 256];
    for &(index, [red, green, blue]) in used {
        entries[usize::from(index)] = [1, red, green, blue];
    }
    (0..=255).chain([0; 4]).chain(entries.into_iter().flatten()).collect()
}

/// A hunk palette whose entries each have a flag, then red, green and blue.
pub(crate) fn hunk_palette(first: u8, entries: &[[u8; 4]]) -> Vec<u8> {
    let mut header = [0; 37];
    (header[0], header[10], header[25], header[29]) = (14, 1, first, entries.len() as u8);
    [&header, entries.as_flattened()].concat()
}

/// The operand for a position in a picture.
pub(crate) fn point(x: u16, y: u16) -> [u8; 3] {
    [((x >> 8) << 4 | y >> 8) as u8, x as u8, y as u8]
}

/// The command that embeds a cel: sub-command 7 in EGA, and 1 in VGA.
pub(crate) fn embedded_cel(sub_command: u8, x: u16, y: u16, cel: &Art) -> Vec<u8> {
    let header = words(&[8 + cel.data.len() as u16, cel.size[0], cel.size[1], 0, cel.key.into()]);
    [&[0xfe, sub_command][..], &point(x, y), &header, &cel.data].concat()
}

/// A VGA picture: a palette, `commands` and the end.
pub(crate) fn vga_picture(used: &[(u8, [u8; 3])], commands: &[u8]) -> Vec<u8> {
    [&[0xfe, 2][..], &flat_palette(used), commands, &[0xff]].concat()
}

/// An SCI1.1 picture whose bands start every ten rows, from row 10.
pub(crate) fn sci11_picture(bitmap: Option<&Art>, palette: &[u8], commands: &[u8]) -> Vec<u8> {
    let mut picture = vec![0x26, 0, 16, 14, bitmap.is_some().into()];
    picture.resize(40, 0);
    picture.extend((1..=14).flat_map(|band| [10 * band, 0]));
    if let Some(bitmap) = bitmap {
        append_linked(&mut picture, 32, 4, &[0; 42]);
        store_cel(&mut picture, 68, bitmap, SCI11);
        append_linked(&mut picture, 28, 4, palette);
    }
    append_linked(&mut picture, 16, 4, commands);
    picture
}

/// An SCI32 picture of cels, each with its priority, x and y.
pub(crate) fn sci32_picture(screen: [u16; 2], cels: &[(Art, [i16; 3])]) -> Vec<u8> {
    let mut picture = words(&[14, cels.len() as u16, 42, 0, 0, screen[0], screen[1]]);
    for (_, place) in cels {
        picture.extend([0; 36]);
        picture.extend(words(&place.map(|value| value as u16)));
    }
    append_linked(&mut picture, 6, 4, &hunk_palette(1, &[[1, 10, 20, 30]]));
    for (index, (cel, _)) in cels.iter().enumerate() {
        store_cel(&mut picture, 14 + 42 * index, cel, SCI32);
    }
    picture
}

/// A font of glyphs, each a width, a height and rows of bits.
pub(crate) fn font(glyphs: &[&[u8]]) -> Vec<u8> {
    let mut font = words(&[0, glyphs.len() as u16, 8]);
    font.resize(6 + 2 * glyphs.len(), 0);
    for (code, glyph) in glyphs.iter().enumerate() {
        append_linked(&mut font, 6 + 2 * code, 2, glyph);
    }
    font
}

/// A cursor whose rows are all black, white, clear and grey, four pixels of each.
pub(crate) fn cursor(hot_spot: [u16; 2]) -> Vec<u8> {
    [words(&hot_spot), words(&[0x00ff; 16]), words(&[0x0f0f; 16])].concat()
}

/// A message resource of one record, whose fields count up from 1.
pub(crate) fn message(version: u16, text: &[u8]) -> Vec<u8> {
    let (header_words, record): (usize, &[u8]) = match version {
        2 => (0, &[1, 2, 10, 0]),
        3 => (1, &[1, 2, 3, 4, 5, 18, 0, 6, 7, 8]),
        _ => (2, &[1, 2, 3, 4, 5, 21, 0, 6, 7, 8, 0]),
    };
    let header = [words(&[version * 1000 + 101, 0]), vec![0; 2 * header_words], words(&[1])];
    [&header.concat(), record, text, &[0]].concat()
}

/// A frame of a SEQ: its left, top, width and height, its controls unless it is raw, and its pixels.
pub(crate) type SeqFrame<'a> = ([u16; 4], Option<&'a [u8]>, &'a [u8]);

/// A SEQ whose one colour, at index 1, is marked as unused.
pub(crate) fn seq(frames: &[SeqFrame]) -> Vec<u8> {
    let palette = hunk_palette(1, &[[0, 10, 20, 30]]);
    let mut file = [words(&[frames.len() as u16, palette.len() as u16, 0]), palette].concat();
    for &([left, top, width, height], controls, pixels) in frames {
        let kind = u16::from(controls.is_some()) << 8;
        let controls = controls.unwrap_or_default();
        let (total, control) = ((controls.len() + pixels.len()) as u16, controls.len() as u16);
        file.extend(words(&[width, height, left, top, kind, 0, total, 0, control, 0, 0, 0, 0, 0]));
        let field = file.len() - 4;
        append_linked(&mut file, field, 4, &[controls, pixels].concat());
    }
    file
}

/// A patch file for a resource of that type.
pub(crate) fn patch(kind: u8, resource: &[u8]) -> Vec<u8> {
    [&[0x80 | kind, 0], resource].concat()
}

fn views() -> Vec<(&'static str, Vec<u8>)> {
    let both_ways = |cel: Art| [vec![cel.clone(), cel.clone().displaced(-2, 3)], vec![cel]];
    let ega = both_ways(art(3, 2, 5, &[0x21, 0x45]));
    let vga = both_ways(art(3, 2, 5, &[0x02, 1, 2, 0x82, 3, 0xc2]));
    let raw = art(2, 1, 5, &[1, 2]);
    let coded = art(3, 2, 5, &[0x02, 0x82, 0xc2]).coloured(&[1, 2, 3]);
    let table =
        [TableLoop::Own(vec![coded, raw.clone()]), TableLoop::Borrowed { from: 0, flip: true }];
    let hunk = hunk_palette(1, &[[1, 10, 20, 30], [0, 1, 1, 1]]);
    let long_header = [&[0x80, 0x80][..], &[0; 24]].concat();
    vec![
        ("view.001", patch(0, &classic_view(EGA, 0b10, &ega, &[]))),
        ("2.v56", patch(0, &classic_view(VGA, 0b10, &vga, &flat_palette(&[(1, [1, 2, 3])])))),
        ("3.v56", patch(0, &classic_view(VGA_RAW, 0, &[vec![raw]], &[]))),
        ("4.v56", [&long_header[..], &table_view(SCI11, &table, &hunk)].concat()),
        ("5.v56", [&long_header[..], &table_view(SCI32, &table, &hunk)].concat()),
    ]
}

fn pictures() -> Vec<(&'static str, Vec<u8>)> {
    let shapes: &[&[u8]] = &[
        &[0xf0, 17, 0xf2, 3, 0xfb, 2],
        &[0xf6, 0, 10, 10, 0, 40, 10, 0, 40, 30, 0xf5, 0, 40, 30, 0, 0xe2, 0x94, 0],
        &[0xf7, 0, 50, 50, 0x33, 0xb3, 0xf8, 0, 20, 20, 0xf1, 0xf3, 0xf8, 0, 90, 90, 0xfc],
    ];
    let ega: &[&[u8]] = &[
        &[0xfe, 0, 17, 0x4e, 0xfe, 1, 1],
        &[0x12; 40],
        &[0xfe, 2],
        &[0; 41],
        &[0xfe, 3, 0, 0xfe, 4, 0xfe, 5, 0, 0xfe, 6, 0xfe, 8],
        &[100; 14],
        &shapes.concat(),
        &[0xf0, 2, 0xf9, 0x23, 0xf4, 8, 0, 70, 70, 10, 0x77, 0xfd, 8, 0, 90, 70, 10, 9, 9],
        &[0xf9, 0x12, 0xfa, 0x10, 63, 189],
        &embedded_cel(7, 4, 4, &art(3, 2, 5, &[0x21, 0x4f])),
        &[0xff],
    ];
    let vga: &[&[u8]] = &[
        &embedded_cel(1, 4, 195, &art(3, 2, 5, &[0x02, 1, 2, 0x82, 3, 0xc2])),
        &[0xfe, 0, 1, 2, 0xfe, 3, 20, 0, 160, 0, 0xfe, 4],
        &[100; 14],
        &shapes.concat(),
    ];
    let bitmap = art(3, 2, 5, &[0x02, 0x82, 0xc2]).coloured(&[1, 2, 3]);
    let commands = [&shapes.concat()[..], &[0xff]].concat();
    let sci11 = sci11_picture(Some(&bitmap), &hunk_palette(1, &[[1, 10, 20, 30]]), &commands);
    let cels = [(bitmap, [50, 1, 1]), (art(2, 1, 255, &[1, 2]), [-1000, 0, 0])];
    vec![
        ("pic.001", patch(1, &ega.concat())),
        ("2.p56", patch(1, &vga_picture(&[(1, [1, 2, 3])], &vga.concat()))),
        ("3.p56", [&[0x81, 0x81, 0, 0][..], &sci11].concat()),
        ("4.p56", [&[0x01, 0x81, 0, 0][..], &sci32_picture([0, 0], &cels)].concat()),
    ]
}

/// One file for every format and every way of coding it.
pub(crate) fn all() -> Vec<Sample> {
    let controls = [0xc1, 0x81, 0xc0, 0x10, 1, 0x18, 1, 0x80, 0x30, 1, 0x38, 0];
    let frames: [SeqFrame; 2] =
        [([1, 1, 2, 1], None, &[1, 2]), ([9, 9, 3, 5], Some(&controls), &[1, 2, 3, 4, 5, 6])];
    let others = vec![
        ("palette.001", patch(11, &flat_palette(&[(1, [1, 2, 3])]))),
        ("2.pal", patch(11, &hunk_palette(1, &[[1, 10, 20, 30]]))),
        ("0.fon", patch(7, &font(&[&[1, 1, 0], &[9, 2, 0xff, 0x80, 0x55, 0]]))),
        ("999.cur", patch(8, &cursor([3, 4]))),
        ("text.001", patch(3, b"You see a door.\0It is locked.\0")),
        ("2.msg", patch(15, &message(2, b"Hello."))),
        ("3.msg", patch(15, &message(3, b"Hello."))),
        ("4.msg", patch(15, &message(4, b"Hello."))),
        ("intro.seq", seq(&frames)),
    ];
    let base = patch(11, &hunk_palette(2, &[[1, 40, 50, 60]]));
    let in_game = |(name, bytes)| Sample::new(name, bytes).beside("999.pal", base.clone());
    let alone = |(name, bytes)| Sample::new(name, bytes);
    views()
        .into_iter()
        .map(in_game)
        .chain(pictures().into_iter().chain(others).map(alone))
        .collect()
}
