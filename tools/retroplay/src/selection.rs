//! The frames and the sound that `hash`, `export` and `encode` work on.

use std::{ops::Range, path::Path, sync::Arc};

use retroplay_engine::{
    ClipKind, Error, Rate, Size, Sound,
    show::{
        Item, Library, Playlist, Time,
        player::{Cursor, Picture},
        scene::{Compositor, Framing, Scene},
        sound::Mixer,
    },
};

use crate::{
    cli::Footage,
    output,
    report::{self, Failure, Outcome},
    shows::{Show, is_config},
    typed::Moment,
};

/// The rate at which the sounds of a scene or a playlist are mixed into a file.
pub(crate) const MIX_RATE: u32 = 48_000;
/// The samples handed on at a time.
const PIECE: usize = 8192;
/// Enough checkpoints for a study, which looks one frame back.
const STUDY_BUDGET: usize = 8 << 20;

/// The part of one item that is selected. The item is not held open.
pub(crate) struct Cut {
    item: usize,
    pub(crate) frames: Range<u32>,
    /// The number of its first frame in the whole show.
    pub(crate) number: u64,
    /// Its time in the scene. At the scene's end that includes any sound past the last frame.
    pub(crate) span: Range<Time>,
    pub(crate) screen: Size,
    pub(crate) pixel_shape: f64,
    pub(crate) rate: Rate,
    pub(crate) kind: ClipKind,
    pub(crate) has_picture: bool,
    pub(crate) has_sound: bool,
}

/// A run of frames from a file or a show.
pub(crate) struct Selection {
    playlist: Playlist,
    pub(crate) cuts: Vec<Cut>,
    /// Whether it is one file, and not a config's show.
    pub(crate) is_lone: bool,
    /// What was found wrong on opening, which is told after what is intact has been used.
    faults: Vec<Error>,
    /// The paths of the files that it reads.
    pub(crate) inputs: Vec<String>,
}

/// One selected frame.
pub(crate) struct Shot {
    pub(crate) number: u64,
    pub(crate) duration: Time,
    pub(crate) picture: Picture,
}

impl Selection {
    pub(crate) fn of_footage(
        library: &Library,
        footage: &Footage,
        data: Option<&Path>,
        framing: Framing,
    ) -> Outcome<Self> {
        let config =
            footage.config.as_deref().or(footage.path.as_deref().filter(|path| is_config(path)));
        let playlist = match (config, &footage.path) {
            (Some(name), _) => Show::load(library, name, data)?.playlist,
            (None, Some(path)) => {
                lone(library, Scene::of_file(library.open(&library.locate(path)?)?, framing)?)
            }
            (None, None) => return Err(Failure::Usage("name a PATH or a --config".into())),
        };
        Self::new(playlist, config.is_none(), footage.start, footage.frames)
    }

    /// All of one file.
    pub(crate) fn of_scene(library: &Library, scene: Scene) -> Outcome<Self> {
        Self::new(lone(library, scene), true, None, None)
    }

    pub(crate) fn new(
        playlist: Playlist,
        is_lone: bool,
        start: Option<Moment>,
        count: Option<u64>,
    ) -> Outcome<Self> {
        let (mut cuts, mut faults, mut inputs) = (Vec::new(), Vec::new(), Vec::new());
        let (mut number, mut elapsed) = (0, Time::ZERO);
        let mut left = count.unwrap_or(u64::MAX);
        for item in (0..playlist.items().len()).take_while(|_| !output::is_interrupted()) {
            let Ok(scene) = playlist.scene(item).inspect_err(report::fault) else { continue };
            let first = match start {
                Some(Moment::Frame(frame)) => frame.saturating_sub(number),
                Some(Moment::Time(time)) if time - elapsed >= scene.length => u64::MAX,
                Some(Moment::Time(time)) => scene.frame_at(time - elapsed).into(),
                None => 0,
            };
            let taken = u64::from(scene.frames).saturating_sub(first).min(left);
            if taken > 0 {
                let frames = first as u32..(first + taken) as u32;
                let end = if frames.end == scene.frames {
                    scene.length
                } else {
                    scene.time_of(frames.end)
                };
                cuts.push(Cut {
                    item,
                    number: number + first,
                    span: scene.time_of(frames.start)..end,
                    frames,
                    screen: scene.screen,
                    pixel_shape: scene.pixel_shape,
                    rate: scene.rate,
                    kind: scene.kind,
                    has_picture: scene.has_picture() || !is_lone,
                    has_sound: scene.has_sound(),
                });
                faults.extend(scene.faults());
                inputs.extend(
                    scene.layers.iter().map(|layer| layer.opened().source.path().to_owned()),
                );
            }
            (number, elapsed) = (number + u64::from(scene.frames), elapsed + scene.length);
            left -= taken;
            if left == 0 {
                break;
            }
        }
        output::check_interrupt()?;
        match (cuts.is_empty(), number) {
            (true, 0) => Err(Failure::Reported),
            (true, _) => {
                let last = number - 1;
                Err(Failure::input(format!(
                    "--start is past the end: the last frame is {last}, and it ends at {elapsed}"
                )))
            }
            _ => Ok(Self { playlist, cuts, is_lone, faults, inputs }),
        }
    }

    pub(crate) fn frames(&self) -> u64 {
        self.cuts.iter().map(|cut| cut.frames.len() as u64).sum()
    }

    pub(crate) fn scene(&self, cut: &Cut) -> Outcome<Arc<Scene>> {
        Ok(self.playlist.scene(cut.item)?)
    }

    /// Narrows it to one of its frames.
    pub(crate) fn keep_frame(&mut self, frame: u32) {
        self.cuts.truncate(1);
        let cut = &mut self.cuts[0];
        cut.number += u64::from(frame - cut.frames.start);
        cut.frames = frame..frame + 1;
    }

