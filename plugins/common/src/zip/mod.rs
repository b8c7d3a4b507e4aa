//! Zip archives, whose members are unpacked as they are read.

mod archive;
mod bomb;
mod checksum;
mod headers;
mod inflate;

use std::sync::Arc;

use retroplay_engine::{Asset, Confidence, Format, Options, Plugin, Result, Role, Source};

/// What PKZIP puts first when it was ready to span floppies, whether or not it had to.
const SPANNING_MARKS: [&[u8]; 2] = [b"PK00PK\x03\x04", b"PK\x07\x08PK\x03\x04"];

pub(crate) struct ZipPlugin;

impl Plugin for ZipPlugin {
    fn format(&self) -> Format {
        Format::new("zip", "zip", &["zip"]).with_role(Role::Container)
    }

    fn probe(&self, source: &Source, head: &[u8]) -> Confidence {
        let mut signatures = [headers::LOCAL, headers::END].into_iter().chain(SPANNING_MARKS);
        if signatures.any(|signature| head.starts_with(signature)) {
            Confidence::Certain
        } else if head.starts_with(b"MZ") && source.extension() == "zip" {
            // A self-extractor that someone has renamed.
            Confidence::Possible
        } else {
            Confidence::No
        }
    }

    fn open(&self, source: &Source, _: &Options) -> Result<Asset> {
        Ok(Asset::Archive(Arc::new(archive::Zip::open(source)?)))
    }
}
