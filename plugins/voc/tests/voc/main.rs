//! Tests of the Creative Voice plugin.

mod corpus;
