//! The 60 bytes that open a Robot.

use std::ops::Range;

use retroplay_engine::{ByteOrder, Error, Reader, Result, Size, Source};

const SIZE: u64 = 60;
const VERSION_AT: usize = 6;
const FRAMES_AT: u64 = 14;
const RESOLUTION_AT: u64 = 20;
const FPS_AT: u64 = 28;

/// SOL sounds have the same tag, after another resource type.
pub(crate) fn has_signature(head: &[u8]) -> bool {
    matches!(head, [0x16, 0, tag @ ..] | [0, 0x16, tag @ ..] if tag.starts_with(b"SOL\0"))
}

pub(crate) struct Header {
    pub(crate) order: ByteOrder,
    pub(crate) version: u16,
    /// The size of a full audio block, its header included.
    pub(crate) audio_block_size: u16,
    /// Whether the sound starts with a silence that is not stored.
    pub(crate) has_zero_primer: bool,
    pub(crate) frames: u16,
    /// This area and the palette's take up their room even when their flags are clear.
    pub(crate) primer_area: Range<u64>,
    pub(crate) palette_area: Range<u64>,
    /// The screen that the cels were made for, unless it is simply the game's.
    pub(crate) resolution: Option<Size>,
    pub(crate) has_palette: bool,
    pub(crate) has_audio: bool,
    pub(crate) fps: u16,
    pub(crate) is_hi_res: bool,
}

impl Header {
    pub(crate) fn read(source: &Source) -> Result<Self> {
        let bytes = source.read(0, SIZE).map_err(|error| error.within("header"))?;
        if !has_signature(&bytes) {
            let cause = format!("it starts with {:02x?}, not a Robot's signature", &bytes[..6]);
            return Err(Error::damaged(cause).at(0));
        }
        let order = match bytes[VERSION_AT..] {
            [0, 1..=255, ..] => ByteOrder::Big,
            _ => ByteOrder::Little,
        };
        let mut reader = Reader::new(&bytes, order).at(VERSION_AT);
        let version = check_version(reader.u16()?)?;
        let audio_block_size = reader.u16()?;
        let has_zero_primer = reader.u16()? != 0;
        reader.skip(2)?;
        let frames = reader.u16()?;
        let (palette_size, primer_size) = (u64::from(reader.u16()?), u64::from(reader.u16()?));
        let resolution = check_resolution(reader.i16()?, reader.i16()?)?;
        let (has_palette, has_audio) = (reader.u8()? != 0, reader.u8()? != 0);
        reader.skip(2)?;
        let fps = reader.i16()?;
        let is_hi_res = reader.u16()? != 0;
        if frames == 0 {
            return Err(Error::damaged("the header counts 0 frames").at(FRAMES_AT));
        }
        if fps <= 0 {
            return Err(Error::damaged(format!("the rate is {fps} frames a second")).at(FPS_AT));
        }
        let palette_start = SIZE + primer_size;
        Ok(Self {
            order,
            version,
            audio_block_size,
            has_zero_primer,
            frames,
            primer_area: SIZE..palette_start,
            palette_area: palette_start..palette_start + palette_size,
            resolution,
            has_palette,
            has_audio,
            fps: fps.unsigned_abs(),
            is_hi_res,
        })
    }
}

fn check_version(version: u16) -> Result<u16> {
    let users = match version {
        5 | 6 => return Ok(version),
        4 => ", as in the SWAT demo and King's Quest 7 1.65",
        _ => "",
    };
    let error = Error::unsupported(format!("it is a Robot of version {version}{users}"));
    Err(error.at(VERSION_AT as u64).note("versions 5 and 6 can be played"))
}

fn check_resolution(width: i16, height: i16) -> Result<Option<Size>> {
    match (u32::try_from(width), u32::try_from(height)) {
        (Ok(0), _) | (_, Ok(0)) => Ok(None),
        (Ok(width), Ok(height)) => Ok(Some(Size::new(width, height))),
        _ => Err(Error::damaged(format!("the resolution is {width}x{height}")).at(RESOLUTION_AT)),
    }
}
