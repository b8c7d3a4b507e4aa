//! What plugins produce.

mod clip;
mod data;
mod frame;
mod inspection;
mod palette;
mod placement;
mod slides;
mod sound;

pub use clip::{Clip, ClipInfo, ClipKind, Decoder};
pub use data::Data;
pub use frame::{Cel, DepthMap, Frame};
pub use inspection::{
    Annotation, Colours, CopyFrom, Inspection, Mark, MarkKind, Plane, PlaneRole, Timeline,
};
pub use palette::{Palette, Rgb};
pub use placement::{Placement, Sampling, Staging};
pub use slides::Slides;
pub use sound::{Pcm, Sound, SoundInfo, SoundStream};
