//! `retroplay` with no command: choosing what plays, and playing it without a window.

use std::{io::Write, path::Path, sync::Arc, time::Instant};

use retroplay_engine::{
    Asset, Location,
    show::{
        Item, Library, Playlist, is_glob,
        player::{Route, Stats, Transport},
        scene::{Compositor, Framebuffer},
    },
};
use serde_json::json;

use crate::{
    app::{self, Launch},
    browser::Place,
    cli::Play,
    describe,
    output::{self, Overwrite, write_whole},
    report::{self, Failure, Outcome},
    shows::{Show, is_config},
};

pub(super) fn run(library: &Library, options: Play, data: Option<&Path>) -> Outcome {
    let began = Instant::now();
    let mut launch = Launch { data: data.map(Into::into), ..Launch::new(library) };
    let playlist = match &options.config {
        Some(name) => {
            let Show { config, playlist, file, .. } = Show::load(library, name, data)?;
            (launch.config, launch.config_file) = (Some(config), file);
            Some(playlist)
        }
        None if data.is_some() => return Err(Failure::Usage("--data goes with --config".into())),
        None if options.paths.is_empty() && options.headless => {
            return Err(Failure::Usage("--headless needs a PATH or --config".into()));
        }
        None => {
            let items = items_of(library, &options, &mut launch.place)?;
            if items.is_empty() && launch.place.is_none() {
                return Ok(());
            }
            Some(Playlist::new(library.clone(), items))
                .filter(|playlist| !playlist.items().is_empty())
        }
    };
    launch.transport = playlist.map(|playlist| begin(playlist, &options)).transpose()?;
    let stats = match launch.transport.take_if(|_| options.headless) {
        Some(transport) => headless(transport),
        None => app::run(launch, &options)?,
    };

    let Some(path) = &options.stats else { return Ok(()) };
    let stats = json!({
        "frames_shown": stats.frames_shown,
        "frames_dropped": stats.frames_dropped,
        "audio_underruns": stats.audio_underruns,
        "seconds": began.elapsed().as_secs_f64(),
    });
    if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        // A pipe or a device, such as /dev/stdout, is written to and not replaced.
        return Ok(std::fs::write(path, format!("{stats:#}\n"))?);
    }
    let overwrite = Overwrite::new(true, options.paths.iter().chain(&options.config));
    output::forgive_interrupt();
    write_whole(path, &overwrite, |out| Ok(writeln!(out, "{stats:#}")?))
}

/// The items that the paths name. Text is printed, and `place` is set to where browsing starts.
fn items_of(library: &Library, options: &Play, place: &mut Option<Place>) -> Outcome<Vec<Item>> {
    if options.paths.is_empty() {
        *place = Some(Place::BuiltIn);
    }
    let mut items = Vec::new();
    for path in &options.paths {
        let shown = path.to_string_lossy();
        let found = match library.locate(path) {
            Ok(location) if options.paths.len() == 1 && !options.headless => {
                match Playlist::inside(library, &location)? {
                    Some(folder) => {
                        *place = Some(Place::Folder(folder));
                        Playlist::cutscenes(library, &location).map(Option::unwrap_or_default)
                    }
                    None => Ok(vec![Item::File(location)]),
                }
            }
            Ok(location) => Playlist::everything_at(library, location),
            // The shell cannot see into an archive, and on Windows it expands nothing.
            Err(_) if is_glob(&shown) => {
                Playlist::find(library, &retroplay_engine::Folder::on_disk(Path::new("")), &shown)
            }
            Err(error) => Err(error),
        };
        match found {
            Ok(found) if matches!(&found[..], [Item::File(file)] if print_if_text(library, file)?) =>
                {}
            Ok(found) => items.extend(found),
            Err(error) => items.push(Item::Missing(shown.into(), error)),
        }
    }
    Ok(items)
}

fn print_if_text(library: &Library, location: &Location) -> Outcome<bool> {
    if is_config(location.name().as_ref()) {
        return Err(Failure::Usage(format!(
            "a config is played with --config {}",
            location.path()
        )));
    }
    let format = location.entry().and_then(|entry| library.format_of(entry).ok().flatten());
    if format.is_some_and(|format| !format.plays())
        && let Ok(opened) = library.open(location)
        && let Asset::Data(data) = &opened.asset
        && let Some(text) = &data.text
    {
        std::io::stdout().write_all(describe::plain_text(text).as_bytes())?;
        opened.faults().iter().for_each(report::fault);
        return Ok(true);
    }
    Ok(false)
}

fn begin(playlist: Playlist, options: &Play) -> Outcome<Transport> {
    let (loop_all, loop_last_animation) = (options.repeat, !options.headless);
    let route = Route { loop_all, loop_last_animation, ..Route::new(Arc::new(playlist)) };
    let mut transport = Transport::new(route, 0).map_err(|faults| {
        faults.iter().for_each(report::fault);
        Failure::Reported
    })?;
    if let Some(start) = options.start {
        let time = start.within(transport.scene());
        transport
            .seek(time.map_err(|why| Failure::input(format!("--start is past the end: {why}")))?);
    }
    transport.set_speed(options.speed);
    transport.set_paused(options.paused && !options.headless);
    Ok(transport)
}

/// Draws every picture and decodes every sound, with no regard for the time.
fn headless(mut transport: Transport) -> Stats {
    output::catch_interrupts();
    let (mut stats, mut screen) = (Stats::default(), Framebuffer::default());
    let mut playing: Option<Compositor> = None;
    while !transport.is_finished() && !output::is_interrupted() {
        transport.take_faults().iter().for_each(report::fault);
        let scene = transport.scene();
        playing.take_if(|compositor| !Arc::ptr_eq(compositor.scene(), scene));
        let compositor = playing.get_or_insert_with(|| {
            for layer in &scene.layers {
                let fault =
                    layer.sound().and_then(|sound| super::check::check_sound(&**sound).err());
                fault.inspect(|fault| {
                    report::fault(&fault.clone().in_file(layer.opened().source.path()))
                });
            }
            Compositor::new(scene.clone(), 0)
        });
        compositor.draw(transport.cursor().time, &mut screen);
        stats.frames_shown += u64::from(scene.has_picture());
        let notices = compositor.take_notices();
        notices.iter().for_each(report::notice);
        if notices.iter().any(|notice| notice.is_fatal()) {
            transport.abandon_item();
        } else {
            transport.advance(transport.until_next_picture());
        }
    }
    [transport.take_faults(), transport.scene().faults()].concat().iter().for_each(report::fault);
    stats
}
