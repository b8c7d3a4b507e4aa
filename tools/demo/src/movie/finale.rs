//! The last shot: sunrise from orbit. The ship leaves, and the logo swings into place.

use glam::{Quat, Vec2, Vec2Swizzles, Vec3, vec2, vec3};

use super::{logo::Logo, ship::Ship};
use crate::{
    noise::{bell, clouds, ease, random},
    ray::{Camera, PIXEL_SHAPE, facing},
};

const CAMERA: Camera =
    Camera { place: Vec3::ZERO, turn: Quat::IDENTITY, centre: vec2(160.0, 60.0), zoom: 330.0 };
const LOGO_PLACE: Vec3 = vec3(0.0, 2.0, 33.0);
/// The planet's top and its radius, in columns.
const HORIZON: Vec2 = vec2(160.0, 100.0 * PIXEL_SHAPE);
const PLANET_RADIUS: f32 = 520.0;
const STAR_SPACING: f32 = 9.0;

pub(super) struct Finale {
    logo: Logo,
}

impl Finale {
    pub(super) fn new() -> Self {
        Self { logo: Logo::new() }
    }

    pub(super) fn shot(&self, bars: f32) -> impl Fn(Vec2) -> Vec3 + Sync {
        let to_go = (1.0 - bars / 1.25).max(0.0).powi(2);
        let place = LOGO_PLACE + to_go * vec3(0.0, 9.0, 110.0);
        let turn = Quat::from_rotation_y(-2.6 * to_go) * Quat::from_rotation_x(0.9 * to_go);
        let streak = -16.0 + 32.0 * ((bars - 1.25).max(0.0) % 2.0).min(1.0);

        let path = |bars: f32| {
            let away = 9.0 + 22.0 * bars + 90.0 * bars.powi(3);
            vec3(-1.5 + 0.13 * away * bars, -0.9 - 0.085 * away, away)
        };
        let ship = Ship {
            place: path(bars),
            turn: facing(path(bars + 0.1) - path(bars) + 0.5 * Vec3::Y, -0.3 - bars),
            key_light: (vec3(0.3, 0.9, -0.3), vec3(1.0, 0.9, 0.8)),
        };
        let sunrise = ease(-0.5, 1.5, bars);
        move |pixel| {
            let ray = CAMERA.ray(pixel);
            let backdrop = || space(pixel * vec2(1.0, PIXEL_SHAPE), sunrise);
            let logo =
                || self.logo.look(ray.seen_from(place, turn), streak).unwrap_or_else(backdrop);
            if bars < 1.5 { ship.over(ray, |_| vec3(0.05, 0.1, 0.25), logo) } else { logo() }
        }
    }
}

fn space(at: Vec2, sunrise: f32) -> Vec3 {
    let centre = HORIZON + Vec2::Y * PLANET_RADIUS;
    let altitude = at.distance(centre) - PLANET_RADIUS;
    let from_sun = at - (centre + Vec2::from_angle(-1.4) * (PLANET_RADIUS + 1.0));
    let dawn = sunrise * bell(from_sun.length(), 85.0);
    let air = vec3(0.06, 0.3, 1.1).lerp(vec3(2.2, 0.9, 0.3), dawn);

    let scene = if altitude > 0.0 {
        nebula(at) + stars(at) + air * ((-altitude / 2.5).exp() + 0.1 * (-altitude / 14.0).exp())
    } else {
        // The ground is foreshortened towards the rim.
        let ground = vec2((at.x - centre.x) / (22.0 - 0.5 * altitude), 1.3 * (-altitude).sqrt());
        let weather = 0.25 + 1.3 * ease(0.42, 0.68, clouds(ground + 20.0));
        vec3(0.001, 0.003, 0.012)
            + air * (0.3 * weather * (altitude / 6.5).exp() + 0.5 * (altitude / 1.5).exp())
    };
    let glare = 4.0 / (1.0 + from_sun.length_squared() / 14.0).powf(1.2);
    let rays = |axis: Vec2| bell(axis.y, 0.9) * (-axis.x.abs() / 26.0).exp();
    let flare = 1.5 * rays(from_sun) + rays(from_sun.yx() * vec2(3.5, 1.0));
    scene + sunrise * (glare * vec3(1.0, 0.72, 0.42) + flare * vec3(0.8, 0.85, 1.0))
}

fn nebula(at: Vec2) -> Vec3 {
    let band = bell(at.y - 95.0 + 0.3 * at.x, 60.0);
    let tint = vec3(0.1, 0.012, 0.11).lerp(vec3(0.01, 0.05, 0.15), ease(40.0, 280.0, at.x));
    vec3(0.001, 0.001, 0.007) + tint * band * ease(0.25, 0.85, clouds(at / 48.0 + 5.0))
}

/// One star, mostly too faint to see, in each square of the sky.
fn stars(at: Vec2) -> Vec3 {
    let square = (at / STAR_SPACING).floor();
    let chance = |seed: i32| random(square.x as i32 + 100 * seed, square.y as i32);
    let star = STAR_SPACING * (square + 0.2 + 0.6 * vec2(chance(1), chance(2)));
    let tint = vec3(0.7, 0.85, 1.2).lerp(vec3(1.2, 0.9, 0.7), chance(3));
    tint * 2.0 * chance(4).powi(20) * bell(at.distance(star), 0.6)
}
