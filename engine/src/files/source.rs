//! Named bytes, read on demand.

use std::{fmt, io, path::Path, sync::Arc};

use super::disk::DiskFile;
use crate::{Error, Folder, Result, limits, reader::shortage};

/// Bytes that can be read at any offset, by several threads at once.
pub trait ReadAt: Send + Sync {
    /// How many there are.
    fn size(&self) -> u64;

    /// Fills `out` from `offset`. The caller keeps within [`size`](Self::size).
    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()>;
}

macro_rules! read_at_in_memory {
    ($($bytes:ty),+) => {$(
        impl ReadAt for $bytes {
            fn size(&self) -> u64 {
                self.len() as u64
            }

            fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
                out.copy_from_slice(&self[offset as usize..][..out.len()]);
                Ok(())
            }
        }
    )+};
}

read_at_in_memory!(Vec<u8>, &'static [u8]);

/// A file, wherever it lies. Clones share the bytes.
#[derive(Clone)]
pub struct Source {
    bytes: Arc<dyn ReadAt>,
    start: u64,
    size: u64,
    name: Arc<str>,
    path: Arc<str>,
    folder: Option<Folder>,
    format: Option<&'static str>,
}

impl Source {
    /// Bytes that lie in no folder.
    pub fn new(name: &str, bytes: impl ReadAt + 'static) -> Self {
        Self::placed(Arc::new(bytes), name, name, None, None)
    }

    /// A file on disk, by its exact path.
    pub fn from_path(path: &Path) -> Result<Self> {
        let shown = path.to_string_lossy();
        let file = DiskFile::open(path).map_err(|error| error.in_file(&*shown))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let folder = Folder::on_disk(path.parent().unwrap_or(Path::new("")));
        Ok(Self::placed(Arc::new(file), &name, &shown, Some(folder), None))
    }

    /// No bytes, under the name of a folder that is opened as a game.
    pub(crate) fn standing_for(folder: &Folder) -> Self {
        let nothing: &'static [u8] = &[];
        Self::placed(Arc::new(nothing), folder.path(), folder.path(), Some(folder.clone()), None)
    }

    /// The same bytes, under the name of a part of their clip.
    pub(crate) fn part(&self, part: &str) -> Self {
        let (name, path) = (format!("{}/{part}", self.name), format!("{}/{part}", self.path));
        Self { name: name.into(), path: path.into(), ..self.clone() }
    }

    pub(super) fn placed(
        bytes: Arc<dyn ReadAt>,
        name: &str,
        path: &str,
        folder: Option<Folder>,
        format: Option<&'static str>,
    ) -> Self {
        let size = bytes.size();
        Self { bytes, start: 0, size, name: name.into(), path: path.into(), folder, format }
    }

    /// The last part of its path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name up to the last dot.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }

    /// Its name after the last dot, in lower case.
    pub fn extension(&self) -> String {
        self.name.rsplit_once('.').map(|(_, end)| end.to_lowercase()).unwrap_or_default()
    }

    /// Its whole path, through any archives, for messages.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its length in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The folder or archive that it lies in.
    pub fn folder(&self) -> Option<&Folder> {
        self.folder.as_ref()
    }

    /// The format that its archive says it has. See [`Member::format`](crate::Member::format).
    pub fn declared_format(&self) -> Option<&'static str> {
        self.format
    }

    /// The file beside it of that name, in any letter case.
    pub fn sibling(&self, name: &str) -> Result<Self> {
        match &self.folder {
            Some(folder) => folder.file(name),
            None => Err(Error::not_found(format!("{name} is missing"))),
        }
    }

    /// Fills `out` from `offset`.
    pub fn read_into(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self.check_range(offset, out.len() as u64)?;
        self.bytes.read_at(self.start + offset, out)
    }

    /// `count` bytes from `offset`. Nothing is allocated unless they exist and are within
    /// [`limits::UNPACKED_SIZE`].
    pub fn read(&self, offset: u64, count: u64) -> Result<Vec<u8>> {
        self.check_range(offset, count)?;
        limits::UNPACKED_SIZE.check(count)?;
        let mut bytes = vec![0; count as usize];
        self.bytes.read_at(self.start + offset, &mut bytes)?;
        Ok(bytes)
    }

    /// Like [`read`](Self::read), but gives fewer bytes where the file ends.
    pub fn read_up_to(&self, offset: u64, count: u64) -> Result<Vec<u8>> {
        let offset = offset.min(self.size);
        self.read(offset, count.min(self.size - offset))
    }

    /// The whole file.
    pub fn read_all(&self) -> Result<Vec<u8>> {
        self.read(0, self.size)
    }

    /// `count` bytes from `offset`, as a source with the same name and folder.
    pub fn slice(&self, offset: u64, count: u64) -> Result<Self> {
        self.check_range(offset, count)?;
        Ok(Self { start: self.start + offset, size: count, ..self.clone() })
    }

    /// An unbuffered stream of the bytes, for crates that want one. Converting its errors with
    /// [`Error::from`] gives ours back.
    pub fn stream(&self) -> impl io::Read + io::Seek + Clone + Send + Sync + use<> {
        Stream { source: self.clone(), position: 0 }
    }

    fn check_range(&self, offset: u64, count: u64) -> Result<()> {
        match offset.checked_add(count) {
            Some(end) if end <= self.size => Ok(()),
            _ => Err(shortage(count, offset, self.size.saturating_sub(offset))),
        }
    }
}

impl ReadAt for Source {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self.read_into(offset, out)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?}, {} bytes)", self.path, self.size)
    }
}

#[derive(Clone)]
struct Stream {
    source: Source,
    position: u64,
}

impl io::Read for Stream {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.source.size.saturating_sub(self.position).min(out.len() as u64) as usize;
        if count > 0 {
            self.source.read_into(self.position, &mut out[..count]).map_err(io::Error::other)?;
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl io::Seek for Stream {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        let position = match to {
            io::SeekFrom::Start(position) => Some(position),
            io::SeekFrom::End(by) => self.source.size.checked_add_signed(by),
            io::SeekFrom::Current(by) => self.position.checked_add_signed(by),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
