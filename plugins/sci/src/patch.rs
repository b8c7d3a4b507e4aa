//! Patch files: one resource each, named for it and led by a short header.

use crate::kind::{Kind, TYPE_MARK};

/// How much of a file [`data_start`] looks at.
pub(crate) const HEAD_BYTES: u64 = 8;

/// The two ways to name a resource's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Style {
    /// `view.012`, as in SCI0.
    TypeFirst,
    /// `12.v56`, which wins where a folder has both.
    NumberFirst,
}

/// What a file's name says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) kind: Kind,
    pub(crate) number: u16,
    pub(crate) style: Style,
}

impl Name {
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let (stem, end) = name.split_once('.')?;
        match decimal(stem) {
            Some(number) => {
                Some(Self { kind: Kind::with_suffix(end)?, number, style: Style::NumberFirst })
            }
            None => {
                let number = decimal(end)?;
                Some(Self { kind: Kind::named(stem)?, number, style: Style::TypeFirst })
            }
        }
    }
}

/// A number made of digits alone.
pub(crate) fn decimal(text: &str) -> Option<u16> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// Where the resource starts in a file that begins with `head`, if that is a patch of type `kind`.
pub(crate) fn data_start(kind: Kind, head: &[u8]) -> Option<u64> {
    match (kind, head) {
        (Kind::Audio, [b'R', b'I', b'F', b'F', ..]) => Some(0),
        (_, [type_byte, ..]) if !kind.has_type_byte(*type_byte) => None,
        // What looks like a patch header is here the start of the format's own.
        (Kind::Audio | Kind::Robot, [_, _, b'S', b'O', b'L', 0, ..]) => Some(0),
        (_, [_, extra @ 0..=0x7f, ..]) => Some(2 + u64::from(*extra)),
        (_, [_, 0x80, ..]) => Some(26),
        (_, [_, 0x81, ..]) => Some(4),
        (_, [_, 0x84, ..]) => Some(10),
        _ => None,
    }
}

/// Like [`data_start`], for a file that may also be a bare resource. Those can begin with their
/// own type's number, so only a name like `12.v56` lets the type byte go without its mark.
pub(crate) fn loose_data_start(kind: Kind, file_name: &str, head: &[u8]) -> Option<u64> {
    let marked = head.first().is_some_and(|byte| byte & TYPE_MARK != 0);
    let numbered = Name::parse(file_name).is_some_and(|name| name.style == Style::NumberFirst);
    data_start(kind, head).filter(|_| marked || numbered)
}
