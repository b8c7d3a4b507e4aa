//! PNG and APNG.

use std::{cell::RefCell, io::Write};

use libdeflater::{CompressionLvl, Compressor};
use retroplay_engine::Size;

use super::{
    Image, Look, Step,
    image::{CLEAR, Census, Pixels, Rgba},
};
use crate::{
    report::{self, Failure, Outcome},
    selection::{Selection, in_order},
};

/// At this level libdeflate's files are about as small as zlib's default, in a third of the time.
const LEVEL: i32 = 2;

impl From<png::EncodingError> for Failure {
    fn from(error: png::EncodingError) -> Self {
        Self::Write(match error {
            png::EncodingError::IoError(error) => error,
            other => std::io::Error::other(other),
        })
    }
}

/// An encoder for indices into `palette`, or without one for RGB or RGBA.
fn encoder<W: Write>(
    out: W,
    size: Size,
    palette: Option<&[Rgba]>,
    alpha: bool,
) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(out, size.width, size.height);
    encoder.set_color(if alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    if let Some(palette) = palette {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_palette(
            palette.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<u8>>(),
        );
        if let Some(last) = palette.iter().rposition(|&colour| colour == CLEAR) {
            encoder.set_trns(palette[..=last].iter().map(|colour| colour[3]).collect::<Vec<u8>>());
        }
    }
    encoder
}

fn direct_bytes(colours: &[Rgba], alpha: bool) -> Vec<u8> {
    colours.iter().flat_map(|colour| &colour[..3 + usize::from(alpha)]).copied().collect()
}

/// Rows of bytes as a PNG's image data. They are not filtered: that does not help indices.
fn deflate(bytes: &[u8], rows: u32) -> Vec<u8> {
    thread_local! {
        static COMPRESSOR: RefCell<Compressor> =
            RefCell::new(Compressor::new(CompressionLvl::new(LEVEL).unwrap_or_default()));
    }
    let mut plain = Vec::with_capacity(bytes.len() + rows as usize);
    for row in bytes.chunks(bytes.len() / rows as usize) {
        plain.push(0);
        plain.extend_from_slice(row);
    }
    COMPRESSOR.with_borrow_mut(|compressor| {
        let mut packed = vec![0; compressor.zlib_compress_bound(plain.len())];
        let length = compressor.zlib_compress(&plain, &mut packed).expect("the bound is enough");
        packed.truncate(length);
        packed
    })
}

pub(crate) fn write_png(out: &mut impl Write, image: &Image) -> Outcome {
    match &image.pixels {
        Pixels::Indexed(pixels, palette) => {
            let mut writer = encoder(out, image.size, Some(palette), false).write_header()?;
            writer.write_chunk(png::chunk::IDAT, &deflate(pixels, image.size.height))?;
            Ok(writer.finish()?)
        }
        Pixels::Direct(colours) => {
            let alpha = colours.contains(&CLEAR);
            let mut writer = encoder(out, image.size, None, alpha).write_header()?;
            writer.write_image_data(&direct_bytes(colours, alpha))?;
            Ok(writer.finish()?)
        }
    }
}

/// The pixel format of a PNG that holds many frames, and so one palette for all of them.
pub(super) struct SharedFormat {
    census: Census,
    alpha: bool,
}

impl SharedFormat {
    /// Goes through the frames once to count their colours. Past 256 the file is true colour,
    /// which keeps it lossless.
    pub(super) fn survey(selection: &Selection, look: &Look, canvas: Size) -> Outcome<Self> {
        let mut census = Census::default();
        census.count(look.alpha.then_some(CLEAR));
        for shot in selection.shots(look.view.is_some(), true) {
            census.add(&look.image_on(&shot?, canvas)?);
            if census.palette().is_none() {
                report::warn(
                    "the frames have more than 256 colours between them, so the file is true colour",
                );
                break;
            }
        }
        Ok(Self { census, alpha: look.alpha })
    }

    pub(super) fn encoder<W: Write>(&self, out: W, size: Size) -> png::Encoder<'static, W> {
        encoder(out, size, self.census.palette(), self.alpha)
    }

    /// An image's rows. With alpha, zero bytes are transparent.
    pub(super) fn bytes(&self, image: &Image) -> Vec<u8> {
        match self.census.palette() {
            Some(_) => self.census.indices(image),
            None => direct_bytes(&image.colours(), self.alpha),
        }
    }
}

pub(crate) fn write_apng(
    out: &mut impl Write,
    selection: &Selection,
    look: &Look,
    step: Step<'_>,
) -> Outcome {
    let canvas = look.canvas(selection)?;
    let format = SharedFormat::survey(selection, look, canvas)?;
    let mut encoder = format.encoder(out, canvas);
    encoder.set_animated(selection.frames().try_into().unwrap_or(u32::MAX), 0)?;
    let mut writer = encoder.write_header()?;
    // Frames are deflated on all cores, so their chunks are put together here.
    let mut sequence = 0u32;
    let pack = |shot: crate::selection::Shot| {
        let data = deflate(&format.bytes(&look.image_on(&shot, canvas)?), canvas.height);
        Ok((shot.picture.scene.rate.fraction(), data))
    };
    in_order(selection.shots(look.view.is_some(), false), pack, |((frames, seconds), data)| {
        let shrink = frames.max(seconds).div_ceil(u16::MAX.into());
        let control = png::FrameControl {
            sequence_number: sequence,
            width: canvas.width,
            height: canvas.height,
            delay_num: (seconds / shrink) as u16,
            delay_den: (frames / shrink).max(1) as u16,
            ..png::FrameControl::default()
        };
        let mut chunk = Vec::new();
        control.encode(&mut chunk)?;
        // Without the length and type before it and the checksum after it.
        writer.write_chunk(png::chunk::fcTL, &chunk[8..chunk.len() - 4])?;
        match sequence {
            0 => writer.write_chunk(png::chunk::IDAT, &data)?,
            _ => writer.write_chunk(
                png::chunk::fdAT,
                &[&(sequence + 1).to_be_bytes()[..], &data].concat(),
            )?,
        }
        sequence += if sequence == 0 { 1 } else { 2 };
        step();
        Ok(())
    })?;
    Ok(writer.finish()?)
}
