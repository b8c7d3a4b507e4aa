//! Files and folders, alike on a disk and inside an archive.

mod archive;
mod disk;
mod folder;
mod listing;
mod source;

pub use archive::{Archive, Member};
pub use folder::{Entry, Folder};
pub use source::{ReadAt, Source};
