//! Thumbnails and summaries, made in the background for the rows that are in view.

use std::{collections::HashMap, sync::Arc, thread};

use crossbeam_channel::{Receiver, Sender, unbounded};
use retroplay_engine::{
    Asset, ClipKind, ErrorKind, Location, Opened, Rect, Result, Size,
    show::{
        Library,
        config::Filter,
        player::Waker,
        scene::{Compositor, Framebuffer, Framing, Notice, Scene},
    },
    text::grouped,
};

use super::Target;
use crate::{
    describe,
    paint::{self, Sheet},
    shows::Show,
};

const THUMBNAIL: Size = Size::new(320, 240);
/// The most previews that are remembered.
const MOST_KEPT: usize = 96;
/// A movie's thumbnail is from a third of the way in, but no later than this frame.
const LATEST_FRAME: u32 = 60;
const MOST_LINES: usize = 60;

#[derive(Default)]
pub(super) struct Preview {
    /// Its kind and its length.
    pub(super) summary: String,
    pub(super) thumbnail: Option<Sheet>,
    /// Its facts, or the start of its text.
    pub(super) details: Vec<String>,
    pub(super) error: Option<String>,
}

pub(super) struct Previews {
    made: HashMap<String, Preview>,
    wanted: Vec<String>,
    requests: Sender<Vec<Target>>,
    results: Receiver<(String, Preview)>,
}

impl Previews {
    pub(super) fn spawn(library: Library, wake: Waker) -> Self {
        let ((requests, requested), (finished, results)) =
            (unbounded::<Vec<Target>>(), unbounded());
        thread::spawn(move || {
            while let Ok(targets) = requested.recv() {
                // A newer request makes the rest of this one moot.
                for target in targets.iter().take_while(|_| requested.is_empty()) {
                    _ = finished.send((target.key(), preview(&library, target)));
                    wake();
                }
            }
        });
        Self { made: HashMap::new(), wanted: Vec::new(), requests, results }
    }

    pub(super) fn receive(&mut self) -> bool {
        let any = !self.results.is_empty();
        self.made.extend(self.results.try_iter());
        any
    }

    /// Says which rows are in view, the most pressing first.
    pub(super) fn want(&mut self, targets: Vec<&Target>) {
        let keys: Vec<String> = targets.iter().map(|target| target.key()).collect();
        if keys != self.wanted {
            if self.made.len() > MOST_KEPT {
                self.made.retain(|key, _| keys.contains(key));
            }
            let lacking = targets.into_iter().filter(|target| self.get(target).is_none());
            _ = self.requests.send(lacking.cloned().collect());
            self.wanted = keys;
        }
    }

    pub(super) fn get(&self, target: &Target) -> Option<&Preview> {
        self.made.get(&target.key())
    }
}

fn preview(library: &Library, target: &Target) -> Preview {
    let summary = |summary: &str| Ok(Preview { summary: summary.into(), ..Preview::default() });
    let made = match target {
        Target::Show(name) => match Show::built_in(library, name) {
            Ok(show) if !show.fell_back => show.playlist.scene(0).map(|scene| Preview {
                summary: format!("show  {}", show.config.title.unwrap_or_default()),
                ..of_scene(scene)
            }),
            _ => summary(&format!("needs the game: retroplay --config {name} --data DIR")),
        },
        Target::Item(playlist, index) => playlist.items()[*index].open(library).map(of_scene),
        Target::Path(Location::Folder(_)) | Target::Files(_) => summary("folder"),
        Target::Path(location) => match library.open(location) {
            Err(error)
                if error.kind() == ErrorKind::UnknownFormat
                    && library.registry.format_named(&location.name()).is_none() =>
            {
                summary("data")
            }
            opened => opened.and_then(of_file),
        },
        Target::Unreadable(error) => Err(error.clone()),
    };
    made.unwrap_or_else(|error| Preview {
        error: Some(error.cause().into()),
        details: error.to_string().lines().map(String::from).collect(),
        ..Preview::default()
    })
}

fn of_file(opened: Opened) -> Result<Preview> {
    let (kind, format) = (describe::kind(&opened.asset), opened.format.name);
    let mut details = describe::lines(&describe::file_facts(&opened));
    let summary = match &opened.asset {
        Asset::Clip(_) | Asset::Sound(_) => {
            return Ok(of_scene(Arc::new(Scene::of_file(opened, Framing::Own)?)));
        }
        Asset::Archive(archive) => {
            format!("{format}  {} members", grouped(archive.members().len() as u64))
        }
        Asset::Data(data) if data.text.is_some() => {
            details = data
                .text
                .iter()
                .flat_map(|text| text.lines())
                .take(MOST_LINES)
                .map(|line| line.replace('\t', " "))
                .collect();
            format!("{kind}  {}", details.first().map_or("", String::as_str))
        }
        _ => format!("{format}  {} bytes", grouped(opened.source.size())),
    };
    details.truncate(MOST_LINES);
    Ok(Preview {
        summary,
        details,
        error: opened.faults().first().map(|fault| fault.cause().into()),
        thumbnail: None,
    })
}

fn of_scene(scene: Arc<Scene>) -> Preview {
    let mut faults = scene.faults();
    let (kind, details) = match &scene.layers[..] {
        [layer] => {
            (layer.opened().format.name, describe::lines(&describe::file_facts(layer.opened())))
        }
        layers => ("scene", layers.iter().map(|layer| layer.name().into()).collect()),
    };
    let length = match (scene.has_picture(), scene.frames) {
        (false, _) => scene.length.to_string(),
        (true, 1) => scene.screen.to_string(),
        (true, frames) => format!("{}  {frames} frames  {}", scene.screen, scene.length),
    };
    let thumbnail = scene.has_picture().then(|| {
        let frame = match scene.kind {
            ClipKind::Movie => scene.frames / 3,
            ClipKind::Picture => scene.frames - 1,
            _ => 0,
        };
        let (mut compositor, mut screen) =
            (Compositor::new(scene.clone(), 0), Framebuffer::default());
        compositor.draw(scene.time_of(frame.min(LATEST_FRAME)), &mut screen);
        faults.extend(compositor.take_notices().into_iter().filter_map(|notice| match notice {
            Notice::Fault(fault) => Some(fault),
            Notice::Warning(_) => None,
        }));
        let mut sheet =
            Sheet::new(paint::fit(screen.size, scene.pixel_shape, THUMBNAIL.into()).size());
        let whole = Rect::from(sheet.size);
        sheet.canvas().picture(&screen, whole, Filter::Sharp);
        sheet
    });
    let error = faults.first().map(|fault| fault.cause().into());
    Preview { summary: format!("{kind}  {length}"), thumbnail, details, error }
}
