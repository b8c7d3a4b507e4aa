//! A file for each command.

mod check;
mod encode;
mod export;
mod extract;
mod hash;
mod info;
mod list;
mod play;

use std::{io::Write, path::Path, sync::Arc};

use clap::CommandFactory;
use retroplay_engine::{
    Error, Folder, Registry,
    show::{Library, config::rate_of},
};

use crate::{
    cli::{Cli, Command, Opening},
    report::{self, Failure, Outcome},
};

pub(crate) fn run(cli: Cli, registry: Registry) -> Outcome {
    let library = library(registry, &cli.opening)?;
    let data = cli.opening.data.as_deref();
    match cli.command {
        None => play::run(&library, cli.play, data),
        Some(_) if cli.play.config.is_some() => {
            Err(Failure::Usage("--config goes after the command's name".into()))
        }
        Some(Command::Info(options)) => info::run(&library, &options),
        Some(Command::List(options)) => list::run(&library, &options),
        Some(Command::Hash(options)) => hash::run(&library, &options, data),
        Some(Command::Check { paths }) => check::run(&library, &paths),
        Some(Command::Extract(options)) => extract::run(&library, &options),
        Some(Command::Export(options)) => export::run(&library, &options, data),
        Some(Command::Encode(options)) => encode::run(&library, &options, data),
        Some(Command::Formats) => formats(&library),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "retroplay", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
        Some(Command::Man { folder }) => Ok(clap_mangen::generate_to(Cli::command(), folder)?),
    }
}

fn library(registry: Registry, opening: &Opening) -> Outcome<Library> {
    let mut library = Library::new(registry);
    library.options.no_patches = opening.no_patches;
    library.options.frame_rate = opening.fps.map(rate_of);
    library.options.sample_rate = opening.sample_rate;
    library.options.tempo = opening.tempo;
    if let Some(path) = &opening.palette {
        library.palette = Some(Arc::new(library.palette_of(&library.locate(path)?)?));
    }
    Ok(library)
}

fn formats(library: &Library) -> Outcome {
    let mut out = report::results();
    for format in library.registry.formats() {
        writeln!(out, "{}\t{}\t{}", format.id, format.name, format.extensions.join(" "))?;
    }
    Ok(out.flush()?)
}

/// The archive, game or folder that `list` and `extract` are pointed at. Its faults are reported.
fn open_folder(library: &Library, path: &Path) -> Outcome<Folder> {
    let location = library.locate(path)?;
    let refusal = || Error::invalid("it is not an archive; `retroplay info` describes it");
    let folder = library.enter(&location)?.ok_or_else(|| refusal().in_file(location.path()))?;
    for fault in folder.archive().map(|archive| archive.faults()).unwrap_or_default() {
        report::fault(&fault.in_file(folder.path()));
    }
    Ok(folder)
}

/// An archive's members in its own order, or the files of a plain folder.
fn members(folder: &Folder) -> Outcome<Vec<retroplay_engine::Entry>> {
    Ok(match folder.archive() {
        Some(_) => (0..).map_while(|index| folder.member(index)).collect(),
        None => folder.entries()?.into_iter().filter(|entry| entry.folder().is_none()).collect(),
    })
}

/// Hands on a file's bytes piece by piece, so that one of any size can be read.
fn read_in_pieces(
    source: &retroplay_engine::Source,
    mut take: impl FnMut(&[u8]) -> Outcome,
) -> Outcome {
    const PIECE: u64 = 1 << 22;
    for offset in (0..source.size()).step_by(PIECE as usize) {
        crate::output::check_interrupt()?;
        take(&source.read_up_to(offset, PIECE).map_err(|error| error.in_file(source.path()))?)?;
    }
    Ok(())
}
