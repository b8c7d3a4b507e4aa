//! Mixing a scene's sounds, and handing them to a device.

mod feeder;
mod mixer;
mod speaker;
mod tape;
mod voice;

pub(crate) use feeder::Feeder;
pub use feeder::Socket;
pub use mixer::Mixer;
pub(crate) use speaker::Heard;
pub use speaker::Speaker;

/// A left and a right value, from -1 to 1.
pub type Stereo = [f32; 2];
