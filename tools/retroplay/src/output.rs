//! Writing files that appear whole or not at all.

use std::{
    fs,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
    sync::{
        Arc, LazyLock, Once,
        atomic::{AtomicBool, Ordering},
    },
};

use signal_hook::{consts, flag};
use tempfile::TempDir;

use crate::report::{Failure, Outcome};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Makes Ctrl-C an error that unwinds, so that drafts are removed. A second one ends at once.
pub(crate) fn catch_interrupts() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        for &signal in consts::TERM_SIGNALS {
            _ = flag::register_conditional_shutdown(signal, 130, INTERRUPTED.clone());
            _ = flag::register(signal, INTERRUPTED.clone());
        }
        #[cfg(unix)]
        {
            _ = flag::register(consts::SIGHUP, INTERRUPTED.clone());
            // Handled, a file-size limit is a write error like a full disk.
            _ = flag::register(consts::SIGXFSZ, Arc::default());
        }
    });
}

pub(crate) fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Lets a last file be written after Ctrl-C has ended the work that it tells of.
pub(crate) fn forgive_interrupt() {
    INTERRUPTED.store(false, Ordering::Relaxed);
}

pub(crate) fn check_interrupt() -> Outcome {
    if is_interrupted() { Err(Failure::Interrupted) } else { Ok(()) }
}

/// What may be written over.
#[derive(Clone, Default)]
pub(crate) struct Overwrite {
    force: bool,
    /// The real paths of the files on disk that are being read.
    inputs: Vec<PathBuf>,
}

impl Overwrite {
    /// With `force`, anything but the files that `inputs` name or lie in.
    pub(crate) fn new<P: AsRef<Path>>(force: bool, inputs: impl IntoIterator<Item = P>) -> Self {
        let on_disk = |path: P| path.as_ref().ancestors().find_map(|part| part.canonicalize().ok());
        Self { force, inputs: inputs.into_iter().filter_map(on_disk).collect() }
    }

    pub(crate) fn check(&self, path: &Path) -> Outcome {
        let Ok(found) = path.symlink_metadata() else { return Ok(()) };
        let objection = match path.canonicalize() {
            Ok(real) if self.inputs.contains(&real) => "is an input, and inputs are never changed",
            _ if found.is_dir() => "is a folder",
            _ if !found.is_file() && !found.is_symlink() => "is a device or a pipe, not a file",
            _ if !self.force => "exists already; add --force to replace it",
            _ => return Ok(()),
        };
        Err(Failure::input(format!("{} {objection}", path.display())))
    }
}

/// A hidden folder in which files are written before they are moved into the folder around it.
/// Dropping it removes whatever was not moved.
pub(crate) struct Drafts {
    folder: PathBuf,
    hidden: TempDir,
}

impl Drafts {
    /// Drafts for files in `folder`, which is made if need be.
    pub(crate) fn within(folder: &Path) -> Outcome<Self> {
        let place = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let hidden = fs::create_dir_all(place)
            .and_then(|()| tempfile::Builder::new().prefix(".retroplay-").tempdir_in(place))
            .map_err(|error| {
                Failure::input(format!("cannot write in {}: {}", place.display(), error.kind()))
            })?;
        Ok(Self { folder: folder.into(), hidden })
    }

    /// Drafts for files beside `path`.
    pub(crate) fn beside(path: &Path) -> Outcome<Self> {
        Self::within(path.parent().unwrap_or(Path::new("")))
    }

    /// Where the draft of that name is.
    pub(crate) fn path(&self, draft: &str) -> PathBuf {
        self.hidden.path().join(draft)
    }

    /// Writes a draft. Errors name `target`, the file that it is to become.
    pub(crate) fn write(
        &self,
        draft: &str,
        target: &Path,
        fill: impl FnOnce(&mut BufWriter<fs::File>) -> Outcome,
    ) -> Outcome {
        let write = || {
            let mut file = BufWriter::new(fs::File::create(self.path(draft))?);
            fill(&mut file)?;
            Ok(file.flush()?)
        };
        write().map_err(|failure: Failure| failure.writing(target))
    }

    /// Moves a finished draft to `target`, which lies in or below the drafts' folder.
    pub(crate) fn publish(&self, draft: &str, target: &Path) -> Outcome {
        let inner = target.parent().filter(|parent| *parent != self.folder);
        let moved = inner
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::rename(self.path(draft), target));
        moved.map_err(|error| Failure::from(error).writing(target))
    }
}

/// Writes one file.
pub(crate) fn write_whole(
    path: &Path,
    overwrite: &Overwrite,
    fill: impl FnOnce(&mut BufWriter<fs::File>) -> Outcome,
) -> Outcome {
    overwrite.check(path)?;
    let drafts = Drafts::beside(path)?;
    drafts.write("draft", path, fill)?;
    check_interrupt()?;
    drafts.publish("draft", path)
}

/// `name` as one part of a path that is safe on any system.
pub(crate) fn safe_name(name: &str) -> String {
    const LONGEST: usize = 200;
    const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];
    let is_unsafe = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
    let mut safe = name[..name.floor_char_boundary(LONGEST)].replace(is_unsafe, "_");
    // Windows drops a dot or a space at the end, and this also does away with `..`.
    if safe.is_empty() || safe.ends_with(['.', ' ']) {
        safe.push('_');
    }
    let stem = safe.split('.').next().unwrap_or_default().to_uppercase();
    let is_device = DEVICES.iter().enumerate().any(|(number, device)| {
        stem.strip_prefix(device).is_some_and(|rest| match number {
            0..4 => rest.is_empty(),
            _ => matches!(rest.as_bytes(), [b'0'..=b'9']),
        })
    });
    if is_device || safe.starts_with('-') { format!("_{safe}") } else { safe }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_climb_name_a_drive_or_a_device_or_pass_for_an_option() {
        let names = ["..", "C:", "a/b\\c", "nul.txt", "COM1", "-rf", "\x1b[2J", "COMMAND.COM", ""];
        let safe = [".._", "C_", "a_b_c", "_nul.txt", "_COM1", "_-rf", "_[2J", "COMMAND.COM", "_"];
        assert_eq!(names.map(safe_name), safe);
    }
}
