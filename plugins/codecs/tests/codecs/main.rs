//! The shared codecs, through their public functions.

mod corpus;
mod inputs;
mod tables;
mod unpackers;
