//! `retroplay extract`.

use std::{
    collections::{HashMap, HashSet},
    fs::File,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering},
};

use rayon::prelude::*;
use retroplay_engine::{
    Asset, ClipKind, Entry, Error, ErrorKind, Folder, Location, Opened, Reel, limits,
    show::{
        Library, Playlist, name_matches,
        scene::{Framing, Scene},
    },
};

use crate::{
    cli::Extract,
    describe,
    export::{self, Look},
    output::{self, Drafts, Overwrite, safe_name},
    report::{self, Failure, Outcome},
    selection::Selection,
};

pub(super) fn run(library: &Library, options: &Extract) -> Outcome {
    output::catch_interrupts();
    let folder = super::open_folder(library, &options.archive)?;
    let mut members = Vec::new();
    gather(library, &folder, "", options.convert, &mut members)?;
    // Speech can outweigh a game a hundredfold, so a plain copy has it only when asked.
    if options.convert || (!options.globs.is_empty() && !options.patch) {
        for annex in folder.annexes() {
            match library.enter(&Location::File(annex.clone())) {
                Ok(Some(inner)) => {
                    gather(library, &inner, &format!("{}/", annex.name()), false, &mut members)?
                }
                Ok(None) => {}
                Err(error) => report::fault(&error),
            }
        }
    }
    // A member may be named by any of its spellings.
    let spelt =
        |glob: &String| folder.entry(glob).map_or(glob.clone(), |entry| entry.name().into());
    let globs: Vec<String> = options.globs.iter().map(spelt).collect();
    for glob in &globs {
        if !members.iter().any(|(name, _)| is_wanted(glob, name)) {
            report::fault(&Error::not_found(format!(
                "no member of {} matches {glob}",
                folder.path()
            )));
        }
    }
    members.retain(|(name, _)| globs.is_empty() || globs.iter().any(|glob| is_wanted(glob, name)));
    if members.is_empty() {
        return if globs.is_empty() { Ok(()) } else { Err(Failure::Reported) };
    }

    let drafts = Drafts::within(&options.output)?;
    let job = Job { library, options, drafts: &drafts, count: AtomicU64::new(0) };
    let progress = report::progress("extracting", Some(members.len() as u64));
    let written = members.par_iter().with_max_len(1).map(|(name, entry)| {
        output::check_interrupt()?;
        let mut files = Vec::new();
        match job.member(name, entry, &mut files) {
            Err(Failure::Input(error)) => {
                progress.suspend(|| report::fault(&error.in_file(entry.path())))
            }
            other => {
                other.map_err(|failure| failure.writing(&options.output.join(safe_name(name))))?
            }
        }
        progress.inc(1);
        Ok(files)
    });
    let written = written.collect::<Outcome<Vec<_>>>()?.concat();
    drop(progress);

    // Nothing is moved into place until all of it can be.
    let mut names = Names::default();
    let targets: Vec<PathBuf> =
        written.iter().map(|(name, _)| options.output.join(names.claim(name))).collect();
    let inputs = members
        .iter()
        .filter(|(_, entry)| entry.member().is_none())
        .map(|(_, entry)| entry.path().into());
    let overwrite = Overwrite::new(options.force, inputs.chain([options.archive.clone()]));
    targets.iter().try_for_each(|target| overwrite.check(target))?;
    written
        .iter()
        .zip(&targets)
        .try_for_each(|((_, draft), target)| drafts.publish(draft, target))?;
    report::say(format_args!("wrote {} files in {}", targets.len(), options.output.display()));
    Ok(())
}

/// Collects members with their paths. The folders, games and archives of a plain folder are gone into, as are those
/// inside an archive when converting.
fn gather(
    library: &Library,
    folder: &Folder,
    prefix: &str,
    convert: bool,
    found: &mut Vec<(String, Entry)>,
) -> Outcome {
    if folder.archive().is_none() {
        limits::FOLDER_DEPTH.check(prefix.matches('/').count() as u64)?;
        let is_link = |inner: &Folder| inner.disk_path().is_some_and(Path::is_symlink);
        for entry in folder.entries()? {
            let Some(inner) = entry.folder().filter(|inner| !is_link(inner)) else { continue };
            let inner = library.enter(&Location::Folder(inner.clone()))?.unwrap_or(inner);
            gather(library, &inner, &format!("{prefix}{}/", entry.name()), convert, found)?;
        }
    }
    for entry in super::members(folder)? {
        limits::MEMBER_COUNT
            .check(found.len() as u64)
            .map_err(|error| error.in_file(folder.path()))?;
        let name = format!("{prefix}{}", entry.name());
        let opens = convert || folder.archive().is_none();
        match opens.then(|| Playlist::inside(library, &Location::File(entry.clone()))) {
            Some(Ok(Some(inner))) => gather(library, &inner, &format!("{name}/"), convert, found)?,
            Some(Err(error)) if error.kind() == ErrorKind::Limit => return Err(error.into()),
            _ => found.push((name, entry)),
        }
    }
    Ok(())
}

fn is_wanted(glob: &str, name: &str) -> bool {
    let glob = glob.replace('\\', "/");
    let anywhere = glob.trim_start_matches("**/");
    name_matches(&glob, name)
        || name.rsplit('/').next().is_some_and(|last| name_matches(anywhere, last))
}

