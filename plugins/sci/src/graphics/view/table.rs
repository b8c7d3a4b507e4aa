//! The views of SCI1.1 and SCI32, which are tables of records.

use retroplay_engine::{Error, Reader, Result, Size};

use super::layout::{Layout, Loop, Pose};
use crate::graphics::{
    cel::{Record, read_size, screen_of_code},
    generation::Generation,
};

const LOOP_RECORD_BYTES: usize = 16;
const SCI11_CEL_RECORD_BYTES: usize = 36;
/// A header has a screen size here if it is long enough.
const SCREEN_AT: usize = 14;
/// In place of the loop that a loop borrows its cels from.
const OWN_CELS: u8 = 0xff;

pub(super) struct Header {
    loops_at: usize,
    loop_count: u8,
    loop_step: usize,
    cel_step: usize,
    palette: usize,
    /// Only SCI32 states one.
    screen: Option<Size>,
}

struct LoopRecord {
    lender: u8,
    flipped: bool,
    cel_count: u8,
    cels_at: usize,
}

impl Header {
    /// The header, if this is a table view. Its length alone does not tell: an EGA view of 16
    /// loops starts with the same two bytes.
    pub(super) fn read(view: &Reader) -> Option<Self> {
        let [
            length @ 14..=64,
            0,
            loop_count @ 1..=255,
            _,
            1,
            resolution,
            _,
            _,
            a,
            b,
            c,
            d,
            loop_step,
            cel_step,
        ] = view.clone().array().ok()?
        else {
            return None;
        };
        let [loops_at, loop_step, cel_step] = [length + 2, loop_step, cel_step].map(usize::from);
        if loop_step < LOOP_RECORD_BYTES || cel_step < Record::BYTES {
            return None;
        }
        view.at(loops_at).skip(usize::from(loop_count) * loop_step).ok()?;
        let stated = read_size(&mut view.at(SCREEN_AT)).ok();
        let screen = stated
            .filter(|screen| loops_at >= SCREEN_AT + 4 && screen.area() > 0)
            .or((resolution != 0).then(|| screen_of_code(resolution.into())));
        let palette = u32::from_le_bytes([a, b, c, d]) as usize;
        Some(Self { loops_at, loop_count, loop_step, cel_step, palette, screen })
    }

    /// Whether its records have the sizes that are met in games, which serves as a signature.
    pub(super) fn is_usual(&self) -> bool {
        self.loop_step == LOOP_RECORD_BYTES
            && self.cel_step <= 64
            && self.cel_step.is_multiple_of(2)
    }

    /// SCI1.1 or SCI32, unless all cels are raw and the header has nothing that SCI32 added.
    pub(super) fn generation(&self, view: &Reader) -> Option<Generation> {
        let loops = (0..self.loop_count).filter_map(|number| self.loop_record(view, number).ok());
        let mut records = loops
            .filter(|found| found.lender == OWN_CELS)
            .flat_map(|found| self.cel_records(view, &found).flatten());
        let extended = self.screen.is_some() || self.cel_step > SCI11_CEL_RECORD_BYTES;
        records.find_map(|record| record.generation()).or(extended.then_some(Generation::Sci32))
    }

    pub(super) fn layout(&self, view: &Reader, generation: Generation) -> Layout {
        let screen = self.screen.filter(|_| generation == Generation::Sci32).unwrap_or(Size::VGA);
        let palette = (self.palette != 0).then_some(self.palette);
        let loops = (0..self.loop_count).map(|number| self.read_loop(view, number, generation));
        Layout { generation, screen, palette, loops: loops.collect() }
    }

    fn read_loop(&self, view: &Reader, number: u8, generation: Generation) -> Result<Loop> {
        let own = self.loop_record(view, number)?;
        let mirrored = own.lender != OWN_CELS && (own.flipped || generation == Generation::Sci11);
        let pose = |record: Result<Record>| {
            let record = record?;
            let mut displacement = record.displacement;
            if generation == Generation::Sci11 && displacement.y < 0 {
                // Sierra's own correction, for an unsigned byte that was widened with its sign.
                displacement.y += 255;
            }
            Ok(Pose { cel: record.cel(view, generation)?, displacement })
        };
        let poses = self.cel_records(view, &self.owner(view, number)?).map(pose).collect();
        Ok(Loop { mirrored, poses })
    }

    /// The record of the loop that has the cels. A lender may borrow in its turn.
    fn owner(&self, view: &Reader, borrower: u8) -> Result<LoopRecord> {
        let damaged = |cause| Error::damaged(cause).at(self.at_loop(view, borrower).offset());
        let mut number = borrower;
        for _ in 0..self.loop_count {
            let record = self.loop_record(view, number)?;
            number = match record.lender {
                OWN_CELS => return Ok(record),
                lender if lender < self.loop_count => lender,
                lender => {
                    let last = self.loop_count - 1;
                    return Err(damaged(format!(
                        "it borrows from loop {lender}, but the last is {last}"
                    )));
                }
            };
        }
        Err(damaged(format!("it borrows its cels in a circle, through loop {number}")))
    }

    fn at_loop<'a>(&self, view: &Reader<'a>, number: u8) -> Reader<'a> {
        view.at(self.loops_at + usize::from(number) * self.loop_step)
    }

    fn loop_record(&self, view: &Reader, number: u8) -> Result<LoopRecord> {
        let mut record = self.at_loop(view, number);
        let [lender, flip, cel_count] = record.array()?;
        record.skip(9)?;
        Ok(LoopRecord { lender, flipped: flip == 1, cel_count, cels_at: record.u32()? as usize })
    }

    fn cel_records<'a>(
        &self,
        view: &Reader<'a>,
        found: &LoopRecord,
    ) -> impl Iterator<Item = Result<Record>> + use<'a> {
        let (view, first, step) = (view.clone(), found.cels_at, self.cel_step);
        (0..usize::from(found.cel_count))
            .map(move |index| Record::read(view.at(first.saturating_add(index * step))))
    }
}
