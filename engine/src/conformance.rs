//! The test that every plugin should pass, ours or yours.
//!
//! Give [`check`] small, valid files. It holds the plugin to the rules that the engine relies on:
//!
//! - the file is claimed, and noise, text and executables are not;
//! - cels and planes have as many pixels as they say, and cels lie on the canvas;
//! - seeking gives the frames and the samples that playing straight through gives;
//! - a checkpoint goes on as the decoder that it was taken from;
//! - cut and damaged copies give a result or an error, never a panic.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Arc,
};

use crate::{Asset, Clip, Folder, Frame, Opened, Options, Reel, Registry, Sound, Source};

/// A broken rule, in words.
type Verdict = Result<(), String>;

/// How many cut copies, and how many damaged ones, are tried of each file.
const COPIES: usize = 64;

/// A valid file, with any others that it needs beside it.
#[derive(Clone, Debug)]
pub struct Sample {
    files: Vec<(String, Vec<u8>)>,
}

impl Sample {
    /// The file to open.
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self { files: vec![(name.into(), bytes)] }
    }

    /// Adds a file to its folder.
    #[must_use]
    pub fn beside(mut self, name: &str, bytes: Vec<u8>) -> Self {
        self.files.push((name.into(), bytes));
        self
    }

    /// Every file with its name, the one to open first.
    pub fn files(&self) -> &[(String, Vec<u8>)] {
        &self.files
    }

    /// The file to open, in its folder.
    pub fn source(&self) -> crate::Result<Source> {
        let name = self.files[0].0.as_str();
        Folder::in_memory("sample", self.files.clone()).file(name)
    }
}

/// Tests the plugins of `registry` on `sample`, and gives the first rule that is broken.
pub fn check(registry: &Registry, sample: &Sample) -> Result<(), String> {
    let name = &sample.files[0].0;
    let intact = || {
        let opened = registry.open(&sample.source()?, &Options::default())?;
        Ok(check_intact(registry, &opened))
    };
    intact()
        .unwrap_or_else(|error: crate::Error| Err(error.to_string()))
        .and_then(|()| check_strangers(registry))
        .and_then(|()| check_damaged(registry, sample))
        .map_err(|broken| format!("{name}: {broken}"))
}

/// Does with a file what the player and the debugger would, a bounded amount of it, and ignores
/// errors. It panics only if a plugin does, or gives pixels that do not fill their rectangle. This
/// is the body of a fuzz target or of an "any bytes" property test.
pub fn exercise(registry: &Registry, source: &Source) {
    exercise_within(registry, source, &mut 64);
}

fn exercise_within(registry: &Registry, source: &Source, members_left: &mut u32) {
    let Ok(opened) = registry.open(source, &Options::default()) else { return };
    opened.faults();
    match &opened.asset {
        Asset::Clip(clip) => {
            let parts = (0..clip.parts().len().min(2)).filter_map(|index| clip.part(index).ok());
            parts.chain([clip.clone()]).for_each(exercise_clip);
        }
        Asset::Sound(sound) => exercise_sound(&**sound),
        Asset::Archive(archive) => {
            archive.facts();
            let Some(Ok(folder)) = opened.folder() else { return };
            for index in 0..archive.members().len() {
                let Some(left) = members_left.checked_sub(1) else { return };
                *members_left = left;
                drop((archive.describe(index), archive.patch_file(index)));
                if let Some(Ok(member)) = folder.member(index).map(|entry| entry.source()) {
                    exercise_within(registry, &member, members_left);
                }
            }
        }
        Asset::Data(_) => {}
    }
}

fn exercise_clip(clip: Arc<dyn Clip>) {
    drop((clip.facts(), clip.timeline()));
    let mut reel = Reel::new(clip.clone(), 0);
    for index in 0..clip.info().frames.min(12) {
        reel.seek(index);
        if let Err(broken) = check_sizes(&reel) {
            panic!("frame {index}: {broken}");
        }
    }
    clip.soundtrack().inspect(|sound| exercise_sound(&**sound));
}

fn exercise_sound(sound: &dyn Sound) {
    drop((sound.facts(), sound.midi()));
    for start in [0, (sound.info().samples / 2).min(20_000)] {
        drop(read_sound(sound, start, 4096, 1024));
    }
}

fn require(holds: bool, rule: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(rule()) }
}

fn check_intact(registry: &Registry, opened: &Opened) -> Verdict {
    if let Some(fault) = opened.faults().first() {
        return Err(format!("a valid file has a fault: {fault}"));
    }
    match &opened.asset {
        Asset::Clip(clip) => {
            for index in 0..clip.parts().len() {
                check_clip(&clip.part(index).map_err(|error| error.to_string())?)?;
            }
            check_clip(clip)
        }
        Asset::Sound(sound) => check_sound(&**sound),
        Asset::Archive(_) => check_members(registry, opened).map_err(|error| error.to_string())?,
        Asset::Data(_) => Ok(()),
    }
}

fn check_members(registry: &Registry, opened: &Opened) -> crate::Result<Verdict> {
    let Some(folder) = opened.folder().transpose()? else { return Ok(Ok(())) };
    for entry in (0..).map_while(|index| folder.member(index)) {
        let source = entry.source()?;
        entry.member().map(|(archive, index)| archive.describe(index)).transpose()?;
        if registry.identify(&source)?.is_some()
            && let Err(broken) =
                check_intact(registry, &registry.open(&source, &Options::default())?)
        {
            return Ok(Err(format!("{}: {broken}", entry.name())));
        }
    }
    Ok(Ok(()))
}

