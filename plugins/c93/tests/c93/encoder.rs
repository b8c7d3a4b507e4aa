//! The encoder, judged by our decoder and by FFmpeg's.

use std::{collections::BTreeSet, process::Command};

use proptest::prelude::*;
use retroplay_c93::encoder::{Encoder, HEIGHT, MAX_FRAMES, SAMPLE_RATE, Settings, WIDTH};
use retroplay_engine::{ErrorKind, Palette, Rect, Result, Source};
use retroplay_testkit::{frames, open_clip, registry, samples, seeded};

const PIXELS: usize = WIDTH * HEIGHT;
const SECTOR: usize = 2048;

fn at_rate(rate: u32) -> Settings {
    let mut settings = Settings::default();
    settings.rate = Some(rate);
    settings
}

fn lossless() -> Settings {
    let mut settings = Settings::default();
    settings.lossless = true;
    settings
}

fn encode(settings: Settings, pictures: &[Vec<u8>], sound: Option<&[i16]>) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(settings, sound)?;
    pictures.iter().try_for_each(|picture| encoder.push_rgb(picture))?;
    encoder.finish()
}

fn picture(colour: impl Fn(usize, usize) -> [u8; 3]) -> Vec<u8> {
    (0..PIXELS).flat_map(|at| colour(at % WIDTH, at / WIDTH)).collect()
}

fn noise(x: usize, y: usize, seed: usize) -> u8 {
    let mixed = ((x + 1000 * y + 1_000_000 * seed) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 56) as u8
}

fn ffmpeg(arguments: &str, input: &str, output: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-v", "error"]).args(arguments.split_whitespace());
    let run = command.args(["-i", input]).args(output.split(' ')).arg("-").output().unwrap();
    assert!(run.status.success() && run.stderr.is_empty(), "{:?}", str::from_utf8(&run.stderr));
    run.stdout
}

fn lavfi(source: &str, count: usize) -> Vec<Vec<u8>> {
    let output = format!("-frames:v {count} -pix_fmt rgb24 -f rawvideo");
    let rgb = ffmpeg("-f lavfi", &format!("{source}=size=320x192:rate=12.5"), &output);
    rgb.chunks(3 * PIXELS).map(Vec::from).collect()
}

/// The pictures and the sound of a file.
fn decode(file: &[u8]) -> (Vec<Vec<u8>>, Vec<i16>) {
    let clip = open_clip(&registry(retroplay_c93::register), &Source::new("a", file.to_vec()));
    let canvas = Rect::new(0, 0, WIDTH as u32, HEIGHT as u32);
    let pictures = frames(&clip).iter().map(|frame| frame.to_rgb(canvas)).collect();
    (pictures, clip.soundtrack().map_or_else(Vec::new, |sound| samples(&*sound)))
}

/// As [`decode`], once FFmpeg has recognised the file and agreed.
fn decode_twice(file: &[u8]) -> (Vec<Vec<u8>>, Vec<i16>) {
    let (pictures, sound) = decode(file);
    let saved = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&saved, file).unwrap();
    let path = saved.path().to_str().unwrap();
    let format = if pictures.len() < 4 { "-f c93" } else { "" };
    let theirs = ffmpeg(format, path, "-an -vsync passthrough -pix_fmt rgb24 -f rawvideo");
    assert!(theirs == pictures.concat(), "FFmpeg sees other pictures");
    if !sound.is_empty() {
        let ours: Vec<u8> = sound.iter().flat_map(|value| value.to_le_bytes()).collect();
        assert!(ffmpeg(format, path, "-vn -f s16le") == ours, "FFmpeg hears other sound");
    }
    (pictures, sound)
}

fn psnr(a: &[Vec<u8>], b: &[Vec<u8>]) -> f64 {
    assert_eq!(a.len(), b.len());
    let pairs = a.iter().flatten().zip(b.iter().flatten());
    let error: u64 = pairs.map(|(a, b)| u64::from(a.abs_diff(*b)).pow(2)).sum();
    10.0 * (255.0 * 255.0 * (3 * PIXELS * a.len()) as f64 / error as f64).log10()
}

