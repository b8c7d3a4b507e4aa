//! One entry of a folder.

use retroplay_engine::{Error, Reader, Result};

use super::sectors::SECTOR;

/// The bytes before the name.
const FIXED_BYTES: usize = 33;

const FOLDER: u8 = 1 << 1;
/// The resource fork of a Macintosh file, under the same name as the file.
const ASSOCIATED: u8 = 1 << 2;
const CONTINUED: u8 = 1 << 7;

/// How a tree spells its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    /// A byte a letter, unless a Rock Ridge field gives a longer name.
    Plain,
    /// UTF-16, high byte first.
    Joliet,
}

#[derive(Clone)]
pub(super) struct Record {
    /// Empty for a folder's entries for itself and its parent.
    pub(super) name: String,
    /// The offset of its bytes among the image's data.
    pub(super) start: u64,
    pub(super) size: u64,
    flags: u8,
    interleaved: bool,
}

impl Record {
    /// Reads the record at `reader` and moves past it.
    pub(super) fn parse(reader: &mut Reader, names: Names) -> Result<Self> {
        let length = usize::from(reader.clone().u8()?);
        let name_length = reader.rest().get(FIXED_BYTES - 1).map_or(0, |&count| usize::from(count));
        if length < FIXED_BYTES + name_length || length > reader.rest().len() {
            let cause = format!("an entry of {length} bytes does not fit its name or its sector");
            return Err(Error::damaged(cause).at(reader.offset()));
        }
        let record = reader.take(length)?;
        let attribute_sectors = record.at(1).u8()?;
        let name = record.at(FIXED_BYTES).bytes(name_length)?;
        let system_use = record.at((FIXED_BYTES + name_length).next_multiple_of(2)).rest();
        let name = match (name, names) {
            ([0 | 1], _) => String::new(),
            (_, Names::Joliet) => without_version(&utf16(name)),
            (_, Names::Plain) => {
                rock_ridge_name(system_use).unwrap_or_else(|| without_version(&narrow(name)))
            }
        };
        Ok(Self {
            name,
            start: (u64::from(record.at(2).u32()?) + u64::from(attribute_sectors)) * SECTOR,
            size: record.at(10).u32()?.into(),
            flags: record.at(25).u8()?,
            interleaved: record.at(26).u8()? != 0 && record.at(27).u8()? != 0,
        })
    }

    pub(super) fn is_listed(&self) -> bool {
        !self.name.is_empty() && self.flags & ASSOCIATED == 0
    }

    pub(super) fn is_folder(&self) -> bool {
        self.flags & FOLDER != 0
    }

    /// Whether the next record is another piece of the same file.
    pub(super) fn is_continued(&self) -> bool {
        self.flags & CONTINUED != 0
    }

    /// Whether its bytes are one run of sectors.
    pub(super) fn is_contiguous(&self) -> bool {
        !self.interleaved && !self.is_continued()
    }
}

/// `README.;1` is `README`.
fn without_version(name: &str) -> String {
    let is_version = |end: &str| end.bytes().all(|byte| byte.is_ascii_digit());
    let name =
        name.rsplit_once(';').filter(|(_, end)| is_version(end)).map_or(name, |split| split.0);
    name.strip_suffix('.').unwrap_or(name).to_owned()
}

fn utf16(bytes: &[u8]) -> String {
    let units = bytes.as_chunks().0.iter().map(|&unit| u16::from_be_bytes(unit));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

/// The standard allows only ASCII. Discs that go beyond it are read as UTF-8, or else Latin-1.
fn narrow(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Into::into)
}

/// The name in an `NM` field, if the record holds all of it. A field is a tag, its length and a
/// version.
fn rock_ridge_name(mut fields: &[u8]) -> Option<String> {
    loop {
        let length = fields.get(2).copied().filter(|&length| length >= 4)?;
        let (field, rest) = fields.split_at_checked(length.into())?;
        if let [b'N', b'M', _, _, flags, name @ ..] = field {
            return (*flags == 0 && !name.is_empty()).then(|| narrow(name));
        }
        fields = rest;
    }
}
