//! The run-length codes of cels. Runs cross the ends of rows, and a last one that overshoots is cut.

use retroplay_engine::{Error, Reader, Result};

/// Set in a VGA control byte unless the run is of literal colours.
const REPEAT: u8 = 0x80;
/// Set as well if the run is of the clear key.
const CLEAR: u8 = 0x40;
const REPEAT_LENGTH: u8 = 0x3f;

/// No code gets more pixels than this out of a byte.
pub(super) const MOST_PIXELS_A_BYTE: usize = REPEAT_LENGTH as usize;

/// Expands the EGA code, in which a byte is a length and a colour.
pub(super) fn expand_ega(code: &mut Reader, pixels: &mut [u8]) -> Result<()> {
    expand(code, pixels, |code, room| {
        let run = code.u8()?;
        let length = usize::from(run >> 4).min(room.len());
        room[..length].fill(run & 0x0f);
        Ok(length)
    })
}

/// Expands the VGA code. Without a stream of their own, `colours` follow their control bytes.
pub(super) fn expand_vga<'a>(
    controls: &mut Reader<'a>,
    mut colours: Option<&mut Reader<'a>>,
    key: u8,
    pixels: &mut [u8],
) -> Result<()> {
    expand(controls, pixels, |controls, room| {
        let control = controls.u8()?;
        let colours = colours.as_deref_mut().unwrap_or(controls);
        if control & REPEAT == 0 {
            let length = usize::from(control).min(room.len());
            room[..length].copy_from_slice(colours.bytes(length)?);
            return Ok(length);
        }
        let length = usize::from(control & REPEAT_LENGTH).min(room.len());
        room[..length].fill(if control & CLEAR == 0 { colours.u8()? } else { key });
        Ok(length)
    })
}

/// Calls `run`, which paints the start of the room that is left and says how much, until none is.
fn expand<'a>(
    code: &mut Reader<'a>,
    pixels: &mut [u8],
    mut run: impl FnMut(&mut Reader<'a>, &mut [u8]) -> Result<usize>,
) -> Result<()> {
    // Runs of no length are legal, but thousands of cels could share one long stretch of them.
    let most_runs = 2 * pixels.len() + 256;
    let mut done = 0;
    for _ in 0..most_runs {
        if done == pixels.len() {
            return Ok(());
        }
        done += run(code, &mut pixels[done..])?;
    }
    let cause = format!("{most_runs} runs make only {done} of {} pixels", pixels.len());
    Err(Error::damaged(cause).at(code.offset()))
}
