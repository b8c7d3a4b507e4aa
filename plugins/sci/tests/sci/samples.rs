//! Small valid games, samples and sound resources.

use retroplay_engine::conformance::Sample;

pub(crate) const VIEW: u8 = 0;
pub(crate) const PIC: u8 = 1;
pub(crate) const SCRIPT: u8 = 2;
pub(crate) const TEXT: u8 = 3;
pub(crate) const SOUND: u8 = 4;
pub(crate) const PATCH: u8 = 9;
pub(crate) const MAP: u8 = 16;
pub(crate) const HEAP: u8 = 17;
/// Its number with a kind F map.
pub(crate) const CHUNK: u8 = 18;

/// What each of the streams below unpacks to.
pub(crate) const PLAIN: &[u8] = b"ABABABABABA";
pub(crate) const LZW: &[u8] = &[0x00, 0x83, 0x08, 0x11, 0x48, 0x70, 0xe0, 0xc0, 0x80];
pub(crate) const LZW1: &[u8] = &[0x20, 0x90, 0xa0, 0x50, 0x48, 0x1c, 0x0e, 0x02];
pub(crate) const HUFFMAN: &[u8] =
    &[4, 0x41, 0, 0x10, 0, 0x12, 0x42, 0, 0x41, 0, 0x44, 0x44, 0x46, 0x82];
pub(crate) const DCL_BINARY: &[u8] = &[0, 6, 0x82, 0x08, 0xa5, 0x07, 0x01, 0xff];
pub(crate) const DCL_ASCII: &[u8] = &[1, 6, 0x62, 0xd4, 0xf4, 0x20, 0xe0, 0x1f];

/// Two literals, nine bytes from two back, and the end mark.
pub(crate) fn stacpack() -> Vec<u8> {
    high_first(&[(0x41, 9), (0x42, 9), (0x182, 9), (0xf1, 8), (0x180, 9)])
}

/// A map's kind with that of its record headers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    A,
    B,
    C,
    D1,
    D11,
    D32,
    E,
    F,
}

pub(crate) const LAYOUTS: [Layout; 8] = {
    use Layout::*;
    [A, B, C, D1, D11, D32, E, F]
};

#[derive(Clone)]
pub(crate) struct Resource {
    pub(crate) kind: u8,
    pub(crate) number: u16,
    pub(crate) volume: u8,
    pub(crate) method: u16,
    pub(crate) size: usize,
    pub(crate) payload: Vec<u8>,
}

pub(crate) fn stored(kind: u8, number: u16, bytes: &[u8]) -> Resource {
    Resource { kind, number, volume: 0, method: 0, size: bytes.len(), payload: bytes.to_vec() }
}

/// A resource whose payload unpacks to [`PLAIN`].
pub(crate) fn packed(kind: u8, number: u16, method: u16, payload: &[u8]) -> Resource {
    Resource { method, size: PLAIN.len(), ..stored(kind, number, payload) }
}

impl Resource {
    pub(crate) fn on_disk(self, volume: u8) -> Self {
        Self { volume, ..self }
    }

    fn name(&self, layout: Layout) -> Vec<u8> {
        let [low, high] = self.number.to_le_bytes();
        match layout {
            Layout::A | Layout::B => vec![low, self.kind << 3 | high],
            Layout::F => vec![self.kind, low, high],
            _ => vec![0x80 | self.kind, low, high],
        }
    }

    fn record(&self, layout: Layout) -> Vec<u8> {
        let (counted, width) = match layout {
            Layout::A | Layout::B | Layout::C | Layout::D1 => (4, 2),
            Layout::D11 | Layout::E => (0, 2),
            Layout::D32 | Layout::F => (0, 4),
        };
        let sizes = [self.payload.len() + counted, self.size].map(|size| number(size, width));
        [self.name(layout), sizes.concat(), number(self.method.into(), 2), self.payload.clone()]
            .concat()
    }
}

/// The low `width` bytes of a number.
pub(crate) fn number(value: usize, width: usize) -> Vec<u8> {
    (value as u64).to_le_bytes()[..width].to_vec()
}

