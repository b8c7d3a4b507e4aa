//! Copies of squares of pixels. A source is an offset into a page, and need not be aligned.

use crate::{
    layout::{HEIGHT, PAGE_BYTES, QUARTER, WIDTH},
    tiles::Flaw,
};

/// The palette indices of one picture.
pub(crate) type Page = [u8; PAGE_BYTES];

/// The bytes from the first pixel of a square to its last.
pub(crate) const fn span(side: usize) -> usize {
    (side - 1) * WIDTH + side
}

/// The source offsets in the payload of a copying mode.
#[inline(always)]
pub(crate) fn offsets(payload: &[u8]) -> impl Iterator<Item = u16> {
    payload.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes))
}

/// Whether the square at `source` lies within the picture, clear of the right and bottom edges.
#[inline(always)]
fn is_inside(source: u16, side: usize) -> bool {
    usize::from(source) <= PAGE_BYTES - span(side)
        && usize::from(source % WIDTH as u16) <= WIDTH - side
}

/// The pixel `column` to the right of `source`. Past the right edge, the same row starts again.
fn wrapped(source: usize, column: usize) -> usize {
    source / WIDTH * WIDTH + (source + column) % WIDTH
}

/// Refuses a square that reaches below the picture.
pub(crate) fn check_rows(source: u16, side: usize) -> Result<usize, Flaw> {
    let fits = usize::from(source) / WIDTH + side <= HEIGHT;
    if fits { Ok(source.into()) } else { Err(Flaw::BelowPicture(source)) }
}

/// Copies a square of the other page to the start of `target`.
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
    for row in (0..SIDE).map(|y| y * WIDTH) {
        target[row..][..SIDE].copy_from_slice(&source[row..][..SIDE]);
    }
    Ok(())
}

#[cold]
fn from_page_edge(page: &Page, source: u16, target: &mut [u8], side: usize) -> Result<(), Flaw> {
    let source = check_rows(source, side)?;
    for column in 0..side {
        let source = wrapped(source, column);
        for row in (0..side).map(|y| y * WIDTH) {
            target[row + column] = page[source + row];
        }
    }
    Ok(())
}

/// Copies a quarter within a page, a row at a time from the top and in place: a source just above
/// its target reads rows that this same copy has written.
#[inline(always)]
pub(crate) fn within_page(page: &mut Page, source: u16, target: usize) -> Result<(), Flaw> {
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
    for columns in [unwrapped..QUARTER, 0..unwrapped] {
        for row in (0..QUARTER).map(|y| y * WIDTH) {
            let pixels: [u8; QUARTER] = std::array::from_fn(|x| page[wrapped(source, x) + row]);
            page[target + row..][columns.clone()].copy_from_slice(&pixels[columns.clone()]);
        }
    }
    Ok(())
}
