//! Cameras, and solids that are given by their distance. X is to the right, Y up and Z ahead.

use glam::{Quat, Vec2, Vec3, vec3};

#[derive(Clone, Copy)]
pub(crate) struct Ray {
    pub(crate) from: Vec3,
    pub(crate) along: Vec3,
}

impl Ray {
    pub(crate) fn at(self, distance: f32) -> Vec3 {
        self.from + distance * self.along
    }

    /// The ray that a mirror at that distance sends on.
    pub(crate) fn bounce(self, distance: f32, normal: Vec3) -> Self {
        Self { from: self.at(distance) + 0.02 * normal, along: self.along.reflect(normal) }
    }

    /// The same ray as an object sees it that has been turned and then moved.
    pub(crate) fn seen_from(self, place: Vec3, turn: Quat) -> Self {
        Self { from: turn.inverse() * (self.from - place), along: turn.inverse() * self.along }
    }

    /// The distances at which it enters and leaves a ball.
    pub(crate) fn through_ball(self, centre: Vec3, radius: f32) -> Option<(f32, f32)> {
        let nearest = (centre - self.from).dot(self.along);
        let half = (radius * radius - self.at(nearest).distance_squared(centre)).sqrt();
        (nearest + half > 0.0).then(|| ((nearest - half).max(0.0), nearest + half))
    }

    /// How bright the halo of a lamp of that size looks.
    pub(crate) fn halo(self, lamp: Vec3, size: f32) -> f32 {
        let nearest = self.at((lamp - self.from).dot(self.along).max(0.0));
        (1.0 + nearest.distance_squared(lamp) / (size * size)).powi(-2)
    }

    /// Where it first meets a solid between two distances.
    pub(crate) fn trace<Part>(
        self,
        (mut distance, far): (f32, f32),
        solid: impl Fn(Vec3) -> Near<Part>,
    ) -> Option<Hit<Part>> {
        for _ in 0..160 {
            let point = self.at(distance);
            let Near(gap, part) = solid(point);
            if gap < 0.0006 * (distance + 1.0) {
                let slope = |axis: Vec3| solid(point + 0.004 * axis).0 - gap;
                let normal = Vec3::from(Vec3::AXES.map(slope)).normalize_or(Vec3::Y);
                return Some(Hit { distance, point, normal, part });
            }
            distance += 0.9 * gap;
            if distance > far {
                break;
            }
        }
        None
    }
}

pub(crate) struct Hit<Part> {
    pub(crate) distance: f32,
    pub(crate) point: Vec3,
    pub(crate) normal: Vec3,
    pub(crate) part: Part,
}

impl<Part> Hit<Part> {
    /// How open the surface lies, from 0 in a corner to 1, judged within `reach`.
    pub(crate) fn openness(&self, reach: f32, solid: impl Fn(Vec3) -> Near<Part>) -> f32 {
        let open = |gap: f32| (solid(self.point + gap * self.normal).0 / gap).clamp(0.0, 1.0);
        (open(0.25 * reach) + open(0.5 * reach) + open(reach)) / 3.0
    }
}

/// How far a point is from a solid, and which part of it is nearest.
#[derive(Clone, Copy)]
pub(crate) struct Near<Part>(pub(crate) f32, pub(crate) Part);

impl<Part> Near<Part> {
    /// Adds another part to the solid.
    pub(crate) fn or(self, gap: f32, part: Part) -> Self {
        if gap < self.0 { Self(gap, part) } else { self }
    }
}

pub(crate) fn cuboid(point: Vec3, half_size: Vec3) -> f32 {
    let outside = point.abs() - half_size;
    outside.max(Vec3::ZERO).length() + outside.max_element().min(0.0)
}

pub(crate) fn ellipsoid(point: Vec3, radii: Vec3) -> f32 {
    let scaled = (point / radii).length();
    scaled * (scaled - 1.0) / (point / (radii * radii)).length().max(1e-6)
}

/// A rod with round ends, each with its place and radius.
pub(crate) fn rod(point: Vec3, (a, radius_a): (Vec3, f32), (b, radius_b): (Vec3, f32)) -> f32 {
    let along = ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
    point.distance(a.lerp(b, along)) - radius_a - along * (radius_b - radius_a)
}

/// Joins two solids with a fillet of that size.
pub(crate) fn blend(a: f32, b: f32, size: f32) -> f32 {
    a.min(b) - (size - (a - b).abs()).max(0.0).powi(2) / (4.0 * size)
}

/// On a VGA screen a pixel is this much higher than wide.
pub(crate) const PIXEL_SHAPE: f32 = 1.2;

#[derive(Clone, Copy)]
pub(crate) struct Camera {
    pub(crate) place: Vec3,
    pub(crate) turn: Quat,
    /// The pixel that lies straight ahead.
    pub(crate) centre: Vec2,
    /// How many rows a unit covers at a distance of one.
    pub(crate) zoom: f32,
}

impl Camera {
    pub(crate) fn ray(&self, pixel: Vec2) -> Ray {
        let offset = pixel - self.centre;
        let along = vec3(offset.x / PIXEL_SHAPE, -offset.y, self.zoom).normalize();
        Ray { from: self.place, along: self.turn * along }
    }
}

/// The turn that points Z along `ahead`, then rolls about it.
pub(crate) fn facing(ahead: Vec3, roll: f32) -> Quat {
    Quat::from_rotation_y(ahead.x.atan2(ahead.z))
        * Quat::from_rotation_x(-ahead.normalize().y.asin())
        * Quat::from_rotation_z(roll)
}
