//! `retroplay encode`: fitting any input to a C93's picture, rate and sound.

use std::{
    io::{Read, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::Arc,
};

use retroplay_c93::encoder::{
    Encoder, FRAME_RATE, HEIGHT, MAX_FRAMES, SAMPLE_RATE, Settings, WIDTH,
};
use retroplay_engine::{
    Error, ErrorKind, Palette, Rate, Rect, Size,
    show::{
        Item, Library, Playlist, Time,
        config::Filter,
        scene::{Compositor, Framebuffer, Framing, Scene},
    },
};

use crate::{
    cli::Encode,
    export::{ffmpeg, ffmpeg_file, spawn_failure},
    output::{self, Numbered, Overwrite, write_whole},
    paint::{self, Sheet},
    report::{self, Failure, Outcome},
    selection::Selection,
    shows::Show,
};

const PICTURE: Size = Size::new(WIDTH as u32, HEIGHT as u32);
/// The width of a C93's pixel over its height.
const PIXEL_SHAPE: f64 = 5.0 / 6.0;
/// The numbers at which a run of PNGs may start.
const FIRST_NUMBERS: std::ops::Range<u64> = 0..100_000;

enum Input {
    Numbered(Vec<PathBuf>),
    Playable(Selection),
    /// Whatever else `ffmpeg` may be able to read.
    Foreign(PathBuf),
}

pub(super) fn run(library: &Library, options: &Encode, data: Option<&Path>) -> Outcome {
    output::catch_interrupts();
    let input = Input::open(library, &options.input, data)?;
    let mut inputs: Vec<PathBuf> =
        [&options.input].into_iter().chain(&options.audio).cloned().collect();
    let mut settings = Settings::default();
    (settings.rate, settings.lossless) = (options.rate, options.lossless);
    settings.frames = match &input {
        Input::Numbered(paths) => {
            inputs.extend_from_slice(paths);
            Some(paths.len() as u32)
        }
        Input::Playable(selection) => {
            inputs.extend(selection.inputs.iter().map(PathBuf::from));
            Some(length(selection).frames_before(FRAME_RATE).try_into().unwrap_or(u32::MAX))
        }
        Input::Foreign(_) => None,
    };
    let overwrite = Overwrite::new(options.force, inputs);
    overwrite.check(&options.output)?;
    let named = |error: Error| error.in_file(options.input.to_string_lossy());
    // Too many frames are refused before their sound is read.
    Encoder::new(settings, None).map_err(named)?;
    let sound = match &options.audio {
        Some(path) => {
            let silent = || Error::invalid("it has no sound").in_file(path.to_string_lossy());
            Some(Input::open(library, path, data)?.sound()?.ok_or_else(silent)?)
        }
        None => input.sound()?,
    };

    let mut encoder = Encoder::new(settings, sound.as_deref()).map_err(named)?;
    let progress = report::progress("encoding", settings.frames.map(u64::from));
    input.frames(library, options.lossless, &mut |frame| {
        output::check_interrupt()?;
        progress.inc(1);
        let pushed = match frame {
            Fitted::Indexed(indices, palette) => encoder.push_indexed(indices, palette),
            Fitted::Rgb(rgb) => encoder.push_rgb(rgb),
        };
        Ok(pushed.map_err(named)?)
    })?;
    let movie = encoder.finish().map_err(named)?;
    drop(progress);
    write_whole(&options.output, &overwrite, |out| Ok(out.write_all(&movie)?))
}

/// A frame of the movie's own size.
enum Fitted<'a> {
    Indexed(&'a [u8], &'a Palette),
    Rgb(&'a [u8]),
}

type Sink<'a> = &'a mut dyn FnMut(Fitted<'_>) -> Outcome;

fn length(selection: &Selection) -> Time {
    selection
        .cuts
        .iter()
        .fold(Time::ZERO, |sum, cut| sum + Time::of_frame(cut.frames.len() as u64, cut.rate))
}

impl Input {
    fn open(library: &Library, path: &Path, data: Option<&Path>) -> Outcome<Self> {
        if let Some(names) = Numbered::parse(path).filter(|_| !path.exists()) {
            let missing = || {
                Error::not_found("no file has a name of that form").in_file(path.to_string_lossy())
            };
            let first = FIRST_NUMBERS
                .into_iter()
                .find(|&number| names.path(number).exists())
                .ok_or_else(missing)?;
            let paths = (first..).map(|number| names.path(number)).take_while(|path| path.exists());
            return Ok(Self::Numbered(paths.take(MAX_FRAMES as usize + 1).collect()));
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            return Ok(Self::Playable(Selection::new(
                Show::load(library, path, data)?.playlist,
                false,
                None,
                None,
            )?));
        }
        match library.open(&library.locate(path)?) {
            Err(error) if error.kind() == ErrorKind::UnknownFormat && path.is_file() => {
                Ok(Self::Foreign(path.into()))
            }
            opened => {
                let item = Item::Open(Arc::new(Scene::of_file(opened?, Framing::Own)?));
                Ok(Self::Playable(Selection::new(
                    Playlist::new(library.clone(), vec![item]),
                    true,
                    None,
                    None,
                )?))
            }
        }
    }

    /// Its sound in mono at the movie's rate, if it has any.
    fn sound(&self) -> Outcome<Option<Vec<i16>>> {
        let longest = Time::of_frame(MAX_FRAMES.into(), FRAME_RATE);
        let most = longest.frame(Rate::new(SAMPLE_RATE, 1)) as usize;
        let mut samples = Vec::new();
        match self {
            Self::Playable(selection) if selection.sound_format()?.is_some() => {
                selection.mix(SAMPLE_RATE, |piece| {
                    let means = piece.chunks(2).map(|pair| i16::midpoint(pair[0], pair[1]));
                    samples.extend(means.take(most - samples.len()));
                    Ok(())
                })?
            }
            Self::Foreign(path) => {
                let options = format!(
                    "-map 0:a:0? -vn -t {} -af aresample={SAMPLE_RATE}:async=1:first_pts=0 -ac 1 -f s16le pipe:1",
                    longest.seconds()
                );
                let output = reading(path, &options)
                    .stderr(Stdio::null())
                    .output()
                    .map_err(spawn_failure)?;
                samples.extend(
                    output.stdout.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes)),
                );
            }
            _ => {}
        }
        Ok(Some(samples).filter(|samples| !samples.is_empty()))
    }

    /// Hands on every frame. With `exact`, resizing makes no new colours.
    fn frames(&self, library: &Library, exact: bool, sink: Sink<'_>) -> Outcome {
        match self {
            Self::Numbered(paths) => {
                paths.iter().try_for_each(|path| match true_colour_png(path) {
                    Some(sheet) => fit(&sheet, 1.0, exact, sink),
                    None => {
                        let scene =
                            Scene::of_file(library.open(&library.locate(path)?)?, Framing::Own)?;
                        scene.faults().iter().for_each(report::fault);
                        fit_moment(
                            &mut Compositor::new(Arc::new(scene), 0),
                            Time::ZERO,
                            exact,
                            sink,
                        )
                    }
                })
            }
            Self::Playable(selection) if !selection.cuts[0].has_picture => Err(Failure::input(
                format!("{} is a sound; give it with --audio", selection.inputs[0]),
            )),
            Self::Playable(selection) => {
                let (mut began, mut frame) = (Time::ZERO, 0);
                for cut in &selection.cuts {
                    let mut compositor = Compositor::new(selection.scene(cut)?, 0);
                    let end = (began + cut.span.end).min(length(selection));
                    while Time::of_frame(frame, FRAME_RATE) < end {
                        fit_moment(
                            &mut compositor,
                            Time::of_frame(frame, FRAME_RATE) - began,
                            exact,
                            sink,
                        )?;
                        frame += 1;
                    }
                    began = end;
                }
                selection.report_faults();
                Ok(())
            }
            Self::Foreign(path) => foreign_frames(path, exact, sink),
        }
    }
}

