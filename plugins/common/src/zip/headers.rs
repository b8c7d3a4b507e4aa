//! The central directory, and the local headers from which a lost one is rebuilt.

use std::{
    io::{self, BufReader},
    sync::Arc,
};

use retroplay_engine::{Error, Reader, Result, Source};
use zip::{ZipArchive, read::ZipArchiveMetadata, result::ZipError};

use crate::bytes::Joined;

pub(super) const LOCAL: &[u8] = b"PK\x03\x04";
const CENTRAL: &[u8] = b"PK\x01\x02";
pub(super) const END: &[u8] = b"PK\x05\x06";

const LOCAL_BYTES: u64 = 30;
/// The member's sizes follow its data, so its header does not say where the next one is.
const SIZES_FOLLOW: u16 = 1 << 3;

/// The header before a member's data.
pub(super) struct LocalHeader {
    /// All but the signature, the name and the extra fields.
    fields: Vec<u8>,
    flags: u16,
    packed_size: u32,
    pub(super) data_start: u64,
}

impl LocalHeader {
    pub(super) fn read(source: &Source, offset: u64) -> Result<Self> {
        let bytes = source.read(offset, LOCAL_BYTES)?;
        let Some(fields) = bytes.strip_prefix(LOCAL) else {
            return Err(
                Error::damaged("its header is not where the zip's directory says").at(offset)
            );
        };
        let field = |at| Reader::le(&bytes).at(at);
        let (name, extra) = (field(26).u16()?, field(28).u16()?);
        Ok(Self {
            fields: fields.to_vec(),
            flags: field(6).u16()?,
            packed_size: field(18).u32()?,
            data_start: offset + LOCAL_BYTES + u64::from(name) + u64::from(extra),
        })
    }
}

/// The list of members, with a fault if it had to be rebuilt.
pub(super) fn directory(source: &Source) -> Result<(Arc<ZipArchiveMetadata>, Option<Error>)> {
    let starts_with_member = source.read_up_to(0, 4)? == LOCAL;
    let loss = match parse(source) {
        // This directory belongs to a zip that is stored inside the one that was cut.
        Ok(zip) if starts_with_member && zip.offset() > 0 => missing_directory(source),
        Ok(zip) => return Ok((zip.metadata(), None)),
        Err(_) if !has_end_record(source)? => missing_directory(source),
        Err(error) => explain(error).within("the zip's directory"),
    };
    match parse(&Source::new(source.name(), Joined(source.clone(), rebuild(source)))) {
        Ok(zip) if !zip.is_empty() => {
            let note = format!("members found without it: {}", zip.len());
            Ok((zip.metadata(), Some(loss.note(note))))
        }
        _ => Err(loss),
    }
}

fn parse(source: &Source) -> Result<ZipArchive<impl io::Read + io::Seek + use<>>, ZipError> {
    ZipArchive::new(BufReader::new(source.stream()))
}

/// Only a comment of up to 64 KiB may follow the end record.
fn has_end_record(source: &Source) -> Result<bool> {
    const TAIL: u64 = 22 + u16::MAX as u64;
    let tail = source.read_up_to(source.size().saturating_sub(TAIL), TAIL)?;
    Ok(tail.windows(END.len()).any(|bytes| bytes == END))
}

fn missing_directory(source: &Source) -> Error {
    Error::cut_short("the directory at the end of the zip is missing").at(source.size())
}

/// A directory to append to `source`, of the members that follow one another from its start.
fn rebuild(source: &Source) -> Vec<u8> {
    let (mut directory, mut count, mut offset) = (Vec::new(), 0, 0);
    while count < u16::MAX - 1
        && let Ok(place) = u32::try_from(offset)
        && let Ok(header) = LocalHeader::read(source, offset)
        && header.flags & SIZES_FOLLOW == 0
        && let Ok(name_and_extra) =
            source.read(offset + LOCAL_BYTES, header.data_start - offset - LOCAL_BYTES)
    {
        // A central header is the local one, with a maker, a comment, attributes and a place.
        let parts =
            [CENTRAL, &[0; 2], &header.fields, &[0; 10], &place.to_le_bytes(), &name_and_extra];
        directory.extend(parts.concat());
        count += 1;
        offset = header.data_start + u64::from(header.packed_size);
    }
    let count = count.to_le_bytes();
    let [size, place] = [directory.len() as u32, source.size() as u32].map(u32::to_le_bytes);
    [&directory, END, &[0; 4], &count, &count, &size, &place, &[0; 2]].concat()
}

pub(super) fn explain(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => error.into(),
        ZipError::InvalidArchive(cause) => Error::damaged(cause),
        other => Error::unsupported(other.to_string()),
    }
}
