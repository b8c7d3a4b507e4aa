//! The LZW of SCI1 resources ("COMP3"). Unlike [`lzw`](crate::lzw), its bits come high first and
//! its codes widen one code sooner.

use retroplay_engine::Result;

use crate::lzw::{unpack_all, unpack_some};

/// Fills `out` from `packed`. The end code is not needed once `out` is full.
pub fn unpack(packed: &[u8], out: &mut [u8]) -> Result<()> {
    unpack_all::<true>(packed, out)
}

/// Unpacks until the end code, or until `out` is full, and gives the count of bytes. The rest of
/// `out` may be spoilt. Views and pictures that were regrouped do not record that count.
pub fn unpack_to_end(packed: &[u8], out: &mut [u8]) -> Result<usize> {
    unpack_some::<true>(packed, out).map(|(count, _)| count)
}
