//! The retroplay engine. It knows no format and no platform.
//!
//! A plugin implements [`Plugin`] and returns an [`Asset`]: a [`Clip`], a [`Sound`], an
//! [`Archive`] or [`Data`]. A program puts plugins in a [`Registry`], opens paths with it and reads
//! frames through a [`Reel`].

pub mod conformance;
mod error;
mod facts;
mod files;
mod geometry;
pub mod limits;
mod location;
mod media;
mod plugin;
mod reader;
mod reel;
mod registry;
#[cfg(feature = "show")]
#[doc(hidden)]
pub mod show;
pub mod text;
mod time;

pub use error::{Error, ErrorKind, Result};
pub use facts::{Fact, Facts};
pub use files::{Archive, Entry, Folder, Member, ReadAt, Source};
pub use geometry::{Point, Rect, Size};
pub use location::Location;
pub use media::{
    Annotation, Cel, Clip, ClipInfo, ClipKind, Colours, CopyFrom, Data, Decoder, DepthMap, Frame,
    Inspection, Mark, MarkKind, Palette, Pcm, Placement, Plane, PlaneRole, Rgb, Sampling, Slides,
    Sound, SoundInfo, SoundStream, Staging, Timeline,
};
pub use plugin::{Asset, Confidence, Format, Options, Plugin, Role};
pub use reader::{ByteOrder, Reader};
pub use reel::Reel;
pub use registry::{Opened, Registry};
pub use time::Rate;
