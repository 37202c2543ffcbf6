//! Any Linux framebuffer, `/dev/fbN`: SPI OLEDs and small colour screens, through the kernel's
//! own drivers.
//!
//! The kernel describes the interface in `Documentation/fb/api.rst` and `linux/fb.h`.

mod commands;
mod console;
mod device;
mod driver;
mod emulator;
#[allow(unsafe_code)]
mod ioctl;
mod known_drivers;
mod layout;
mod mode;
mod model;
mod pixels;
mod protocol;
mod settings;

pub use driver::Framebuffer;
pub use emulator::FramebufferEmulator;
pub use layout::{MAX_SIZE, Options};
pub use mode::{ColourField, FramebufferMode, PixelFormat};
pub use model::MODEL;
