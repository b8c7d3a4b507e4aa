//! The limit on how far a zip may expand.

use retroplay_engine::limits::{self, Limit};

/// What any zip may unpack to: a whole CD, however empty.
const ALWAYS_ALLOWED: u64 = 1_000_000_000;
/// A larger zip may unpack to this many times its size.
const GREATEST_RATIO: u64 = 100;

/// How many bytes all of a zip's members together may hold.
#[derive(Clone, Copy)]
pub(super) struct Allowance(u64);

impl Allowance {
    /// That of a zip of `size` bytes that lies in no other.
    pub(super) fn outermost(size: u64) -> Self {
        Self(size.saturating_mul(GREATEST_RATIO).max(ALWAYS_ALLOWED))
    }

    /// That of a zip that takes up `part` of the `whole` of this one. Sharing it out keeps zips of
    /// zips from multiplying it.
    pub(super) fn share(self, part: u64, whole: u64) -> Self {
        Self((u128::from(self.0) * u128::from(part) / u128::from(whole.max(part).max(1))) as u64)
    }

    pub(super) fn limit(self) -> Limit {
        let mut limit = limits::UNPACKED_SIZE;
        (limit.name, limit.most) = ("zip expansion", self.0);
        limit
    }
}
