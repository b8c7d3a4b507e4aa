//! Tests of the Cine plugins, through the engine.

mod archives;
mod corpus;
mod pictures;
mod robustness;
mod samples;
mod sounds;
mod tables;

use retroplay_engine::{Asset, Data, Error, Facts, Folder, Opened, Options, Registry, Source};

fn registry() -> Registry {
    retroplay_testkit::registry(retroplay_cine::register)
}

fn folder(files: &[(&str, Vec<u8>)]) -> Folder {
    Folder::in_memory("game", files.iter().map(|(name, bytes)| (name.to_string(), bytes.clone())))
}

/// The file at `NAME` or `PART/NAME`.
fn find(folder: &Folder, path: &str) -> Source {
    match path.split_once('/') {
        Some((part, name)) => archive(&folder.file(part).unwrap()).file(name).unwrap(),
        None => folder.file(path).unwrap(),
    }
}

fn archive(source: &Source) -> Folder {
    retroplay_testkit::open_archive(&registry(), source)
}

fn open(source: &Source) -> Opened {
    registry().open(source, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(source: &Source) -> Error {
    registry().open(source, &Options::default()).err().expect("it opens")
}

fn format_of(source: &Source) -> Option<&'static str> {
    registry().identify(source).unwrap().map(|format| format.id)
}

fn data(source: &Source) -> Data {
    let Asset::Data(data) = open(source).asset else { panic!("{source:?} is not data") };
    data
}

fn fact(facts: &Facts, name: &str) -> String {
    facts.get(name).unwrap_or_else(|| panic!("{name} is not among {facts:?}")).to_string()
}

fn names(archive: &Folder) -> Vec<String> {
    archive.archive().unwrap().members().iter().map(|member| member.name.clone()).collect()
}
