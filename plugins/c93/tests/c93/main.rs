//! Tests of the C93 plugin.

mod container;
mod corpus;
mod debugger;
mod encoder;
mod modes;
mod oracle;
mod samples;
mod sound;
