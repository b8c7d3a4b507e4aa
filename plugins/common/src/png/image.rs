//! The file's samples, by way of the png crate.

use std::{
    io::{self, Cursor},
    ops::Range,
};

use png::{ColorType, DecodingError, Transformations};
use retroplay_engine::{Error, Facts, Result, Size, limits};

/// A decoded file. Indexed rows are packed as they are stored; all others have a byte a sample.
pub(super) struct Image {
    pub(super) info: png::Info<'static>,
    pub(super) size: Size,
    /// What a pixel of `samples` holds, which includes alpha where the file has a colour key.
    pub(super) colour_type: ColorType,
    pub(super) samples: Vec<u8>,
    /// The part of the file that was read.
    pub(super) bytes: Range<u64>,
    pub(super) facts: Facts,
    pub(super) faults: Vec<Error>,
}

impl Image {
    /// Decodes the first image. Damage among its rows is a fault, and leaves the rows before it.
    pub(super) fn decode(file: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new(file);
        let image = Self::read(&mut cursor);
        let reached = cursor.position();
        let mut image = image.map_err(|error| error.at(reached))?;
        image.faults = image.faults.into_iter().map(|fault| fault.at(reached)).collect();
        image.bytes = 0..reached;
        Ok(image)
    }

    fn read(cursor: &mut Cursor<&[u8]>) -> Result<Self> {
        let mut decoder = png::Decoder::new(cursor);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info().map_err(explain)?;
        let size = Size::new(header.width, header.height);
        limits::check_picture(size)?;
        if header.color_type != ColorType::Indexed {
            decoder.set_transformations(Transformations::normalize_to_color8());
        }

        let mut reader = decoder.read_info().map_err(explain)?;
        let info = reader.info().clone();
        if info.color_type == ColorType::Indexed && info.palette.is_none() {
            return Err(Error::damaged("the picture is indexed, but has no PLTE chunk"));
        }
        let length = reader.output_buffer_size().unwrap_or(usize::MAX);
        limits::UNPACKED_SIZE.check(length as u64)?;
        let mut samples = vec![0; length];
        let fault = reader.next_frame(&mut samples).err().map(explain);
        let faults = Vec::from_iter(fault.map(|fault| fault.note("the rows before it are shown")));
        let (colour_type, _) = reader.output_color_type();
        Ok(Self { facts: describe(&info), info, size, colour_type, samples, bytes: 0..0, faults })
    }
}

fn describe(info: &png::Info) -> Facts {
    let colour_type = match info.color_type {
        ColorType::Indexed => "indexed",
        ColorType::Grayscale => "grey",
        ColorType::GrayscaleAlpha => "grey with alpha",
        ColorType::Rgb => "true colour",
        ColorType::Rgba => "true colour with alpha",
    };
    let mut facts = Facts::new()
        .with("colour_type", colour_type)
        .with("bit_depth", info.bit_depth as u8)
        .with("interlaced", info.interlaced);
    if let Some(animation) = info.animation_control {
        facts.set("animation", format!("{} frames; only one is shown", animation.num_frames));
    }
    facts
}

fn explain(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::cut_short("the file ends before the picture does")
        }
        other => Error::damaged(other.to_string().trim_end_matches('.')),
    }
}
