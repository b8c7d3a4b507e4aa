//! The shared codecs, through their public functions.

mod bits;
mod corpus;
mod inputs;
mod tables;
mod unpackers;
