//! What a resource is called: as a member, and as a loose file.

use std::fmt;

use crate::kind::Kind;

/// Which resource of a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Id {
    pub(crate) kind: Kind,
    /// For speech, that of its module.
    pub(crate) number: u16,
    /// For speech: the noun, verb, condition and sequence of the line that is spoken.
    pub(crate) line: Option<[u8; 4]>,
}

impl Id {
    pub(crate) fn new(kind: Kind, number: u16) -> Self {
        Self { kind, number, line: None }
    }
}

/// Its name as a member.
impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.kind.name(), self.number)?;
        self.line.iter().flatten().try_for_each(|part| write!(f, ".{part}"))
    }
}

/// The ways to name a resource's file. Where a folder has two, the later one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Style {
    /// `view.12`, which no game would load.
    Member,
    /// `view.012`, as in SCI0.
    TypeFirst,
    /// `12.v56`, or `@0320201.001` for speech.
    NumberFirst,
}

/// What a file's name says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) id: Id,
    pub(crate) style: Style,
}

impl Name {
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let (stem, end) = name.split_once('.')?;
        let (id, style) = if let Some(number) = digits(stem, 10) {
            (Id::new(Kind::with_suffix(end)?, number), Style::NumberFirst)
        } else if let Some(kind) = Kind::named(stem) {
            let style = if end.len() < 3 { Style::Member } else { Style::TypeFirst };
            (Id::new(kind, digits(end, 10)?), style)
        } else {
            (parse_speech(stem, end)?, Style::NumberFirst)
        };
        Some(Self { id, style })
    }
}

impl Id {
    /// The name of its patch file: in `style`, unless only another can spell it.
    pub(crate) fn file_name(self, style: Style, is_sci32: bool) -> String {
        let Self { kind, number, line } = self;
        if let Some([noun, verb, condition, sequence]) = line {
            let prefix = match (kind, is_sci32) {
                (Kind::Audio36, false) => '@',
                (Kind::Audio36, true) => 'A',
                (_, false) => '#',
                (_, true) => 'S',
            };
            let stem = [base_36(number, 3), base_36(noun.into(), 2), base_36(verb.into(), 2)];
            let end = [base_36(condition.into(), 2), base_36(sequence.into(), 1)];
            return format!("{prefix}{}.{}", stem.concat(), end.concat());
        }
        match kind.suffixes().first() {
            Some(suffix) if style == Style::NumberFirst || number > 999 => {
                format!("{number}.{suffix}")
            }
            _ => format!("{}.{number:03}", kind.name()),
        }
    }
}

/// `@MMMNNVV.CCS`, in base 36.
fn parse_speech(stem: &str, end: &str) -> Option<Id> {
    if stem.len() != 8 || end.len() != 3 {
        return None;
    }
    let kind = match stem.as_bytes()[0].to_ascii_uppercase() {
        b'@' | b'A' | b'B' => Kind::Audio36,
        b'#' | b'S' | b'T' => Kind::Sync36,
        _ => return None,
    };
    let byte = |text: Option<&str>| u8::try_from(digits(text?, 36)?).ok();
    let [noun, verb, condition, sequence] =
        [stem.get(4..6), stem.get(6..), end.get(..2), end.get(2..)].map(byte);
    let line = Some([noun?, verb?, condition?, sequence?]);
    Some(Id { kind, number: digits(stem.get(1..4)?, 36)?, line })
}

/// A number made of digits alone.
pub(crate) fn digits(text: &str, radix: u32) -> Option<u16> {
    u16::from_str_radix(text, radix).ok().filter(|_| !text.starts_with('+'))
}

fn base_36(number: u16, places: u32) -> String {
    let digit = |place| char::from_digit(u32::from(number) / 36_u32.pow(place) % 36, 36);
    (0..places).rev().filter_map(digit).collect::<String>().to_uppercase()
}
