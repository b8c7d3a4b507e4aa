//! Undoes the regrouping that Sierra gave VGA views and pictures before packing them with LZW1.
//!
//! Predictable bytes were dropped, and run-length data was split into control and pixel bytes.

use retroplay_engine::{Error, Reader, Result};

const CEL_HEADER_BYTES: usize = 7;
const COLOUR_BYTES: usize = 1024;
const STAMP_BYTES: usize = 4;
/// The second byte of every VGA view.
const VGA_VIEW: u8 = 0x80;
const SET_PALETTE: [u8; 2] = [0xfe, 0x02];
/// With a position of (0, 0).
const EMBED_CEL: [u8; 5] = [0xfe, 0x01, 0, 0, 0];
/// The opcode, the identity mapping, the time stamp and the colours.
const PALETTE_COMMAND_BYTES: usize = SET_PALETTE.len() + 256 + STAMP_BYTES + COLOUR_BYTES;
/// The opcode, the length and the padded header.
const CEL_COMMAND_BYTES: usize = EMBED_CEL.len() + 2 + CEL_HEADER_BYTES + 1;

/// Rebuilds a view of `size` bytes.
pub(super) fn view(regrouped: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut reader = Reader::le(regrouped);
    let lengths_start = usize::from(reader.u16()?) + 2;
    let (loops, stored_loops, mirrors) = (reader.u8()?, reader.u8()?, reader.u16()?);
    let (version, palette_offset, cels) = (reader.u16()?, reader.u16()?, reader.u16()?);
    let mut cel_counts = reader.take(stored_loops.into())?;
    let mut headers = reader.take(usize::from(cels) * CEL_HEADER_BYTES)?;
    let mut streams = reader.at(lengths_start);
    let mut lengths = streams.take(usize::from(cels) * 2)?;
    let mut runs = Runs { pixels: after_controls(&streams, &lengths)?, controls: streams };

    let mut out = Vec::with_capacity(size);
    out.extend([loops, VGA_VIEW]);
    out.extend([mirrors, version, palette_offset].map(u16::to_le_bytes).as_flattened());
    let loop_table = reserve_offsets(&mut out, loops);
    let mut loop_start = None;
    for index in 0..loops {
        let is_mirror = mirrors.checked_shr(index.into()).is_some_and(|bits| bits & 1 != 0);
        if !is_mirror {
            loop_start = Some(out.len());
            let count = cel_counts.u8()?;
            out.extend([count, 0, 0, 0]);
            let cel_table = reserve_offsets(&mut out, count);
            for cel in 0..count {
                let cel_start = out.len();
                set_offset(&mut out[cel_table..], cel, cel_start);
                out.extend(headers.bytes(CEL_HEADER_BYTES)?);
                out.push(0);
                runs.merge(lengths.u16()?, &mut out)?;
            }
        }
        let start = loop_start.ok_or_else(|| Error::damaged("loop 0 is a mirror of nothing"))?;
        set_offset(&mut out[loop_table..], index, start);
    }
    if palette_offset != 0 {
        out.extend(b"PAL");
        out.extend(0..=255);
        // Sierra's own code fills the time stamp with whatever comes before the colours.
        out.extend(reader.at(reader.position() - STAMP_BYTES).bytes(STAMP_BYTES + COLOUR_BYTES)?);
    }
    if out.len() != size {
        return Err(Error::damaged(format!("the view comes to {} bytes, not {size}", out.len())));
    }
    Ok(out)
}

/// Rebuilds a picture of `size` bytes.
pub(super) fn pic(regrouped: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut reader = Reader::le(regrouped);
    let (length, cel_start, pixel_count) = (reader.u16()?, reader.u16()?, reader.u16()?);
    let (header, colours) = (reader.bytes(CEL_HEADER_BYTES)?, reader.bytes(COLOUR_BYTES)?);
    let cel_end = usize::from(cel_start) + CEL_COMMAND_BYTES + usize::from(length);
    let before = usize::from(cel_start).checked_sub(PALETTE_COMMAND_BYTES);
    let (before, after) = before.zip(size.checked_sub(cel_end)).ok_or_else(|| {
        let room = format!("{PALETTE_COMMAND_BYTES} to {size}");
        Error::damaged(format!("the cel lies at bytes {cel_start} to {cel_end}, outside {room}"))
    })?;
    let (before, after) = (reader.bytes(before)?, reader.bytes(after)?);
    let mut runs = Runs { pixels: reader.take(pixel_count.into())?, controls: reader };

    let mut out = Vec::with_capacity(size);
    out.extend(SET_PALETTE);
    out.extend(0..=255);
    out.extend([0; STAMP_BYTES]);
    out.extend(colours);
    out.extend(before);
    out.extend(EMBED_CEL);
    out.extend(length.wrapping_add(CEL_HEADER_BYTES as u16 + 1).to_le_bytes());
    out.extend(header);
    out.push(0);
    runs.merge(length, &mut out)?;
    out.extend(after);
    Ok(out)
}

/// Run-length data, split in two.
struct Runs<'a> {
    controls: Reader<'a>,
    pixels: Reader<'a>,
}

impl Runs<'_> {
    /// Adds one cel's `length` bytes to `out`, each control byte followed by its pixel bytes.
    fn merge(&mut self, length: u16, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        let length = usize::from(length);
        while out.len() - start < length {
            let control = self.controls.u8()?;
            out.push(control);
            out.extend_from_slice(self.pixels.bytes(pixel_bytes(control))?);
        }
        match out.len() - start {
            merged if merged == length => Ok(()),
            merged => Err(Error::damaged(format!("a cel has {merged} bytes, not {length}"))),
        }
    }
}

fn pixel_bytes(control: u8) -> usize {
    match control {
        0x00..=0x7f => control.into(),
        0x80..=0xbf => 1,
        0xc0..=0xff => 0,
    }
}

/// Where a view's pixel bytes begin, which only a dry run over its control bytes can tell.
fn after_controls<'a>(controls: &Reader<'a>, lengths: &Reader) -> Result<Reader<'a>> {
    let (mut controls, mut lengths) = (controls.clone(), lengths.clone());
    while !lengths.rest().is_empty() {
        let mut left = usize::from(lengths.u16()?);
        while left > 0 {
            left = left.saturating_sub(1 + pixel_bytes(controls.u8()?));
        }
    }
    Ok(controls)
}

/// Makes room for a table of `count` offsets, and gives its position.
fn reserve_offsets(out: &mut Vec<u8>, count: u8) -> usize {
    let start = out.len();
    out.resize(start + 2 * usize::from(count), 0);
    start
}

/// An offset past 16 bits needs no error of its own: the view then overshoots its size.
fn set_offset(table: &mut [u8], index: u8, offset: usize) {
    table[2 * usize::from(index)..][..2].copy_from_slice(&(offset as u16).to_le_bytes());
}
