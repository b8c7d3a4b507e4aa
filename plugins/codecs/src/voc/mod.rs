//! Creative Voice files, alone or joined end to end as in a C93 movie.
//!
//! A [`TrackBuilder`] reads the blocks of each file and notes where their samples lie. The
//! resulting [`Track`] reads and decodes them as it plays.

mod adpcm;
mod block;
mod builder;
mod codec;
mod stream;
mod track;

pub use block::SIGNATURE;
pub use builder::TrackBuilder;
pub use track::Track;
