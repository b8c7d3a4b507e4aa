//! The everyday formats, through the engine's API.

mod any_bytes;
mod png;
mod samples;
mod wav;

use std::{path::Path, process::Command};

use retroplay_engine::{Error, Opened, Options, Registry, Result, Source};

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
