//! Text resources: strings that end in NUL, numbered from 0.

use std::fmt::{Display, Write};

use retroplay_engine::{
    Asset, Data, Error, Facts, Format, Options, Reader, Result, Role, limits,
    text::{code_page_437, printable},
};

use super::plugin::{Resource, ResourcePlugin};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-text", "Sierra SCI text", &[]).with_role(Role::Data),
    kind: Kind::Text,
    holds_together,
    open,
};

/// The longest that a character becomes, as `\u{1b}`.
const MOST_BYTES_A_CODE: u64 = 6;

/// Strings as UTF-8, one to a line.
pub(super) struct Listing {
    text: String,
    characters: Vec<char>,
    /// What the strings could take once spelt out. Many messages may share one long string.
    most_bytes: u64,
}

impl Listing {
    pub(super) fn new() -> Self {
        // The game's font has the last word, but most follow the PC's code page.
        let characters = (0..=255).map(code_page_437).collect();
        Self { text: String::new(), characters, most_bytes: 0 }
    }

    /// Adds `label`, a tab and `string`, whose own tabs and line ends are spelt out.
    pub(super) fn add(&mut self, label: impl Display, string: &[u8]) -> Result<()> {
        self.most_bytes += MOST_BYTES_A_CODE * (string.len() as u64 + 1);
        limits::UNPACKED_SIZE.check(self.most_bytes)?;
        let string: String =
            string.iter().map(|&code| self.characters[usize::from(code)]).collect();
        writeln!(self.text, "{label}\t{}", printable(&string)).expect("a String takes any text");
        Ok(())
    }

    pub(super) fn finish(self, facts: Facts, fault: Option<Error>) -> Asset {
        let mut data = Data::text(self.text, facts);
        data.faults.extend(fault);
        Asset::Data(data)
    }
}

/// Takes the next string, and its NUL. Without one it takes the rest, and gives an error too.
pub(super) fn next_string<'a>(reader: &mut Reader<'a>) -> (&'a [u8], Result<()>) {
    let (rest, offset) = (reader.rest(), reader.offset());
    let string = rest.split(|&code| code == 0).next().unwrap_or_default();
    *reader = reader.at(reader.position() + string.len());
    let unended = |_| Error::cut_short("the data ends before the string does").at(offset);
    (string, reader.skip(1).map_err(unended))
}

fn holds_together(stored: Reader) -> bool {
    let bytes = stored.rest();
    let is_typed = |code: &u8| matches!(code, 0 | b'\t' | b'\n' | b'\r' | b' '..=0xfe);
    let letters = bytes.iter().filter(|code| code.is_ascii_alphabetic()).count();
    bytes.len() >= 16
        && bytes.ends_with(&[0])
        && bytes.iter().all(is_typed)
        && letters > bytes.len() / 2
}

fn open(resource: Resource, _: &Options) -> Result<Asset> {
    let mut stored = resource.body.reader();
    let mut listing = Listing::new();
    let (mut count, mut fault) = (0_usize, None);
    while !stored.rest().is_empty() {
        let (string, ended) = next_string(&mut stored);
        listing.add(count, string)?;
        fault = ended.err().map(|error| error.within(format_args!("string {count}")));
        count += 1;
    }
    Ok(listing.finish(Facts::new().with("strings", count), fault))
}
