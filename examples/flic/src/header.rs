//! The 128 bytes that start a file.

use retroplay_engine::{Error, Rate, Reader, Result, Size, Source, limits};

const HEADER_BYTES: u64 = 128;
const MAGIC_OFFSET: usize = 4;
const DEPTH_OFFSET: usize = 12;
const FIRST_FRAME_OFFSET: usize = 80;

const FLI: u16 = 0xaf11;
const FLC: u16 = 0xaf12;
/// Later programs' files of more than 8 bits a pixel.
const DEEP_FLC: u16 = 0xaf44;

/// FLI counts time in refreshes of the VGA screen.
const JIFFIES_A_SECOND: u32 = 70;
/// For a file whose delay of 0 asks to be played as fast as the machine can.
const USUAL_RATE: Rate = Rate::new(JIFFIES_A_SECOND, 5);

pub(crate) struct Header {
    /// Whether it is from Animator Pro, rather than the first Animator.
    pub(crate) is_flc: bool,
    /// Not counting the ring frame, which leads from the last back to the first.
    pub(crate) frames: u16,
    pub(crate) size: Size,
    pub(crate) rate: Rate,
    pub(crate) first_frame: u64,
}

/// Two bytes of magic are too few to go by, so the depth must be believable too.
pub(crate) fn is_flic(head: &[u8]) -> bool {
    let field = |offset| Reader::le(head).at(offset).u16();
    matches!(field(MAGIC_OFFSET), Ok(FLI | FLC | DEEP_FLC))
        && matches!(field(DEPTH_OFFSET), Ok(0 | 8 | 15 | 16 | 24))
}

impl Header {
    pub(crate) fn read(source: &Source) -> Result<Self> {
        let bytes = source.read(0, HEADER_BYTES).map_err(|error| error.within("header"))?;
        let mut reader = Reader::le(&bytes).at(MAGIC_OFFSET);
        let (is_flc, frames) = (reader.u16()? != FLI, reader.u16()?);
        let size = Size::new(reader.u16()?.into(), reader.u16()?.into());
        let (depth, _flags) = (reader.u16()?, reader.u16()?);
        if depth > 8 {
            let cause = format!("it has {depth} bits a pixel, and only 8 can be played");
            return Err(Error::unsupported(cause).at(DEPTH_OFFSET as u64));
        }
        if size.area() == 0 {
            return Err(Error::damaged(format!("its size is {size}")).at(8));
        }
        limits::check_picture(size)?;

        let (units_a_second, delay) =
            if is_flc { (1000, reader.u32()?) } else { (JIFFIES_A_SECOND, reader.u16()?.into()) };
        let rate = if delay == 0 { USUAL_RATE } else { Rate::new(units_a_second, delay) };
        let stated = if is_flc { reader.at(FIRST_FRAME_OFFSET).u32()? } else { 0 };
        Ok(Self { is_flc, frames, size, rate, first_frame: HEADER_BYTES.max(stated.into()) })
    }
}
