//! One layer of a scene: which frame it shows when, and where.

use std::{ops::Range, sync::Arc};

use super::{Scene, recolour};
use crate::{
    Asset, Clip, ClipInfo, Error, Folder, Opened, Placement, Point, Rate, Rect, Result, Sampling,
    Size, Sound, Staging,
    show::{
        Library, Playlist, Time,
        config::{Finish, LayerSpec, Move, PlacementRule, Position, Scale, rate_of},
    },
};

/// Scales are exact to a thousandth of a per cent: this is 100 per cent.
const FULL_SIZE: i64 = 100_000;

/// A clip or a sound, and how it is staged.
#[derive(Clone)]
pub struct Layer {
    /// Whether the debugger has hidden it.
    pub hidden: bool,
    pub(crate) spec: LayerSpec,
    opened: Opened,
    clip: Option<(Arc<dyn Clip>, ClipInfo)>,
    sound: Option<Arc<dyn Sound>>,
}

/// Where a layer is at some moment, and how large.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// Its origin, in the script's units.
    pub at: Position,
    /// Its size in per cent.
    pub scale: f64,
}

impl Layer {
    pub(super) fn new(spec: LayerSpec, opened: Opened) -> Result<Self> {
        let refuse = |cause: String| Err(Error::unsupported(cause).in_file(opened.source.path()));
        let (clip, sound) = match &opened.asset {
            Asset::Clip(clip) => (Some((clip.clone(), clip.info())), clip.soundtrack()),
            Asset::Sound(sound) => (None, Some(sound.clone())),
            Asset::Archive(_) => return refuse("it is an archive: name one of its members".into()),
            Asset::Data(data) => {
                let plain = || "it has no picture or sound; `retroplay info` describes it".into();
                return refuse(data.unplayable.clone().unwrap_or_else(plain));
            }
        };
        Ok(Self { hidden: false, spec, opened, clip, sound })
    }

    pub(super) fn open(spec: &LayerSpec, library: &Library, data: &Folder) -> Result<Self> {
        let mut library = library.clone();
        let options = &mut library.options;
        options.frame_rate = spec.fps.map(|fps| rate_of(fps.0)).or(options.frame_rate);
        options.sample_rate = spec.sample_rate.or(options.sample_rate);
        options.tempo = spec.tempo.map(|tempo| tempo.0).or(options.tempo);
        let mut opened = library.open(&Playlist::find_one(&library, data, &spec.source)?)?;
        if let (Asset::Clip(clip), Some(path)) = (&mut opened.asset, &spec.palette) {
            let palette = library.palette_of(&Playlist::find_one(&library, data, path)?)?;
            *clip = recolour(clip.clone(), Arc::new(palette));
        }
        let layer = Self::new(spec.clone(), opened)?;
        let (screen, cel) = (Size::VGA, Rect::new(0, 0, 1, 1));
        let trial = Staging::new(screen, screen, Point::default(), 100.0);
        if layer.is_original() && layer.clip().and_then(|clip| clip.place(cel, &trial)).is_none() {
            let cause = format!("{} has no original placement", layer.opened.format.name);
            return Err(Error::invalid(cause).note("leave `placement` out"));
        }
        Ok(layer)
    }

    /// Its file.
    pub fn opened(&self) -> &Opened {
        &self.opened
    }

    /// Its file's name. A member that is only a number has its archive's name before it.
    pub fn name(&self) -> &str {
        let (name, path) = (self.opened.source.name(), self.opened.source.path());
        let folder = path.strip_suffix(name).filter(|_| name.parse::<u32>().is_ok());
        folder.map_or(name, |folder| {
            &path[folder.trim_end_matches('/').rfind('/').map_or(0, |at| at + 1)..]
        })
    }

    /// Its pictures.
    pub fn clip(&self) -> Option<&Arc<dyn Clip>> {
        self.clip.as_ref().map(|(clip, _)| clip)
    }

    /// Its sound.
    pub fn sound(&self) -> Option<&Arc<dyn Sound>> {
        self.sound.as_ref()
    }

    /// How a config would write it.
    pub fn spec(&self) -> &LayerSpec {
        &self.spec
    }

