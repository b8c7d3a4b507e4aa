//! Painting one frame's tiles on a page.
//!
//! Modes follow one another unpredictably, and a wrongly guessed branch costs more than painting a
//! tile. So the modes of a [`Band`] are read first, each mode's tiles are built aside in a loop of
//! their own, and only then are they laid on the page in order, which self-copies depend on.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch};
use retroplay_engine::Result;

use crate::{
    band::{BAND_TILES, Band},
    copy::{self, Page},
    layout::{TILE, TILES, WIDTH, tile_origin},
    mode::Mode,
    pattern::{Brush, Pixels, PlainBrush},
    shuffle::ShuffleBrush,
    tiles::{Flaw, Tiles},
};

/// The processor's vector instructions, unless the user has turned them off.
pub(crate) static VECTORS: LazyLock<Option<Level>> = LazyLock::new(|| {
    let is_off = std::env::var_os("RETROPLAY_NO_SIMD").is_some_and(|v| !v.is_empty() && v != "0");
    (!is_off).then(Level::new)
});

/// For each tile of a page, the frame that last painted it.
pub(crate) type Stamps = [u16; TILES];

/// The stamp of a tile that no frame has painted.
pub(crate) const NEVER: u16 = u16::MAX;

/// What one frame is painted on.
pub(crate) struct Painter<'a> {
    pub(crate) frame: u16,
    /// It still holds the frame before last.
    pub(crate) current: &'a mut Page,
    pub(crate) stamps: &'a mut Stamps,
    pub(crate) previous: &'a Page,
}

impl Painter<'_> {
    /// Paints every tile, or those ahead of the first flaw. An error's offset is within `video`.
    pub(crate) fn paint(self, video: &[u8], vectors: Option<Level>) -> Result<()> {
        match vectors {
            Some(level) => dispatch!(level, simd => self.paint_with(ShuffleBrush(simd), video)),
            None => self.paint_with(PlainBrush, video),
        }
    }

    #[inline(always)]
    fn paint_with(mut self, brush: impl Brush, video: &[u8]) -> Result<()> {
        let (mut tiles, mut band) = (Tiles::new(video), Band::new(video));
        let Aligned(built) = &mut Aligned([Pixels::default(); BAND_TILES]);
        for index in 0..TILES / BAND_TILES {
            band.read(&mut tiles);
            self.build_copies(&mut band, built);
            build_masked::<{ Mode::TwoColours as u8 }>(brush, &band, built);
            build_masked::<{ Mode::TwoColourQuarters as u8 }>(brush, &band, built);
            build_masked::<{ Mode::GroupedQuarters as u8 }>(brush, &band, built);
            build_masked::<{ Mode::FourColourQuarters as u8 }>(brush, &band, built);
            for (tile, payload) in band.of_mode(Mode::Raw) {
                built[tile].as_flattened_mut().copy_from_slice(payload);
            }
            if let Err((tile, flaw)) = self.lay(&CORNERS.as_chunks().0[index], &band, built) {
                band.end_at(tile, flaw);
            }
            band.stamp(&mut self.stamps.as_chunks_mut().0[index], self.frame);
            if let Some((tile, flaw)) = band.flaw() {
                return Err(flaw.in_tile(index * BAND_TILES + tile).at(band.start_of(tile) as u64));
            }
        }
        Ok(())
    }

    /// Builds the tiles that copy from the previous page.
    #[inline(always)]
    fn build_copies(&self, band: &mut Band, built: &mut [Pixels; BAND_TILES]) {
        let mut flaws = Vec::new();
        for (tile, payload) in band.of_mode(Mode::CopyTile) {
            let (source, target) = (copy::offset(payload, 0), built[tile].as_flattened_mut());
            if let Err(flaw) = copy::from_page::<TILE>(self.previous, source, target) {
                flaws.push((tile, flaw));
            }
        }
        for (tile, payload) in band.of_mode(Mode::CopyQuarters) {
            let target = built[tile].as_flattened_mut();
            if let Err(flaw) = copy::quarters_from_page(self.previous, payload, target) {
                flaws.push((tile, flaw));
            }
        }
        for (tile, flaw) in flaws {
            match self.frame {
                // The previous page is still blank, wherever the offset points.
                0 => built[tile] = Pixels::default(),
                _ => band.end_at(tile, flaw),
            }
        }
    }

    /// Puts a band's tiles at their `corners`, making its self-copies on the way.
    #[inline(always)]
    fn lay(
        &mut self,
        corners: &[u16; BAND_TILES],
        band: &Band,
        built: &[Pixels; BAND_TILES],
    ) -> Result<(), (usize, Flaw)> {
        for (tile, self_copy) in band.painted() {
            let corner = usize::from(corners[tile]);
            if let Some(payload) = self_copy {
                copy::quarters_within_page(self.current, payload, corner)
                    .map_err(|flaw| (tile, flaw))?;
            } else {
                let target = &mut self.current[corner..][..copy::span(TILE)];
                for (y, row) in built[tile].iter().enumerate() {
                    target[y * WIDTH..][..TILE].copy_from_slice(row);
                }
            }
        }
        Ok(())
    }
}

/// Gives each built tile a cache line of its own.
#[repr(align(64))]
struct Aligned([Pixels; BAND_TILES]);

/// Where in a page each tile starts.
static CORNERS: [u16; TILES] = {
    let (mut corners, mut tile) = ([0; TILES], 0);
    while tile < TILES {
        let (x, y) = tile_origin(tile);
        corners[tile] = (y * WIDTH + x) as u16;
        tile += 1;
    }
    corners
};

#[inline(always)]
fn build_masked<const MODE: u8>(brush: impl Brush, band: &Band, built: &mut [Pixels; BAND_TILES]) {
    for (tile, payload) in band.of_mode(const { Mode::from_nibble(MODE).unwrap() }) {
        built[tile] = brush.paint::<MODE>(payload);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use retroplay_testkit::seeded;

    use super::*;
    use crate::layout::PAGE_BYTES;

    fn painted(video: &[u8], vectors: Option<Level>) -> Vec<u8> {
        let (mut page, stamps) = ([0; PAGE_BYTES], &mut [NEVER; TILES]);
        let painter = Painter { frame: 1, current: &mut page, stamps, previous: &[0; PAGE_BYTES] };
        painter.paint(video, vectors).unwrap();
        page.to_vec()
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn shuffles_paint_what_the_plain_brush_does(
            bytes in prop::collection::vec(any::<u8>(), 82),
        ) {
            let kept = [0xEE; TILES / 2 - 2];
            let video = [&[0xA8], &bytes[..26], &[0xDB], &bytes[26..], &kept].concat();
            for level in [Level::new(), Level::baseline()] {
                prop_assert!(painted(&video, Some(level)) == painted(&video, None));
            }
        }
    }
}
