//! A zip's members.

use std::{
    any::Any,
    io::Read,
    sync::{Arc, Mutex, PoisonError},
};

use retroplay_engine::{
    Archive, Error, Facts, Format, Member, ReadAt, Result, Source, limits, text::grouped,
};
use zip::{
    CompressionMethod, ZipReadOptions,
    read::{ZipArchiveMetadata, ZipFileEntry},
};

use super::{
    bomb::Allowance,
    checksum::{Checksum, Stored},
    headers::{self, LocalHeader, explain},
    inflate::{Inflated, SPAN},
};
use crate::bytes::Extent;

/// Deflate's best: a match of 258 bytes in two bits.
const DEFLATE_RATIO: u64 = 1032;
/// How many large members keep what they have inflated after their last reader has gone.
const MEMBERS_KEPT: usize = 4;
/// Where macOS files each member's resource fork, under the member's own extension.
const MAC_FORKS: &str = "__MACOSX/";

pub(super) struct Zip {
    source: Source,
    directory: Arc<ZipArchiveMetadata>,
    members: Vec<Member>,
    /// Each member's place in the directory, which also lists folders.
    places: Vec<usize>,
    allowance: Allowance,
    packed_size: u64,
    size: u64,
    kept: Mutex<Vec<(usize, Arc<Inflated>)>>,
    fault: Option<Error>,
}

impl Zip {
    pub(super) fn open(source: &Source) -> Result<Self> {
        let (directory, fault) = headers::directory(source)?;
        limits::MEMBER_COUNT.check(directory.len() as u64)?;
        let (mut members, mut places) = (Vec::new(), Vec::new());
        let (mut packed_size, mut size) = (0_u64, 0_u64);
        for place in 0..directory.len() {
            let entry = directory.entry(place).map_err(explain)?;
            if !entry.is_dir() {
                let packed = entry.compressed_size().min(source.size());
                packed_size = packed_size.saturating_add(packed);
                size = size.saturating_add(entry.size().min(greatest_size(&entry, packed)));
                members.push(member(&entry));
                places.push(place);
            }
        }
        let allowance = inherited_allowance(source).unwrap_or(Allowance::outermost(source.size()));
        allowance.limit().check(size).map_err(|error| {
            error
                .note("it expands like a zip bomb; if you trust it, unpack it with another program")
        })?;
        let (source, kept) = (source.clone(), Mutex::default());
        Ok(Self { source, directory, members, places, allowance, packed_size, size, kept, fault })
    }

    fn entry(&self, index: usize) -> Result<ZipFileEntry<'_>> {
        self.directory.entry(self.places[index]).map_err(explain)
    }

    /// Finding the way into a disc image takes seconds, so it is not thrown away at once.
    fn inflated(&self, index: usize, fresh: Inflated) -> Arc<Inflated> {
        if fresh.size() <= SPAN {
            return Arc::new(fresh);
        }
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|(known, _)| *known == index);
        let member = known.map_or_else(|| Arc::new(fresh), |place| kept.remove(place).1);
        kept.truncate(MEMBERS_KEPT - 1);
        kept.insert(0, (index, member.clone()));
        member
    }

    /// Unpacks a member of PKZIP 1's methods, all at once.
    fn unpack_legacy(&self, entry: ZipFileEntry) -> Result<Vec<u8>> {
        let (size, crc, method) = (entry.size(), entry.crc32(), method_name(entry.compression()));
        limits::UNPACKED_SIZE.check(entry.compressed_size())?;
        let (mut stream, mut bytes) = (self.source.stream(), Vec::new());
        let options = ZipReadOptions::new().ignore_crc32(true);
        let file = entry.with_reader(&mut stream, options).map_err(explain)?;
        let outcome = file.take(size).read_to_end(&mut bytes);
        if outcome.is_err() || (bytes.len() as u64) < size {
            let size = grouped(size);
            return Err(Error::damaged(format!("its {method} data does not give {size} bytes")));
        }
        Checksum::new(size, crc).add(&bytes)?;
        Ok(bytes)
    }
}

impl Archive for Zip {
    fn members(&self) -> &[Member] {
        &self.members
    }

