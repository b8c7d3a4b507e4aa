//! The demo: a ship flies up a fjord, through a gate and out into orbit, where the logo waits.

mod captions;
mod finale;
mod fjord;
mod logo;
mod music;
mod ship;
mod tunnel;

use glam::{Vec2, Vec3};
use retroplay_c93::encoder::{Encoder, HEIGHT, Settings, WIDTH};
use retroplay_engine::{Result, Rgb};

use self::{finale::Finale, fjord::Fjord};
use crate::{image::photograph, noise::bell};

/// Pictures and music both count in bars of four beats.
const BAR_FRAMES: usize = 24;
const BAR_SECONDS: f32 = 1.92;
const TUNNEL_BAR: usize = 5;
const FINALE_BAR: usize = 8;
const BARS: usize = 13;
/// In KiB/s. The finale is mostly still and needs less, which keeps the file under 2 MiB.
const RATE: u32 = 88;
/// Until the finale, the rows below these hold the captions.
const VIEW_HEIGHT: usize = HEIGHT - 24;

pub(crate) fn encode() -> Result<Vec<u8>> {
    let mut settings = Settings::default();
    settings.rate = Some(RATE);
    let mut encoder = Encoder::new(settings, Some(&music::play()))?;
    let sets = Sets::new();
    for frame in 0..BARS * BAR_FRAMES {
        encoder.push_rgb(sets.shoot(frame).as_flattened())?;
    }
    encoder.finish()
}

/// What is built once and then filmed.
struct Sets {
    fjord: Fjord,
    finale: Finale,
}

impl Sets {
    fn new() -> Self {
        Self { fjord: Fjord::new(), finale: Finale::new() }
    }

    fn shoot(&self, frame: usize) -> Vec<Rgb> {
        let bars = frame as f32 / BAR_FRAMES as f32;
        let since = |bar: usize| bars - bar as f32;
        let flash = bell(since(TUNNEL_BAR), 0.06) + bell(since(FINALE_BAR), 0.06);
        let film = |height, light: &(dyn Fn(Vec2) -> Vec3 + Sync)| {
            photograph(WIDTH, height, |pixel| light(pixel) + flash * Vec3::new(0.9, 1.3, 1.8))
        };
        let mut picture = match frame / BAR_FRAMES {
            ..TUNNEL_BAR => film(VIEW_HEIGHT, &self.fjord.shot(bars)),
            TUNNEL_BAR..FINALE_BAR => film(VIEW_HEIGHT, &tunnel::shot(since(TUNNEL_BAR))),
            _ => film(HEIGHT, &self.finale.shot(since(FINALE_BAR))),
        };
        match frame.checked_sub(FINALE_BAR * BAR_FRAMES) {
            None => captions::add_strip(&mut picture, frame),
            Some(frame) => captions::draw_table(&mut picture, frame),
        }
        picture
    }
}
