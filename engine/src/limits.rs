//! Every limit on input, each set above anything that a real game holds.

use crate::{Error, ErrorKind, Result, Size, text::grouped};

/// The most that some quantity may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// What is limited, as errors and the manual name it.
    pub name: &'static str,
    /// The greatest value allowed.
    pub most: u64,
    /// What the value counts.
    pub unit: &'static str,
}

const fn limit(name: &'static str, most: u64, unit: &'static str) -> Limit {
    Limit { name, most, unit }
}

/// Either side of a cel, a canvas or a screen.
pub const PICTURE_SIDE: Limit = limit("picture side", 16_384, "pixels");
/// The area of a canvas or a screen, and of all the cels of one frame together.
pub const PICTURE_SIZE: Limit = limit("picture size", 1 << 26, "pixels");
/// What one member, or one file that is decoded at once, may take in memory.
pub const UNPACKED_SIZE: Limit = limit("unpacked size", 1 << 28, "bytes");
/// The members of one archive, and the files that one walk or glob may visit.
pub const MEMBER_COUNT: Limit = limit("member count", 500_000, "members");
/// Archives inside archives.
pub const NESTING_DEPTH: Limit = limit("nesting depth", 8, "archives");
/// Folders inside folders.
pub const FOLDER_DEPTH: Limit = limit("folder depth", 64, "folders");
/// The layers of one scene.
pub const LAYERS: Limit = limit("layer count", 255, "layers");
/// A config or a cue sheet.
pub const CONFIG_SIZE: Limit = limit("config size", 1 << 22, "bytes");
/// The length of one sound.
pub const SOUND_LENGTH: Limit = limit("sound length", 2 * 60 * 60, "seconds");
/// The sample rate of a sound.
pub const SAMPLE_RATE: Limit = limit("sample rate", 1_000_000, "Hz");
/// The channels of a sound.
pub const CHANNELS: Limit = limit("channel count", 8, "channels");
/// The length of one scene.
pub const SCENE_LENGTH: Limit = limit("scene length", 24 * 60 * 60, "seconds");
/// What all the members of a zip may unpack to together: a whole CD, however empty. A zip of over
/// a hundredth of this may unpack to 100 times its size.
pub const ZIP_EXPANSION: Limit = limit("zip expansion", 1_000_000_000, "bytes");
/// All the frames of a clip together, in a format whose tiny frames can repaint a large picture.
pub const CLIP_SIZE: Limit = limit("clip size", 6_000_000_000, "pixels");

/// Every limit.
pub const ALL: &[Limit] = &[
    PICTURE_SIDE,
    PICTURE_SIZE,
    UNPACKED_SIZE,
    MEMBER_COUNT,
    NESTING_DEPTH,
    FOLDER_DEPTH,
    LAYERS,
    CONFIG_SIZE,
    SOUND_LENGTH,
    SAMPLE_RATE,
    CHANNELS,
    SCENE_LENGTH,
    ZIP_EXPANSION,
    CLIP_SIZE,
];

impl Limit {
    /// Refuses a value above the limit. Call it before allocating.
    pub fn check(self, value: u64) -> Result<()> {
        if value <= self.most {
            return Ok(());
        }
        let Self { name, most, unit } = self;
        let (value, most) = (grouped(value), grouped(most));
        let cause = format!("{value} {unit} is over the {name} limit of {most} {unit}");
        Err(Error::new(ErrorKind::Limit, cause))
    }
}

/// Refuses a picture that passes [`PICTURE_SIDE`] or [`PICTURE_SIZE`].
pub fn check_picture(size: Size) -> Result<()> {
    PICTURE_SIDE.check(size.width.max(size.height).into())?;
    PICTURE_SIZE.check(size.area() as u64)
}
