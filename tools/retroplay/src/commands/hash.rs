//! `retroplay hash`.

use std::{
    io::{Read, Write},
    path::Path,
};

use md5::{Digest, Md5};
use retroplay_engine::{
    Error, limits,
    show::{
        Library, Time,
        scene::{Compositor, Framing},
    },
    text,
};

use crate::{
    cli::Hash,
    report::{self, Failure, Outcome},
    selection::{Selection, in_order},
};

type Emit<'a> = &'a mut dyn FnMut(String) -> Outcome;

pub(super) fn run(library: &Library, options: &Hash, data: Option<&Path>) -> Outcome {
    let selection = Selection::of_footage(library, &options.footage, data, Framing::Own)?;
    let list = |emit: Emit<'_>| match (options.audio, options.cels) {
        (true, _) => sound(&selection, emit),
        _ if !selection.cuts[0].has_picture => {
            let refusal = Error::invalid("it is a sound, with no frames").note("add --audio");
            Err(refusal.in_file(&selection.inputs[0]).into())
        }
        (_, true) => cels(&selection, emit),
        _ => frames(&selection, emit),
    };
    let mut out = report::results();
    match &options.against {
        None => list(&mut |line| Ok(writeln!(out, "{line}")?))?,
        Some(path) => {
            let mut listing = Listing::read(path, options, selection.cuts[0].number)?;
            list(&mut |line| listing.compare(&line))?;
            writeln!(out, "{}", listing.conclude(options.footage.frames.is_some())?)?;
        }
    }
    out.flush()?;
    selection.report_faults();
    Ok(())
}

fn frames(selection: &Selection, emit: Emit<'_>) -> Outcome {
    let line = |shot: crate::selection::Shot| {
        Ok(format!("{}\t{:x}", shot.number, Md5::digest(shot.picture.screen.to_rgb())))
    };
    in_order(selection.shots(false, false), line, emit)
}

fn cels(selection: &Selection, emit: Emit<'_>) -> Outcome {
    for cut in &selection.cuts {
        let mut compositor = Compositor::new(selection.scene(cut)?, 0);
        for (number, frame) in (cut.number..).zip(cut.frames.clone()) {
            compositor.decode(Time::of_frame(frame.into(), cut.rate));
            compositor.take_notices().iter().for_each(report::notice);
            let mut count = 0;
            for drawn in compositor.drawn() {
                let Some(frame) = compositor.reel(drawn.layer).map(|reel| reel.frame()) else {
                    continue;
                };
                let first = if selection.is_lone { frame.carried } else { 0 };
                for (index, (cel, placed)) in
                    frame.cels.iter().zip(&drawn.cels).enumerate().skip(first)
                {
                    let rect = if selection.is_lone { cel.rect } else { placed.rect };
                    let (cel, md5) = (count + index, Md5::digest(&cel.pixels));
                    let (x, y, width, height) = (rect.x, rect.y, rect.width, rect.height);
                    emit(format!("{number}\t{cel}\t{x}\t{y}\t{width}\t{height}\t{md5:x}"))?;
                }
                count += frame.cels.len();
            }
        }
    }
    Ok(())
}

fn sound(selection: &Selection, emit: Emit<'_>) -> Outcome {
    let Some((rate, channels)) = selection.sound_format()? else {
        return emit("0\t0\t0\t-".into());
    };
    let (mut md5, mut values) = (Md5::new(), 0);
    selection.read_sound(|piece| {
        md5.update(piece.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>());
        values += piece.len();
        Ok(())
    })?;
    emit(format!("{rate}\t{channels}\t{}\t{:x}", values / usize::from(channels), md5.finalize()))
}

/// All of a file or a pipe, or with `-` of standard input.
fn read_stream(path: &Path) -> Result<Vec<u8>, Error> {
    let stream: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    stream.take(limits::UNPACKED_SIZE.most + 1).read_to_end(&mut bytes)?;
    limits::UNPACKED_SIZE.check(bytes.len() as u64).map(|()| bytes)
}

/// Someone else's hashes, in the fields of our own lines.
struct Listing {
    name: String,
    lines: std::vec::IntoIter<Vec<String>>,
    by_frame: bool,
    matched: usize,
}

impl Listing {
    /// Reads the lines from frame `first` on.
    fn read(path: &Path, options: &Hash, first: u64) -> Outcome<Self> {
        let name = path.to_string_lossy().into_owned();
        let named = |error: Error| error.in_file(&name);
        let text = text::decode(&read_stream(path).map_err(named)?).to_lowercase();
        // In a framemd5, the header says which stream is the video.
        let video = text
            .lines()
            .find_map(|line| line.strip_prefix("#media_type ")?.strip_suffix(": video"));
        let expected = if options.audio {
            4
        } else if options.cels {
            7
        } else {
            2
        };
        let mut lines: Vec<Vec<String>> = Vec::new();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            let fields = line.split([',', '\t', ' ']).filter(|field| !field.is_empty());
            let fields: Vec<String> = fields.map(String::from).collect();
            match &fields[..] {
                _ if line.is_empty() || line.starts_with('#') => {}
                [stream, _, _, _, _, md5, ..] if expected == 2 && line.contains(',') => {
                    let is_video = stream == video.unwrap_or("0");
                    lines.extend(is_video.then(|| vec![lines.len().to_string(), md5.clone()]));
                }
                [frame, ..] if fields.len() == expected && frame.parse::<u64>().is_ok() => {
                    lines.push(fields)
                }
                _ => {
                    let cause = format!(
                        "line {number} is neither a line of this listing nor of a framemd5"
                    );
                    return Err(named(Error::invalid(cause)).into());
                }
            }
        }
        lines.retain(|fields| {
            options.audio || fields[0].parse().is_ok_and(|frame: u64| frame >= first)
        });
        Ok(Self { name, lines: lines.into_iter(), by_frame: !options.audio, matched: 0 })
    }

    fn compare(&mut self, ours: &str) -> Outcome {
        let ours: Vec<&str> = ours.split('\t').collect();
        let theirs = self.lines.next();
        if theirs.as_ref().is_some_and(|theirs| *theirs == ours) {
            self.matched += 1;
            return Ok(());
        }
        let what = if self.by_frame { format!("frame {}", ours[0]) } else { "the sound".into() };
        let theirs =
            theirs.map_or("nothing: the listing has ended".into(), |fields| fields.join(" "));
        self.differs(&what, &ours.join(" "), &theirs)
    }

    /// With `partial`, the listing may go on past the frames that were asked for.
    fn conclude(mut self, partial: bool) -> Outcome<String> {
        if let Some(more) = self.lines.next().filter(|_| !partial) {
            self.differs(
                &format!("frame {}", more[0]),
                "nothing: the clip has ended",
                &more.join(" "),
            )?;
        }
        Ok(format!("all {} lines match", self.matched))
    }

    fn differs(&self, what: &str, ours: &str, theirs: &str) -> Outcome {
        let (name, theirs) = (text::printable(&self.name), text::printable(theirs));
        writeln!(
            std::io::stdout(),
            "{what} differs from {name}\n  ours    {ours}\n  theirs  {theirs}"
        )?;
        Err(Failure::Reported)
    }
}
