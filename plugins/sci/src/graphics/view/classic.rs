//! The EGA and VGA views of SCI0 and SCI1, which are chains of 16-bit offsets.

use retroplay_engine::{Error, Point, Reader, Result, Size, limits};

use super::layout::{Layout, Loop, Pose};
use crate::graphics::{
    cel::{Coding, StoredCel, read_size},
    generation::Generation,
};

const VGA_FLAG: u8 = 0x80;
const RAW_FLAG: u8 = 0x40;
const HEADER_BYTES: usize = 8;
/// What a VGA view without a palette has for its offset.
const NO_PALETTE: [u16; 2] = [0, 0x100];

pub(super) fn generation(view: &Reader) -> Result<Generation> {
    let [_, flags] = view.clone().array()?;
    Ok(if flags & VGA_FLAG == 0 { Generation::Ega } else { Generation::Vga })
}

pub(super) fn layout(view: &Reader) -> Result<Layout> {
    let generation = generation(view)?;
    let mut header = view.clone();
    let [loop_count, flags] = header.array()?;
    let (mirror_mask, _, palette) = (header.u16()?, header.u16()?, header.u16()?);
    let coding = match generation {
        Generation::Ega => Coding::Ega,
        _ if flags & RAW_FLAG == 0 => Coding::OneStream,
        _ => Coding::Raw,
    };

    let mut offsets = header.take(2 * usize::from(loop_count))?;
    let mut loops = Vec::new();
    let mut cel_count = 0;
    for number in 0..loop_count {
        let mirrored = mirror_mask.unbounded_shr(number.into()) & 1 == 1;
        let poses = read_loop(view.at(offsets.u16()?.into()), coding);
        cel_count += poses.as_ref().map_or(0, Vec::len);
        limits::MEMBER_COUNT.check(cel_count as u64)?;
        loops.push(poses.map(|poses| Loop { mirrored, poses }));
    }

    // In an EGA view the word is rubbish, or points to colour maps that only a script can choose.
    let has_palette = generation == Generation::Vga && !NO_PALETTE.contains(&palette);
    let palette = has_palette.then_some(palette.into());
    Ok(Layout { generation, screen: Size::VGA, palette, loops })
}

fn read_loop(mut stored: Reader, coding: Coding) -> Result<Vec<Result<Pose>>> {
    if stored.position() < HEADER_BYTES {
        let cause = format!("its offset is {}, which is inside the header", stored.position());
        return Err(Error::damaged(cause).at(stored.offset()));
    }
    let (count, _) = (stored.u16()?, stored.u16()?);
    let mut offsets = stored.take(2 * usize::from(count))?;
    Ok((0..count).map(|_| read_pose(stored.at(offsets.u16()?.into()), coding)).collect())
}

fn read_pose(mut stored: Reader, coding: Coding) -> Result<Pose> {
    let size = read_size(&mut stored)?;
    // Unlike dx, dy has no sign.
    let displacement = Point::new(stored.i8()?.into(), stored.u8()?.into());
    let key = stored.u8()?;
    stored.skip((coding != Coding::Ega).into())?;
    Ok(Pose { cel: StoredCel::new(size, key, coding, &stored)?, displacement })
}

/// There is no signature, so every cel must be found and be of a likely size, and the first must
/// decode.
pub(super) fn holds_together(view: &Reader) -> bool {
    let [loop_count @ 1..=255, flags, _, _, _, 0, _, _, low, high, ..] = *view.rest() else {
        return false;
    };
    let first_loop = usize::from(u16::from_le_bytes([low, high]));
    if flags & !(VGA_FLAG | RAW_FLAG) != 0
        || first_loop < HEADER_BYTES + 2 * usize::from(loop_count)
    {
        return false;
    }
    let Ok(layout) = layout(view) else { return false };
    let fits = |pose: &Result<Pose>| {
        pose.as_ref().is_ok_and(|Pose { cel, .. }| {
            (1..=2 * Size::VGA.width).contains(&cel.size.width)
                && (1..=2 * Size::VGA.height).contains(&cel.size.height)
        })
    };
    let first = layout.loops.iter().flatten().flat_map(|found| &found.poses).flatten().next();
    layout.loops.iter().all(|found| found.as_ref().is_ok_and(|found| found.poses.iter().all(fits)))
        && first.is_some_and(|pose| pose.cel.decode(view, 0).1.is_ok())
}
