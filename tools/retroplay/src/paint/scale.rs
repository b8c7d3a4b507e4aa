//! Enlarging a picture onto a canvas: palette lookup and scaling in one pass.

use retroplay_engine::{Rect, Size, show::config::Filter};

use super::{Canvas, Colour, Rows, Sheet, mix, pack, unpack};

/// The two neighbouring pixels of the picture that one pixel of the canvas shows.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Tap {
    first: u32,
    second: u32,
    /// The share of the second, in 256ths.
    share: u32,
}

/// The taps for positions `wanted` of a picture `from` long that is drawn `to` long.
fn taps(from: u32, to: u32, wanted: std::ops::Range<u32>, filter: Filter) -> Vec<Tap> {
    // The picture counts as enlarged by a whole number first, so only the seams are blended.
    let whole = if filter == Filter::Sharp { (to / from).max(1) } else { 1 };
    let enlarged = i64::from(from) * i64::from(whole);
    let pixel = |at: i64| (at.clamp(0, enlarged - 1) / i64::from(whole)) as u32;
    let tap = |position: u32| {
        let centre = (2 * i64::from(position) + 1) * enlarged * 128 / i64::from(to);
        let at = if filter == Filter::Nearest { centre & !255 } else { centre - 128 };
        let (first, second) = (pixel(at >> 8), pixel((at >> 8) + 1));
        match (at & 255) as u32 {
            share if share == 0 || first == second => Tap { first, second: first, share: 0 },
            share => Tap { first, second, share },
        }
    };
    wanted.map(tap).collect()
}

/// One row of the picture at the canvas's width.
#[derive(Default)]
struct Widened {
    row: Option<u32>,
    colours: Vec<Colour>,
}

impl Canvas<'_> {
    /// Draws `picture` so that it fills `place`.
    pub(crate) fn picture(&mut self, picture: &impl Rows, place: Rect, filter: Filter) {
        let (size, seen) = (picture.size(), place.intersection(self.area));
        if seen.is_empty() || size.area() == 0 {
            return;
        }
        let (left, top) = (seen.x.abs_diff(place.x), seen.y.abs_diff(place.y));
        let columns = taps(size.width, place.width, left..left + seen.width, filter);
        let rows = taps(size.height, place.height, top..top + seen.height, filter);
        let seams: Vec<(usize, Tap)> =
            columns.iter().copied().enumerate().filter(|(_, tap)| tap.share > 0).collect();
        let firsts: Vec<u32> = columns.iter().map(|tap| tap.first).collect();

        let mut narrow = Vec::new();
        let mut widen = |row: u32, wide: &mut Widened| {
            if wide.row.replace(row) != Some(row) {
                picture.row(row as usize, &mut narrow);
                wide.colours.clear();
                wide.colours.extend(firsts.iter().map(|&column| narrow[column as usize]));
                for &(at, tap) in &seams {
                    wide.colours[at] =
                        mix(wide.colours[at], narrow[tap.second as usize], tap.share);
                }
            }
        };
        let (mut upper, mut lower) = (Widened::default(), Widened::default());
        for (out, tap) in self.rows(seen).zip(rows) {
            if lower.row == Some(tap.first) {
                std::mem::swap(&mut upper, &mut lower);
            }
            widen(tap.first, &mut upper);
            if tap.share == 0 {
                out.copy_from_slice(&upper.colours);
                continue;
            }
            widen(tap.second, &mut lower);
            for ((out, &above), &below) in out.iter_mut().zip(&upper.colours).zip(&lower.colours) {
                *out = mix(above, below, tap.share);
            }
        }
    }
}

impl Sheet {
    /// It shrunk by whole factors, each pixel the mean of a box, to no less than `size`. Blending
    /// two neighbours is enough for what is left of the way.
    pub(crate) fn averaged_towards(&self, size: Size) -> Self {
        let (across, down) =
            ((self.size.width / size.width).max(1), (self.size.height / size.height).max(1));
        let mut out = Self::new(Size::new(self.size.width / across, self.size.height / down));
        let bands = self.pixels.chunks((self.size.width * down) as usize);
        for (row, band) in out.pixels.chunks_mut(out.size.width as usize).zip(bands) {
            for (x, pixel) in row.iter_mut().enumerate() {
                let inside = band
                    .chunks(self.size.width as usize)
                    .flat_map(|row| &row[x * across as usize..][..across as usize]);
                let sums = inside.fold([0; 3], |sums, &colour| {
                    [0, 1, 2].map(|channel| sums[channel] + u64::from(unpack(colour)[channel]))
                });
                let count = u64::from(across * down);
                *pixel = pack(sums.map(|sum| ((sum + count / 2) / count) as u8));
            }
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretched(width: u32, filter: Filter) -> Vec<Colour> {
        let picture = Sheet { size: Size::new(2, 1), pixels: vec![0, 200] };
        let mut out = Sheet::new(Size::new(width, 1));
        out.canvas().picture(&picture, Rect::new(0, 0, width, 1), filter);
        out.pixels
    }

    #[test]
    fn sharp_blends_only_the_pixel_that_a_seam_runs_through() {
        assert_eq!(stretched(6, Filter::Sharp), [0, 0, 0, 200, 200, 200]);
        assert_eq!(stretched(7, Filter::Sharp), [0, 0, 0, 100, 200, 200, 200]);
    }

    #[test]
    fn nearest_never_blends_and_smooth_always_does() {
        assert_eq!(stretched(5, Filter::Nearest), [0, 0, 200, 200, 200]);
        assert_eq!(stretched(4, Filter::Smooth), [0, 50, 150, 200]);
    }
}
