//! Scenes: layers of clips and sounds on one screen and one clock.

mod compositor;
mod draw;
mod framebuffer;
mod layer;
mod merge;
mod nearest;
mod recolour;

pub use compositor::{Compositor, DrawnLayer, Notice};
pub use framebuffer::Framebuffer;
pub use layer::{Layer, Pose};
pub use nearest::Nearest;
pub(crate) use recolour::recolour;

use super::{
    Library, Time,
    config::{ConfigText, LayerSpec, PaletteRule, Position, SceneSpec, Seconds, rate_of},
};
use crate::{Asset, ClipInfo, ClipKind, Error, Folder, Opened, Rate, Rect, Result, Size, limits};

/// How long a picture stays when something follows it, as a frame rate.
const STILL_RATE: Rate = Rate::new(1, 5);
/// What a lone sound is stepped in.
const SOUND_RATE: Rate = Rate::new(10, 1);
/// What a scene with no moving clip counts in.
const DEFAULT_RATE: Rate = Rate::new(30, 1);

/// What surrounds a clip that is played alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// The screen that it was made for.
    Screen,
    /// Nothing: the screen is its canvas.
    Own,
}

/// What plays: a lone clip is a scene of one layer. What it shows is a function of time alone.
#[derive(Clone)]
pub struct Scene {
    /// What lists and titles call it.
    pub name: String,
    /// The framebuffer's size.
    pub screen: Size,
    /// A pixel's width divided by its height, on the monitor that it was made for.
    pub pixel_shape: f64,
    /// What stepping and export count in.
    pub rate: Rate,
    /// How many frames that makes.
    pub frames: u32,
    /// How long it lasts. A lone clip's sound may outlast its last frame.
    pub length: Time,
    /// What happens at its end when nothing follows.
    pub kind: ClipKind,
    /// Back to front.
    pub layers: Vec<Layer>,
    script: Size,
    fade_in: Time,
    fade_out: Time,
    palette_rule: PaletteRule,
}

impl Scene {
    fn new(name: String, screen: Size, layers: Vec<Layer>, rate: Rate, length: Time) -> Self {
        // An empty sound that loops must not spin the loop.
        let length = length.max(Time::TICK);
        Self {
            name,
            screen,
            pixel_shape: crt_pixel_shape(screen),
            rate,
            frames: length.frames_before(rate).try_into().unwrap_or(u32::MAX),
            length,
            kind: ClipKind::Movie,
            layers,
            script: screen,
            fade_in: Time::ZERO,
            fade_out: Time::ZERO,
            palette_rule: PaletteRule::Merge,
        }
    }

    /// A clip or a sound, played alone.
    pub fn of_file(opened: Opened, framing: Framing) -> Result<Self> {
        let mut spec = LayerSpec { source: opened.source.path().into(), ..LayerSpec::default() };
        let Asset::Clip(clip) = &opened.asset else {
            let layer = Layer::new(spec, opened)?;
            let length = layer.sound_length();
            return Ok(Self::new(layer.name().into(), Size::VGA, vec![layer], SOUND_RATE, length));
        };
        let info = clip.info();
        let (screen, at) = frame_alone(&info, framing);
        limits::check_picture(screen).map_err(|error| error.in_file(opened.source.path()))?;
        spec.at = Some(at);
        let layer = Layer::new(spec, opened)?;
        let rate = if layer.is_still() { STILL_RATE } else { info.rate };
        let length = Time::of_frame(info.frames.into(), rate).max(layer.sound_length());
        Ok(Self {
            frames: info.frames,
            kind: if layer.is_still() { ClipKind::Picture } else { info.kind },
            pixel_shape: pixel_shape_of(&info),
            ..Self::new(layer.name().into(), screen, vec![layer], rate, length)
        })
    }

