//! Opening samples, and looking at what comes out.

use std::sync::{Arc, LazyLock};

use retroplay_engine::{
    Archive, Facts, Folder, Options, Registry, Result, Sound, conformance::Sample,
};
use retroplay_testkit::{open_archive, open_sound, registry};

pub(crate) static REGISTRY: LazyLock<Registry> =
    LazyLock::new(|| registry(retroplay_sci::register));

pub(crate) fn open(sample: &Sample) -> Folder {
    open_archive(&REGISTRY, &sample.source().unwrap())
}

pub(crate) fn sound(sample: &Sample) -> Arc<dyn Sound> {
    open_sound(&REGISTRY, &sample.source().unwrap())
}

/// The message of a sample that must not open.
pub(crate) fn refusal(sample: &Sample) -> String {
    let opened = REGISTRY.open(&sample.source().unwrap(), &Options::default());
    opened.err().expect("it opens").to_string()
}

pub(crate) fn without_patches() -> Options {
    let mut options = Options::default();
    options.no_patches = true;
    options
}

pub(crate) fn archive_of(folder: &Folder) -> &dyn Archive {
    folder.archive().unwrap()
}

pub(crate) fn names(folder: &Folder) -> Vec<&str> {
    archive_of(folder).members().iter().map(|member| member.name.as_str()).collect()
}

pub(crate) fn read(folder: &Folder, name: &str) -> Result<Vec<u8>> {
    folder.file(name)?.read_all()
}

pub(crate) fn fact(facts: &Facts, name: &str) -> String {
    facts.get(name).unwrap_or_else(|| panic!("there is no fact {name}")).to_string()
}

pub(crate) fn patch_file(folder: &Folder, name: &str) -> (String, Vec<u8>) {
    let entry = folder.entry(name).unwrap();
    let (archive, index) = entry.member().unwrap();
    archive.patch_file(index).unwrap().unwrap()
}

/// A copy in which one file is changed, or left out if it ends up empty.
pub(crate) fn edited(sample: &Sample, victim: &str, edit: impl Fn(&mut Vec<u8>)) -> Sample {
    let mut files = sample.files().to_vec();
    edit(&mut files.iter_mut().find(|(name, _)| name == victim).unwrap().1);
    let mut files = files.into_iter().filter(|(_, bytes)| !bytes.is_empty());
    let (name, bytes) = files.next().unwrap();
    files.fold(Sample::new(&name, bytes), |sample, (name, bytes)| sample.beside(&name, bytes))
}
