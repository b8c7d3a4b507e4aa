//! `retroplay check`.

use std::{
    collections::HashSet,
    io::Write,
    path::PathBuf,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
};

use indicatif::ProgressBar;
use rayon::prelude::*;
use retroplay_engine::{
    Asset, Clip, Entry, Error, ErrorKind, Folder, Location, Opened, Result, Sound, limits,
    show::Library,
    text::{grouped, printable},
};

use crate::report::{self, Failure, Outcome};

/// The frames that one core takes at a time of a clip whose frames stand alone.
const FRAMES_A_JOB: usize = 16;

/// What was decoded, and what was wrong with it.
#[derive(Default)]
struct Tally {
    decoded: u64,
    only_listed: u64,
    frames: u64,
    faults: Vec<Error>,
}

impl Tally {
    fn and(mut self, other: Self) -> Self {
        self.decoded += other.decoded;
        self.only_listed += other.only_listed;
        self.frames += other.frames;
        self.faults.extend(other.faults);
        self
    }

    fn of_faults(faults: impl IntoIterator<Item = Error>) -> Self {
        Self { faults: faults.into_iter().collect(), ..Self::default() }
    }

    fn of(result: Result<Self>) -> Self {
        result.unwrap_or_else(|error| Self::of_faults([error]))
    }
}

pub(super) fn run(library: &Library, paths: &[PathBuf]) -> Outcome {
    let progress = report::progress("checking", None);
    let check = |path: &PathBuf| {
        let (seen, visited, given_up) = Default::default();
        let walk = Walk { library, progress: &progress, seen, visited, given_up };
        Tally::of(library.locate(path).and_then(|location| match &location {
            Location::Folder(folder) => walk.folder(folder, None, 0),
            file => Ok(walk.opened(&library.open(file)?, 0)),
        }))
    };
    // One path is checked on this thread, so that a lone movie never pays for a pool.
    let tallies: Vec<Tally> = match paths {
        [path] => vec![check(path)],
        _ => paths.par_iter().map(check).collect(),
    };
    drop(progress);
    for (path, Tally { decoded, only_listed, frames, faults }) in paths.iter().zip(tallies) {
        faults.iter().for_each(report::fault);
        let verdict = if faults.is_empty() { "ok" } else { "FAILED" };
        let counts = [
            (decoded, "decoded"),
            (frames, "frames"),
            (only_listed, "only listed"),
            (faults.len() as u64, "faults"),
        ];
        let counts = counts.map(|(count, what)| format!("{what} {}", grouped(count))).join(", ");
        writeln!(std::io::stdout(), "{}\t{verdict}\t{counts}", printable(&path.to_string_lossy()))?;
    }
    Ok(())
}

struct Walk<'a> {
    library: &'a Library,
    progress: &'a ProgressBar,
    /// Folders on disk by their real paths, so that links lead nowhere twice.
    seen: Mutex<HashSet<PathBuf>>,
    visited: AtomicU64,
    /// Set at the first archive that nests or multiplies past a limit: its kin would be endless.
    given_up: AtomicBool,
}