    pub(crate) fn report_faults(&self) {
        self.faults.iter().for_each(report::fault);
    }

    /// Every frame, drawn. Damage is reported as it is met, unless this is a `rehearsal`.
    pub(crate) fn shots(
        &self,
        studied: bool,
        rehearsal: bool,
    ) -> impl Iterator<Item = Outcome<Shot>> + Send {
        self.cuts.iter().flat_map(move |cut| {
            let budget = if studied { STUDY_BUDGET } else { 0 };
            let mut compositor =
                self.playlist.scene(cut.item).map(|scene| Compositor::new(scene, budget));
            cut.frames.clone().map(move |frame| {
                output::check_interrupt()?;
                let compositor = compositor.as_mut().map_err(|error| error.clone())?;
                let time = Time::of_frame(frame.into(), cut.rate);
                let picture = Picture::draw(compositor, Cursor { item: cut.item, time }, studied);
                compositor.take_notices().iter().filter(|_| !rehearsal).for_each(report::notice);
                let duration = Time::of_frame(u64::from(frame) + 1, cut.rate) - time;
                Ok(Shot {
                    number: cut.number + u64::from(frame - cut.frames.start),
                    duration,
                    picture,
                })
            })
        })
    }

    /// The sound of a file that plays alone, which needs no mixing.
    pub(crate) fn own_sound(&self) -> Outcome<Option<Arc<dyn Sound>>> {
        let [cut] = &self.cuts[..] else { return Ok(None) };
        let alone = self.is_lone || matches!(self.playlist.items()[cut.item], Item::File(_));
        let scene = self.scene(cut)?;
        Ok(scene.layers.first().and_then(|layer| layer.sound()).filter(|_| alone).cloned())
    }

    /// The rate and the channels of [`read_sound`](Self::read_sound), unless it is all silent.
    pub(crate) fn sound_format(&self) -> Outcome<Option<(u32, u16)>> {
        let own = self.own_sound()?.map(|sound| (sound.info().rate, sound.info().channels));
        Ok(own.or(self.cuts.iter().any(|cut| cut.has_sound).then_some((MIX_RATE, 2))))
    }

    /// Hands on the sound piece by piece: a lone file's own samples, or else the mix.
    pub(crate) fn read_sound(&self, mut take: impl FnMut(&[i16]) -> Outcome) -> Outcome {
        let Some(sound) = self.own_sound()? else { return self.mix(MIX_RATE, take) };
        let (info, cut) = (sound.info(), &self.cuts[0]);
        let named = |error: Error| error.in_file(&self.inputs[0]);
        let sample = |time: Time| time.frame(Rate::new(info.rate, 1));
        let channels = usize::from(info.channels);
        let mut left = (sample(cut.span.end) - sample(cut.span.start)) as usize * channels;
        let mut stream = sound.stream(sample(cut.span.start)).map_err(named)?;
        let mut piece = vec![0; PIECE * channels];
        while left > 0 {
            output::check_interrupt()?;
            let count = stream.read(&mut piece[..left.min(PIECE * channels)]).map_err(named)?;
            take(&piece[..count])?;
            left = if count == 0 { 0 } else { left - count };
        }
        Ok(())
    }

    /// Hands on the mix, in stereo at `rate`, piece by piece.
    pub(crate) fn mix(&self, rate: u32, mut take: impl FnMut(&[i16]) -> Outcome) -> Outcome {
        let (mut elapsed, mut done) = (Time::ZERO, 0);
        let mut piece = vec![[0.0; 2]; PIECE];
        for cut in &self.cuts {
            let mut mixer = Mixer::new(self.scene(cut)?, cut.span.start, rate, 1.0);
            elapsed = elapsed + (cut.span.end - cut.span.start);
            let end = elapsed.frame(Rate::new(rate, 1));
            while done < end {
                output::check_interrupt()?;
                let piece = &mut piece[..PIECE.min((end - done) as usize)];
                mixer.mix(piece);
                mixer.take_faults().iter().for_each(report::fault);
                let values =
                    piece.as_flattened().iter().map(|value| (value * 32768.0).round() as i16);
                take(&values.collect::<Vec<_>>())?;
                done += piece.len() as u64;
            }
        }
        Ok(())
    }
}

fn lone(library: &Library, scene: Scene) -> Playlist {
    Playlist::new(library.clone(), vec![Item::Open(Arc::new(scene))])
}

/// Maps shots on all cores and hands on the results in order. Only a batch is in memory.
pub(crate) fn in_order<T: Send>(
    mut shots: impl Iterator<Item = Outcome<Shot>> + Send,
    map: impl Fn(Shot) -> Outcome<T> + Sync,
    mut take: impl FnMut(T) -> Outcome,
) -> Outcome {
    use rayon::prelude::*;
    const BATCH_PIXELS: usize = 1 << 21;
    let mut next_batch = move || -> Outcome<Vec<Shot>> {
        let (mut batch, mut pixels) = (Vec::new(), 0);
        while pixels < BATCH_PIXELS && batch.len() < 4 * rayon::current_num_threads().max(4) {
            let Some(shot) = shots.next().transpose()? else { break };
            pixels += shot.picture.screen.pixels.len();
            batch.push(shot);
        }
        Ok(batch)
    };
    let mut batch = next_batch()?;
    while !batch.is_empty() {
        let mapping = || batch.into_par_iter().with_max_len(1).map(&map).collect::<Vec<_>>();
        let (next, mapped) = rayon::join(&mut next_batch, mapping);
        mapped.into_iter().try_for_each(|result| take(result?))?;
        batch = next?;
    }
    Ok(())
}
