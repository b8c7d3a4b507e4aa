//! A cel as views and pictures store it.

use std::ops::Range;

use retroplay_engine::{Error, Facts, Point, Reader, Result, Size, limits};

use super::{generation::Generation, runs};

/// The coding byte of a [`Record`] whose pixels are not coded.
const RAW: u8 = 0;
const CODED_SCI11: u8 = 0x0a;
const CODED_SCI32: u8 = 0x8a;

/// A cel that has been found but not decoded.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredCel {
    pub(super) size: Size,
    /// The index that stands for "transparent".
    pub(super) key: u8,
    coding: Coding,
    /// The position of the first stream in the resource.
    start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    Raw,
    Ega,
    OneStream,
    TwoStreams { colours: usize },
}

impl StoredCel {
    /// The cel whose data is at `data`, unless it is larger than its resource could describe.
    pub(super) fn new(size: Size, key: u8, coding: Coding, data: &Reader) -> Result<Self> {
        limits::check_picture(size).map_err(|error| error.at(data.offset()))?;
        let length = data.at(0).rest().len();
        if size.area() > length.saturating_mul(runs::MOST_PIXELS_A_BYTE) {
            let cause = format!("{size} pixels cannot come from a resource of {length} bytes");
            return Err(Error::cut_short(cause).at(data.offset()));
        }
        Ok(Self { size, key, coding, start: data.position() })
    }

    /// The pixels, and the bytes of the file that they came from. After an error, those that were
    /// not reached are `missing`.
    pub(super) fn decode(&self, resource: &Reader, missing: u8) -> (Vec<u8>, Result<Range<u64>>) {
        let mut pixels = vec![missing; self.size.area()];
        let mut data = resource.at(self.start);
        let start = data.offset();
        let outcome = match self.coding {
            Coding::Raw => {
                let present = data.rest().len().min(pixels.len());
                pixels[..present].copy_from_slice(&data.rest()[..present]);
                data.skip(pixels.len())
            }
            Coding::Ega => runs::expand_ega(&mut data, &mut pixels),
            Coding::OneStream => runs::expand_vga(&mut data, None, self.key, &mut pixels),
            Coding::TwoStreams { colours } => {
                runs::expand_vga(&mut data, Some(&mut resource.at(colours)), self.key, &mut pixels)
            }
        };
        (pixels, outcome.map(|()| start..data.offset()))
    }

    pub(super) fn facts(&self, resource: &Reader) -> Facts {
        let facts = Facts::new().with("clear_key", self.key);
        match self.coding {
            Coding::Raw => facts.with("coding", "raw"),
            Coding::Ega => facts.with("coding", "EGA runs"),
            Coding::OneStream => facts.with("coding", "VGA runs"),
            Coding::TwoStreams { colours } => facts
                .with("coding", "VGA runs in two streams")
                .with("colour_stream", resource.at(colours).offset()),
        }
    }
}

/// The record that describes a cel from SCI1.1 on.
pub(super) struct Record {
    size: Size,
    pub(super) displacement: Point,
    pub(super) key: u8,
    coding: u8,
    controls: usize,
    colours: usize,
}

impl Record {
    /// The bytes that every generation's record has.
    pub(super) const BYTES: usize = 32;

    pub(super) fn read(mut record: Reader) -> Result<Self> {
        let mut record = record.take(Self::BYTES)?;
        let size = read_size(&mut record)?;
        let displacement = Point::new(record.i16()?.into(), record.i16()?.into());
        let [key, coding] = record.array()?;
        record.skip(14)?;
        let (controls, colours) = (record.u32()? as usize, record.u32()? as usize);
        Ok(Self { size, displacement, key, coding, controls, colours })
    }

    /// The generation that the coding gives away. Raw cels are alike in both.
    pub(super) fn generation(&self) -> Option<Generation> {
        match self.coding {
            CODED_SCI11 => Some(Generation::Sci11),
            CODED_SCI32 => Some(Generation::Sci32),
            _ => None,
        }
    }

    /// The cel. SCI32's table of rows is passed over: the streams run straight through, and
    /// editors write wrong tables.
    pub(super) fn cel(&self, resource: &Reader, generation: Generation) -> Result<StoredCel> {
        let marked_raw = generation == Generation::Sci32 && self.coding == RAW;
        let (coding, start) = match (self.controls, self.colours) {
            (0, start) | (start, 0) => (Coding::Raw, start),
            (start, _) if marked_raw => (Coding::Raw, start),
            (start, colours) => (Coding::TwoStreams { colours }, start),
        };
        StoredCel::new(self.size, self.key, coding, &resource.at(start))
    }
}

pub(super) fn read_size(reader: &mut Reader) -> Result<Size> {
    Ok(Size::new(reader.u16()?.into(), reader.u16()?.into()))
}

/// The screen that an SCI32 resolution code stands for.
pub(super) fn screen_of_code(code: u32) -> Size {
    match code {
        1 => Size::SVGA,
        2 => Size::new(640, 400),
        _ => Size::VGA,
    }
}
