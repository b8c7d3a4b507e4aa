//! The limit on how far a zip may expand.

use retroplay_engine::limits::{self, Limit};

/// A larger zip may unpack to this many times its size.
const GREATEST_RATIO: u64 = 100;

/// How many bytes all of a zip's members together may hold.
#[derive(Clone, Copy)]
pub(super) struct Allowance(u64);

impl Allowance {
    /// That of a zip of `size` bytes that lies in no other.
    pub(super) fn outermost(size: u64) -> Self {
        Self(size.saturating_mul(GREATEST_RATIO).max(limits::ZIP_EXPANSION.most))
    }

    /// That of a zip that takes up `part` of the `whole` of this one. Sharing it out keeps zips of
    /// zips from multiplying it.
    pub(super) fn share(self, part: u64, whole: u64) -> Self {
        Self((u128::from(self.0) * u128::from(part) / u128::from(whole.max(part).max(1))) as u64)
    }

    pub(super) fn limit(self) -> Limit {
        let mut limit = limits::ZIP_EXPANSION;
        limit.most = self.0;
        limit
    }
}
