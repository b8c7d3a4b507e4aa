//! A list whose entries are checked as each one ends, so that an error shows the entry's own line.

use std::fmt;

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeSeed, Error as _, SeqAccess, Visitor},
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Checked<T>(pub(crate) Vec<T>);

/// The rule for an entry of a [`Checked`] list.
pub(crate) trait Follows: Sized {
    fn may_follow(&self, earlier: &[Self]) -> Result<(), String>;
}

impl<'de, T: Deserialize<'de> + Follows> Deserialize<'de> for Checked<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de> + Follows> Visitor<'de> for Checked<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(entry) = list.next_element_seed(&self)? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<'de, T: Deserialize<'de> + Follows> DeserializeSeed<'de> for &Checked<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        let entry = T::deserialize(from)?;
        entry.may_follow(&self.0).map_err(D::Error::custom)?;
        Ok(entry)
    }
}
