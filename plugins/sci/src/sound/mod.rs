//! Sound resources: music for several devices, and sometimes a sample that replaces it.

mod bank;
mod driver;
mod events;
mod midi;
mod piece;
mod sci0;
mod sci1;
mod voices;

use std::sync::Arc;

use retroplay_engine::{
    Asset, Confidence, Error, Facts, Format, Options, Pcm, Plugin, Registry, Result, Sound,
    SoundInfo, SoundStream, Source, text::grouped,
};
use retroplay_opl::Music;

use self::{
    bank::Bank,
    events::Event,
    piece::{Dialect, LARGEST_RESOURCE, Piece},
};
use crate::{
    audio::widen,
    patch,
    resource::{Kind, body, kind_of},
};

pub(crate) fn register(registry: &mut Registry) {
    registry.add(SoundPlugin);
}

struct SoundPlugin;

impl Plugin for SoundPlugin {
    fn format(&self) -> Format {
        Format::new("sci-sound", "Sierra SCI sound", &[])
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        let start = patch::loose_data_start(Kind::Sound, source.name(), head);
        let holds_together =
            start.and_then(|start| head.get(start as usize..)).is_some_and(|body| {
                let directory = sci1::Directory::parse(body);
                sci0::is_header(body) || directory.is_some_and(|found| found.is_followed_by_data())
            });
        match kind_of(source, head) {
            _ if holds_together => Confidence::Likely,
            Some(Kind::Sound) => Confidence::Possible,
            _ => Confidence::No,
        }
    }

    fn open(&self, source: &Source, _options: &Options) -> Result<Asset> {
        let resource = body(source, Kind::Sound)?;
        if resource.size() > LARGEST_RESOURCE {
            let (size, most) = (grouped(resource.size()), grouped(LARGEST_RESOURCE));
            let cause = format!("it has {size} bytes, and no sound resource has over {most}");
            return Err(Error::damaged(cause));
        }
        let in_file = |error: Error| error.shifted(source.size() - resource.size());
        let mut piece = Piece::parse(&resource.read_all()?).map_err(in_file)?;
        piece.faults = piece.faults.into_iter().map(in_file).collect();
        Ok(Asset::Sound(open_piece(piece, source)?))
    }
}

fn open_piece(piece: Piece, source: &Source) -> Result<Arc<dyn Sound>> {
    let facts = facts(&piece);
    let exported = &piece.general_midi.as_ref().unwrap_or(&piece.track).events;
    if let Some(sample) = &piece.sample {
        let values = sample.bytes.iter().copied().map(widen).collect();
        let mut pcm = Pcm::new(sample.rate.into(), 1, values)?;
        let midi = exported.list.iter().any(Event::starts_note).then(|| midi::write(exported));
        (pcm.facts, pcm.faults) = (facts, piece.faults);
        return Ok(Arc::new(SampleWithNotes { pcm, midi }));
    }
    let events = &piece.track.events;
    let (bank, bank_file) = Bank::of_game(source).unzip();
    let bank = bank.unwrap_or_else(Bank::plain);
    let score = driver::perform(&piece.track, piece.dialect, &bank, piece.stand_in.is_some());
    let mut music = Music::new(score)?;
    if let Some(mark) = events.list.iter().rfind(|event| event.marks_loop()) {
        music.set_loop(mark.tick.into()..events.last_tick.into());
    }
    music.facts = facts.with("instruments", bank_file.unwrap_or("built in"));
    music.caveat = caveat(&piece, bank_file.is_some());
    music.midi = Some(midi::write(exported));
    music.faults = piece.faults;
    Ok(Arc::new(music))
}

fn caveat(piece: &Piece, has_bank: bool) -> Option<String> {
    match &piece.stand_in {
        _ if !piece.track.events.list.iter().any(Event::starts_note) => None,
        _ if piece.track.parts.is_empty() => Some("silent: no channel is for the AdLib".into()),
        _ if !has_bank => Some("not the game's instruments: patch.3 is missing".into()),
        Some(device) => Some(format!("no AdLib track: playing the one for {device}")),
        None => None,
    }
}

fn facts(piece: &Piece) -> Facts {
    let events = &piece.track.events;
    let layout = match piece.dialect {
        Dialect::EarlySci0 => "early sci0",
        Dialect::Sci0 => "sci0",
        Dialect::Sci1 => "sci1",
    };
    let mut facts = Facts::new()
        .with("layout", layout)
        .with("devices", piece.devices.clone())
        .with("track", piece.stand_in.as_deref().unwrap_or("AdLib"))
        .with("events", events.list.len())
        .with("note_ons", events.list.iter().filter(|event| event.starts_note()).count())
        .with("last_tick", events.last_tick);
    let cue = |event: &Event| Some(format!("{} at tick {}", event.cue()?, event.tick));
    let cues: Vec<String> = events.list.iter().filter_map(cue).collect();
    if !cues.is_empty() {
        facts.set("cues", cues);
    }
    facts.with("plays", if piece.sample.is_some() { "sample" } else { "music" })
}

/// A sample, with the notes that stand in for it on a machine that cannot play one.
struct SampleWithNotes {
    pcm: Pcm,
    midi: Option<Vec<u8>>,
}

impl Sound for SampleWithNotes {
    fn info(&self) -> SoundInfo {
        self.pcm.info()
    }

    fn stream(&self, start: u64) -> Result<Box<dyn SoundStream>> {
        self.pcm.stream(start)
    }

    fn facts(&self) -> Facts {
        self.pcm.facts()
    }

    fn faults(&self) -> Vec<Error> {
        self.pcm.faults()
    }

    fn midi(&self) -> Option<Result<Vec<u8>>> {
        self.midi.clone().map(Ok)
    }
}
