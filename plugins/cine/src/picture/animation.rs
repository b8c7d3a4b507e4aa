//! ANI, ANM and MSK: NEOchrome animations, whose frames are whole and of one size.

use retroplay_engine::{Asset, Confidence, Error, Facts, Format, Options, Reader, Result, Source};

use super::{
    set,
    sprite::{Coding, Image, Sprite},
    transparency::Transparency,
};
use crate::{
    game::Game,
    handler::{Fit, Handler},
};

pub(crate) const ANIMATION: Handler =
    Handler { format: Format::new("cine-ani", "Cine animation or mask", &[]), probe, open };

/// A few of the games' files have zeros instead.
const SIGNATURE: [u8; 4] = [0xBA, 0xBE, 0xEB, 0xEA];
const HEADER_BYTES: u64 = 22;
/// What the header's frame size counts beyond the pixels.
const FRAME_OVERHEAD: u16 = 10;
/// The bytes of 16 pixels in 4 planes.
const GROUP_BYTES: u16 = 8;

struct Header {
    row_bytes: u16,
    height: u16,
    frame_size: u16,
    /// Where in its picture the painter cut the frames out, less one.
    corner: [i16; 2],
    frames: u16,
    /// In screen refreshes.
    delay: u16,
}

impl Header {
    fn parse(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::be(bytes).at(SIGNATURE.len());
        Ok(Self {
            row_bytes: reader.u16()?,
            height: reader.u16()?,
            frame_size: reader.u16()?,
            corner: [reader.i16()?, reader.i16()?],
            frames: reader.u16()?,
            delay: reader.u16()?,
        })
    }

    fn data_bytes(&self) -> u64 {
        [self.row_bytes, self.height, self.frames].map(u64::from).iter().product()
    }

    fn fit(&self, file_size: u64) -> Fit {
        let frame_size = self.row_bytes.wrapping_mul(self.height).wrapping_add(FRAME_OVERHEAD);
        match self.data_bytes() {
            0 => Fit::Poor,
            data if file_size == HEADER_BYTES + data && self.frame_size == frame_size => Fit::Whole,
            _ => Fit::Plausible,
        }
    }
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let fit = match head.first_chunk() {
        Some(&SIGNATURE) => return Confidence::Certain,
        // Operation Stealth has image sets called ANI.
        _ if head.starts_with(set::SIGNATURE) => return Confidence::No,
        Some([0, 0, 0, 0]) => Header::parse(head).map_or(Fit::Poor, |it| it.fit(source.size())),
        _ => Fit::Poor,
    };
    fit.claim(source, &["ani", "anm", "msk"])
}

fn open(source: &Source, options: &Options) -> Result<Asset> {
    let header = source.read(0, HEADER_BYTES).map_err(|error| error.within("the header"))?;
    let header = Header::parse(&header)?;
    let Header { row_bytes, height, frames, corner: [x, y], .. } = header;
    if header.data_bytes() == 0 {
        let cause = format!("it has {frames} frames of {height} rows of {row_bytes} bytes");
        return Err(Error::damaged(cause).at(4));
    }
    let fits_planes = row_bytes.is_multiple_of(GROUP_BYTES);
    let coding = match source.extension().as_str() {
        "msk" => Coding::Mask,
        _ if fits_planes => Coding::FourPlanes,
        "ani" | "anm" => {
            let cause = format!("its rows have {row_bytes} bytes, no multiple of {GROUP_BYTES}");
            return Err(Error::damaged(cause).at(4));
        }
        _ => Coding::Mask,
    };
    let first = Image { coding, start: HEADER_BYTES, row_bytes, height };
    let (images, faults) = first.repeated(frames, source)?;
    let game = Game::around(source);
    let sprite = Sprite {
        images: images.into_iter().map(Ok).collect(),
        transparency: Transparency::of_animation(&game, source.stem(), height),
        facts: Facts::new()
            .with("coding", coding.label())
            .with("cut_from", format!("{}, {}", i32::from(x) + 1, i32::from(y) + 1))
            .with("unused_delay", header.delay),
        faults,
    };
    Ok(sprite.into_clip(source, &game, options, |_| Facts::new()))
}
