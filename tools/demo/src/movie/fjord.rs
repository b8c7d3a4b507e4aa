//! The first shot: low over the water at dusk, between mountains, to the gate.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::{TUNNEL_BAR, ship::Ship};
use crate::{
    noise::{Grid, bell, clouds, ease, layers, noise, repeat},
    ray::{Camera, Near, Ray, cuboid, facing},
};

const SUN: Vec3 = vec3(0.0, 0.085, 0.9964);
/// Higher and further round than the sun, so that the slopes are not all in shadow.
const LIGHT: Vec3 = vec3(0.62, 0.34, 0.707);
const SUNLIGHT: Vec3 = vec3(2.2, 0.85, 0.36);
const GATE: Vec3 = vec3(0.0, 3.4, 130.0);
const GATE_RADIUS: f32 = 5.0;
const GATE_LIGHT: Vec3 = vec3(0.2, 1.1, 2.2);
const HIGHEST_PEAK: f32 = 46.0;
const FARTHEST: f32 = 330.0;

pub(super) struct Fjord {
    heights: Grid,
}

/// The middle of the channel, which straightens before the gate.
fn channel(z: f32) -> f32 {
    7.0 * (0.06 * z + 0.6).sin() * ease(GATE.z, 50.0, z)
}

fn height(at: Vec2) -> f32 {
    let ridges = layers(at * 0.028 + 3.3, 7, |value| (1.0 - (2.0 * value - 1.0).abs()).powi(2));
    let from_shore = (at.x - channel(at.y)).abs() - 3.0 - 7.0 * noise(at * 0.06) - 0.02 * at.y;
    ease(-6.0, 42.0, from_shore) * (6.0 + (HIGHEST_PEAK - 6.0) * ridges) + 3.0 * ridges - 3.5
}

/// The sky without sun or clouds, which is also the colour of the haze.
fn air(along: Vec3) -> Vec3 {
    let (up, sunward) = (along.y.max(0.0), ease(0.2, 1.0, along.dot(SUN)).powi(3));
    let horizon = vec3(0.5, 0.13, 0.2).lerp(vec3(1.5, 0.42, 0.09), sunward);
    let middle = vec3(0.14, 0.06, 0.22).lerp(vec3(0.45, 0.1, 0.2), sunward);
    horizon.lerp(middle, ease(-0.05, 0.24, up)).lerp(vec3(0.025, 0.035, 0.17), ease(0.1, 0.55, up))
}

fn sky(along: Vec3) -> Vec3 {
    let from_sun = along.distance(SUN);
    let sun = vec3(4.0, 2.6, 0.9) * (ease(0.062, 0.056, from_sun) + 0.2 * bell(from_sun, 0.14));
    let overhead = along.xz() / (along.y.abs() + 0.09) * vec2(0.7, 1.5);
    let cloud = clouds(overhead + 7.0);
    let lit = vec3(0.5, 0.13, 0.2).lerp(vec3(2.2, 0.8, 0.3), bell(from_sun, 0.42));
    let shaded = lit.lerp(vec3(0.1, 0.04, 0.12), ease(0.52, 0.74, cloud));
    (air(along) + sun).lerp(shaded, 0.85 * ease(0.46, 0.6, cloud) * ease(0.06, 0.2, along.y))
}

/// A ring with eight clamps. The part says whether it glows.
fn gate(point: Vec3) -> Near<bool> {
    let (radius, angle) = (point.xy().length(), point.x.atan2(point.y));
    let local = vec3(repeat(angle, TAU / 8.0) * radius, radius - GATE_RADIUS, point.z);
    Near(cuboid(local.with_x(0.0) - 0.5 * Vec3::Y, vec3(1.0, 0.4, 0.6)) - 0.08, false)
        .or(cuboid(local - 0.75 * Vec3::Y, vec3(0.45, 0.95, 0.9)) - 0.08, false)
        .or(cuboid(local - 0.85 * Vec3::Y, vec3(0.1, 0.5, 1.02)), true)
        .or(local.yz().length() - 0.16, true)
}

impl Fjord {
    pub(super) fn new() -> Self {
        Self { heights: Grid::new(vec2(-150.0, -30.0), vec2(300.0, 480.0), 0.3, height) }
    }

    pub(super) fn shot(&self, bars: f32) -> impl Fn(Vec2) -> Vec3 + Sync {
        let progress = bars / TUNNEL_BAR as f32;
        let path = |z: f32| vec3(channel(z), 1.7 + (GATE.y - 2.3) * ease(70.0, GATE.z, z), z);
        let z = 12.0 + (GATE.z - 7.0) * progress * (0.75 + 0.25 * progress);
        let bank = -1.6 * (channel(z + 4.0) - 2.0 * channel(z) + channel(z - 4.0));
        let turn = facing(path(z + 1.0) - path(z), bank);
        let ship = Ship {
            place: path(z),
            turn,
            key_light: (vec3(0.5, 0.85, -0.15), vec3(1.5, 1.25, 1.1)),
        };

        // The camera starts beside the ship and falls in behind it.
        let aside = ease(0.55, -0.1, progress);
        let place = path(z - 6.0 + 0.8 * aside) + vec3(2.6 * aside, 1.5 - 0.1 * aside, 0.0);
        let ahead = ship.place + vec3(-0.5 * aside, 1.2 - 0.3 * aside, 3.0) - place;
        let turn = facing(ahead, 0.25 * bank);
        let camera = Camera { place, turn, centre: vec2(160.0, 88.0), zoom: 175.0 };
        move |pixel| {
            let ray = camera.ray(pixel);
            ship.over(ray, air, || self.with_water(ray, &ship, bars))
        }
    }

