//! The second shot: down a winding shaft, past a ring of light on every beat.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::{FINALE_BAR, TUNNEL_BAR, ship::Ship};
use crate::{
    noise::{bell, ease, repeat},
    ray::{Camera, Hit, Near, Ray, facing},
};

const RIB_SPACING: f32 = 7.0;
const BAR_LENGTH: f32 = 4.0 * RIB_SPACING;
const LENGTH: f32 = (FINALE_BAR - TUNNEL_BAR) as f32 * BAR_LENGTH + 4.0;
const RADIUS: f32 = 4.2;
const DAYLIGHT: Vec3 = vec3(2.0, 2.6, 3.4);

#[derive(Clone, Copy)]
enum Part {
    Wall,
    Rib,
    Ring,
    Rail,
}

fn axis(z: f32) -> Vec3 {
    (vec3(3.4 * (0.085 * z).sin(), 1.8 * (0.06 * z + 1.0).cos(), 0.0)).with_z(z)
}

/// The colour of the rings, which goes from blue through pink to amber.
fn neon(z: f32) -> Vec3 {
    let pink = vec3(0.1, 0.75, 1.6).lerp(vec3(1.5, 0.12, 0.8), ease(22.0, 42.0, z));
    pink.lerp(vec3(1.7, 0.55, 0.08), ease(54.0, 72.0, z))
}

/// The section is an octagon; its eight faces are folded onto one.
fn solid(point: Vec3) -> Near<Part> {
    let section = (point - axis(point.z)).xy();
    let Vec2 { x: out, y: across } =
        section.length() * Vec2::from_angle(repeat(section.to_angle(), TAU / 8.0));
    let (inside, from_rib) = (RADIUS - out, repeat(point.z, RIB_SPACING).abs());
    let recess = 0.18 * ease(1.25, 1.0, across.abs()) * ease(1.1, 1.4, from_rib);
    let rib = (inside - 0.55).max(0.7 * (from_rib + inside - 0.95));
    let ring = vec2(inside - 0.58, from_rib).length() - 0.11;
    let pipe = vec2(inside - 0.1, across.abs() - 1.68).length() - 0.24;
    let rail = vec2(inside + 0.16, across).length().max(2.3 - from_rib) - 0.07;
    Near(0.8 * (inside + recess), Part::Wall)
        .or(rib.min(pipe), Part::Rib)
        .or(ring, Part::Ring)
        .or(rail, Part::Rail)
}

fn shade(hit: &Hit<Part>) -> Vec3 {
    let paint = match hit.part {
        Part::Ring => return 3.0 * neon(hit.point.z),
        Part::Rail => return vec3(0.9, 1.0, 1.3),
        Part::Wall => vec3(0.07, 0.08, 0.13),
        Part::Rib => vec3(0.3, 0.3, 0.36),
    };
    let behind = (hit.point.z / RIB_SPACING).floor() * RIB_SPACING;
    let ring_light = |z: f32| {
        let towards = axis(z).lerp(hit.point.with_z(z), 0.55) - hit.point;
        neon(z) * hit.normal.dot(towards.normalize()).max(0.0) * 5.0
            / (2.0 + towards.length_squared())
    };
    paint * (ring_light(behind) + ring_light(behind + RIB_SPACING) + vec3(0.01, 0.015, 0.05))
}

fn look(ray: Ray) -> Vec3 {
    let haze = 0.1 * neon(ray.from.z + 25.0);
    let Some(hit) = ray.trace((0.05, 70.0), solid).filter(|hit| hit.point.z < LENGTH) else {
        return haze.lerp(DAYLIGHT, ease(60.0, 35.0, LENGTH - ray.from.z));
    };
    let colour = shade(&hit) + 0.3 * DAYLIGHT * bell(LENGTH - hit.point.z, 6.0);
    colour.lerp(haze, ease(6.0, 66.0, hit.distance))
}

pub(super) fn shot(bars: f32) -> impl Fn(Vec2) -> Vec3 + Sync {
    let z = bars * BAR_LENGTH;
    let lead = z + 5.5 + 9.0 * ease(2.2, 3.4, bars);
    let roll = 0.45 * (0.085 * lead).sin() + TAU * ease(1.0, 2.0, bars);
    let ship = Ship {
        place: axis(lead) + vec3(0.5 * (2.4 * bars).sin(), -0.8, 0.0),
        turn: facing(axis(lead + 1.0) - axis(lead), roll),
        key_light: (vec3(0.0, 0.92, -0.39), Vec3::splat(0.9)),
    };
    let place = axis(z) + 0.6 * Vec3::Y;
    let turn = facing(axis(z + 10.0) - place, 0.2 * (0.085 * z).sin());
    let camera = Camera { place, turn, centre: vec2(160.0, 78.0), zoom: 150.0 };
    move |pixel| {
        let ray = camera.ray(pixel);
        ship.over(ray, |along| neon(lead) * (0.1 + 0.5 * along.x.powi(2)), || look(ray))
    }
}
