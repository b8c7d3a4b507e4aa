//! A man in a hat and a trench coat, with a case, seen from behind. He is measured in metres.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use retroplay_engine::{Cel, Rect, Rgb};

use super::{CYCLE_FRAMES, WALKER_COLOURS, WALKER_FIRST_INDEX, robot};
use crate::{
    image::{SUBPIXELS, develop, nearest, palette_for},
    noise::ease,
    ray::{Camera, Near, Ray, blend, cuboid, ellipsoid, rod},
};

/// Every pose fits in this rectangle about the point between his feet.
const CANVAS: Rect = Rect::new(-36, -116, 72, 130);
const CAMERA: Camera = Camera {
    place: vec3(0.0, 1.85, -7.0),
    turn: Quat::IDENTITY,
    centre: vec2(0.0, -1.85 * 59.0),
    zoom: 7.0 * 59.0,
};
/// How far he is turned to the right, in radians.
const HEADING: f32 = 0.3;
const LEG_BONE: f32 = 0.44;
const ARM_BONE: f32 = 0.29;

#[derive(Clone, Copy)]
enum Part {
    Coat,
    Belt,
    Trousers,
    Leather,
    Skin,
    Hair,
    Hat,
    Scarf,
    Case,
}

/// The joints of a limb, from the body outwards.
type Limb = [Vec3; 4];

struct Pose {
    /// The height of the hips, from which the rest is measured.
    hips: f32,
    sway: f32,
    legs: [Limb; 2],
    arms: [Limb; 2],
}

/// Bones of these lengths, each at its own angle forward from straight down.
fn limb(root: Vec3, bones: [(f32, f32); 3]) -> Limb {
    let mut joints = [root; 4];
    for (at, (length, angle)) in bones.into_iter().enumerate() {
        joints[at + 1] = joints[at] + length * vec3(0.0, -angle.cos(), angle.sin());
    }
    joints
}

impl Pose {
    /// At phase 0 the left heel strikes, and at pi the right.
    fn new(phase: f32) -> Self {
        let sides = [(-1.0, phase), (1.0, phase + PI)];
        let legs = sides.map(|(side, phase)| {
            let thigh = 0.08 + 0.34 * (phase + 0.3).cos();
            let knee = 0.1 + 0.95 * (0.5 + 0.5 * (phase - 4.45).cos()).powi(4);
            let foot = PI / 2.0 + 0.9 * (thigh - knee) * ease(0.1, 0.5, (thigh - knee).abs());
            limb(Vec3::X * side * 0.1, [(LEG_BONE, thigh), (LEG_BONE, thigh - knee), (0.17, foot)])
        });
        let arms = sides.map(|(side, phase)| {
            // The arm with the case swings less.
            let swing = -(0.3 - 0.13 * side) * phase.cos();
            let forearm = 1.25 * swing + 0.16 - 0.12 * side;
            let bones = [(ARM_BONE, swing), (ARM_BONE - 0.04, forearm), (0.07, forearm)];
            let mut arm = limb(vec3(side * 0.195, 0.5, 0.0), bones);
            arm[1..].iter_mut().for_each(|joint| joint.x += side * 0.075);
            arm
        });
        let lowest = legs.iter().flatten().map(|joint| joint.y).fold(0.0, f32::min);
        Self { hips: 0.05 - lowest, sway: -0.016 * phase.sin(), legs, arms }
    }

    fn solid(&self, point: Vec3) -> Near<Part> {
        let point = point - vec3(self.sway, self.hips, 0.0);
        let from = |x, y, z| point - vec3(x, y, z);
        let flattened = point * vec3(1.0, 1.0, 1.35);
        let back = rod(flattened, (Vec3::Y * 0.12, 0.15), (vec3(0.0, 0.4, 0.02), 0.185)) / 1.35;
        let shoulders = rod(point, (self.arms[0][0], 0.065), (self.arms[1][0], 0.065));
        let skirt = |leg: &Limb| {
            let hem = leg[1] * vec3(1.15, 1.0, 0.7);
            rod(point, (vec3(0.5 * leg[0].x, 0.08, 0.0), 0.11), (hem, 0.135)).max(-0.42 - point.y)
        };
        let folds = 0.007 * (42.0 * point.x).sin() * ease(0.1, -0.3, point.y);
        let tails = blend(skirt(&self.legs[0]), skirt(&self.legs[1]), 0.05) + folds;
        let body = blend(blend(back, shoulders, 0.07), tails, 0.03);
        let belted = (0.1..0.16).contains(&point.y);

        let head = from(0.0, 0.715, 0.03);
        let brim = ellipsoid(head - Vec3::Y * (0.055 - 0.16 * head.z), vec3(0.175, 0.018, 0.19));
        let crown = cuboid(head - Vec3::Y * 0.11, vec3(0.035, 0.02, 0.05)) - 0.055;
        let collar = rod(point, (Vec3::Y * 0.56, 0.08), (vec3(0.0, 0.6, 0.01), 0.075));
        let scalp = if head.z < 0.01 && head.y > -0.045 { Part::Hair } else { Part::Skin };
        let case = cuboid(point - self.arms[1][3] + Vec3::Y * 0.19, vec3(0.04, 0.14, 0.2)) - 0.015;
        let mut near = Near(body, if belted { Part::Belt } else { Part::Coat })
            .or(collar.max(point.y - 0.635), Part::Scarf)
            .or(ellipsoid(head, vec3(0.082, 0.115, 0.1)), scalp)
            .or(brim, Part::Hat)
            .or(crown, if head.y < 0.105 { Part::Leather } else { Part::Hat })
            .or(case, Part::Case);
        for (&[hip, knee, ankle, toe], &[shoulder, elbow, wrist, hand]) in
            self.legs.iter().zip(&self.arms)
        {
            let bone = |a, radius_a, b, radius_b| rod(point, (a, radius_a), (b, radius_b));
            near = near
                .or(bone(hip, 0.06, knee, 0.07), Part::Trousers)
                .or(bone(knee, 0.072, ankle.lerp(knee, 0.15), 0.055), Part::Trousers)
                .or(bone(ankle.lerp(toe, -0.15), 0.052, toe, 0.042), Part::Leather)
                .or(bone(shoulder, 0.066, elbow, 0.056), Part::Coat)
                .or(bone(elbow, 0.056, wrist.lerp(elbow, 0.15), 0.047), Part::Coat)
                .or(bone(wrist, 0.034, hand, 0.037), Part::Skin);
        }
        near
    }

