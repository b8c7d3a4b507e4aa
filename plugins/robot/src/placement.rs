//! Where the game's engine draws a cel, with its rounding.
//!
//! Three grids meet here: the script's units, the screen's pixels, and the resolution that the cels
//! were made for. Every division rounds towards zero, as the engine's does.

use retroplay_engine::{Placement, Rect, Sampling, Size, Staging};

/// The scale at which the game draws a cel at its own size.
const FULL_SCALE: i128 = 128;

/// `resolution` is the Robot's own, if its header gives one.
pub(crate) fn place(cel: Rect, resolution: Option<Size>, staging: &Staging) -> Placement {
    let resolution = resolution.unwrap_or(staging.screen);
    let scale = (staging.scale / 100.0 * FULL_SCALE as f64).round() as i16;
    let axis = |side: fn(Size) -> u32| Axis {
        screen: side(staging.screen).max(1).into(),
        script: side(staging.script).max(1).into(),
        robot: side(resolution).max(1).into(),
        scale: scale.max(1).into(),
        is_low_res_script: staging.script == Size::VGA,
        is_low_res_robot: resolution == Size::VGA,
        has_shared_grid: staging.script.width == Size::VGA.width,
    };
    let (across, down) = (axis(|size| size.width), axis(|size| size.height));
    // A cel hangs from its bottom left pixel.
    let column = across.hang(staging.at.x, cel.x, 0);
    let row = down.hang(staging.at.y, cel.y, i128::from(cel.height) - 1);
    let (left, width) = across.extent(column, cel.width.into());
    let (top, height) = down.extent(row, cel.height.into());
    let length = |length: i128| narrow(length.max(0)).unsigned_abs();
    let rect = Rect::new(narrow(left), narrow(top), length(width), length(height));
    // What stands lower on the screen is in front.
    Placement::new(rect, across.sampling(rect.x), down.sampling(rect.y), narrow(row.anchor))
}

fn narrow(value: i128) -> i32 {
    value.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// The horizontal or the vertical. Its numbers are wide enough that no staging overflows them.
struct Axis {
    screen: i128,
    script: i128,
    robot: i128,
    scale: i128,
    is_low_res_script: bool,
    is_low_res_robot: bool,
    /// Games with scripts 320 wide scale all their sprites on one grid.
    has_shared_grid: bool,
}

/// A cel as a sprite, along one axis.
#[derive(Clone, Copy)]
struct Hook {
    /// Where it hangs, in the script's units.
    anchor: i128,
    /// The anchor's place within the cel.
    origin: i128,
}

impl Axis {
    /// Hangs a cel by the pixel that lies `depth` into it. The script's position is scaled along
    /// with the rest, so a Robot shrinks towards the corner of the screen.
    fn hang(&self, position: i32, cel_start: i32, depth: i128) -> Hook {
        let (position, cel_start) = (i128::from(position), i128::from(cel_start));
        let (anchor, origin) = if self.is_low_res_script {
            let start = cel_start + self.on_screen(position);
            let anchor = (start + depth) * self.script / self.screen;
            (anchor, self.on_screen(anchor) - start)
        } else {
            (cel_start + position + depth, depth)
        };
        Hook { anchor: self.scaled(anchor), origin: self.scaled(origin) }
    }

    /// The first pixel of the screen that a cel covers, and how many.
    fn extent(&self, Hook { anchor, origin }: Hook, length: i128) -> (i128, i128) {
        if self.is_low_res_robot {
            let length = if self.scale == FULL_SCALE { length } else { self.scaled(length - 1) };
            let start = self.stretched_up(anchor - origin);
            return (start, self.stretched_up(anchor - origin + length) - start);
        }
        let last = if self.scale > FULL_SCALE && !self.has_shared_grid {
            self.scaled(length) - 1
        } else {
            self.scaled(length - 1)
        };
        (self.on_screen(anchor) - self.stretched(origin), self.stretched(last) + 1)
    }

    fn sampling(&self, start: i32) -> Sampling {
        let (cel_pixels, screen_pixels) = (self.robot * FULL_SCALE, self.screen * self.scale);
        let (origin, skip) = if self.has_shared_grid {
            (0, narrow(i128::from(start) * cel_pixels / screen_pixels))
        } else {
            (start, 0)
        };
        Sampling::new(origin.into(), cel_pixels as i64, screen_pixels as i64, skip.into())
    }

    fn scaled(&self, value: i128) -> i128 {
        value * self.scale / FULL_SCALE
    }

    /// From the script's units to the screen's pixels.
    fn on_screen(&self, value: i128) -> i128 {
        value * self.screen / self.script
    }

    /// From the Robot's pixels to the screen's.
    fn stretched(&self, value: i128) -> i128 {
        value * self.screen / self.robot
    }

    /// The same, but a result above 1 is rounded upwards.
    fn stretched_up(&self, value: i128) -> i128 {
        let product = value * self.screen;
        product / self.robot + i128::from(product > self.robot && product % self.robot != 0)
    }
}
