//! Repeatable randomness, and curves to shape it with.

use glam::{FloatExt, Vec2, vec2};

/// A number from 0 to 1 that depends on nothing but the arguments.
pub(crate) fn random(a: i32, b: i32) -> f32 {
    let mut bits = (a as u32).wrapping_mul(0x9e37_79b1) ^ (b as u32).wrapping_mul(0x85eb_ca77);
    bits = (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d);
    bits = (bits ^ bits >> 12).wrapping_mul(0x297a_2d39);
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// White noise from -1 to 1.
pub(crate) fn hiss(sample: usize, seed: i32) -> f32 {
    2.0 * random(sample as i32, seed) - 1.0
}

/// Smooth noise from 0 to 1, with features one unit apart.
pub(crate) fn noise(at: Vec2) -> f32 {
    let (x, y) = (at.x.floor() as i32, at.y.floor() as i32);
    let (across, down) = (ease(0.0, 1.0, at.x - x as f32), ease(0.0, 1.0, at.y - y as f32));
    let row = |y| random(x, y).lerp(random(x + 1, y), across);
    row(y).lerp(row(y + 1), down)
}

/// Layers of `shape`d noise, each twice as fine and half as strong as the one before.
pub(crate) fn layers(mut at: Vec2, count: i32, shape: impl Fn(f32) -> f32) -> f32 {
    let mut sum = 0.0;
    for layer in 1..=count {
        sum += shape(noise(at)) * 0.5_f32.powi(layer);
        at = vec2(1.6, 1.2).rotate(at) + 17.0;
    }
    sum
}

pub(crate) fn clouds(at: Vec2) -> f32 {
    layers(at, 4, |value| value)
}

/// Rises smoothly from 0 to 1 as `value` goes `from` one number `to` another.
pub(crate) fn ease(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A bell that is 1 at 0.
pub(crate) fn bell(value: f32, width: f32) -> f32 {
    (-(value / width).powi(2)).exp()
}

/// The offset from the nearest multiple of `period`.
pub(crate) fn repeat(value: f32, period: f32) -> f32 {
    value - period * (value / period + 0.5).floor()
}

/// A costly function of the plane, worked out once over a rectangle.
pub(crate) struct Grid {
    corner: Vec2,
    step: f32,
    columns: usize,
    values: Vec<f32>,
}

impl Grid {
    pub(crate) fn new(corner: Vec2, size: Vec2, step: f32, value: impl Fn(Vec2) -> f32) -> Self {
        let (columns, rows) = ((size.x / step) as usize, (size.y / step) as usize);
        let place = |at: usize| corner + step * vec2((at % columns) as f32, (at / columns) as f32);
        Self { corner, step, columns, values: (0..columns * rows).map(place).map(value).collect() }
    }

    /// The value at a point, or at the nearest edge.
    pub(crate) fn get(&self, at: Vec2) -> f32 {
        let last = vec2(self.columns as f32, (self.values.len() / self.columns) as f32) - 2.0;
        let at = ((at - self.corner) / self.step).clamp(Vec2::ZERO, last);
        let (x, y) = (at.x as usize, at.y as usize);
        let row = |y: usize| {
            let pair = &self.values[y * self.columns + x..];
            pair[0].lerp(pair[1], at.x - x as f32)
        };
        row(y).lerp(row(y + 1), at.y - y as f32)
    }
}