fn allowance(rate: u32, frames: usize) -> usize {
    rate as usize * 1024 * frames * 2 / 25
}

fn word(bytes: &[u8]) -> usize {
    u16::from_le_bytes([bytes[0], bytes[1]]).into()
}

/// The video, palette and sound parts of each frame of each block.
fn blocks(file: &[u8]) -> Vec<Vec<[&[u8]; 3]>> {
    let entries = file[..SECTOR].chunks(4).take_while(|entry| entry[2] > 0);
    let frame = |block: usize, slot: usize| {
        let offset = u32::from_le_bytes(*file[block + 4 * slot..].first_chunk().unwrap());
        let mut rest = &file[block + offset as usize..];
        [(); 3].map(|()| {
            let part;
            (part, rest) = rest[2..].split_at(word(rest));
            part
        })
    };
    let block =
        |entry: &[u8]| (0..entry[3].into()).map(|at| frame(word(entry) * SECTOR, at)).collect();
    entries.map(block).collect()
}

/// The modes in a file, which must hold none of the cases that decoders disagree on.
fn undisputed_modes(file: &[u8]) -> BTreeSet<u8> {
    let mut modes = BTreeSet::new();
    for (number, [mut video, _, sound]) in blocks(file).concat().into_iter().enumerate() {
        assert!(sound.is_empty() || sound.len() > 42);
        let mut pair = 0;
        for tile in 0..960 {
            pair = if tile % 2 == 0 { *video.split_off_first().unwrap() } else { pair >> 4 };
            let mode = pair & 15;
            let size = [0, 0, 2, 0, 0, 0, 8, 8, 10, 0, 16, 24, 0, 32, 0, 64][usize::from(mode)];
            let payload = video.split_off(..size).unwrap();
            modes.insert(mode);
            assert!(number > 0 || !matches!(mode, 2 | 6), "there is no frame to copy from");
            for (quarter, source) in payload.chunks(2).enumerate().filter(|_| mode < 8) {
                let (x, y, side) =
                    (word(source) % WIDTH, word(source) / WIDTH, 4 << (mode == 2) as u8);
                assert!(x + side <= WIDTH && y + side <= HEIGHT, "a copy passes the edge");
                let (to_x, to_y) =
                    (tile % 40 * 8 + quarter % 2 * 4, tile / 40 * 8 + quarter / 2 * 4);
                assert!(mode != 7 || x.abs_diff(to_x) >= 4 || y.abs_diff(to_y) >= 4);
            }
        }
        assert!(video.is_empty(), "there are spare bytes");
    }
    modes
}

fn check_quality(source: &str, rate: u32, floor: f64) -> Vec<u8> {
    let pictures = lavfi(source, 75);
    let file = encode(at_rate(rate), &pictures, None).unwrap();
    assert!(file.len() <= allowance(rate, 75), "{} bytes", file.len());
    let psnr = psnr(&pictures, &decode_twice(&file).0);
    assert!(psnr >= floor, "{psnr} dB");
    file
}

#[test]
fn testsrc2_reaches_44_db_at_rate_150() {
    check_quality("testsrc2", 150, 44.0);
}

#[test]
fn testsrc2_reaches_41_db_at_rate_50() {
    check_quality("testsrc2", 50, 41.0);
}

#[test]
fn mandelbrot_reaches_34_db_at_rate_150_with_all_nine_modes() {
    let file = check_quality("mandelbrot", 150, 34.0);
    assert!(file.len() >= allowance(150, 75) * 99 / 100, "the rate is not used up");
    assert_eq!(undisputed_modes(&file), [2, 6, 7, 8, 10, 11, 13, 14, 15].into());
}

