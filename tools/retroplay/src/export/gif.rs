//! Animated GIF. Each frame has the whole canvas and a palette of its own.

use std::io::Write;

use retroplay_engine::show::Time;

use super::{Look, Step, image::CLEAR};
use crate::{
    report::{self, Failure, Outcome},
    selection::{Selection, Shot, in_order},
};

impl From<gif::EncodingError> for Failure {
    fn from(error: gif::EncodingError) -> Self {
        Self::Write(match error {
            gif::EncodingError::Io(error) => error,
            other => std::io::Error::other(other),
        })
    }
}

pub(crate) fn write_gif(
    out: &mut impl Write,
    selection: &Selection,
    look: &Look,
    step: Step<'_>,
) -> Outcome {
    let canvas = look.canvas(selection)?;
    let (width, height) = (canvas.width as u16, canvas.height as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    let pack = |shot: Shot| {
        let (pixels, palette, exact) = look.image_on(&shot, canvas)?.into_indexed();
        let mut frame = gif::Frame {
            width,
            height,
            buffer: pixels.into(),
            transparent: palette
                .iter()
                .position(|&colour| colour == CLEAR)
                .map(|entry| entry as u8),
            palette: Some(palette.iter().flat_map(|colour| &colour[..3]).copied().collect()),
            dispose: if look.alpha {
                gif::DisposalMethod::Background
            } else {
                gif::DisposalMethod::Keep
            },
            ..gif::Frame::default()
        };
        frame.make_lzw_pre_encoded();
        Ok((frame, shot.duration, exact))
    };
    let (mut elapsed, mut hundredths, mut all_exact) = (Time::ZERO, 0, true);
    in_order(selection.shots(look.view.is_some(), false), pack, |(mut frame, duration, exact)| {
        // Each delay makes up for the rounding of those before it.
        elapsed = elapsed + duration;
        frame.delay =
            ((elapsed.seconds() * 100.0).round() as u64 - hundredths).min(u16::MAX.into()) as u16;
        hundredths += u64::from(frame.delay);
        all_exact &= exact;
        step();
        Ok(encoder.write_lzw_pre_encoded_frame(&frame)?)
    })?;
    if !all_exact {
        report::warn(
            "a frame has more than 256 colours, so its rarest took the nearest; .apng is exact",
        );
    }
    encoder.into_inner()?;
    Ok(())
}
