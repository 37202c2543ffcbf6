//! The default output of PulseAudio, or of PipeWire, which speaks the same protocol.

mod analyser;
mod connection;
mod reconnect;
mod socket_path;
mod spectrum;
pub(crate) mod volume;

pub use spectrum::Spectrum;
pub use volume::{Volume, VolumeCommand};