    /// Moves it, and all its moves, by script units, and changes its scale by percentage points.
    pub fn adjust(&mut self, dx: f64, dy: f64, points: f64) {
        let shift = |at: Position| Position { x: at.x + dx, y: at.y + dy };
        let grow = |scale: Scale| Scale::try_from(scale.0 + points).unwrap_or(scale);
        let spec = &mut self.spec;
        spec.at = Some(shift(spec.at.unwrap_or_default()));
        spec.scale = Some(grow(spec.scale.unwrap_or(Scale(100.0))));
        for to in spec.moves.iter_mut().flat_map(|moves| &mut moves.0) {
            (to.at, to.scale) = (to.at.map(shift), to.scale.map(grow));
        }
    }

    pub(super) fn info(&self) -> Option<&ClipInfo> {
        self.clip.as_ref().map(|(_, info)| info)
    }

    pub(crate) fn repeats(&self) -> bool {
        self.spec.repeat == Some(true)
    }

    fn is_original(&self) -> bool {
        self.spec.placement == Some(PlacementRule::Original)
    }

    pub(super) fn is_still(&self) -> bool {
        self.info().is_some_and(|info| info.frames == 1) && self.sound.is_none()
    }

    /// The rate of its clip, unless that is a still.
    pub(super) fn frame_rate(&self) -> Option<Rate> {
        self.info().filter(|_| !self.is_still()).map(|info| info.rate)
    }

    pub(super) fn sound_length(&self) -> Time {
        let info = self.sound.as_ref().map(|sound| sound.info());
        info.map_or(Time::ZERO, |info| Time::of_frame(info.samples, Rate::new(info.rate, 1)))
    }

    /// How long one pass through its clip takes.
    pub(crate) fn clip_length(&self) -> Option<Time> {
        Some(Time::of_frame(self.info()?.frames.into(), self.frame_rate()?))
    }

    /// When one pass through it is over. A still has no such time.
    fn runs_out(&self) -> Option<Time> {
        let length = self.clip_length().or(self.sound.as_ref().map(|_| self.sound_length()));
        Some(self.spec.start() + length?)
    }

    /// When it ends, if it ever does.
    pub(super) fn ends(&self) -> Option<Time> {
        self.spec.end.map(|end| end.0).or(self.runs_out().filter(|_| !self.repeats()))
    }

    /// When it has shown all that it has, in a scene that counts at `rate`.
    pub(super) fn seen_once(&self, rate: Rate) -> Time {
        let moved = self
            .spec
            .moves()
            .last()
            .map(|last| Time::of_frame(last.time.0.frames_before(rate) + 1, rate));
        let late_still = self.spec.start.filter(|_| self.is_still() && moved.is_none());
        let looked_at = late_still.map(|start| start.0 + Time::of_frame(1, super::STILL_RATE));
        self.runs_out().max(moved).max(looked_at).unwrap_or_default()
    }

    /// When it is there.
    pub(crate) fn present(&self) -> Range<Time> {
        self.spec.start()..self.spec.end.map_or(Time::NEVER, |end| end.0)
    }

    /// The frame of its clip that shows at a time of the scene.
    pub fn frame_at(&self, time: Time) -> Option<u32> {
        let info = self.info().filter(|_| self.present().contains(&time))?;
        let (count, frames) = ((time - self.spec.start()).frame(info.rate), u64::from(info.frames));
        let vanishes = self.spec.finish == Some(Finish::Vanish) && !self.is_still();
        match count {
            _ if count < frames || self.repeats() => Some((count % frames) as u32),
            _ => (!vanishes).then_some(info.frames - 1),
        }
    }

    /// Each time that a frame of its clip shows before `until`.
    pub fn showings(&self, frame: u32, until: Time) -> impl Iterator<Item = Range<Time>> + use<> {
        let (present, info) = (self.present(), self.info().copied());
        let rounds = (0..).take(if self.repeats() { usize::MAX } else { 1 });
        rounds.map_while(move |round: u64| {
            let ClipInfo { frames, rate, .. } = info?;
            let begins = |count: u64| present.start + Time::of_frame(count, rate);
            let count = round * u64::from(frames) + u64::from(frame);
            Some(begins(count)..begins(count + 1))
                .filter(|span| span.start < until.min(present.end))
        })
    }

