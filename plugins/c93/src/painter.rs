//! Painting one frame's tiles on a page.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch};
use retroplay_engine::Result;

use crate::{
    copy::{self, Page},
    layout::{COLUMNS, HEIGHT, QUARTER, QUARTERS, TILE, TILES, WIDTH},
    mode::Mode,
    pattern::{Brush, PlainBrush},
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
        let mut tiles = Tiles::new(video);
        for row in 0..HEIGHT / TILE {
            for column in 0..COLUMNS {
                let (tile, left) = (row * COLUMNS + column, tiles.left());
                self.paint_tile(brush, &mut tiles, tile, (row * WIDTH + column) * TILE)
                    .map_err(|flaw| flaw.in_tile(tile).at((video.len() - left) as u64))?;
            }
        }
        Ok(())
    }

    /// Each arm takes its own payload, so that the length is known when compiling and is checked once.
    #[inline(always)]
    fn paint_tile(
        &mut self,
        brush: impl Brush,
        tiles: &mut Tiles,
        tile: usize,
        corner: usize,
    ) -> Result<(), Flaw> {
        let target = &mut self.current[corner..][..copy::span(TILE)];
        match tiles.mode()? {
            Mode::Keep => return Ok(()),
            // Both pages are still blank, and an offset that would be a flaw later is let pass.
            mode @ (Mode::CopyTile | Mode::CopyQuarters) if self.frame == 0 => {
                tiles.payload(mode)?;
            }
            mode @ Mode::CopyTile => {
                for source in copy::offsets(tiles.payload(mode)?) {
                    copy::from_page::<TILE>(self.previous, source, target)?;
                }
            }
            mode @ Mode::CopyQuarters => {
                for (source, (x, y)) in copy::offsets(tiles.payload(mode)?).zip(QUARTERS) {
                    copy::from_page::<QUARTER>(
                        self.previous,
                        source,
                        &mut target[y * WIDTH + x..],
                    )?;
                }
            }
            mode @ Mode::CopyWithin => {
                for (source, (x, y)) in copy::offsets(tiles.payload(mode)?).zip(QUARTERS) {
                    copy::within_page(self.current, source, corner + y * WIDTH + x)?;
                }
            }
            mode @ Mode::TwoColours => {
                brush.paint::<{ Mode::TwoColours as u8 }>(tiles.payload(mode)?, target);
            }
            mode @ Mode::TwoColourQuarters => {
                brush.paint::<{ Mode::TwoColourQuarters as u8 }>(tiles.payload(mode)?, target);
            }
            mode @ Mode::GroupedQuarters => {
                brush.paint::<{ Mode::GroupedQuarters as u8 }>(tiles.payload(mode)?, target);
            }
            mode @ Mode::FourColourQuarters => {
                brush.paint::<{ Mode::FourColourQuarters as u8 }>(tiles.payload(mode)?, target);
            }
            mode @ Mode::Raw => {
                for (y, row) in tiles.payload(mode)?.as_chunks::<TILE>().0.iter().enumerate() {
                    target[y * WIDTH..][..TILE].copy_from_slice(row);
                }
            }
        }
        self.stamps[tile] = self.frame;
        Ok(())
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
        fn shuffles_paint_what_the_plain_brush_does(bytes in prop::collection::vec(any::<u8>(), 82)) {
            let kept = [0xEE; TILES / 2 - 2];
            let video = [&[0xA8], &bytes[..26], &[0xDB], &bytes[26..], &kept].concat();
            for level in [Level::new(), Level::baseline()] {
                prop_assert!(painted(&video, Some(level)) == painted(&video, None));
            }
        }
    }
}
