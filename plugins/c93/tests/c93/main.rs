//! Tests of the C93 plugin.

mod corpus;