    /// Its last change of picture up to `time`, and its next.
    pub(super) fn picture_span(&self, time: Time) -> (Time, Time) {
        let (Some(info), present) = (self.info(), self.present()) else {
            return (Time::ZERO, Time::NEVER);
        };
        if time < present.start {
            return (Time::ZERO, present.start);
        }
        if time >= present.end {
            return (present.end, Time::NEVER);
        }
        let vanishes = self.spec.finish == Some(Finish::Vanish);
        let last = match info.frames {
            _ if self.is_still() => 0,
            _ if self.repeats() => u64::MAX,
            frames => u64::from(frames) - u64::from(!vanishes),
        };
        let count = (time - present.start).frame(info.rate).min(last);
        let begins = |count: u64| present.start + Time::of_frame(count, info.rate);
        (begins(count), if count < last { begins(count + 1).min(present.end) } else { present.end })
    }

    /// Its position and scale at `time`. Each goes in a straight line to the next move that names it.
    pub(super) fn pose_at(&self, time: Time) -> Pose {
        let spec = &self.spec;
        let follow = |first: f64, value: &dyn Fn(&Move) -> Option<f64>| {
            let mut from = (spec.start(), first);
            for to in spec.moves().iter().filter_map(|to| Some((to.time.0, value(to)?))) {
                if time < to.0 {
                    let span = (to.0 - from.0).max(Time::INSTANT);
                    let share = ((time - from.0).seconds() / span.seconds()).max(0.0);
                    return from.1 + (to.1 - from.1) * share;
                }
                from = to;
            }
            from.1
        };
        let at = spec.at.unwrap_or_default();
        Pose {
            at: Position {
                x: follow(at.x, &|to| Some(to.at?.x)),
                y: follow(at.y, &|to| Some(to.at?.y)),
            },
            scale: follow(spec.scale.map_or(100.0, |scale| scale.0), &|to| Some(to.scale?.0)),
        }
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.spec.mirror == Some(true)
    }

    /// The pixel that screen pixel `at` shows of a picture of `size` that it has placed.
    pub fn pixel_at(&self, placement: &Placement, size: Size, at: Point) -> Option<Point> {
        (placement.rect.contains(at) && size.area() > 0).then(|| {
            let column = super::draw::column(placement, at.x, size.width, self.is_mirrored());
            Point::new(column as i32, placement.rows.sample(at.y, size.height) as i32)
        })
    }

    /// The screen pixel that its origin is on.
    pub(super) fn origin(&self, scene: &Scene, pose: Pose) -> Point {
        let pixels = |units: f64, screen: u32, script: u32| {
            (units.round() as i64 * i64::from(screen) / i64::from(script)) as i32
        };
        Point::new(
            pixels(pose.at.x, scene.screen.width, scene.script.width),
            pixels(pose.at.y, scene.screen.height, scene.script.height),
        )
    }

    /// Where a rectangle of its clip lands on the screen.
    pub fn place(&self, scene: &Scene, pose: Pose, mut rect: Rect) -> Placement {
        if let Some(info) = self.info().filter(|_| self.is_mirrored()) {
            // A figure turns on its feet; anything else flips where it is.
            let axis =
                if info.stands { 1 } else { info.canvas.x.saturating_add(info.canvas.right()) };
            rect.x = axis.saturating_sub(rect.right());
        }
        let at = Point::new(pose.at.x.round() as i32, pose.at.y.round() as i32);
        let staging = Staging::new(scene.screen, scene.script, at, pose.scale);
        let original = self.clip().filter(|_| self.is_original());
        if let Some(placement) = original.and_then(|clip| clip.place(rect, &staging)) {
            return placement;
        }
        // All cels are sampled on one grid through the origin, so that neighbours leave no seam.
        let origin = self.origin(scene, pose);
        let scale = (pose.scale * (FULL_SIZE / 100) as f64).round() as i64;
        let edge = |origin: i32, offset: i32| {
            let scaled = (i64::from(offset) * scale + FULL_SIZE - 1).div_euclid(FULL_SIZE);
            (i64::from(origin) + scaled).clamp(i32::MIN.into(), i32::MAX.into()) as i32
        };
        let (left, right) = (edge(origin.x, rect.x), edge(origin.x, rect.right()));
        let (top, bottom) = (edge(origin.y, rect.y), edge(origin.y, rect.bottom()));
        Placement::new(
            Rect::between(left, top, right, bottom),
            Sampling::new(origin.x.into(), FULL_SIZE, scale, rect.x.into()),
            Sampling::new(origin.y.into(), FULL_SIZE, scale, rect.y.into()),
            0,
        )
    }
}