    fn with_water(&self, ray: Ray, ship: &Ship, bars: f32) -> Vec3 {
        let to_water = if ray.along.y < 0.0 { -ray.from.y / ray.along.y } else { f32::MAX };
        self.look(ray, to_water, bars, || {
            if ray.along.y >= 0.0 {
                return sky(ray.along);
            }
            let at = ray.at(to_water).xz() * vec2(0.25, 0.7);
            let ripple = vec2(noise(at + bars), noise(at + 40.0 - bars)) - 0.5;
            let ripple = ripple * vec2(0.03, 0.06) / (1.0 + 0.04 * to_water);
            let mut mirrored = ray.bounce(to_water, vec3(ripple.x, 1.0, ripple.y).normalize());
            mirrored.along.y = mirrored.along.y.abs();
            let scenery = || self.look(mirrored, f32::MAX, bars, || sky(mirrored.along));
            let shine = 0.2 + 0.7 * (1.0 + ray.along.y).powi(5);
            vec3(0.004, 0.014, 0.04).lerp(ship.over(mirrored, air, scenery), shine)
        })
    }

    /// The land and the gate within `reach`, or else what lies `beyond`.
    fn look(&self, ray: Ray, reach: f32, bars: f32, beyond: impl FnOnce() -> Vec3) -> Vec3 {
        let land = self.landfall(ray, reach.min(FARTHEST));
        let reach = land.unwrap_or(reach);
        let local = Ray { from: ray.from - GATE, ..ray };
        let span = local.through_ball(Vec3::ZERO, GATE_RADIUS + 2.5);
        if let Some(hit) = span.and_then(|(near, far)| local.trace((near, far.min(reach)), gate)) {
            let metal = 0.14 * air(ray.along.reflect(hit.normal)) * hit.openness(0.8, gate);
            return hazed(if hit.part { 2.0 * GATE_LIGHT } else { metal }, ray, 0.5 * hit.distance);
        }
        let behind = land.map_or_else(beyond, |distance| self.ground(ray, distance));

        let to_gate = -local.from.z / local.along.z;
        let spot = local.at(to_gate).xy() / GATE_RADIUS;
        if !(0.0..reach).contains(&to_gate) || spot.length() > 1.0 {
            return behind;
        }
        let swirl = (3.0 * spot.to_angle() + 9.0 * spot.length() + 7.0 * bars).sin();
        let vortex = GATE_LIGHT * (0.12 + (0.3 + 0.22 * swirl) * spot.length())
            + Vec3::splat(3.0 * bell(spot.length(), 0.2));
        behind.lerp(vortex, ease(2.6, 3.6, bars + 0.5 * spot.length()))
    }

    fn landfall(&self, ray: Ray, reach: f32) -> Option<f32> {
        let (mut distance, mut last) = (0.5, (0.0, 1.0));
        while last.0 < reach {
            let point = ray.at(distance);
            let clearance = point.y - self.heights.get(point.xz());
            if clearance < 0.0 {
                let crossing = last.0 + (distance - last.0) * last.1 / (last.1 - clearance);
                return (crossing < reach).then_some(crossing);
            } else if point.y > HIGHEST_PEAK {
                break;
            }
            last = (distance, clearance);
            distance += 0.55 * clearance + 0.006 * distance + 0.05;
        }
        None
    }

    fn ground(&self, ray: Ray, distance: f32) -> Vec3 {
        let (point, step) = (ray.at(distance), 0.3 + 0.003 * distance);
        let height = |offset: Vec2| self.heights.get(point.xz() + step * offset);
        let slope = |axis: Vec2| height(-axis) - height(axis);
        let normal = vec3(slope(Vec2::X), 2.0 * step, slope(Vec2::Y)).normalize();
        let grass = ease(0.62, 0.85, normal.y) * ease(9.0, 3.0, point.y);
        let snow = ease(15.0, 19.0, point.y + 14.0 * (normal.y - 0.6));
        let paint =
            vec3(0.2, 0.13, 0.12).lerp(vec3(0.06, 0.13, 0.06), grass).lerp(Vec3::splat(0.8), snow);
        let sunny = normal.dot(LIGHT).max(0.0) * (0.35 + 0.65 * ease(0.0, 12.0, point.y));
        let light = 1.5 * SUNLIGHT * sunny + vec3(0.12, 0.13, 0.36) * (0.25 + 0.75 * normal.y);
        hazed(paint * light, ray, distance)
    }
}

fn hazed(colour: Vec3, ray: Ray, distance: f32) -> Vec3 {
    let haze = vec3(0.2, 0.08, 0.22).lerp(air(ray.along), ease(0.0, FARTHEST, distance));
    haze.lerp(colour, (-(distance / 150.0).powf(1.4)).exp())
}