    /// He is lit as the hall is: by lamps on the right and the moon on the left.
    fn light(&self, ray: Ray) -> Option<Vec3> {
        let turn = Quat::from_rotation_y(HEADING);
        let ray = ray.seen_from(Vec3::ZERO, turn);
        let Some(hit) = ray.trace(ray.through_ball(Vec3::Y * 0.9, 1.2)?, |at| self.solid(at))
        else {
            let ground = ray.at(-ray.from.y / ray.along.y).xz();
            return ((ground / vec2(0.25, 0.36)).length() < 1.0)
                .then_some(vec3(0.022, 0.004, 0.006));
        };
        let paint = match hit.part {
            Part::Coat => vec3(0.52, 0.4, 0.24),
            Part::Belt => vec3(0.2, 0.13, 0.07),
            Part::Trousers => vec3(0.1, 0.12, 0.18),
            Part::Leather => vec3(0.04, 0.03, 0.03),
            Part::Skin => vec3(0.8, 0.45, 0.32),
            Part::Hair => vec3(0.1, 0.05, 0.025),
            Part::Hat => vec3(0.24, 0.21, 0.2),
            Part::Scarf => vec3(0.6, 0.05, 0.04),
            Part::Case => vec3(0.27, 0.1, 0.04),
        };
        let facing = |towards: Vec3| (turn * hit.normal).dot(towards.normalize()).max(0.0);
        let lamps = vec3(1.3, 0.85, 0.45) * facing(vec3(0.8, 0.5, -0.4));
        let moon = vec3(0.25, 0.5, 1.3) * facing(vec3(-0.9, 0.4, 0.05));
        let openness = hit.openness(0.12, |at| self.solid(at));
        Some(paint * (lamps + moon + vec3(0.1, 0.1, 0.14)) * openness * openness)
    }

    /// The canvas, with a colour wherever he covers half of a pixel.
    fn draw(&self) -> Vec<Option<Rgb>> {
        let pixel = |x: i32, y: i32| {
            let sample = |offset: &Vec2| self.light(CAMERA.ray(vec2(x as f32, y as f32) + offset));
            let samples: Vec<Vec3> = SUBPIXELS.iter().filter_map(sample).collect();
            let mean = samples.iter().sum::<Vec3>() / samples.len() as f32;
            (2 * samples.len() >= SUBPIXELS.len()).then(|| develop(mean))
        };
        let row = |y| (CANVAS.x..CANVAS.right()).map(move |x| pixel(x, y));
        (CANVAS.y..CANVAS.bottom()).flat_map(row).collect()
    }
}

/// The walk cycle as a Robot file.
pub(crate) fn robot() -> Vec<u8> {
    let draw = |frame| Pose::new(TAU * f32::from(frame) / f32::from(CYCLE_FRAMES)).draw();
    let poses: Vec<_> = (0..CYCLE_FRAMES).map(draw).collect();
    let colours: Vec<Rgb> = poses.iter().flatten().flatten().copied().collect();
    let palette = palette_for(&colours, WALKER_COLOURS);
    let index = |colour: &Option<Rgb>| {
        colour.map_or(robot::TRANSPARENT, |colour| WALKER_FIRST_INDEX + nearest(&palette, colour))
    };
    let cel = |pose: &Vec<_>| Cel::new(CANVAS, pose.iter().map(index).collect(), None);
    robot::write(&poses.iter().map(cel).collect::<Vec<_>>(), &palette)
}
