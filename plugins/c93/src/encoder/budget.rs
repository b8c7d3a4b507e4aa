//! How many bytes the rate leaves for pictures.

use retroplay_engine::{Error, Result, text::grouped};

use super::file::{BLOCK_FRAMES, MAX_BLOCK_BYTES, MAX_FILE_BYTES, Plan};
use crate::layout::{MAX_BLOCKS, SECTOR};

/// What one more frame can add to a file when it opens a block.
const NEW_BLOCK_BYTES: usize = 2 * SECTOR;
/// A longer movie is laid out anew, in longer blocks, and then needs other padding.
const REGULAR_FRAMES: usize = BLOCK_FRAMES * MAX_BLOCKS;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// In KiB/s.
    rate: u32,
    expected_frames: Option<u32>,
}

/// The bytes that can be spent beyond the least that each frame takes.
pub(super) struct Room {
    /// By all the frames that wait.
    pub(super) waiting: usize,
    /// By the next frame alone.
    pub(super) frame: usize,
    /// If the next frame closes its block: by that frame without taking another sector.
    pub(super) padding: Option<usize>,
}

impl Room {
    /// Takes out bytes that the next frame has room for.
    pub(super) fn spend(&mut self, bytes: usize) {
        self.waiting -= bytes;
        self.frame -= bytes;
        self.padding = self.padding.map(|padding| (padding + SECTOR - bytes % SECTOR) % SECTOR);
    }
}

impl Budget {
    pub(super) fn new(rate: u32, expected_frames: Option<u32>) -> Self {
        Self { rate, expected_frames }
    }

    /// The size of a file of so many frames at the full rate.
    fn allowance(self, frames: usize) -> u64 {
        u64::from(self.rate) * 1024 * frames as u64 * 2 / 25
    }

    /// Refuses a file that is too large for the rate.
    pub(super) fn check(self, plan: &Plan) -> Result<()> {
        let (bytes, frames) = (plan.file_bytes() as u64, plan.frames());
        if bytes <= self.allowance(frames) {
            return Ok(());
        }
        let lowest = (bytes * 25).div_ceil(1024 * frames as u64 * 2);
        let cause = format!(
            "a rate of {} KiB/s cannot be met: the lowest possible rate is {lowest} KiB/s",
            self.rate
        );
        Err(Error::invalid(cause).note(format!(
            "up to frame {} the file takes at least {} bytes, with tables, sound and padding",
            frames - 1,
            grouped(bytes)
        )))
    }

    /// The room for frame `next`, given a plan in which it and the frames after it are as small as
    /// can be. Unless the movie has `ended`, the rate must hold wherever it ends later.
    pub(super) fn room(self, plan: &Plan, next: usize, ended: bool) -> Room {
        let frames = plan.frames();
        let mut allowance = self.allowance(frames);
        if let Some(expected) = self.expected_frames {
            let share = MAX_FILE_BYTES as u64 * frames as u64 / u64::from(expected.max(1));
            allowance = allowance.min(share).min(MAX_FILE_BYTES as u64);
        }
        let reserve = if ended { 0 } else { NEW_BLOCK_BYTES + padding_reserve(plan) };
        let allowance = usize::try_from(allowance).unwrap_or(usize::MAX);
        let sectors = allowance.saturating_sub(plan.file_bytes() + reserve) / SECTOR;

        let block = &plan.blocks[plan.blocks.partition_point(|block| block.frames.end <= next)];
        let waiting = (sectors * SECTOR).saturating_add(block.padding());
        let share_of_block = (MAX_BLOCK_BYTES - block.bytes) / (block.frames.end - next);
        Room {
            waiting,
            frame: waiting.min(share_of_block),
            padding: (next + 1 == block.frames.end).then(|| block.padding()),
        }
    }
}

/// Saves up for the worst padding, from half the length at which a new layout may bring it about.
fn padding_reserve(plan: &Plan) -> usize {
    let padding: usize = plan.blocks.iter().map(|block| block.padding()).sum();
    let half = REGULAR_FRAMES / 2;
    let progress = plan.frames().saturating_sub(half).min(half);
    (MAX_BLOCKS * SECTOR - padding).div_ceil(half) * progress
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        encoder::file::{CodedFrame, Movie},
        layout::TILES,
    };

    /// Spends all the room on every frame, and gives the plan at the end.
    fn spend_all(budget: Budget, frames: usize) -> Plan {
        let mut movie = Movie::new(&[1]);
        for next in 0..frames {
            let waiting = (frames - next).min(44);
            let room = budget.room(&movie.plan(waiting).unwrap(), next, waiting < 44);
            movie.push(CodedFrame { video: vec![0; TILES / 2 + room.frame], palette: None });
        }
        movie.plan(0).unwrap()
    }

    #[test]
    fn the_rate_holds_when_a_long_movie_is_laid_out_anew() {
        let plan = spend_all(Budget::new(40, None), 5700);
        let allowed = 40 * 1024 * 456;
        assert!((allowed * 99 / 100..=allowed).contains(&plan.file_bytes()));
    }

    #[test]
    fn a_known_length_lowers_a_rate_that_would_outgrow_the_format() {
        let budget = Budget::new(150, Some(16_384));
        let plan = Movie::new(&[]).plan(128).unwrap();
        assert_eq!(budget.room(&plan, 0, true).waiting / SECTOR, 512 - plan.file_bytes() / SECTOR);
    }
}