/// A map, and its volumes by number.
pub(crate) fn archive(layout: Layout, resources: &[Resource]) -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut volumes: Vec<Vec<u8>> = Vec::new();
    let mut lines = Vec::new();
    for resource in resources {
        let disk = usize::from(resource.volume);
        volumes.resize(volumes.len().max(disk + 1), Vec::new());
        let volume = &mut volumes[disk];
        let location = match layout {
            Layout::A => number(disk << 26 | volume.len(), 4),
            Layout::E => {
                volume.resize(volume.len().next_multiple_of(2), 0);
                number(volume.len() / 2, 3)
            }
            _ => number(disk << 28 | volume.len(), 4),
        };
        volume.extend(resource.record(layout));
        lines.push([resource.name(layout), location].concat());
    }
    if matches!(layout, Layout::A | Layout::B | Layout::C) {
        return ([lines.concat(), vec![0xff; lines[0].len()]].concat(), volumes);
    }
    lines.sort_by_key(|line| line[0]);
    let tables: Vec<&[Vec<u8>]> = lines.chunk_by(|a, b| a[0] == b[0]).collect();
    let (mut slots, mut entries) = (Vec::new(), Vec::new());
    let first_table = 3 * (tables.len() + 1);
    for table in tables {
        slots.extend([vec![table[0][0]], number(first_table + entries.len(), 2)].concat());
        entries.extend(table.iter().flat_map(|line| &line[1..]));
    }
    ([slots, vec![0xff], number(first_table + entries.len(), 2), entries].concat(), volumes)
}

/// `RESOURCE.MAP` with its volumes.
pub(crate) fn game_of(layout: Layout, resources: &[Resource]) -> Sample {
    let (map, volumes) = archive(layout, resources);
    let volumes = volumes.into_iter().enumerate().filter(|(_, volume)| !volume.is_empty());
    volumes.fold(Sample::new("RESOURCE.MAP", map), |game, (disk, volume)| {
        game.beside(&format!("RESOURCE.{disk:03}"), volume)
    })
}

/// An SCI2.1 game of up to 65,536 scripts, heaps and texts, on as many discs as that takes.
pub(crate) fn game(resources: usize) -> Sample {
    let resource = |index: usize| match index % 3 {
        0 => stored(TEXT, index as u16, format!("Line {index}\0").as_bytes()),
        1 => packed(SCRIPT, index as u16, 32, &stacpack()),
        _ => stored(HEAP, index as u16, &[0; 200]),
    };
    let resources: Vec<Resource> = (0..resources).map(resource).collect();
    let mut files = resources.chunks(10_000).enumerate().flat_map(|(disc, resources)| {
        let (map, volumes) = archive(Layout::D32, resources);
        [(format!("RESMAP.{disc:03}"), map), (format!("RESSCI.{disc:03}"), volumes.concat())]
    });
    let (name, map) = files.next().expect("a game has a resource");
    files.fold(Sample::new(&name, map), |game, (name, bytes)| game.beside(&name, bytes))
}

/// Values of the given widths in bits, high bit first.
fn high_first(fields: &[(u16, u32)]) -> Vec<u8> {
    let bits =
        fields.iter().flat_map(|&(value, width)| (0..width).rev().map(move |n| value >> n & 1));
    let byte = |bits: &[u16]| bits.iter().zip((0..8).rev()).map(|(bit, n)| (bit << n) as u8).sum();
    bits.collect::<Vec<u16>>().chunks(8).map(byte).collect()
}

/// LZW1 made of literals, with a reset often enough to keep its codes at 9 bits.
pub(crate) fn lzw1_of(bytes: &[u8]) -> Vec<u8> {
    let run = |run: &[u8]| run.iter().map(|byte| u16::from(*byte)).chain([256]).collect::<Vec<_>>();
    let codes = bytes.chunks(200).flat_map(run).chain([257]);
    high_first(&codes.map(|code| (code, 9)).collect::<Vec<_>>())
}

/// A 6 by 1 cel: two literal pixels, three of one colour, and a clear one.
const CEL_HEADER: [u8; 7] = [6, 0, 1, 0, 0, 0, 9];
const CONTROLS: [u8; 3] = [0x02, 0x83, 0xc1];
const PIXELS: [u8; 3] = [5, 6, 7];
const MERGED: [u8; 6] = [0x02, 5, 6, 0x83, 7, 0xc1];

/// A view of a loop and its mirror, with a palette: as regrouped, and as rebuilt.
pub(crate) fn regrouped_view() -> (Vec<u8>, Vec<u8>) {
    let colours = [1; 1024];
    let identity: Vec<u8> = (0..=255).collect();
    let head = [&number(1042, 2)[..], &[2, 1, 2, 0, 0, 0, 35, 0, 1, 0, 1]].concat();
    let regrouped = [&head[..], &CEL_HEADER, &colours, &[6, 0], &CONTROLS, &PIXELS].concat();
    let head = [2, 0x80, 2, 0, 0, 0, 35, 0, 12, 0, 12, 0, 1, 0, 0, 0, 18, 0];
    let palette = [b"PAL", &identity[..], &CEL_HEADER[3..], &colours].concat();
    (regrouped, [&head[..], &CEL_HEADER, &[0], &MERGED, &palette].concat())
}