#[test]
fn a_block_has_eleven_frames_and_one_chunk_of_their_sound() {
    let sound: Vec<i16> = (0..50_000).map(|n| (n % 256 - 128) as i16 * 256).collect();
    let file = encode(at_rate(30), &vec![picture(|_, _| [9; 3]); 45], Some(&sound)).unwrap();
    let blocks = blocks(&file);
    assert_eq!(blocks.iter().map(Vec::len).collect::<Vec<_>>(), [11, 11, 11, 11, 1]);
    for block in blocks {
        assert_eq!(block[0][2][30..32], [194, 0], "16129 Hz, unsigned bytes");
        assert!(block[1..].iter().all(|[_, _, sound]| sound.is_empty()));
    }
    let (_, heard) = decode_twice(&file);
    assert_eq!(heard.len(), SAMPLE_RATE as usize * 36 / 10);
    assert!(heard[..50_000] == sound && heard[50_000..].iter().all(|&value| value == 0));
}

#[test]
fn sound_is_rounded_and_cut_to_the_pictures() {
    let sound = [i16::MIN, -129, -128, 127, 128, i16::MAX].repeat(1000);
    let file = encode(at_rate(150), &[picture(|_, _| [0; 3])], Some(&sound)).unwrap();
    let (_, heard) = decode_twice(&file);
    assert_eq!((heard.len(), &heard[..6]), (1290, &[-32768, -256, 0, 0, 256, 32512][..]));
}

#[test]
fn the_lowest_rate_that_a_refusal_names_is_enough() {
    // Four blocks and the directory take five sectors: 10 KiB in 0.32 s.
    let pictures = vec![picture(|x, y| [noise(x, y, 0); 3]); 4];
    let error = encode(at_rate(31), &pictures, None).unwrap_err();
    assert!(error.cause().ends_with("the lowest possible rate is 32 KiB/s"), "{error}");
    assert_eq!(encode(at_rate(32), &pictures, None).unwrap().len(), 5 * SECTOR);
}

#[test]
fn a_rate_too_low_for_the_sound_is_refused_before_the_input_ends() {
    let mut encoder = Encoder::new(at_rate(20), Some(&[0])).unwrap();
    let black = picture(|_, _| [0; 3]);
    let error = (0..50).find_map(|_| encoder.push_rgb(&black).err()).unwrap();
    assert!(error.cause().ends_with("the lowest possible rate is 24 KiB/s"), "{error}");
}

#[test]
fn too_many_frames_are_refused_at_once() {
    let mut settings = Settings::default();
    settings.frames = Some(MAX_FRAMES + 1);
    let error = Encoder::new(settings, None).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.cause().contains("frame count limit of 16,384"), "{error}");
}

