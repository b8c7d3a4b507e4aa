//! What a frame does to the screen: a list of patches, each a stretch of one row.

use retroplay_engine::{Error, Reader, Rect, Result, Size};

use super::container::FrameHeader;

pub(super) const PITCH: usize = Size::VGA.width as usize;

const COPY_TO_EDGE: u8 = 0x80;
const NEXT_ROW: u8 = 0xc0;
const SHORT_COUNT: u8 = 0x3f;

/// The codes below [`COPY_TO_EDGE`] have a count of 11 bits.
const LONG_CODE: u8 = 0xf8;
const LONG_SKIP: u8 = 0x10;
const LONG_COPY: u8 = 0x18;
const COPY_ROWS: u8 = 0x30;
const SKIP_ROWS: u8 = 0x38;

pub(super) struct Patch<'a> {
    /// The position of its first pixel, in a screen stored row by row. All of it is on the screen.
    pub(super) start: usize,
    pub(super) pixels: &'a [u8],
    /// Where the pixels are in the file.
    pub(super) offset: u64,
}

/// Hands each patch of a frame to `apply`, up to any fault. `data` is the frame's data.
pub(super) fn for_each(frame: &FrameHeader, data: &[u8], apply: impl FnMut(Patch)) -> Result<()> {
    let mut pixels = Reader::le(data).based_at(frame.data.start);
    let Some(control_bytes) = frame.control_bytes else {
        return Brush { rect: frame.rect, x: 0, y: 0, pixels, apply }.copy_rows(0);
    };
    let mut controls = pixels.take(control_bytes).map_err(|_| {
        let cause = format!("{control_bytes} control bytes do not fit in {} of data", data.len());
        Error::damaged(cause).at(frame.data.start)
    })?;
    let mut brush = Brush { rect: frame.rect, x: 0, y: 0, pixels, apply };
    while !controls.rest().is_empty() {
        let offset = controls.offset();
        brush.obey(&mut controls).map_err(|error| error.at(offset))?;
    }
    Ok(())
}

/// A position in the frame's rectangle. Only the codes that say so move it to another row.
struct Brush<'a, Apply> {
    rect: Rect,
    x: usize,
    y: usize,
    pixels: Reader<'a>,
    apply: Apply,
}

impl<Apply: FnMut(Patch)> Brush<'_, Apply> {
    fn obey(&mut self, controls: &mut Reader) -> Result<()> {
        let code = controls.u8()?;
        match code {
            NEXT_ROW => (self.x, self.y) = (0, self.y + 1),
            0xc1.. => self.x += usize::from(code & SHORT_COUNT),
            COPY_TO_EDGE => {
                self.copy((self.rect.width as usize).saturating_sub(self.x))?;
                (self.x, self.y) = (0, self.y + 1);
            }
            0x81.. => self.copy_and_pass((code & SHORT_COUNT).into())?,
            _ => {
                let count = usize::from(code & !LONG_CODE) << 8 | usize::from(controls.u8()?);
                match code & LONG_CODE {
                    LONG_SKIP => self.x += count,
                    LONG_COPY => self.copy_and_pass(count)?,
                    COPY_ROWS => self.copy_rows(count)?,
                    SKIP_ROWS => self.y += self.rows(count),
                    _ => return Err(Error::damaged(format!("{code:#04x} is no control code"))),
                }
            }
        }
        Ok(())
    }

    /// A count of 0 stands for all the rows that are left.
    fn rows(&self, count: usize) -> usize {
        if count == 0 { (self.rect.height as usize).saturating_sub(self.y) } else { count }
    }

    fn copy_rows(&mut self, count: usize) -> Result<()> {
        for _ in 0..self.rows(count) {
            self.copy(self.rect.width as usize)?;
            self.y += 1;
        }
        Ok(())
    }

    fn copy_and_pass(&mut self, count: usize) -> Result<()> {
        self.copy(count)?;
        self.x += count;
        Ok(())
    }

    fn copy(&mut self, count: usize) -> Result<()> {
        let (x, y) = (self.rect.x as usize + self.x, self.rect.y as usize + self.y);
        let offset = self.pixels.offset();
        if self.y >= self.rect.height as usize {
            let cause = format!("it copies to row {} of a {} rectangle", self.y, self.rect.size());
            return Err(Error::damaged(cause).at(offset));
        }
        if y * PITCH + x + count > Size::VGA.area() {
            let cause = format!("{count} pixels at ({x}, {y}) pass the end of the screen");
            return Err(Error::damaged(cause).at(offset));
        }
        (self.apply)(Patch { start: y * PITCH + x, pixels: self.pixels.bytes(count)?, offset });
        Ok(())
    }
}
