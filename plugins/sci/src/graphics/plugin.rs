//! What the plugins for single resources share: finding the resource in its file.

use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Reader, Result, Source};

use crate::{
    kind::TYPE_MARK,
    patch,
    resource::{self, Kind},
};

/// How much of a file is read to judge it. Offsets of 16 bits reach half as far.
const JUDGED_BYTES: u64 = 1 << 17;

/// The plugin for one type of resource.
pub(super) struct ResourcePlugin {
    pub(super) format: Format,
    pub(super) kind: Kind,
    /// Whether bytes are beyond doubt such a resource, or the start of one.
    pub(super) holds_together: fn(Reader) -> bool,
    pub(super) open: fn(Resource, &Options) -> Result<Asset>,
}

/// A resource, read whole.
pub(super) struct Resource {
    /// Its file, through which the rest of the game is found.
    pub(super) source: Source,
    pub(super) body: Body,
}

/// The bytes after any patch header.
pub(super) struct Body {
    bytes: Vec<u8>,
    /// Where they begin in the file.
    base: u64,
}

impl Body {
    /// A reader whose positions count from the resource's start, and its offsets from the file's.
    pub(super) fn reader(&self) -> Reader<'_> {
        Reader::le(&self.bytes).based_at(self.base)
    }
}

impl ResourcePlugin {
    /// Where the resource starts, if the bytes show this to be a patch file whatever its name.
    fn sure_start(&self, source: &Source, head: &[u8]) -> Option<u64> {
        let start = patch::data_start(self.kind, head)?;
        // SCI2.1 leaves the mark off the type, but then the second byte has it.
        if (head[0] | head[1]) & TYPE_MARK == 0 {
            return None;
        }
        let bytes = source.read_up_to(start, JUDGED_BYTES).ok()?;
        (self.holds_together)(Reader::le(&bytes)).then_some(start)
    }

    fn body(&self, source: &Source) -> Result<Source> {
        if source.declared_format().is_none()
            && let Some(start) = self.sure_start(source, &source.read_up_to(0, patch::HEAD_BYTES)?)
        {
            return source.slice(start, source.size().saturating_sub(start));
        }
        resource::body(source, self.kind)
    }
}

impl Plugin for ResourcePlugin {
    fn format(&self) -> Format {
        self.format
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        if self.sure_start(source, head).is_some() {
            Confidence::Likely
        } else if resource::kind_of(source, head) == Some(self.kind) {
            Confidence::Possible
        } else {
            Confidence::No
        }
    }

    fn open(&self, source: &Source, options: &Options) -> Result<Asset> {
        let body = self.body(source)?;
        let body = Body { bytes: body.read_all()?, base: source.size() - body.size() };
        (self.open)(Resource { source: source.clone(), body }, options)
    }
}
