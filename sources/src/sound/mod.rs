//! The default output of PulseAudio, or of PipeWire, which speaks the same protocol.

mod analyser;
mod server;
mod spectrum;
mod volume;

pub use spectrum::Spectrum;
pub use volume::{Volume, VolumeCommand};
