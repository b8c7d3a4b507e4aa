//! Files that are read rather than played.

use crate::{Error, Facts};

/// Text, or bytes that can only be described and extracted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Data {
    /// What it says, if it is text.
    pub text: Option<String>,
    /// What `info` prints.
    pub facts: Facts,
    /// Why it does not play, if people would expect it to.
    pub unplayable: Option<String>,
    /// What was found wrong in the part that could not be read.
    pub faults: Vec<Error>,
}

impl Data {
    /// Bytes that these facts describe.
    pub fn described(facts: Facts) -> Self {
        Self { facts, ..Self::default() }
    }

    /// Text.
    pub fn text(text: String, facts: Facts) -> Self {
        Self { text: Some(text), ..Self::described(facts) }
    }
}