fn check_sizes(reel: &Reel) -> Verdict {
    let (frame, planes) = (reel.frame(), reel.inspect().planes);
    let cels = frame.cels.iter().map(|cel| (cel.rect, cel.pixels.len()));
    let planes = planes.iter().map(|plane| (plane.rect, plane.pixels.len()));
    let depth = frame.depth.iter().map(|map| (map.rect, map.scenery.len()));
    cels.chain(planes).chain(depth).try_for_each(|(rect, pixels)| {
        let size = rect.size();
        require(size.area() == pixels, || format!("a {size} picture has {pixels} pixels"))
    })
}

fn check_clip(clip: &Arc<dyn Clip>) -> Verdict {
    let info = clip.info();
    let mut reel = Reel::new(clip.clone(), 1 << 20);
    let mut frames: Vec<Frame> = Vec::new();
    for index in 0..info.frames {
        let frame = reel.seek(index).clone();
        check_sizes(&reel)?;
        let on_canvas =
            frame.bounds().is_empty() || info.canvas.union(frame.bounds()) == info.canvas;
        require(on_canvas, || format!("frame {index} reaches outside the canvas"))?;
        frames.push(frame);
    }
    if let Some(fault) = reel.take_faults().first() {
        return Err(format!("a valid frame has a fault: {fault}"));
    }
    let mut noise = Noise(1);
    for _ in 0..COPIES {
        let index = noise.below(frames.len());
        let same = *reel.seek(index as u32) == frames[index];
        require(same, || format!("frame {index} differs after a seek"))?;
    }
    let mut decoder = clip.decoder();
    for (index, frame) in (0..).zip(&frames) {
        let same = decoder.decode(index).is_ok() && {
            decoder = decoder.checkpoint();
            decoder.frame() == frame
        };
        require(same, || format!("frame {index} differs when restored from a checkpoint"))?;
    }
    clip.soundtrack().map_or(Ok(()), |sound| check_sound(&*sound))
}

fn check_sound(sound: &dyn Sound) -> Verdict {
    let info = sound.info();
    let channels = usize::from(info.channels);
    let read =
        |start, most, piece| read_sound(sound, start, most, piece).map_err(|e| e.to_string());
    let whole = read(0, info.samples as usize + 1, 4096)?;
    let given = whole.len() / channels;
    require(given as u64 == info.samples, || format!("{given} samples, not {}", info.samples))?;
    for start in [0, 1, given / 3, given.saturating_sub(1), given, given + 9] {
        let rest = whole.get(start * channels..).unwrap_or_default();
        let same = read(start as u64, 1000, 7)? == rest[..rest.len().min(1000 * channels)];
        require(same, || format!("the sound from sample {start} differs after a seek"))?;
    }
    Ok(())
}

/// Up to `most` samples from `start`, read `piece` samples at a time.
fn read_sound(sound: &dyn Sound, start: u64, most: usize, piece: usize) -> crate::Result<Vec<i16>> {
    let channels = usize::from(sound.info().channels);
    let mut stream = sound.stream(start)?;
    let mut values = vec![0; most * channels];
    let mut filled = 0;
    while filled < values.len() {
        let end = values.len().min(filled + piece * channels);
        match stream.read(&mut values[filled..end])? {
            0 => break,
            count => filled += count,
        }
    }
    values.truncate(filled);
    Ok(values)
}

fn check_strangers(registry: &Registry) -> Verdict {
    let mut noise = Noise(2);
    for round in 0..COPIES {
        let random: Vec<u8> = (0..round * round * 4).map(|_| noise.below(256) as u8).collect();
        let strangers = [
            ("text", b"Insert disk 2 and press a key.\r\n".repeat(round + 1)),
            ("a DOS program", [b"MZ\x90\0\x03\0\0\0\x04\0\0\0\xff\xff\0\0", &random[..]].concat()),
            ("a Linux program", [b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", &random[..]].concat()),
            ("zeros", vec![0; random.len()]),
            ("noise", random),
        ];
        for (what, bytes) in strangers {
            if let Ok(Some(format)) = registry.identify(&Source::new("1", bytes)) {
                return Err(format!("{} claims {what}", format.id));
            }
        }
    }
    Ok(())
}

fn check_damaged(registry: &Registry, sample: &Sample) -> Verdict {
    let mut noise = Noise(3);
    for (victim, (name, bytes)) in sample.files.iter().enumerate() {
        for copy in (0..2 * COPIES).filter(|_| !bytes.is_empty()) {
            let mut damaged = sample.clone();
            let bytes = &mut damaged.files[victim].1;
            // Headers decide the most, so half of the harm is done near the start.
            let place = noise.below(if copy % 4 < 2 { bytes.len() } else { bytes.len().min(128) });
            let harm = if copy % 2 == 0 {
                bytes.truncate(place);
                format!("cut to {place} bytes")
            } else {
                bytes[place] = [0, 0x7f, 0x80, 0xff, noise.below(256) as u8][noise.below(5)];
                format!("with {:#04x} at offset {place}", bytes[place])
            };
            let attempt = || damaged.source().map(|source| exercise(registry, &source));
            let survived = catch_unwind(AssertUnwindSafe(attempt)).is_ok();
            require(survived, || format!("{name} {harm} causes a panic"))?;
        }
    }
    Ok(())
}

/// A seeded stream of numbers, so that a failure comes back on every run.
struct Noise(u64);

impl Noise {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