impl Walk<'_> {
    /// Checks a folder. `game` is the game, checked already, that a folder around it holds.
    fn folder(&self, folder: &Folder, game: Option<&Folder>, depth: u64) -> Result<Tally> {
        let real = folder.disk_path().and_then(|path| path.canonicalize().ok());
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if real.is_some_and(|real| !seen.insert(real)) {
            return Ok(Tally::default());
        }
        drop(seen);
        let mut entries = folder.entries()?;
        let visited = self.visited.fetch_add(entries.len() as u64, Ordering::Relaxed);
        let within = limits::MEMBER_COUNT.check(visited).and(limits::FOLDER_DEPTH.check(depth));
        self.or_give_up(within.map_err(|error| error.in_file(folder.path())))?;

        let mut tally = Tally::default();
        let (mut own_game, mut game_format) = (None, None);
        if let Ok(opened) = self.library.open(&Location::Folder(folder.clone())) {
            tally = self.opened(&opened, depth);
            (own_game, game_format) = (opened.folder().and_then(Result::ok), Some(opened.format));
        }
        // The game's own files have been read as its members.
        let game = own_game.as_ref().or(game);
        if let Some(game) = game {
            let volumes = game.archive().map(|archive| archive.volumes()).unwrap_or_default();
            entries.retain(|entry| {
                let is_volume = volumes.iter().any(|name| name.eq_ignore_ascii_case(entry.name()));
                let is_map =
                    || game_format.is_some() && self.library.format_of(entry) == Ok(game_format);
                entry.folder().is_some()
                    || !(is_volume || game.entry(entry.name()).is_some() || is_map())
            });
        }
        let checked = entries
            .par_iter()
            .with_max_len(4)
            .map(|entry| Tally::of(self.entry(entry, game, depth)));
        Ok(tally.and(checked.reduce(Tally::default, Tally::and)))
    }

    fn or_give_up<T>(&self, result: Result<T>) -> Result<T> {
        result.inspect_err(|_| self.given_up.store(true, Ordering::Relaxed))
    }

    fn entry(&self, entry: &Entry, game: Option<&Folder>, depth: u64) -> Result<Tally> {
        if self.given_up.load(Ordering::Relaxed) {
            return Ok(Tally::default());
        }
        if let Some(folder) = entry.folder() {
            return self.folder(&folder, game, depth + 1);
        }
        self.progress.inc(1);
        let (registry, source) = (&self.library.registry, entry.source()?);
        match registry.open(&source, &self.library.options) {
            Ok(opened) => Ok(self.opened(&opened, depth)),
            Err(error) if error.kind() != ErrorKind::UnknownFormat => Err(error),
            Err(error)
                if registry.format_named(entry.name()).is_some_and(|format| format.plays()) =>
            {
                Err(error)
            }
            // Reading a member to its end has the archive verify it.
            Err(_) => match entry.member().map(|_| super::read_in_pieces(&source, |_| Ok(()))) {
                Some(Err(Failure::Input(error))) => Err(error),
                _ => Ok(Tally { only_listed: 1, ..Tally::default() }),
            },
        }
    }

    fn opened(&self, opened: &Opened, depth: u64) -> Tally {
        let decoded = Tally { decoded: 1, ..Tally::default() };
        let mut tally = match &opened.asset {
            Asset::Clip(clip) => {
                let sound = clip.soundtrack().and_then(|sound| check_sound(&*sound).err());
                decoded.and(check_frames(clip)).and(Tally::of_faults(sound))
            }
            Asset::Sound(sound) => decoded.and(Tally::of_faults(check_sound(&**sound).err())),
            Asset::Data(data) if data.text.is_some() => decoded,
            _ => match opened.folder() {
                Some(folder) => Tally::of(
                    self.or_give_up(folder)
                        .and_then(|folder| self.folder(&folder, None, depth + 1)),
                ),
                None => Tally { only_listed: 1, ..Tally::default() },
            },
        };
        tally.faults.extend(opened.faults());
        tally.faults =
            tally.faults.into_iter().map(|fault| fault.in_file(opened.source.path())).collect();
        tally
    }
}

fn check_frames(clip: &Arc<dyn Clip>) -> Tally {
    let info = clip.info();
    let decode = |frames: std::ops::Range<u32>| {
        let mut decoder = clip.decoder();
        let mut tally = Tally { frames: frames.len() as u64, ..Tally::default() };
        for fault in frames.filter_map(|index| decoder.decode(index).err()) {
            let unreadable = fault.kind() == ErrorKind::Io;
            tally.faults.push(fault);
            if unreadable {
                break;
            }
        }
        tally
    };
    if info.sequential || info.frames as usize <= FRAMES_A_JOB {
        return decode(0..info.frames);
    }
    let firsts = (0..info.frames).into_par_iter().step_by(FRAMES_A_JOB);
    let jobs = firsts.map(|first| decode(first..info.frames.min(first + FRAMES_A_JOB as u32)));
    jobs.reduce(Tally::default, Tally::and)
}

pub(super) fn check_sound(sound: &dyn Sound) -> Result<()> {
    if !sound.cannot_fail() {
        let mut stream = sound.stream(0)?;
        let mut piece = vec![0; 16_384 * usize::from(sound.info().channels)];
        while stream.read(&mut piece)? > 0 {}
    }
    Ok(())
}