#[test]
fn a_frame_of_the_wrong_size_and_an_empty_movie_are_refused() {
    let error = encode(Settings::default(), &[vec![0; 12]], None).unwrap_err();
    assert_eq!(error.cause(), "frame 0: it has 12 bytes, but 320x192 takes 184,320");
    assert_eq!(encode(lossless(), &[], None).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn a_cut_gets_a_new_palette_and_a_still_picture_keeps_its_own() {
    let reds = picture(|x, y| [(x / 2) as u8 + 90, (y / 8) as u8, 0]);
    let blues = picture(|x, y| [0, (x / 8) as u8, y as u8 + 60]);
    let pictures = [vec![reds; 5], vec![blues; 6]].concat();
    let file = encode(at_rate(150), &pictures, None).unwrap();
    let frames = blocks(&file).concat();
    let renewed: Vec<usize> = (0..11).filter(|&at| !frames[at][1].is_empty()).collect();
    assert_eq!(renewed, [0, 5]);
    assert!(psnr(&pictures, &decode(&file).0) > 38.0);
}

#[test]
fn a_fade_is_coded_by_the_palette() {
    let colour = |x, y| [0, 1, 2].map(|channel| noise((noise(x, y, 0) % 16).into(), channel, 1));
    let faded = |eighths| picture(|x, y| colour(x, y).map(|value| value / 8 * eighths));
    let pictures = [8, 8, 7, 6, 5, 4].map(faded);
    let file = encode(at_rate(200), &pictures, None).unwrap();
    for [video, palette, _] in &blocks(&file).concat()[2..] {
        assert_eq!((video.len(), palette.len()), (480, 768));
    }
    assert!(decode(&file).0 == pictures);
}

#[test]
fn a_moving_picture_is_copied_from_the_frame_before() {
    let moved = |by: usize| picture(|x, y| [noise(x + 21 * by, y + 9 * by, 0); 3]);
    let file = encode(lossless(), &[moved(0), moved(1)], None).unwrap();
    // Three columns and two rows of tiles are new, and the other 37 by 22 are copies.
    assert!(blocks(&file)[1][0][0].len() <= 480 + 37 * 22 * 2 + (960 - 37 * 22) * 64);
}

#[test]
fn lossless_keeps_indices_and_palettes() {
    let indices: Vec<u8> = (0..PIXELS).map(|at| noise(at / 3, 0, 0)).collect();
    let turned = |by: u8| {
        let colours: Vec<_> = (0..=255_u8).map(|at| [at.wrapping_add(by) / 2, 0, by]).collect();
        Palette::from_colours(&colours)
    };
    let mut encoder = Encoder::new(lossless(), None).unwrap();
    (0..4).for_each(|by| encoder.push_indexed(&indices, &turned(by)).unwrap());
    let file = encoder.finish().unwrap();
    assert_eq!(blocks(&file)[3][0][0].len(), 480, "only the palette changes");
    let clip = open_clip(&registry(retroplay_c93::register), &Source::new("a", file));
    for (by, frame) in (0..).zip(frames(&clip)) {
        assert!(frame.cels[0].pixels == indices && frame.palette == turned(by));
    }
}

#[test]
fn lossless_refuses_257_colours_and_a_rate_that_it_passes() {
    let colourful = |count| picture(|x, _| [(x % count) as u8, (x % count / 256) as u8, 0]);
    let error = encode(lossless(), &[colourful(256), colourful(257)], None).unwrap_err();
    assert!(error.cause().starts_with("frame 1: it has more than the 256 colours"), "{error}");

    let mut settings = lossless();
    settings.rate = Some(150);
    let error = encode(settings, &[picture(|x, y| [noise(x, y, 0); 3])], None).unwrap_err();
    assert!(error.cause().ends_with("the lowest possible rate is 800 KiB/s"), "{error}");
}

#[test]
fn the_number_of_threads_does_not_change_the_file() {
    let pictures = lavfi("testsrc2", 4);
    let encode_on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| encode(at_rate(100), &pictures, None).unwrap())
    };
    assert!(encode_on(1) == encode_on(3));
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn any_movie_comes_back_within_its_rate_or_exactly(
        count in 1..7_usize,
        (grain, drift, colours) in (1..12_usize, 0..9_usize, 1..=255_u8),
        rate in 80..700_u32,
        sound in prop::option::of(prop::collection::vec(any::<i16>(), 1..40)),
    ) {
        let paint = |frame: usize| picture(|x, y| {
            let index = noise((x + drift * frame) / grain, y / grain, frame / 3) % colours;
            [0, 1, 2].map(|channel| noise(index.into(), channel, frame / 2))
        });
        let pictures: Vec<_> = (0..count).map(paint).collect();

        let exact = encode(lossless(), &pictures, sound.as_deref()).unwrap();
        undisputed_modes(&exact);
        prop_assert!(decode_twice(&exact).0 == pictures);

        let lossy = encode(at_rate(rate), &pictures, sound.as_deref()).unwrap();
        undisputed_modes(&lossy);
        prop_assert!(lossy.len() <= allowance(rate, count));
        prop_assert_eq!(blocks(&lossy).len(), count.min(4));
        prop_assert_eq!(decode_twice(&lossy).0.len(), count);
    }
}