struct Job<'a> {
    library: &'a Library,
    options: &'a Extract,
    drafts: &'a Drafts,
    count: AtomicU64,
}

/// The names that files are to have, each with its draft.
type Files = Vec<(String, String)>;

impl Job<'_> {
    fn write(
        &self,
        files: &mut Files,
        name: String,
        fill: impl FnOnce(&mut BufWriter<File>) -> Outcome,
    ) -> Outcome {
        let draft = self.count.fetch_add(1, Ordering::Relaxed).to_string();
        let mut file = BufWriter::new(File::create(self.drafts.path(&draft))?);
        fill(&mut file)?;
        file.flush()?;
        files.push((name, draft));
        Ok(())
    }

    fn member(&self, name: &str, entry: &Entry, files: &mut Files) -> Outcome {
        if self.options.patch {
            let patch = entry.member().and_then(|(archive, index)| archive.patch_file(index));
            let (name, bytes) =
                patch.ok_or_else(|| Error::unsupported("it has no patch file form"))??;
            return self.write(files, name, |out| Ok(out.write_all(&bytes)?));
        }
        if self.options.convert {
            match self.library.open(&Location::File(entry.clone())) {
                Ok(opened) if self.convert(name, &opened, files)? => return Ok(()),
                Err(error) if error.kind() != ErrorKind::UnknownFormat => return Err(error.into()),
                _ => {}
            }
        }
        let source = entry.source()?;
        self.write(files, name.into(), |out| {
            super::read_in_pieces(&source, |piece| Ok(out.write_all(piece)?))
        })
    }

    /// Writes a member in everyday formats, and gives whether it has any.
    fn convert(&self, name: &str, opened: &Opened, files: &mut Files) -> Outcome<bool> {
        if let Asset::Data(data) = &opened.asset {
            opened.faults().iter().for_each(report::fault);
            data.unplayable
                .iter()
                .for_each(|why| report::warn(&format!("{name} is copied as it is: {why}")));
            let Some(text) = &data.text else { return Ok(false) };
            self.write(files, format!("{name}.txt"), |out| {
                Ok(out.write_all(describe::plain_text(text).as_bytes())?)
            })?;
            return Ok(true);
        }
        let mut selection =
            Selection::of_scene(self.library, Scene::of_file(opened.clone(), Framing::Own)?)?;
        selection.report_faults();
        if let Some(sound) = selection.own_sound()? {
            self.write(files, format!("{name}.wav"), |out| {
                export::write_wav(out, &selection, &|| {})
            })?;
            if let Some(midi) = sound.midi().transpose()? {
                self.write(files, format!("{name}.mid"), |out| Ok(out.write_all(&midi)?))?;
            }
        }
        let Asset::Clip(clip) = &opened.asset else { return Ok(true) };
        let info = clip.info();
        let look = Look { alpha: info.kind != ClipKind::Movie, ..Look::default() };
        if info.frames > 1 && info.kind != ClipKind::Picture {
            self.write(files, format!("{name}.gif"), |out| {
                export::write_gif(out, &selection, &look, &|| {})
            })?;
            return Ok(true);
        }
        if info.frames > 1 && Reel::new(clip.clone(), 0).seek(1).carried > 0 {
            selection.keep_frame(info.frames - 1);
        }
        for shot in selection.shots(false, false) {
            let shot = shot?;
            let page =
                if selection.frames() > 1 { format!(".{}", shot.number) } else { String::new() };
            self.write(files, format!("{name}{page}.png"), |out| {
                export::write_png(out, &look.image(&shot)?)
            })?;
        }
        Ok(true)
    }
}

/// Gives members paths that stay inside the output folder and differ in more than letter case.
#[derive(Default)]
struct Names {
    /// Every path given out, in lower case.
    taken: HashSet<String>,
    /// The path of each folder, by its lower-case path in the archive.
    folders: HashMap<String, PathBuf>,
    /// The last number that was tried for a path.
    tries: HashMap<String, u32>,
}

impl Names {
    fn claim(&mut self, name: &str) -> PathBuf {
        let mut parts: Vec<&str> =
            name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
        let file = parts.pop().unwrap_or_default();
        let mut folder = PathBuf::new();
        for depth in 0..parts.len().min(limits::FOLDER_DEPTH.most as usize) {
            let key = parts[..=depth].join("/").to_lowercase();
            folder = self
                .folders
                .get(&key)
                .cloned()
                .unwrap_or_else(|| self.unique(&folder, parts[depth]));
            self.folders.insert(key, folder.clone());
        }
        self.unique(&folder, file)
    }

    fn unique(&mut self, folder: &Path, name: &str) -> PathBuf {
        let safe = safe_name(name);
        let (stem, extension) = safe.split_at(safe.rfind('.').unwrap_or(safe.len()));
        let folded = |path: &Path| path.to_string_lossy().to_lowercase();
        let mut path = folder.join(&safe);
        let tries = self.tries.entry(folded(&path)).or_insert(1);
        while !self.taken.insert(folded(&path)) {
            *tries += 1;
            path = folder.join(format!("{stem}~{tries}{extension}"));
        }
        path
    }
}
