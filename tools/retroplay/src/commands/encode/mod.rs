//! `retroplay encode`: fitting any input to a C93's picture, rate and sound.

mod fit;
mod foreign;

use std::{
    io::Write,
    path::{Path, PathBuf},
    sync::Arc,
};

use retroplay_c93::encoder::{Encoder, FRAME_RATE, MAX_FRAMES, SAMPLE_RATE, Settings};
use retroplay_engine::{
    Error, ErrorKind, Rate,
    show::{
        Library, Time,
        scene::{Compositor, Framing, Scene},
    },
};

use self::fit::{Fitted, Sink, fit, fit_moment, true_colour_png, usual_pixel_shape};
use super::export::export_writes;
use crate::{
    cli::Encode,
    numbered::Numbered,
    output::{self, Overwrite, write_whole},
    report::{self, Failure, Outcome},
    selection::Selection,
    shows::{Show, is_config},
};

enum Input {
    Numbered(Vec<PathBuf>),
    Playable(Selection),
    /// Whatever else `ffmpeg` may be able to read.
    Foreign(PathBuf),
}

pub(super) fn run(library: &Library, options: &Encode, data: Option<&Path>) -> Outcome {
    output::catch_interrupts();
    if export_writes(&options.output) {
        return Err(Failure::Usage("encode writes C93; for that kind of file use export".into()));
    }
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

fn length(selection: &Selection) -> Time {
    selection
        .cuts
        .iter()
        .fold(Time::ZERO, |sum, cut| sum + Time::of_frame(cut.frames.len() as u64, cut.rate))
}

impl Input {
    fn open(library: &Library, path: &Path, data: Option<&Path>) -> Outcome<Self> {
        if let Some(names) = Numbered::parse(path).filter(|_| !path.exists()) {
            return Ok(Self::Numbered(
                names.existing().map_err(|error| error.in_file(path.to_string_lossy()))?,
            ));
        }
        if is_config(path) {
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
            opened => Ok(Self::Playable(Selection::of_scene(
                library,
                Scene::of_file(opened?, Framing::Own)?,
            )?)),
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
            Self::Foreign(path) => samples = foreign::sound(path, longest)?,
            _ => {}
        }
        Ok(Some(samples).filter(|samples| !samples.is_empty()))
    }

    /// Hands on every frame. With `exact`, resizing makes no new colours.
    fn frames(&self, library: &Library, exact: bool, sink: Sink<'_>) -> Outcome {
        match self {
            Self::Numbered(paths) => {
                paths.iter().try_for_each(|path| match true_colour_png(path) {
                    Some(sheet) => fit(&sheet, usual_pixel_shape(sheet.size), exact, sink),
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
            Self::Foreign(path) => foreign::frames(path, exact, sink),
        }
    }
}