/// A PNG's own colours, unless it is indexed. As a layer it would be cut down to 256 of them.
fn true_colour_png(path: &Path) -> Option<Sheet> {
    let mut decoder = png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).ok()?));
    let header = decoder.read_header_info().ok()?;
    let size = Size::new(header.width, header.height);
    if header.color_type == png::ColorType::Indexed
        || retroplay_engine::limits::check_picture(size).is_err()
    {
        return None;
    }
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok()?;
    let mut bytes = vec![0; reader.output_buffer_size()?];
    let channels = reader.next_frame(&mut bytes).ok()?.color_type.samples();
    let colour = |pixel: &[u8]| {
        let rgb = if channels < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
        let alpha = if channels % 2 == 0 { u32::from(pixel[channels - 1]) } else { 255 };
        paint::mix(paint::BLACK, paint::pack(rgb), alpha + alpha / 128)
    };
    Some(Sheet {
        size,
        pixels: bytes.chunks_exact(channels).take(size.area()).map(colour).collect(),
    })
}

fn fit_moment(compositor: &mut Compositor, time: Time, exact: bool, sink: Sink<'_>) -> Outcome {
    let mut screen = Framebuffer::default();
    compositor.draw(time, &mut screen);
    compositor.take_notices().iter().for_each(report::notice);
    if screen.size == PICTURE && screen.is_covered() {
        return sink(Fitted::Indexed(&screen.pixels, &Palette::from_colours(&screen.palette)));
    }
    fit(&Sheet::of(&screen), compositor.scene().pixel_shape, exact, sink)
}

