//! The name in bevelled chrome. Its small letters are two units high.

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use crate::{
    noise::{Grid, bell, ease},
    ray::{Near, Ray},
};

const NAME: &str = "retroplay";
const HALF_STROKE: f32 = 0.37;
const HALF_DEPTH: f32 = 0.4;
const BEVEL: f32 = 0.13;
const SPACING: f32 = 0.92;
const SLANT: f32 = 0.2;
/// The logo lies within this rectangle about its centre.
const REACH: Vec2 = vec2(12.0, 3.2);

pub(super) struct Logo {
    outline: Grid,
}

/// Points on a circle of radius one, between two angles in degrees.
fn arc(x: f32, y: f32, from: f32, to: f32) -> Vec<Vec2> {
    let angle = |step: u8| (from + (to - from) * f32::from(step) / 32.0).to_radians();
    (0..=32).map(|step| vec2(x, y) + Vec2::from_angle(angle(step))).collect()
}

/// A letter's width, and the lines along which its strokes run.
fn letter(letter: char) -> (f32, Vec<Vec<Vec2>>) {
    let stem = |x, from, to| vec![vec2(x, from), vec2(x, to)];
    let bar = |y, from, to| vec![vec2(from, y), vec2(to, y)];
    let bowl = arc(1.0, 0.0, 0.0, 360.0);
    match letter {
        'r' => (1.0, vec![stem(0.0, -1.0, 1.0), arc(1.0, 0.0, 180.0, 80.0)]),
        'e' => (2.0, vec![arc(1.0, 0.0, 0.0, 310.0), bar(0.0, 0.0, 2.0)]),
        't' => (1.2, vec![stem(0.1, 0.0, 1.9), arc(1.1, 0.0, 180.0, 272.0), bar(1.0, 0.1, 1.1)]),
        'p' => (2.0, vec![bowl, stem(0.0, -2.1, 1.0)]),
        'l' => (0.0, vec![stem(0.0, -1.0, 2.1)]),
        'a' => (2.0, vec![bowl, stem(2.0, -1.0, 1.0)]),
        'y' => {
            let (cup, tail) = (arc(1.0, 0.1, 180.0, 360.0), arc(1.0, -1.1, 0.0, -125.0));
            (2.0, vec![stem(0.0, 0.1, 1.0), cup, stem(2.0, -1.1, 1.0), tail])
        }
        _ => (2.0, vec![bowl]),
    }
}

impl Logo {
    pub(super) fn new() -> Self {
        let width: f32 = NAME.chars().map(|name| letter(name).0 + SPACING).sum();
        let mut pen = Vec2::X * (SPACING - width) / 2.0;
        let mut segments = Vec::new();
        for (width, lines) in NAME.chars().map(letter) {
            let place = |point: Vec2| pen + point + Vec2::X * SLANT * point.y;
            let pairs = lines.iter().flat_map(|line| line.windows(2));
            segments.extend(pairs.map(|pair| (place(pair[0]), place(pair[1]))));
            pen.x += width + SPACING;
        }
        let distance = |at: Vec2| {
            let to_segment = |&(a, b): &(Vec2, Vec2)| {
                at.distance(
                    a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)),
                )
            };
            segments.iter().map(to_segment).fold(f32::MAX, f32::min) - HALF_STROKE
        };
        Self { outline: Grid::new(-REACH, 2.0 * REACH, 0.025, distance) }
    }

    fn solid(&self, point: Vec3) -> Near<()> {
        let beyond = (point.xy().abs() - REACH).max_element();
        let (edge, face) = (self.outline.get(point.xy()).max(beyond), point.z.abs() - HALF_DEPTH);
        Near(edge.max(face).max(0.707 * (edge + face + BEVEL)), ())
    }

    /// The chrome that a ray meets, with a streak of light across it at `streak`.
    pub(super) fn look(&self, ray: Ray, streak: f32) -> Option<Vec3> {
        let hit = ray.trace(ray.through_ball(Vec3::ZERO, REACH.x)?, |point| self.solid(point))?;
        let Vec3 { x, y, .. } = hit.point;
        let shine = 3.0 * bell(x - 0.6 * y - streak, 0.55);
        if hit.normal.z < -0.95 {
            return Some(desert(y + 0.12 + 0.07 * (1.3 * x).sin()) + shine);
        }
        let lit = hit.normal.dot(vec3(-0.45, 0.8, -0.4)).max(0.0).powi(2);
        let from_below = (-hit.normal.y).max(0.0).powi(2) * vec3(0.7, 0.2, 0.04);
        let colour = vec3(0.02, 0.03, 0.09) + lit * vec3(2.0, 2.3, 2.8) + from_below;
        Some(if hit.normal.z < -0.3 { colour + 0.3 * shine } else { 0.25 * colour })
    }
}

/// What chrome mirrors in every airbrushed logo: a blue sky over a dark horizon and warm sand.
fn desert(height: f32) -> Vec3 {
    if height > 0.0 {
        vec3(0.02, 0.13, 0.8).lerp(vec3(1.7, 2.0, 2.4), ease(1.4, -0.1, height).powi(3))
    } else {
        vec3(0.1, 0.015, 0.02).lerp(vec3(2.4, 1.1, 0.25), ease(-0.05, -1.5, height).powf(1.4))
    }
}
