//! Putting one cel on the screen.

use super::Framebuffer;
use crate::{Cel, DepthMap, Placement, Rect};

/// A cel and how it is to be drawn.
pub(super) struct Sprite<'a> {
    pub(super) cel: &'a Cel,
    pub(super) placement: Placement,
    pub(super) mirrored: bool,
    pub(super) owner: u8,
    /// The scenery that may hide it, and its own depth against that.
    pub(super) behind: Option<(&'a Scenery<'a>, i32)>,
}

/// A depth map where it lies on the screen.
pub(super) struct Scenery<'a> {
    pub(super) map: &'a DepthMap,
    pub(super) placement: Placement,
    pub(super) mirrored: bool,
}

/// The column of a picture `width` wide that screen column `x` shows.
pub(super) fn column(placement: &Placement, x: i32, width: u32, mirrored: bool) -> u32 {
    let column = placement.columns.sample(x, width);
    if mirrored { width - 1 - column } else { column }
}

impl Scenery<'_> {
    /// The depth of a figure whose feet are on screen row `y`.
    pub(super) fn standing(&self, y: i32) -> i32 {
        let row = self.placement.rows.sample(y, self.map.standing.len() as u32);
        self.map.standing.get(row as usize).map_or(y, |&depth| depth.into())
    }

    fn hides(&self, x: i32, y: i32, depth: i32) -> bool {
        let Rect { width, height, .. } = self.map.rect;
        self.placement.rect.contains(crate::Point::new(x, y)) && {
            let row = self.placement.rows.sample(y, height) as usize;
            let column = column(&self.placement, x, width, self.mirrored) as usize;
            let scenery = self.map.scenery.get(row * width as usize + column);
            scenery.is_some_and(|&scenery| i32::from(scenery) > depth)
        }
    }
}

/// Buffers that outlive a cel, so that drawing does not allocate.
#[derive(Default)]
pub(super) struct Brush {
    columns: Vec<u32>,
    stretched: Vec<u8>,
}

impl Brush {
    pub(super) fn draw(&mut self, screen: &mut Framebuffer, sprite: &Sprite<'_>) {
        let Sprite { cel, placement, mirrored, owner, behind } = *sprite;
        let seen = placement.rect.intersection(screen.size.into());
        if seen.is_empty() || cel.rect.is_empty() || cel.pixels.len() != cel.rect.size().area() {
            return;
        }
        let width = seen.width as usize;
        self.columns.clear();
        let sample = |x| column(&placement, x, cel.rect.width, mirrored);
        self.columns.extend((seen.x..seen.right()).map(sample));
        let unscaled = self.columns.windows(2).all(|pair| pair[0] + 1 == pair[1]);

        let mut stretched_row = None;
        for y in seen.y..seen.bottom() {
            let row = placement.rows.sample(y, cel.rect.height);
            let source = cel.row(row);
            if !unscaled && stretched_row.replace(row) != Some(row) {
                self.stretched.clear();
                self.stretched.extend(self.columns.iter().map(|&column| source[column as usize]));
            }
            let source = if unscaled {
                &source[self.columns[0] as usize..][..width]
            } else {
                &self.stretched
            };
            let start = y as usize * screen.size.width as usize + seen.x as usize;
            let pixels = &mut screen.pixels[start..][..width];
            let owners = &mut screen.owners[start..][..width];
            match (behind, cel.transparent) {
                (None, None) => {
                    pixels.copy_from_slice(source);
                    owners.fill(owner);
                }
                (None, Some(key)) => paint(pixels, owners, source, owner, |_, index| index != key),
                (Some((scenery, depth)), key) => {
                    paint(pixels, owners, source, owner, |x, index| {
                        Some(index) != key && !scenery.hides(seen.x + x as i32, y, depth)
                    })
                }
            }
        }
    }
}

/// Paints the pixels of a row that `shows`. Masks stand in for a branch, so that it vectorises.
fn paint(
    pixels: &mut [u8],
    owners: &mut [u8],
    source: &[u8],
    owner: u8,
    shows: impl Fn(usize, u8) -> bool,
) {
    for (x, ((pixel, owned), &index)) in pixels.iter_mut().zip(owners).zip(source).enumerate() {
        let mask = u8::from(shows(x, index)).wrapping_neg();
        *pixel ^= (*pixel ^ index) & mask;
        *owned ^= (*owned ^ owner) & mask;
    }
}