/// A picture with a command on either side of its cel: as regrouped, and as rebuilt.
pub(crate) fn regrouped_pic() -> (Vec<u8>, Vec<u8>) {
    let colours = [1; 1024];
    let identity: Vec<u8> = (0..=255).collect();
    let head = [6, 1288, 3].map(|field| number(field, 2)).concat();
    let regrouped = [&head[..], &CEL_HEADER, &colours, &[0xf0, 1, 0xff], &PIXELS, &CONTROLS];
    let palette = [&[0xfe, 2], &identity[..], &[0; 4], &colours].concat();
    let cel = [&[0xfe, 1, 0, 0, 0, 14, 0][..], &CEL_HEADER, &[0], &MERGED].concat();
    (regrouped.concat(), [&palette[..], &[0xf0, 1], &cel, &[0xff]].concat())
}

/// A resource of method 3 or 4.
pub(crate) fn regrouped(kind: u8, (regrouped, rebuilt): &(Vec<u8>, Vec<u8>)) -> Resource {
    let method = if kind == VIEW { 3 } else { 4 };
    Resource { size: rebuilt.len(), ..packed(kind, 1, method, &lzw1_of(regrouped)) }
}

/// A chunk of `script.7` and `heap.7`.
pub(crate) fn chunk() -> Vec<u8> {
    let entry = |kind, offset| [vec![kind, 7, 0], number(offset, 4), number(2, 4)].concat();
    [&entry(SCRIPT, 22), &entry(HEAP, 24), &b"SCHP"[..]].concat()
}

/// A SOL file at 11,025 Hz.
pub(crate) fn sol(flags: u8, data: &[u8]) -> Vec<u8> {
    [b"\x8d\x0bSOL\0", &number(11_025, 2)[..], &[flags], &number(data.len(), 4), data].concat()
}

/// A game with effects 1 and 2, and one line of speech after 3 bytes of lip sync.
pub(crate) fn talkie() -> Sample {
    let effects = [&[1, 0, 0, 0, 0, 2, 0, 15, 0, 0][..], &[0xff; 5]].concat();
    let speech = [&[0, 0, 0, 0, 2, 1, 0, 0x81, 0, 0, 0, 3, 0][..], &[0xff; 11]].concat();
    game_of(Layout::E, &[stored(MAP, 65535, &effects), stored(MAP, 110, &speech)])
        .beside("RESOURCE.SFX", [sol(0, &[1, 2]), sol(0, &[3])].concat())
        .beside("RESOURCE.AUD", [b"lip".to_vec(), sol(0, &[4, 5])].concat())
}

/// The same files, with another one first.
pub(crate) fn led_by(sample: &Sample, first: &str) -> Sample {
    let (leader, rest): (Vec<_>, Vec<_>) =
        sample.files().iter().cloned().partition(|(name, _)| name == first);
    let leader = Sample::new(first, leader[0].1.clone());
    rest.into_iter().fold(leader, |sample, (name, bytes)| sample.beside(&name, bytes))
}

/// SCI1 CD speech: sample 5 in volume 2, with or without a type in its id.
pub(crate) fn cd_speech(is_typed: bool) -> Sample {
    let (id, place) = if is_typed { (13 << 11 | 5, 2 << 25 | 1) } else { (5, 2 << 28 | 1) };
    let map = [number(id, 2), number(place, 4), number(2, 4), vec![0xff; 10]].concat();
    Sample::new("AUDIO001.MAP", map).beside("AUDIO001.002", vec![9, 128, 129])
}

/// A bank of `size` bytes whose every instrument is a steady sine.
pub(crate) fn bank(size: usize) -> Vec<u8> {
    let silent = [0, 1, 0, 0, 0, 1, 0, 15, 63, 0, 0, 0, 1];
    let steady = [0, 1, 0, 15, 0, 1, 0, 15, 0, 0, 0, 0, 1];
    let instrument = [&silent[..], &steady, &[0, 0]].concat();
    match size {
        1344 => instrument.repeat(48),
        2690 => [instrument.repeat(48), vec![0xab, 0xcd], instrument.repeat(48)].concat(),
        _ => [instrument.repeat(190), vec![57; 62]].concat(),
    }
}

/// An SCI0 sound whose channel 0 has `voices` on the AdLib, and whose channel 1 is for the MT-32.
pub(crate) fn sci0_sound(voices: u8, stream: &[u8]) -> Vec<u8> {
    [&[0, voices, 0x04, 1, 0x01][..], &[0; 28], stream].concat()
}

/// An SCI1 sound of these devices' tracks, each a list of channels.
pub(crate) fn sci1_sound(tracks: &[(u8, &[&[u8]])]) -> Vec<u8> {
    let start = 1 + tracks.iter().map(|(_, channels)| 2 + 6 * channels.len()).sum::<usize>();
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for (device, channels) in tracks {
        directory.push(*device);
        for channel in *channels {
            directory.extend([0, start + data.len(), channel.len()].map(|n| number(n, 2)).concat());
            data.extend(*channel);
        }
        directory.push(0xff);
    }
    [directory, vec![0xff], data].concat()
}

