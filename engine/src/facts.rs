//! Named values that describe a file, a frame or a part of one.

use std::{borrow::Cow, fmt};

/// One value of [`Facts`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fact {
    /// Yes or no.
    Flag(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Real(f64),
    /// Words.
    Text(String),
    /// The entries of a table, a line each.
    Lines(Vec<String>),
}

/// Facts in the order given. Names are `snake_case`, since they become JSON keys.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts(Vec<(Cow<'static, str>, Fact)>);

impl Facts {
    /// No facts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a fact, or replaces the one of that name.
    pub fn set(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Fact>) {
        let name = name.into();
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, known)) => *known = value.into(),
            None => self.0.push((name, value.into())),
        }
    }

    /// [`set`](Self::set), for chaining.
    #[must_use]
    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Fact>) -> Self {
        self.set(name, value);
        self
    }

    /// The fact of that name.
    pub fn get(&self, name: &str) -> Option<&Fact> {
        self.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// Every fact with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Fact)> {
        self.0.iter().map(|(name, value)| (name.as_ref(), value))
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => f.write_str(if *flag { "yes" } else { "no" }),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Real(number) => write!(f, "{}", (number * 1000.0).round() / 1000.0),
            Self::Text(text) => f.write_str(text),
            Self::Lines(lines) => f.write_str(&lines.join("; ")),
        }
    }
}

macro_rules! facts_from {
    ($variant:ident($value:ident => $inner:expr): $($source:ty),+) => {$(
        impl From<$source> for Fact {
            fn from($value: $source) -> Self {
                Self::$variant($inner)
            }
        }
    )+};
}

facts_from!(Flag(flag => flag): bool);
facts_from!(Integer(number => number.into()): u8, i8, u16, i16, u32, i32);
facts_from!(Integer(number => number): i64);
facts_from!(Integer(number => number.try_into().unwrap_or(i64::MAX)): u64, usize);
facts_from!(Real(number => number): f64);
facts_from!(Text(text => text.into()): &str);
facts_from!(Text(text => text): String);
facts_from!(Lines(lines => lines): Vec<String>);
