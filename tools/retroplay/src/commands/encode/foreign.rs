//! Video in formats that are not ours, read through the `ffmpeg` program.

use std::{
    io::Read,
    path::Path,
    process::{Command, Stdio},
};

use retroplay_c93::encoder::{FRAME_RATE, HEIGHT, SAMPLE_RATE, WIDTH};
use retroplay_engine::{Error, show::Time};

use super::fit::{Fitted, PICTURE, PIXEL_SHAPE, Sink};
use crate::{
    export::{ffmpeg, ffmpeg_file, spawn_failure},
    output,
    report::Outcome,
};

/// `ffmpeg` reading a local file, which may name no address of its own.
fn reading(path: &Path, options: &str) -> Command {
    let mut command = ffmpeg();
    command
        .args(["-protocol_whitelist", "file", "-i"])
        .arg(ffmpeg_file(path))
        .args(options.split(' '));
    command
}

/// Its sound in mono at the movie's rate, which is empty if it has none.
pub(super) fn sound(path: &Path, longest: Time) -> Outcome<Vec<i16>> {
    let filter = format!("aresample={SAMPLE_RATE}:async=1:first_pts=0");
    let options =
        format!("-map 0:a:0? -vn -t {} -af {filter} -ac 1 -f s16le pipe:1", longest.seconds());
    let output = reading(path, &options).stderr(Stdio::null()).output().map_err(spawn_failure)?;
    Ok(output.stdout.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes)).collect())
}

pub(super) fn frames(path: &Path, exact: bool, sink: Sink<'_>) -> Outcome {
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