    fn read(&self, index: usize) -> Result<Arc<dyn ReadAt>> {
        let entry = self.entry(index)?;
        if entry.encrypted() {
            let error = Error::unsupported("it is encrypted");
            return Err(error.note("unpack it with its password in another program"));
        }
        let (size, packed_size, crc) = (entry.size(), entry.compressed_size(), entry.crc32());
        if size > greatest_size(&entry, packed_size) {
            limits::UNPACKED_SIZE.check(size)?;
            let (packed_size, size) = (grouped(packed_size), grouped(size));
            return Err(Error::damaged(format!("{packed_size} packed bytes cannot hold {size}")));
        }
        let start = LocalHeader::read(&self.source, entry.header_start())?.data_start;
        match entry.compression() {
            CompressionMethod::STORE => {
                Ok(Arc::new(Stored::new(Extent::new(&self.source, start, size)?, crc)))
            }
            CompressionMethod::DEFLATE => {
                let left = self.source.size().saturating_sub(start);
                let packed = self.source.slice(start, packed_size.min(left))?;
                Ok(self.inflated(index, Inflated::new(packed, size, crc)))
            }
            method if is_legacy(method) => Ok(Arc::new(self.unpack_legacy(entry)?)),
            method => Err(Error::unsupported(format!("it is packed with {}", method_name(method)))
                .note("unpack it with another program, or zip it again with deflate")),
        }
    }

    fn describe(&self, index: usize) -> Result<Facts> {
        let entry = self.entry(index)?;
        let facts = Facts::new()
            .with("size", entry.size())
            .with("packed_size", entry.compressed_size())
            .with("method", method_name(entry.compression()));
        Ok(if entry.encrypted() { facts.with("encrypted", true) } else { facts })
    }

    fn facts(&self) -> Facts {
        Facts::new().with("size", self.size).with("packed_size", self.packed_size)
    }

    fn faults(&self) -> Vec<Error> {
        Vec::from_iter(self.fault.clone())
    }
}

fn member(entry: &ZipFileEntry) -> Member {
    // Some programs write UTF-8 without saying so. A name in code page 437 is hardly ever valid
    // as UTF-8.
    let name = match str::from_utf8(entry.name_raw()) {
        Ok(name) => name.into(),
        Err(_) => entry.name().unwrap_or_else(|_| String::from_utf8_lossy(entry.name_raw())),
    };
    if name.starts_with(MAC_FORKS) {
        Member::of_format(name, Format::DATA.id)
    } else {
        Member::new(name)
    }
}

/// The share that a zip gets of the allowance of the zip that it lies in.
fn inherited_allowance(source: &Source) -> Option<Allowance> {
    let folder = source.folder()?;
    let entry = folder.disk_path().is_none().then(|| folder.entry(source.name()))??;
    let (archive, index) = entry.member()?;
    let outer: &Zip = (archive as &dyn Any).downcast_ref()?;
    Some(outer.allowance.share(outer.entry(index).ok()?.compressed_size(), outer.packed_size))
}

/// The most that a member can really hold. One that claims more fails alone.
fn greatest_size(entry: &ZipFileEntry, packed_size: u64) -> u64 {
    match entry.compression() {
        CompressionMethod::STORE => packed_size,
        method if is_legacy(method) => {
            packed_size.saturating_mul(4 * DEFLATE_RATIO).min(limits::UNPACKED_SIZE.most)
        }
        _ => packed_size.saturating_mul(DEFLATE_RATIO),
    }
}

fn is_legacy(method: CompressionMethod) -> bool {
    use CompressionMethod::{Implode, Reduce, Shrink};
    matches!(method, Shrink | Reduce(_) | Implode)
}

fn method_name(method: CompressionMethod) -> &'static str {
    match method {
        CompressionMethod::STORE => "stored",
        CompressionMethod::SHRINK => "shrink",
        CompressionMethod::Reduce(_) => "reduce",
        CompressionMethod::IMPLODE => "implode",
        CompressionMethod::DEFLATE => "deflate",
        CompressionMethod::DEFLATE64 => "deflate64",
        CompressionMethod::BZIP2 => "bzip2",
        CompressionMethod::LZMA => "lzma",
        CompressionMethod::ZSTD => "zstd",
        CompressionMethod::XZ => "xz",
        CompressionMethod::PPMD => "ppmd",
        _ => "an unknown method",
    }
}
