//! MP4, MKV and WebM, through the `ffmpeg` program.

use std::{
    ffi::OsString,
    fs::File,
    io::{self, Write},
    path::Path,
    process::{Command, Stdio},
};

use retroplay_engine::{
    Error, Rate, Size, limits,
    show::{
        Time,
        config::{Aspect, Filter},
    },
};

use super::{Look, Step, write_wav};
use crate::{
    output::{self, Drafts, Overwrite},
    paint::{self, Sheet},
    report::{Failure, Outcome},
    selection::{Selection, Shot},
};

/// What a video is fitted into by default: 1280x960 for a 4:3 screen.
const SHARING_SIZE: Size = Size::new(1920, 960);
/// Players stumble over slower rates than this, so a slow clip's frames are repeated.
const SLOWEST: Rate = Rate::new(5, 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Container {
    Mp4,
    Matroska,
    WebM,
}

impl Container {
    fn options(self) -> &'static str {
        match self {
            Self::Mp4 => {
                "-c:v libx264 -preset veryfast -crf 16 -c:a aac -b:a 192k -movflags +faststart -f mp4"
            }
            Self::Matroska => "-c:v libx264 -preset veryfast -crf 16 -c:a flac -f matroska",
            Self::WebM => {
                "-c:v libvpx-vp9 -deadline realtime -cpu-used 6 -row-mt 1 -crf 24 -b:v 0 -c:a libopus -f webm"
            }
        }
    }
}

/// The `ffmpeg` program, quiet but for errors. No shell is involved.
pub(crate) fn ffmpeg() -> Command {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-hide_banner", "-loglevel", "error"]).stdin(Stdio::null());
    command
}

/// A path that `ffmpeg` cannot take for an option or an address.
pub(crate) fn ffmpeg_file(path: &Path) -> OsString {
    let mut argument = OsString::from("file:");
    argument.push(path);
    argument
}

pub(crate) fn spawn_failure(error: io::Error) -> Failure {
    let advice =
        "install it with `apt install ffmpeg`, `brew install ffmpeg` or `winget install ffmpeg`";
    Error::invalid(format!("this needs the ffmpeg program, which did not start: {}", error.kind()))
        .note(advice)
        .into()
}

pub(crate) fn write_video(
    path: &Path,
    overwrite: &Overwrite,
    container: Container,
    selection: &Selection,
    look: &Look,
    step: Step<'_>,
) -> Outcome {
    overwrite.check(path)?;
    let drafts = Drafts::beside(path)?;
    let look = Look { aspect: Some(look.aspect.unwrap_or(Aspect::Crt)), ..*look };
    let size = frame_size(selection, &look)?;
    let rates = selection.cuts.iter().map(|cut| cut.rate).chain([SLOWEST]);
    let rate = rates.max_by(|a, b| a.per_second().total_cmp(&b.per_second())).unwrap_or(SLOWEST);

    let mut command = ffmpeg();
    let (frames, seconds) = rate.fraction();
    let pixels = if cfg!(target_endian = "little") { "bgr0" } else { "0rgb" };
    let input =
        format!("-f rawvideo -pix_fmt {pixels} -s {size} -framerate {frames}/{seconds} -i pipe:0");
    command.args(input.split(' '));
    if selection.sound_format()?.is_some() {
        drafts.write("sound", path, |out| write_wav(out, selection, &|| {}))?;
        command
            .args(["-f", "wav", "-i"])
            .arg(ffmpeg_file(&drafts.path("sound")))
            .args(["-ar", "48000"]);
    }
    let colour = "-vf scale=out_color_matrix=bt709,format=yuv420p,setsar=1 \
                  -colorspace bt709 -color_primaries bt709 -color_trc bt709";
    command
        .args(colour.split(' '))
        .args(container.options().split(' '))
        .arg(ffmpeg_file(&drafts.path("video")));
    // Its messages go to a file: a pipe that nobody reads would fill up and stop it.
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(File::create(drafts.path("log"))?);
    let mut child = command.spawn().map_err(spawn_failure)?;

    let fed =
        child.stdin.take().map_or(Ok(()), |pipe| feed(pipe, selection, &look, size, rate, step));
    if matches!(fed, Err(Failure::Input(_) | Failure::Interrupted)) {
        _ = child.kill();
    }
    let status = child.wait()?;
    output::check_interrupt()?;
    // With a full disk some versions complain and still report success.
    let log = std::fs::read_to_string(drafts.path("log")).unwrap_or_default();
    if !matches!(fed, Err(Failure::Input(_)))
        && (fed.is_err() || !status.success() || log.contains("No space left"))
    {
        let failed =
            Error::invalid(format!("ffmpeg could not write {} ({status})", path.display()));
        return Err(log.lines().take(6).fold(failed, Error::note).into());
    }
    fed.and_then(|()| drafts.publish("video", path))
}

/// The size of the video, which codecs want even.
fn frame_size(selection: &Selection, look: &Look) -> Outcome<Size> {
    let cut = &selection.cuts[0];
    let size = match (look.scale, look.view) {
        (None, None) => {
            let shape = paint::pixel_shape(cut.pixel_shape, look.aspect.unwrap_or_default());
            paint::fit(cut.screen, shape, SHARING_SIZE.into()).size()
        }
        _ => look.canvas(selection)?,
    };
    let size = Size::new(size.width.next_multiple_of(2), size.height.next_multiple_of(2));
    limits::check_picture(size)?;
    Ok(size)
}

/// Writes each frame for as many of the video's frames as begin while it shows.
fn feed(
    mut pipe: impl Write,
    selection: &Selection,
    look: &Look,
    size: Size,
    rate: Rate,
    step: Step<'_>,
) -> Outcome {
    let mut shots = selection.shots(look.view.is_some(), false);
    let (mut cut_began, mut written) = (Time::ZERO, 0);
    for cut in &selection.cuts {
        for (frame, shot) in cut.frames.clone().zip(&mut shots) {
            let sheet = draw(&shot?, look, size);
            let last = frame + 1 == cut.frames.end;
            let until =
                if last { cut.span.end } else { Time::of_frame(u64::from(frame) + 1, cut.rate) };
            let due =
                ((cut_began + until - cut.span.start).seconds() * rate.per_second()).round() as u64;
            while written < due.max(1) {
                pipe.write_all(bytemuck::cast_slice(&sheet.pixels))?;
                written += 1;
            }
            step();
        }
        cut_began = cut_began + (cut.span.end - cut.span.start);
    }
    Ok(())
}

fn draw(shot: &Shot, look: &Look, size: Size) -> Sheet {
    if let Some(view) = look.view {
        return look.draw_view(view, shot, size);
    }
    let mut sheet = Sheet::new(size);
    let (screen, scene) = (&shot.picture.screen, &shot.picture.scene);
    let shape = paint::pixel_shape(scene.pixel_shape, look.aspect.unwrap_or_default());
    sheet.canvas().picture(screen, paint::fit(screen.size, shape, size.into()), Filter::Sharp);
    sheet
}
