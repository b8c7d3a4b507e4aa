//! Reading a file on a disk.
//!
//! Reads are positioned and nothing is memory-mapped, so a file that shrinks or whose disc is
//! ejected gives an error rather than a signal.

use std::{fs::File, io, path::Path};

use crate::{Error, ErrorKind, ReadAt, Result};

pub(super) struct DiskFile {
    file: File,
    size: u64,
}

impl DiskFile {
    pub(super) fn open(path: &Path) -> Result<Self> {
        // Opening a pipe would wait for its writer, so look first.
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err(Error::unsupported("it is a folder, a pipe or a device, not a file"));
        }
        Ok(Self { file: File::open(path)?, size: metadata.len() })
    }

    #[cfg(unix)]
    fn fill(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&self.file, out, offset)
    }

    #[cfg(windows)]
    fn fill(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        use std::os::windows::fs::FileExt;
        let mut done = 0;
        while done < out.len() {
            match self.file.seek_read(&mut out[done..], offset + done as u64)? {
                0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                count => done += count,
            }
        }
        Ok(())
    }
}

impl ReadAt for DiskFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        self.fill(offset, out).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                Error::new(ErrorKind::Io, "the file has shrunk since it was opened").at(offset)
            }
            _ => Error::from(error).at(offset),
        })
    }
}
