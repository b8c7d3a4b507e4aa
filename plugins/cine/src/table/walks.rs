//! SEQ: how a figure of Operation Stealth walks. It holds no pixels, only frame numbers.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Role, Source};

use super::listing;
use crate::handler::{Fit, Handler};

pub(crate) const WALKS: Handler = Handler {
    format: Format::new("cine-seq", "Cine walk cycle", &[]).with_role(Role::Data),
    probe,
    open,
};

/// What the game passes over. Positions count from there.
const SKIPPED_BYTES: usize = 22;
const SETTINGS_BYTES: usize = 8;
const STEP_BYTES: usize = 8;
const MOVEMENTS: [&str; 8] = [
    "walk right",
    "walk left",
    "walk up",
    "walk down",
    "stand right",
    "stand left",
    "stand up",
    "stand down",
];
const FIRST_LIST: usize = SETTINGS_BYTES + 2 * MOVEMENTS.len();
const LARGEST_FILE: usize = SKIPPED_BYTES + FIRST_LIST + MOVEMENTS.len() * (1 + 255 * STEP_BYTES);

/// What follows the skipped bytes.
fn body(file: &[u8]) -> Result<Reader<'_>> {
    let mut reader = Reader::be(file);
    reader.skip(SKIPPED_BYTES)?;
    reader.take(reader.rest().len())
}

/// Where a movement's list starts, and its steps.
fn steps<'a>(body: &Reader<'a>, movement: usize) -> Result<(usize, &'a [[u8; STEP_BYTES]])> {
    let position = usize::from(body.at(SETTINGS_BYTES + 2 * movement).u16()?);
    let mut list = body.at(position);
    let count = usize::from(list.u8()?);
    Ok((position, list.bytes(count * STEP_BYTES)?.as_chunks().0))
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let judge = || {
        let body = body(head).ok().filter(|_| source.size() <= LARGEST_FILE as u64)?;
        let mut lists = (0..MOVEMENTS.len()).map(|movement| steps(&body, movement).ok());
        let mut next = FIRST_LIST;
        let back_to_back = lists.clone().all(|list| {
            list.is_some_and(|(position, steps)| {
                position == std::mem::replace(&mut next, position + 1 + steps.len() * STEP_BYTES)
            })
        });
        if back_to_back && source.size() == (SKIPPED_BYTES + next) as u64 {
            return Some(Fit::Whole);
        }
        let sound = lists.all(|list| list.is_some_and(|(position, _)| position >= FIRST_LIST));
        let starts_well = body.at(SETTINGS_BYTES).u16().ok()? == FIRST_LIST as u16;
        (sound || starts_well).then_some(Fit::Plausible)
    };
    judge().unwrap_or(Fit::Poor).claim(source, &["seq"])
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_all()?;
    let body = body(&file)?;
    let [zone, near_x, near_y, _, x, y, ..] =
        body.at(0).array::<SETTINGS_BYTES>()?.map(u8::cast_signed);
    let facts = Facts::new()
        .with("zone", zone)
        .with("arrives_within", format!("{near_x}, {near_y}"))
        .with("anchor", format!("{x}, {y}"));
    Ok(listing(MOVEMENTS.len() as u16, "movement", facts, |movement| {
        let step = |step: &[u8; STEP_BYTES]| {
            let [.., dx, dy, depth, frame] = step.map(u8::cast_signed);
            format!("frame {frame} (x {dx:+}, y {dy:+}, depth {depth:+})")
        };
        let steps: Vec<String> = steps(&body, movement)?.1.iter().map(step).collect();
        Ok((!steps.is_empty()).then(|| format!("{}: {}", MOVEMENTS[movement], steps.join(", "))))
    }))
}
