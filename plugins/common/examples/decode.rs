//! Opens a file through a registry, decodes it and prints what it holds.
//!
//! ```text
//! cargo run -p retroplay-common --example decode -- FILE
//! ```

use std::{path::Path, process::ExitCode, sync::Arc};

use retroplay_engine::{
    Archive, Asset, Clip, Options, Reel, Registry, Result, Sound, Source, text::printable,
};

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: decode FILE");
        return ExitCode::from(2);
    };
    match decode(Path::new(&path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn decode(path: &Path) -> Result<()> {
    let mut registry = Registry::new();
    retroplay_common::register(&mut registry);

    let opened = registry.open(&Source::from_path(path)?, &Options::default())?;
    println!("{}", opened.format.name);
    opened.faults().iter().for_each(|fault| eprintln!("warning: {fault}"));
    match opened.asset {
        Asset::Clip(clip) => print_frames(clip),
        Asset::Sound(sound) => print_peak(&*sound)?,
        Asset::Archive(archive) => print_members(&*archive),
        _ => {}
    }
    Ok(())
}

fn print_frames(clip: Arc<dyn Clip>) {
    let info = clip.info();
    let mut reel = Reel::new(clip, 0);
    for index in 0..info.frames {
        let frame = reel.seek(index);
        let (size, colours) = (frame.bounds().size(), frame.palette.entries().count());
        println!("frame {index}: {size}, {colours} colours");
    }
}

fn print_peak(sound: &dyn Sound) -> Result<()> {
    let (info, mut stream) = (sound.info(), sound.stream(0)?);
    let mut piece = vec![0; 4096 * usize::from(info.channels)];
    let mut peak = 0;
    while let count @ 1.. = stream.read(&mut piece)? {
        peak = piece[..count].iter().fold(peak, |peak, value| value.unsigned_abs().max(peak));
    }
    println!("{:.2} s at {} Hz, with a peak of {peak}", info.seconds(), info.rate);
    Ok(())
}

fn print_members(archive: &dyn Archive) {
    for (index, member) in archive.members().iter().enumerate() {
        let facts = archive.describe(index).unwrap_or_default();
        let size = facts.get("size").map(ToString::to_string).unwrap_or_default();
        println!("{}\t{size}", printable(&member.name));
    }
}
