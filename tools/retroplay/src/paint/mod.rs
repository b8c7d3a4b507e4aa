//! Drawing at the window's resolution: the enlarged picture, and all that lies over it.

mod canvas;
mod font;
mod scale;

pub(crate) use canvas::{Canvas, Sheet};
pub(crate) use font::{Font, wrap};
use retroplay_engine::{
    Point, Rect, Rgb, Size,
    show::{config::Aspect, scene::Framebuffer},
};

/// A colour as `0x00RRGGBB`.
pub(crate) type Colour = u32;

pub(crate) const BLACK: Colour = 0;
pub(crate) const WHITE: Colour = 0xff_ff_ff;
pub(crate) const BACKDROP: Colour = 0x10_12_18;
pub(crate) const PANEL: Colour = 0x1e_22_2c;
pub(crate) const RULE: Colour = 0x3c_44_54;
pub(crate) const TEXT: Colour = 0xe8_ea_ee;
pub(crate) const DIM: Colour = 0x9c_a4_b4;

/// Okabe and Ito's colours, which stay apart for colour-blind eyes, then three of Paul Tol's.
pub(crate) const TINTS: [Colour; 10] = [
    ORANGE, SKY, GREEN, YELLOW, 0x00_72_b2, VERMILION, 0xcc_79_a7, 0xff_ff_ff, 0x33_22_88,
    0x88_22_55,
];
pub(crate) const ORANGE: Colour = 0xe6_9f_00;
pub(crate) const SKY: Colour = 0x56_b4_e9;
pub(crate) const GREEN: Colour = 0x00_9e_73;
pub(crate) const YELLOW: Colour = 0xf0_e4_42;
pub(crate) const VERMILION: Colour = 0xd5_5e_00;

pub(crate) fn pack([red, green, blue]: Rgb) -> Colour {
    u32::from_be_bytes([0, red, green, blue])
}

pub(crate) fn unpack(colour: Colour) -> Rgb {
    let [_, red, green, blue] = colour.to_be_bytes();
    [red, green, blue]
}

/// `from`, moved `share` 256ths of the way to `to`.
#[inline]
pub(crate) fn mix(from: Colour, to: Colour, share: u32) -> Colour {
    let lanes = |mask: u32| (((from & mask) * (256 - share) + (to & mask) * share) >> 8) & mask;
    lanes(0xff_00_ff) | lanes(0x00_ff_00)
}

/// A pixel's width over its height, as the user wants it shown.
pub(crate) fn pixel_shape(own: f64, aspect: Aspect) -> f64 {
    if aspect == Aspect::Crt { own } else { 1.0 }
}

/// The largest rectangle of a picture's shape that fits in the middle of `area`.
pub(crate) fn fit(picture: Size, pixel_shape: f64, area: Rect) -> Rect {
    let (width, height) = (f64::from(picture.width) * pixel_shape, f64::from(picture.height));
    let scale = (f64::from(area.width) / width).min(f64::from(area.height) / height);
    let side = |length: f64| ((length * scale).round() as u32).max(1);
    let (width, height) = (side(width), side(height));
    let margin = |outer: u32, inner: u32| (outer.saturating_sub(inner) / 2) as i32;
    Rect::new(
        area.x + margin(area.width, width),
        area.y + margin(area.height, height),
        width,
        height,
    )
}

/// `rect` less a margin on every side.
pub(crate) fn inset(rect: Rect, margin: i32) -> Rect {
    Rect::between(rect.x + margin, rect.y + margin, rect.right() - margin, rect.bottom() - margin)
}

/// How far along `rect` a point is, from 0 to 1.
pub(crate) fn share_across(rect: Rect, point: Point) -> f64 {
    (f64::from(point.x - rect.x) / f64::from(rect.width.max(1))).clamp(0.0, 1.0)
}

/// Anything that can be enlarged onto a canvas.
pub(crate) trait Rows {
    fn size(&self) -> Size;

    /// Replaces `out` with the colours of row `y`.
    fn row(&self, y: usize, out: &mut Vec<Colour>);
}

impl Rows for Framebuffer {
    fn size(&self) -> Size {
        self.size
    }

    fn row(&self, y: usize, out: &mut Vec<Colour>) {
        let row = y * self.size.width as usize..(y + 1) * self.size.width as usize;
        out.clear();
        out.extend(self.pixels[row.clone()].iter().zip(&self.owners[row]).map(
            |(&index, &owner)| {
                if owner == Self::UNCOVERED {
                    BLACK
                } else {
                    pack(self.palette[usize::from(index)])
                }
            },
        ));
    }
}
