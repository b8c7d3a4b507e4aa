//! What it costs to open a whole CD.

use std::{
    fs,
    io::{self, Read},
    path::Path,
    process::{Command, Stdio},
};

use divan::{AllocProfiler, Bencher};
use retroplay_engine::Source;
use retroplay_testkit::{open_archive, registry};

const FOLDERS: u64 = 50;
const FILES: u64 = 5000;
const IMAGE_BYTES: u64 = 700_000_000;
/// More than the descriptors and folders take, which genisoimage writes before any file.
const TABLE_BYTES: u64 = 2 << 20;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

fn main() {
    divan::main();
}

/// Opens a 700 MB image of 5,000 files, and reads the start of the last.
#[divan::bench(sample_count = 20)]
fn open_iso(bencher: Bencher) {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("game.iso");
    write_sparse_image(&scratch.path().join("files"), &path);
    let registry = registry(retroplay_common::register);
    bencher.bench_local(|| {
        let disc = open_archive(&registry, &Source::from_path(&path).unwrap());
        let last = disc.entry(&format!("disc{}", FOLDERS - 1)).unwrap().folder().unwrap();
        last.file(&format!("movie{}.c93", FILES - 1)).unwrap().read(0, 4096).unwrap()
    });
}

fn write_sparse_image(files: &Path, image: &Path) {
    for number in 0..FILES {
        let folder = files.join(format!("disc{}", number % FOLDERS));
        fs::create_dir_all(&folder).unwrap();
        let file = fs::File::create(folder.join(format!("movie{number}.c93"))).unwrap();
        file.set_len(IMAGE_BYTES / FILES).unwrap();
    }
    let mut genisoimage = Command::new("genisoimage");
    genisoimage.args(["-quiet", "-J"]).arg(files).stdout(Stdio::piped());
    let mut child = genisoimage.spawn().expect("genisoimage is not installed");
    let (mut output, mut image) = (child.stdout.take().unwrap(), fs::File::create(image).unwrap());
    io::copy(&mut output.by_ref().take(TABLE_BYTES), &mut image).unwrap();
    image.set_len(TABLE_BYTES + io::copy(&mut output, &mut io::sink()).unwrap()).unwrap();
    assert!(child.wait().unwrap().success());
}
