//! `retroplay export`: the output's name chooses the writer.

use std::{io::Write, path::Path};

use rayon::prelude::*;
use retroplay_engine::{
    ClipKind, Reel,
    show::{Library, scene::Framing},
};

use crate::{
    cli::Export,
    export::{self, Look},
    numbered::Numbered,
    output::{self, Drafts, Overwrite, write_whole},
    report::{self, Failure, Outcome},
    selection::Selection,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Png,
    Gif,
    Apng,
    Wav,
    Midi,
    Video(export::Container),
}

fn kind_named(path: &Path) -> Option<Kind> {
    let extension = path.extension()?.to_string_lossy().to_lowercase();
    Some(match extension.as_str() {
        "png" => Kind::Png,
        "gif" => Kind::Gif,
        "apng" => Kind::Apng,
        "wav" => Kind::Wav,
        "mid" | "midi" => Kind::Midi,
        "mp4" => Kind::Video(export::Container::Mp4),
        "mkv" => Kind::Video(export::Container::Matroska),
        "webm" => Kind::Video(export::Container::WebM),
        _ => return None,
    })
}

/// Whether a name is that of a file that `export` makes.
pub(super) fn export_writes(path: &Path) -> bool {
    kind_named(path).is_some()
}

fn kind_of(options: &Export) -> Outcome<Kind> {
    let known = ".png, .gif, .apng, .wav, .mid, .mp4, .mkv or .webm";
    let unknown = Failure::Usage(format!("the output's name must end in {known}"));
    let kind = kind_named(&options.output).ok_or(unknown)?;
    let numbered = Numbered::parse(&options.output).is_some();
    let misuse = match kind {
        Kind::Png if options.sheet && numbered => "a sheet is one file, with no number in its name",
        Kind::Png => return Ok(kind),
        _ if options.sheet => "a sheet is a .png",
        _ if numbered => "only .png files are numbered",
        Kind::Video(_) if options.alpha => "video has no transparency; use .png, .gif or .apng",
        Kind::Midi if options.footage.start.is_some() || options.footage.frames.is_some() => {
            "a MIDI file holds the whole song; leave out --start and --frames"
        }
        _ => return Ok(kind),
    };
    Err(Failure::Usage(misuse.into()))
}

pub(super) fn run(library: &Library, options: &Export, data: Option<&Path>) -> Outcome {
    output::catch_interrupts();
    let (kind, path) = (kind_of(options)?, options.output.as_path());
    let on_screen = matches!(kind, Kind::Video(_));
    let framing = if on_screen { Framing::Screen } else { Framing::Own };
    let mut selection = Selection::of_footage(library, &options.footage, data, framing)?;
    let overwrite = Overwrite::new(options.force, &selection.inputs);
    if !selection.cuts[0].has_picture && !matches!(kind, Kind::Wav | Kind::Midi) {
        return Err(Failure::input(format!(
            "{} is a sound: export it as .wav",
            selection.inputs[0]
        )));
    }
    let aspect = options.aspect.map(Into::into);
    let look = Look {
        alpha: options.alpha || options.sheet,
        scale: options.scale,
        aspect,
        view: options.view,
    };

    let progress = report::progress("exporting", Some(selection.frames()));
    let step = || progress.inc(1);
    match (kind, Numbered::parse(path)) {
        (Kind::Png, Some(names)) => numbered(&selection, &look, &names, &overwrite, &step)?,
        (Kind::Png, _) if options.sheet => {
            export::write_sheet(path, &overwrite, &selection, &look, &step)?
        }
        (Kind::Png, _) => {
            choose_still(&mut selection, options)?;
            for shot in selection.shots(look.view.is_some(), false) {
                write_whole(path, &overwrite, |out| export::write_png(out, &look.image(&shot?)?))?;
            }
        }
        (Kind::Gif, _) => {
            write_whole(path, &overwrite, |out| export::write_gif(out, &selection, &look, &step))?
        }
        (Kind::Apng, _) => {
            write_whole(path, &overwrite, |out| export::write_apng(out, &selection, &look, &step))?
        }
        (Kind::Wav, _) => {
            write_whole(path, &overwrite, |out| export::write_wav(out, &selection, &step))?
        }
        (Kind::Midi, _) => {
            let midi = selection.own_sound()?.and_then(|sound| sound.midi()).transpose()?;
            let cause =
                format!("{} is not made of notes, so it has no MIDI form", selection.inputs[0]);
            let midi = midi.ok_or(Failure::input(cause))?;
            write_whole(path, &overwrite, |out| Ok(out.write_all(&midi)?))?;
        }
        (Kind::Video(container), _) => {
            export::write_video(path, &overwrite, container, &selection, &look, &step)?
        }
    }
    drop(progress);
    selection.own_sound()?.and_then(|sound| sound.caveat()).inspect(|caveat| report::warn(caveat));
    selection.report_faults();
    Ok(())
}

/// Narrows the selection to the frame that one PNG shows: the first, unless the frames paint one
/// picture piece by piece.
fn choose_still(selection: &mut Selection, options: &Export) -> Outcome {
    let cut = &selection.cuts[0];
    let (frames, scene) = (cut.frames.clone(), selection.scene(cut)?);
    let clip = scene
        .layers
        .first()
        .and_then(|layer| layer.clip())
        .filter(|_| cut.kind == ClipKind::Picture);
    let piecemeal =
        clip.is_some_and(|clip| Reel::new(clip.clone(), 0).seek(frames.end - 1).carried > 0);
    if piecemeal && options.footage.start.is_none() {
        selection.keep_frame(frames.end - 1);
    } else if selection.frames() > 1 {
        let advice = "for every frame, put a number in the name, as in out/%04d.png";
        if options.footage.frames.is_some() {
            return Err(Failure::Usage(format!("one PNG holds one frame; {advice}")));
        }
        report::warn(&format!("writing frame {} alone; {advice}", cut.number));
        selection.keep_frame(frames.start);
    }
    Ok(())
}

fn numbered(
    selection: &Selection,
    look: &Look,
    names: &Numbered,
    overwrite: &Overwrite,
    step: &(dyn Fn() + Sync),
) -> Outcome {
    let numbers = || selection.cuts.iter().flat_map(|cut| (cut.number..).take(cut.frames.len()));
    numbers().try_for_each(|number| overwrite.check(&names.path(number)))?;
    let drafts = Drafts::beside(&names.path(0))?;
    selection.shots(look.view.is_some(), false).par_bridge().try_for_each(|shot| {
        let shot = shot?;
        step();
        let (draft, target) = (shot.number.to_string(), names.path(shot.number));
        drafts.write(&draft, &target, |out| export::write_png(out, &look.image(&shot)?))
    })?;
    numbers().try_for_each(|number| drafts.publish(&number.to_string(), &names.path(number)))
}
