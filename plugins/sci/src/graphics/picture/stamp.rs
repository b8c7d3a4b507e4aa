//! The shapes that the pen leaves.

use retroplay_engine::{Point, Size};

const RADIUS: u8 = 0x07;
const RECTANGLE: u8 = 0x10;
const TEXTURED: u8 = 0x20;

/// The width of each row of a round stamp, by radius. That of radius 5 is lopsided in the games too.
const ROUND_ROWS: [&[u8]; 8] = [
    &[1],
    &[1, 3, 1],
    &[3, 5, 5, 5, 3],
    &[3, 5, 7, 7, 7, 5, 3],
    &[3, 7, 9, 9, 9, 9, 9, 7, 3],
    &[3, 7, 9, 9, 11, 11, 11, 9, 9, 7, 5],
    &[5, 9, 11, 11, 13, 13, 13, 13, 13, 11, 11, 9, 5],
    &[5, 9, 11, 13, 13, 15, 15, 15, 15, 15, 13, 13, 11, 9, 5],
];

/// Every texture is a stretch of these bits, which wrap one short of their end.
const TEXTURE: [u8; 32] = [
    0x20, 0x94, 0x02, 0x24, 0x90, 0x82, 0xa4, 0xa2, 0x82, 0x09, 0x0a, 0x22, 0x12, 0x10, 0x42, 0x14,
    0x91, 0x4a, 0x91, 0x11, 0x08, 0x12, 0x25, 0x10, 0x22, 0xa8, 0x14, 0x24, 0x00, 0x50, 0x24, 0x04,
];
const TEXTURE_BITS: usize = 255;

/// The bit that each texture starts at.
const TEXTURE_STARTS: [u8; 120] = [
    0, 24, 48, 196, 220, 101, 235, 72, 96, 189, 137, 4, 10, 244, 125, 109, 133, 176, 142, 149, 31,
    34, 13, 223, 42, 120, 213, 115, 28, 180, 64, 161, 185, 60, 202, 88, 146, 52, 204, 206, 215, 66,
    144, 15, 139, 127, 50, 237, 92, 157, 200, 153, 173, 78, 86, 166, 247, 104, 183, 37, 130, 55,
    58, 81, 105, 38, 56, 82, 158, 154, 79, 167, 67, 16, 128, 238, 61, 89, 53, 207, 121, 116, 181,
    162, 177, 150, 35, 224, 190, 5, 245, 110, 25, 197, 102, 73, 240, 209, 84, 169, 112, 75, 164,
    226, 230, 229, 171, 228, 210, 170, 76, 227, 6, 111, 198, 74, 117, 163, 151, 225,
];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pen {
    pub(super) style: u8,
    pub(super) texture: u8,
}

impl Pen {
    pub(super) fn is_textured(self) -> bool {
        self.style & TEXTURED != 0
    }

    /// The pixels in the box that a stamp lies in.
    pub(super) fn area(self) -> usize {
        let side = 2 * usize::from(self.style & RADIUS) + 1;
        side * (side + 1)
    }

    /// Calls `plot` with each pixel of a stamp about `centre`.
    ///
    /// Its box is one wider than it is high. At an edge the box is moved rather than cut, except
    /// that the extra column may fall off.
    pub(super) fn stamp(self, centre: Point, planes: Size, mut plot: impl FnMut(usize, usize)) {
        let radius = usize::from(self.style & RADIUS);
        let corner = |centre: i32, length: u32| {
            (centre.max(0) as usize).clamp(radius, length as usize - 1 - radius) - radius
        };
        let (left, top) = (corner(centre.x, planes.width), corner(centre.y, planes.height));
        let mut bit = TEXTURE_STARTS.get(usize::from(self.texture)).map_or(0, |&bit| bit.into());
        for (y, &round_width) in (top..).zip(ROUND_ROWS[radius]) {
            let half = usize::from(round_width / 2);
            let columns = match self.style & RECTANGLE {
                0 => radius - half..radius + half + 1,
                _ => 0..2 * radius + 2,
            };
            for x in columns.map(|column| left + column) {
                let inked = !self.is_textured() || TEXTURE[bit / 8] << (bit % 8) & 0x80 != 0;
                bit = (bit + 1) % TEXTURE_BITS;
                if inked && x < planes.width as usize {
                    plot(x, y);
                }
            }
        }
    }
}