/// The channel of an SCI1 sound that holds a sample at 8,000 Hz.
pub(crate) fn sample_channel(data: &[u8]) -> Vec<u8> {
    let fields = [8000, data.len(), 0, data.len() - 1].map(|field| number(field, 2));
    [&[0xfe, 0], &fields.concat()[..], data].concat()
}

/// An SCI0 sound with a sample at 8,000 Hz behind its stream.
pub(crate) fn sci0_with_sample(data: &[u8]) -> Vec<u8> {
    let mut header = [0; 44];
    header[14..16].copy_from_slice(&number(8000, 2));
    header[32..34].copy_from_slice(&number(data.len(), 2));
    [&[2], &sci0_sound(1, &[0, 0xfc, 0xfc])[1..], &header, data].concat()
}

/// A sound's patch file, with a bank's beside it.
pub(crate) fn sound_file(sound: &[u8], bank_size: usize) -> Sample {
    Sample::new("1.snd", [&[0x80 | SOUND, 0], sound].concat())
        .beside("3.pat", [vec![0x80 | PATCH, 0], bank(bank_size)].concat())
}

/// A few ticks of notes, bends and controllers.
fn tune(channel: u8) -> Vec<u8> {
    let events: [&[u8]; 9] = [
        &[0, 0xc0 | channel, 1],
        &[0, 0xb0 | channel, 0x4b, 2, 0, 0x40, 127, 0, 7, 100],
        &[0, 0x90 | channel, 60, 100, 0, 64, 100],
        &[0, 0xcf, 0x7f],
        &[1, 0xe0 | channel, 0, 0x50],
        &[0, 0xf0, 1, 2, 0xf7],
        &[1, 0x90 | channel, 60, 0, 0, 67, 90],
        &[0, 0xb0 | channel, 0x40, 0, 1, 0x7b, 0],
        &[1, 0xfc],
    ];
    events.concat()
}

/// Every layout, method, coding and bank.
pub(crate) fn all() -> Vec<Sample> {
    let script = |number, method, payload: &[u8]| packed(SCRIPT, number, method, payload);
    let plain = [stored(SCRIPT, 0, PLAIN), stored(SCRIPT, 1, b"odd")];
    let sci1_music = sci1_sound(&[
        (0, &[&[vec![0, 1], tune(0)].concat(), &[vec![9, 1], tune(9)].concat()]),
        (7, &[&[vec![1, 0], tune(1)].concat()]),
    ]);
    let music = [stored(SOUND, 1, &sci0_sound(1, &tune(0))), stored(PATCH, 3, &bank(1344))];
    let vga = [regrouped(VIEW, &regrouped_view()), regrouped(PIC, &regrouped_pic())];
    let ramp: Vec<u8> = (0..=255).collect();

    let mut all: Vec<Sample> = LAYOUTS.iter().map(|layout| game_of(*layout, &plain)).collect();
    all.extend(
        [0, 1, 4, 5, 0x10, 0x11, 0x14, 0x15].map(|flags| Sample::new("1.sol", sol(flags, &ramp))),
    );
    all.extend([
        game_of(Layout::A, &[script(0, 1, LZW), script(1, 1, LZW), script(2, 2, HUFFMAN)]),
        game_of(Layout::B, &[script(0, 2, LZW1), script(1, 1, HUFFMAN).on_disk(1)]),
        game_of(Layout::D1, &vga),
        game_of(Layout::E, &[script(0, 18, DCL_BINARY), script(1, 19, DCL_ASCII)]),
        game_of(Layout::F, &[script(0, 32, &stacpack()), stored(CHUNK, 0, &chunk())]),
        game_of(Layout::A, &music).beside("script.001", b"\x82\0patched".to_vec()),
        game(6),
        led_by(&talkie(), "RESOURCE.SFX"),
        led_by(&talkie(), "RESOURCE.AUD"),
        Sample::new("RESOURCE.AUD", [b"junk".to_vec(), sol(0, &[1]), sol(1, &[2])].concat()),
        cd_speech(true),
        cd_speech(false),
        Sample::new("104.aud", [vec![0x8d, 0], sol(0, &ramp)].concat()),
        Sample::new("999.voc", b"\x86\0words".to_vec()),
        sound_file(&[&[0, 0x21][..], &[0; 15], &tune(0)].concat(), 1344),
        sound_file(&sci0_with_sample(&ramp), 1344),
        sound_file(&sci1_music, 2690),
        sound_file(&sci1_music, 5382),
        sound_file(&sci1_sound(&[(0, &[&sample_channel(&ramp)])]), 2690),
    ]);
    all
}
