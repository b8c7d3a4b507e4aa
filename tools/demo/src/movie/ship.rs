//! The ship.

use glam::{Quat, Vec3, vec3};

use crate::ray::{Near, Ray, ellipsoid, rod};

const NOZZLE: Vec3 = vec3(0.42, 0.0, -0.95);
const FLAME: Vec3 = vec3(0.25, 0.8, 2.0);

pub(super) struct Ship {
    pub(super) place: Vec3,
    pub(super) turn: Quat,
    /// Where most light comes from, and its colour.
    pub(super) key_light: (Vec3, Vec3),
}

#[derive(Clone, Copy)]
enum Part {
    Hull,
    Trim,
    Engine,
    Canopy,
}

fn solid(point: Vec3) -> Near<Part> {
    let point = point.with_x(point.x.abs());
    let Vec3 { x, y, z } = point;
    let wing = ((y + 0.14 * x).abs() - 0.04)
        .max(0.7 * (z - 0.6 + 0.95 * x))
        .max(-z - 0.7 - 0.25 * x)
        .max(x - 1.5);
    let fin = ((x - 0.42 - 0.4 * y).abs() - 0.03)
        .max((y - 0.32).abs() - 0.32)
        .max(0.7 * (z + 0.2 + 1.1 * y))
        .max(-z - 0.8 - 0.45 * y);
    let engine = rod(point, (NOZZLE, 0.19), (NOZZLE.with_z(0.0), 0.13)).max(NOZZLE.z - z);
    let gun = rod(point, (vec3(1.5, -0.21, -1.05), 0.055), (vec3(1.5, -0.21, -0.2), 0.025));
    Near(ellipsoid(point - vec3(0.0, 0.0, 0.35), vec3(0.3, 0.2, 1.35)), Part::Hull)
        .or(0.9 * wing, if (1.0..1.25).contains(&x) { Part::Trim } else { Part::Hull })
        .or(0.9 * fin, if y > 0.38 { Part::Trim } else { Part::Hull })
        .or(engine.min(gun), Part::Engine)
        .or(ellipsoid(point - vec3(0.0, 0.16, 0.55), vec3(0.16, 0.16, 0.5)), Part::Canopy)
}

impl Ship {
    /// The ship, lit by its `surroundings`, in front of whatever is `behind` it.
    pub(super) fn over(
        &self,
        ray: Ray,
        surroundings: impl Fn(Vec3) -> Vec3,
        behind: impl FnOnce() -> Vec3,
    ) -> Vec3 {
        let local = ray.seen_from(self.place, self.turn);
        let hit = local.through_ball(Vec3::ZERO, 2.0).and_then(|span| local.trace(span, solid));
        let surface = hit.map_or_else(behind, |hit| {
            let (paint, gloss) = match hit.part {
                Part::Hull => (vec3(0.62, 0.64, 0.7), 0.12),
                Part::Trim => (vec3(0.9, 0.06, 0.03), 0.05),
                Part::Engine => (vec3(0.08, 0.08, 0.11), 0.15),
                Part::Canopy => (vec3(0.01, 0.06, 0.12), 0.6),
            };
            let (normal, (towards, colour)) = (self.turn * hit.normal, self.key_light);
            let light = colour * normal.dot(towards).max(0.0) + 0.6 * surroundings(normal) + 0.03;
            let mirrored = surroundings(ray.along.reflect(normal));
            paint * light * hit.openness(0.35, solid) + gloss * mirrored
        });
        surface + FLAME * exhaust(local)
    }
}

/// Two flames, each a row of ever fainter lamps.
fn exhaust(ray: Ray) -> f32 {
    let lamp = |side: f32, step: f32| {
        let place = vec3(side * NOZZLE.x, 0.0, NOZZLE.z - 0.13 * step);
        ray.halo(place, 0.11 - 0.006 * step) * 2.4 / (1.0 + step)
    };
    (0..9).map(|step| lamp(-1.0, step as f32) + lamp(1.0, step as f32)).sum()
}