/// Letterboxes a picture, unless it has the movie's size already.
fn fit(picture: &Sheet, pixel_shape: f64, exact: bool, sink: Sink<'_>) -> Outcome {
    let whole = Rect::from(PICTURE);
    let place = if picture.size == PICTURE {
        whole
    } else {
        paint::fit(picture.size, pixel_shape / PIXEL_SHAPE, whole)
    };
    let mut fitted = Sheet::new(PICTURE);
    match exact {
        true => fitted.canvas().picture(picture, place, Filter::Nearest),
        false => {
            fitted.canvas().picture(&picture.averaged_towards(place.size()), place, Filter::Sharp)
        }
    }
    sink(Fitted::Rgb(
        &fitted.pixels.iter().flat_map(|&colour| paint::unpack(colour)).collect::<Vec<u8>>(),
    ))
}

/// `ffmpeg` reading a local file, which may name no address of its own.
fn reading(path: &Path, options: &str) -> Command {
    let mut command = ffmpeg();
    command
        .args(["-protocol_whitelist", "file", "-i"])
        .arg(ffmpeg_file(path))
        .args(options.split(' '));
    command
}

fn foreign_frames(path: &Path, exact: bool, sink: Sink<'_>) -> Outcome {
    let (own_size, shape) =
        (format!("eq(iw,{WIDTH})*eq(ih,{HEIGHT})"), format!("(dar/{PIXEL_SHAPE})"));
    let width = format!("'if({own_size},iw,max(1,min({WIDTH},round({HEIGHT}*{shape}))))'");
    let height = format!("'if({own_size},ih,max(1,min({HEIGHT},round({WIDTH}/{shape}))))'");
    let (frames, seconds) = FRAME_RATE.fraction();
    let flags = if exact { "neighbor" } else { "bicubic" };
    let filters = format!(
        "fps={frames}/{seconds},scale={width}:{height}:flags={flags},format=rgb24,pad={WIDTH}:{HEIGHT}:-1:-1"
    );
    let mut log = tempfile::tempfile()?;
    let mut command = reading(path, &format!("-map 0:v:0 -vf {filters} -f rawvideo pipe:1"));
    let mut child =
        command.stdout(Stdio::piped()).stderr(log.try_clone()?).spawn().map_err(spawn_failure)?;

    let (mut rgb, mut sunk) = (vec![0; 3 * PICTURE.area()], Ok(()));
    while sunk.is_ok()
        && child.stdout.as_mut().is_some_and(|pipe| pipe.read_exact(&mut rgb).is_ok())
    {
        sunk = sink(Fitted::Rgb(&rgb));
    }
    if sunk.is_err() {
        _ = child.kill();
    }
    let status = child.wait()?;
    sunk.and(output::check_interrupt())?;
    if status.success() {
        return Ok(());
    }
    let mut words = String::new();
    _ = std::io::Seek::rewind(&mut log).and_then(|()| log.read_to_string(&mut words));
    let failed = Error::invalid("neither retroplay nor ffmpeg can read a video in it")
        .in_file(path.to_string_lossy());
    Err(words.lines().take(4).fold(failed, Error::note).into())
}