    /// Opens the layers of a config's scene.
    pub(crate) fn staged(
        spec: &SceneSpec,
        library: &Library,
        data: &Folder,
        text: &ConfigText,
    ) -> Result<Self> {
        let open = |layer: &LayerSpec| {
            Layer::open(layer, library, data).map_err(|error| text.blame(&layer.source, &error))
        };
        let layers = spec.layers.0.iter().map(open).collect::<Result<Vec<_>>>()?;
        let time = |seconds: Option<_>| seconds.map(|Seconds(time)| time);
        let (fade_in, fade_out) = (time(spec.fade_in), time(spec.fade_out));

        let rates = layers.iter().filter_map(Layer::frame_rate);
        let fastest = rates.max_by(|a, b| a.per_second().total_cmp(&b.per_second()));
        let mut rate = spec.fps.map(|fps| rate_of(fps.0)).or(fastest).unwrap_or(DEFAULT_RATE);
        let ended = time(spec.length).or_else(|| layers.iter().filter_map(Layer::ends).max());
        // With nothing that ends, it lasts until everything has been seen once.
        let seen = layers.iter().map(|layer| layer.seen_once(rate)).max().unwrap_or_default();
        let (kind, length) = match ended {
            Some(length) => (ClipKind::Movie, length),
            None if seen > Time::ZERO => (ClipKind::Animation, seen),
            None if fade_in.or(fade_out).is_some() => {
                (ClipKind::Movie, Time::of_frame(1, STILL_RATE))
            }
            None => {
                rate = STILL_RATE;
                (ClipKind::Picture, Time::of_frame(1, STILL_RATE))
            }
        };
        let screen = spec.screen.map_or(Size::VGA, |screen| screen.0);
        Ok(Self {
            kind,
            script: spec.script.map_or(screen, |script| script.0),
            fade_in: fade_in.unwrap_or_default(),
            fade_out: fade_out.unwrap_or_default(),
            palette_rule: spec.palette.unwrap_or_default(),
            ..Self::new(spec.title(), screen, layers, rate, length)
        })
    }

    /// The frame that is current at `time`.
    pub fn frame_at(&self, time: Time) -> u32 {
        time.frame(self.rate).min(u64::from(self.frames) - 1) as u32
    }

    /// When a frame begins. Numbers past the last frame count as the last.
    pub fn time_of(&self, frame: u32) -> Time {
        Time::of_frame(frame.min(self.frames - 1).into(), self.rate)
    }

    /// When the picture at `time` appeared, and when the next may. Each layer changes by its own
    /// clock; moves and fades advance with the scene's frames.
    pub fn picture_span(&self, time: Time) -> (Time, Time) {
        let frame = self.frame_at(time);
        let next = if frame + 1 < self.frames { self.time_of(frame + 1) } else { self.length };
        let spans = self.layers.iter().map(|layer| layer.picture_span(time));
        spans.fold((self.time_of(frame), next), |all, own| (all.0.max(own.0), all.1.min(own.1)))
    }

    /// Whether any layer has a picture.
    pub fn has_picture(&self) -> bool {
        self.layers.iter().any(|layer| layer.clip().is_some())
    }

    /// Whether any layer has sound.
    pub fn has_sound(&self) -> bool {
        self.layers.iter().any(|layer| layer.sound().is_some())
    }

    /// What was found wrong on opening its files.
    pub fn faults(&self) -> Vec<Error> {
        let mut faults: Vec<Error> = Vec::new();
        for fault in self.layers.iter().flat_map(|layer| layer.opened().faults()) {
            if !faults.contains(&fault) {
                faults.push(fault);
            }
        }
        faults
    }

    /// How far the palette is faded up at `time`, from 0 to 256.
    fn brightness(&self, time: Time) -> u32 {
        let share = |passed: Time, fade: Time| match passed < fade {
            true => (passed.seconds() / fade.seconds() * 256.0).round() as u32,
            false => 256,
        };
        share(time, self.fade_in).min(share(self.length - time, self.fade_out))
    }
}

/// A pixel's width divided by its height, on the monitor that a clip was made for.
pub fn pixel_shape_of(info: &ClipInfo) -> f64 {
    if info.square_pixels { 1.0 } else { crt_pixel_shape(info.screen) }
}

fn crt_pixel_shape(screen: Size) -> f64 {
    4.0 * f64::from(screen.height) / (3.0 * f64::from(screen.width))
}

/// The screen for a lone clip and where its origin goes, such that nothing is cut off.
fn frame_alone(info: &ClipInfo, framing: Framing) -> (Size, Position) {
    let ClipInfo { canvas, screen, .. } = *info;
    let canvas = Rect { width: canvas.width.max(1), height: canvas.height.max(1), ..canvas };
    let view = match framing {
        Framing::Own => canvas,
        Framing::Screen if info.centred => {
            let (width, height) =
                (screen.width.max(canvas.width), screen.height.max(canvas.height));
            let (left, top) = ((width - canvas.width) / 2, (height - canvas.height) / 2);
            Rect { width, height, ..canvas }.moved(-(left as i32), -(top as i32))
        }
        Framing::Screen => Rect::from(screen).union(canvas),
    };
    (view.size(), Position { x: 0.0 - f64::from(view.x), y: 0.0 - f64::from(view.y) })
}
