//! Copies of squares of pixels. A source is an offset into a page, and need not be aligned.

use crate::{
    layout::{HEIGHT, PAGE_BYTES, QUARTER, QUARTERS, TILE, WIDTH},
    tiles::Flaw,
};

/// The palette indices of one picture.
pub(crate) type Page = [u8; PAGE_BYTES];

/// The bytes from the first pixel of a square to its last.
pub(crate) const fn span(side: usize) -> usize {
    (side - 1) * WIDTH + side
}

/// One of the source offsets in the payload of a copying mode.
#[inline(always)]
pub(crate) fn offset(payload: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(payload.as_chunks().0[index])
}

/// Fills a tile's quarters from the squares of `page` that `payload` names.
#[inline(always)]
pub(crate) fn quarters_from_page(page: &Page, payload: &[u8], tile: &mut [u8]) -> Result<(), Flaw> {
    for (quarter, &(x, y)) in QUARTERS.iter().enumerate() {
        from_page::<QUARTER>(page, offset(payload, quarter), &mut tile[y * TILE + x..])?;
    }
    Ok(())
}

/// Fills the quarters of the tile at `corner` from elsewhere on the same page.
#[inline(always)]
pub(crate) fn quarters_within_page(
    page: &mut Page,
    payload: &[u8],
    corner: usize,
) -> Result<(), Flaw> {
    for (quarter, &(x, y)) in QUARTERS.iter().enumerate() {
        within_page(page, offset(payload, quarter), corner + y * WIDTH + x)?;
    }
    Ok(())
}

/// Whether the square at `source` lies within the picture, clear of the right and bottom edges.
#[inline(always)]
fn is_inside(source: u16, side: usize) -> bool {
    // One multiplication leaves the column as a fraction of the row, in 32 bits.
    const COLUMN: u32 = u32::MAX / WIDTH as u32 + 1;
    usize::from(source) <= PAGE_BYTES - span(side)
        && u32::from(source).wrapping_mul(COLUMN) < (WIDTH - side + 1) as u32 * COLUMN
}

/// The pixel `column` to the right of `source`. Past the right edge, the same row starts again.
fn wrapped(source: usize, column: usize) -> usize {
    source / WIDTH * WIDTH + (source + column) % WIDTH
}

/// Refuses a square that reaches below the picture.
fn check_rows(source: u16, side: usize) -> Result<usize, Flaw> {
    let fits = usize::from(source) / WIDTH + side <= HEIGHT;
    if fits { Ok(source.into()) } else { Err(Flaw::BelowPicture(source)) }
}

/// Copies the square of `page` at `source` to the start of `target`, whose rows are a tile wide.
#[inline(always)]
pub(crate) fn from_page<const SIDE: usize>(
    page: &Page,
    source: u16,
    target: &mut [u8],
) -> Result<(), Flaw> {
    if !is_inside(source, SIDE) {
        return from_page_edge(page, source, target, SIDE);
    }
    let source = &page[source.into()..][..span(SIDE)];
    for y in 0..SIDE {
        target[y * TILE..][..SIDE].copy_from_slice(&source[y * WIDTH..][..SIDE]);
    }
    Ok(())
}

#[cold]
fn from_page_edge(page: &Page, source: u16, target: &mut [u8], side: usize) -> Result<(), Flaw> {
    let source = check_rows(source, side)?;
    for x in 0..side {
        let source = wrapped(source, x);
        (0..side).for_each(|y| target[y * TILE + x] = page[source + y * WIDTH]);
    }
    Ok(())
}

/// Copies a quarter within a page, a row at a time from the top and in place: a source just above
/// its target reads rows that this same copy has written.
#[inline(always)]
fn within_page(page: &mut Page, source: u16, target: usize) -> Result<(), Flaw> {
    if !is_inside(source, QUARTER) {
        return within_page_edge(page, source, target);
    }
    for row in (0..QUARTER).map(|y| y * WIDTH) {
        let source = usize::from(source) + row;
        page.copy_within(source..source + QUARTER, target + row);
    }
    Ok(())
}

#[cold]
fn within_page_edge(page: &mut Page, source: u16, target: usize) -> Result<(), Flaw> {
    let source = check_rows(source, QUARTER)?;
    // The columns that wrap move first, in all rows, which is the order that FFmpeg shows. On the
    // target's own rows, where FFmpeg gives up, each row moves whole.
    let unwrapped = if source / WIDTH == target / WIDTH { QUARTER } else { WIDTH - source % WIDTH };
    let sources: [usize; QUARTER] = std::array::from_fn(|x| wrapped(source, x));
    for columns in [unwrapped..QUARTER, 0..unwrapped] {
        for row in (0..QUARTER).map(|y| y * WIDTH) {
            let pixels = sources.map(|source| page[source + row]);
            columns.clone().for_each(|x| page[target + row + x] = pixels[x]);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_is_inside_when_it_crosses_neither_edge() {
        for (source, side) in (0..=u16::MAX).flat_map(|source| [(source, 4), (source, 8)]) {
            let (x, y) = (usize::from(source) % WIDTH, usize::from(source) / WIDTH);
            assert_eq!(is_inside(source, side), x + side <= WIDTH && y + side <= HEIGHT);
        }
    }
}
