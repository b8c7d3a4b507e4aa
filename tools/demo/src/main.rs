//! Draws and composes the media that is built into retroplay.
//!
//! `cargo run --release -p retroplay-demo -- configs/media` writes it all. Names after the folder
//! choose single files.

mod hall;
mod image;
mod movie;
mod noise;
mod ray;

use std::{env, error::Error, fs, path::Path, process::ExitCode};

type Maker = fn() -> Result<Vec<u8>, Box<dyn Error>>;

const FILES: [(&str, Maker); 5] = [
    ("room.png", || Ok(hall::room::png()?)),
    ("walker.rbt", || Ok(hall::walker::robot())),
    ("steps.voc", || Ok(hall::sounds::steps())),
    ("rain.wav", || Ok(hall::sounds::rain()?)),
    ("demo.c93", || Ok(movie::encode()?)),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let names = FILES.map(|(name, _)| name);
    let is_valid = |(folder, chosen): &(&String, &[String])| {
        !folder.starts_with('-') && chosen.iter().all(|name| names.contains(&name.as_str()))
    };
    let Some((folder, chosen)) = arguments.split_first().filter(is_valid) else {
        eprintln!("usage: retroplay-demo FOLDER [{}]...", names.join(" | "));
        return ExitCode::from(2);
    };
    for (name, make) in FILES {
        let path = Path::new(folder).join(name);
        if (chosen.is_empty() || chosen.iter().any(|chosen| chosen == name))
            && let Err(error) = write(&path, make)
        {
            eprintln!("error: {} cannot be made: {error}", path.display());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn write(path: &Path, make: Maker) -> Result<(), Box<dyn Error>> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let bytes = make()?;
    fs::write(path, &bytes)?;
    println!("{}\t{}", path.display(), bytes.len());
    Ok(())
}
