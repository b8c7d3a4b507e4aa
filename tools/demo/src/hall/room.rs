//! A hall at night, in metres: moonlit windows on the left, lamps on the right, a door at the end.

use glam::{Quat, Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::WALKER_FIRST_INDEX;
use crate::{
    image::{nearest, palette_for, photograph},
    noise::{bell, clouds, ease, noise, random, repeat},
    ray::{Camera, Hit, Near, Ray, cuboid, ellipsoid, rod},
};

const WIDTH: usize = 320;
const HEIGHT: usize = 200;
/// It looks level, so a figure's size is proportional to how far below row 80 its feet are.
const CAMERA: Camera = Camera {
    place: vec3(0.0, 1.85, 0.0),
    turn: Quat::IDENTITY,
    centre: vec2(160.0, 80.0),
    zoom: 220.0,
};
const HALF_WIDTH: f32 = 2.5;
const CEILING: f32 = 3.7;
const END: f32 = 10.0;
/// The distance from one pillar to the next.
const BAY: f32 = 2.0;
const LAMP: Vec2 = vec2(HALF_WIDTH - 0.42, 2.3);
const LAMPLIGHT: Vec3 = vec3(1.0, 0.56, 0.22);
const MOONLIGHT: Vec3 = vec3(0.22, 0.42, 0.95);
const MOON: Vec3 = vec3(-0.74, 0.63, 0.235);

#[derive(Clone, Copy)]
enum Part {
    Floor,
    Wall,
    Wood,
    Stone,
    Gilt,
    Canvas,
    Lamp,
    Window,
    Beyond,
}

/// An opening with a round top, whose arch springs at `spring`.
fn arch(at: Vec2, radius: f32, spring: f32) -> f32 {
    vec2(at.x, (at.y - spring).max(0.0)).length() - radius
}

fn window(point: Vec3) -> f32 {
    arch(vec2(repeat(point.z - BAY / 2.0, BAY), point.y), 0.52, 2.55).max(1.1 - point.y)
}

/// Whether a point of the left wall is glass, between the bars.
fn is_glass(point: Vec3) -> bool {
    let to_bar = repeat(point.z, BAY / 2.0).abs().min(1.4 * repeat(point.y - 1.1, 0.48).abs());
    window(point) < 0.0 && to_bar > 0.035
}

fn solid(point: Vec3) -> Near<Part> {
    let Vec3 { x, y, z } = point;
    let (from_side, from_end) = (HALF_WIDTH - x.abs(), END - z);
    let doorway = arch(point.xy(), 0.62, 1.85);
    let from_wall = from_side.min(from_end.max(-doorway));
    let wall =
        if x < 0.0 && is_glass(point) && from_side < from_end { Part::Window } else { Part::Wall };

    let along_wall = if from_side < from_end { z } else { x };
    let panel = (repeat(along_wall - 0.25, 0.5).abs() - 0.17).max((y - 0.56).abs() - 0.27);
    let wainscot = (from_wall - 0.03 - 0.03 * ease(-0.03, 0.02, panel)).max(y - 1.0);
    let rails = vec2(from_wall, y - 1.0).length().min(vec2(from_wall, y - CEILING).length() - 0.14);
    let (at_pillar, in_bay) = (repeat(z, BAY), repeat(z - BAY / 2.0, BAY));
    let beam = cuboid(vec3(0.0, y - CEILING, at_pillar), vec3(1.0, 0.22, 0.13));

    let shaft = vec2(from_side - 0.08, at_pillar).length() - 0.17;
    let block = |height: f32| cuboid(vec3(from_side, y - height, at_pillar), vec3(0.3, 0.2, 0.22));
    let portal = ((doorway - 0.11).abs() - 0.11).max(from_end.abs() - 0.14);
    let leaf = rod(
        point.with_y(0.0),
        (vec3(0.62, 0.0, END + 0.1), 0.03),
        (vec3(0.4, 0.0, END + 0.9), 0.03),
    );

    let on_right = vec3(HALF_WIDTH - x, y - 2.05, in_bay);
    let picture = cuboid(on_right, vec3(0.05, 0.6, 0.5));
    let framed = on_right.y.abs() < 0.5 && in_bay.abs() < 0.4;
    let glazing_frame = vec2(window(point) - 0.04, x + HALF_WIDTH).length() - 0.05;
    let by_lamp = vec3(x - LAMP.x, y - LAMP.y, at_pillar);
    let bracket = rod(by_lamp, (vec3(0.0, -0.14, 0.0), 0.04), (vec3(0.22, -0.4, 0.0), 0.015));
    let shield = vec3(x.abs() - 1.55, y - 2.05, from_end);
    let mirror = ellipsoid(shield, vec3(0.36, 0.55, 0.06));

    Near(y, Part::Floor)
        .or(from_wall.min(CEILING - y), wall)
        .or(wainscot.min(rails - 0.08).min(beam).min(leaf), Part::Wood)
        .or(shaft.min(block(0.1)).min(block(3.35)).min(portal).min(glazing_frame), Part::Stone)
        .or(picture, if framed { Part::Canvas } else { Part::Gilt })
        .or(
            mirror,
            if (shield.xy() / vec2(0.28, 0.47)).length() < 1.0 { Part::Canvas } else { Part::Gilt },
        )
        .or(bracket, Part::Gilt)
        .or(ellipsoid(by_lamp, vec3(0.08, 0.13, 0.08)), Part::Lamp)
        .or(END + 1.6 - z, Part::Beyond)
}

/// The floor's colour and gloss: marble squares, with a carpet down the middle.
fn floor(at: Vec2) -> (Vec3, f32) {
    let weave = 0.85 + 0.3 * noise(at * 30.0);
    let diamond = at.x.abs() + 0.6 * repeat(at.y, 1.0).abs();
    match at.x.abs() {
        0.6..0.66 | 0.7..0.72 => (vec3(0.6, 0.36, 0.07) * weave, 0.0),
        ..0.6 if (0.2..0.235).contains(&diamond) => (vec3(0.5, 0.2, 0.05) * weave, 0.0),
        ..0.78 => (vec3(0.36, 0.025, 0.035) * weave, 0.0),
        _ => {
            let square = (vec2(at.x + at.y, at.x - at.y) / 0.75).floor().element_sum();
            let marble =
                [vec3(0.55, 0.52, 0.47), vec3(0.04, 0.05, 0.06)][square as i32 as usize % 2];
            (marble * (0.7 + 0.6 * clouds(at * 5.0)), 0.22)
        }
    }
}

/// A landscape in oils.
fn painting(point: Vec3) -> Vec3 {
    let skyline = 1.75 + 0.45 * clouds(Vec2::splat(2.0 * (point.x + point.z)));
    let sky = vec3(0.8, 0.55, 0.25).lerp(vec3(0.1, 0.25, 0.5), ease(1.9, 2.5, point.y));
    if point.y > skyline { sky } else { vec3(0.05, 0.1, 0.05) * (0.4 + point.y - 1.2) }
}

fn light_on(hit: &Hit<Part>) -> Vec3 {
    let from_lamp = |lamp: Vec3| {
        let towards = lamp - hit.point;
        (0.1 + 0.9 * hit.normal.dot(towards.normalize()).max(0.0))
            / (0.5 + towards.length_squared())
    };
    let sconces: f32 = (1..5).map(|bay| from_lamp(LAMP.extend(bay as f32 * BAY))).sum();
    let door = 2.2 * from_lamp(vec3(0.0, 1.7, END - 0.7));
    let through = hit.point + MOON * (-HALF_WIDTH - hit.point.x) / MOON.x;
    let moon = if is_glass(through) { 1.5 * hit.normal.dot(MOON).max(0.0) } else { 0.0 };
    let night = 0.11 + 0.08 * -hit.normal.x;
    (LAMPLIGHT * (1.7 * sconces + door) + MOONLIGHT * (moon + night)) * hit.openness(0.3, solid)
}

fn look(ray: Ray, bounces: u32) -> Vec3 {
    let Some(hit) = ray.trace((0.0, 30.0), solid) else { return Vec3::ZERO };
    let Vec3 { x, y, z } = hit.point;
    let (paint, gloss) = match hit.part {
        Part::Lamp => return 5.0 * LAMPLIGHT + 0.5,
        Part::Beyond => return LAMPLIGHT * (0.7 + 2.6 * bell((y - 1.3).hypot(x), 1.1)),
        Part::Window => {
            let rain = ease(0.6, 0.9, noise(vec2(26.0 * (z + 0.15 * y), 2.5 * y)));
            return MOONLIGHT
                * (0.1 + 0.9 * clouds(vec2(z, 1.5 * y)) * ease(0.6, 3.0, y) + 0.3 * rain);
        }
        Part::Floor => floor(hit.point.xz()),
        Part::Wall if y > CEILING - 0.05 => (vec3(0.3, 0.26, 0.22), 0.0),
        Part::Wall => {
            (vec3(0.1, 0.24, 0.2) * (0.8 + 0.25 * ease(0.04, 0.06, repeat(x + z, 0.2).abs())), 0.0)
        }
        Part::Wood => {
            (vec3(0.24, 0.1, 0.04) * (0.7 + 0.6 * noise(vec2(22.0 * (x + z), 2.0 * y))), 0.0)
        }
        Part::Stone => (vec3(0.5, 0.47, 0.42) * (0.75 + 0.5 * clouds(vec2(x + z, y) * 6.0)), 0.0),
        Part::Gilt => (vec3(0.95, 0.6, 0.12), 0.1),
        Part::Canvas => (painting(hit.point), 0.0),
    };
    let mut colour = paint * light_on(&hit);
    if gloss > 0.0 && bounces > 0 {
        colour += gloss * look(ray.bounce(hit.distance, hit.normal), bounces - 1);
    }
    colour
}

/// The room as an indexed PNG file.
pub(crate) fn png() -> Result<Vec<u8>, png::EncodingError> {
    let pixels = photograph(WIDTH, HEIGHT, |pixel| look(CAMERA.ray(pixel), 1));
    let palette = palette_for(&pixels, WALKER_FIRST_INDEX.into());
    // A little grain hides the bands between colours.
    let grain = |at: i32| (5.0 * (random(at, 0) - 0.5)) as i8;
    let index = |(at, pixel): (i32, &[u8; 3])| {
        nearest(&palette, pixel.map(|channel| channel.saturating_add_signed(grain(at))))
    };
    let indices: Vec<u8> = (0..).zip(&pixels).map(index).collect();

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.as_flattened());
    encoder.set_compression(png::Compression::High);
    encoder.write_header()?.write_image_data(&indices)?;
    Ok(file)
}
