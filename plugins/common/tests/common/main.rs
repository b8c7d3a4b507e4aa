//! The everyday formats, through the engine's API.

mod any_bytes;
mod cue;
mod iso;
mod png;
mod samples;
mod wav;
mod wrappings;
mod zip;

use std::{
    path::Path,
    process::Command,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use retroplay_engine::{Error, Folder, Opened, Options, ReadAt, Registry, Result, Source};

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_common::register)
}

fn open(source: &Source) -> Result<Opened> {
    registry().open(source, &Options::default())
}

/// A file whose name says nothing.
fn nameless(bytes: Vec<u8>) -> Source {
    Source::new("1", bytes)
}

/// Why a file does not open.
fn refusal(source: &Source) -> Error {
    open(source).err().expect("the file opens")
}

/// The one fault of a file that opens.
fn fault(source: &Source) -> Error {
    let [fault] = open(source).unwrap().faults().try_into().unwrap();
    fault
}

/// Runs a command, split at spaces, in `folder` and gives what it prints.
fn run(folder: &Path, command: &str) -> Vec<u8> {
    let mut words = command.split(' ');
    let mut program = Command::new(words.next().unwrap());
    let output = program.args(words).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn folder(source: &Source) -> Folder {
    retroplay_testkit::open_archive(&registry(), source)
}

fn names(source: &Source) -> Vec<String> {
    folder(source).archive().unwrap().members().iter().map(|member| member.name.clone()).collect()
}

/// The file at `path` within an archive, through any others.
fn member(archive: &Source, path: &str) -> Result<Source> {
    let inside = |source: &Source| open(source)?.folder().expect("it is no archive");
    let mut parts = path.split('/');
    let name = parts.next_back().unwrap();
    let descend = |folder: Folder, part| match folder.entry(part).and_then(|entry| entry.folder()) {
        Some(folder) => Ok(folder),
        None => inside(&folder.file(part)?),
    };
    parts.try_fold(inside(archive)?, descend)?.file(name)
}

fn read(archive: &Source, path: &str) -> Result<Vec<u8>> {
    member(archive, path)?.read_all()
}

/// A file that counts how many bytes have been read from it.
fn metered(bytes: Vec<u8>) -> (Source, impl Fn() -> usize) {
    struct Metered(Vec<u8>, Arc<AtomicUsize>);
    impl ReadAt for Metered {
        fn size(&self) -> u64 {
            self.0.size()
        }

        fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
            self.1.fetch_add(out.len(), Ordering::Relaxed);
            self.0.read_at(offset, out)
        }
    }
    let count = Arc::new(AtomicUsize::new(0));
    (Source::new("1", Metered(bytes, count.clone())), move || count.swap(0, Ordering::Relaxed))
}
