//! The SoundGraph iMON VFD: 16x2 characters, through the kernel's driver `imon`.

mod driver;
mod emulator;
mod model;
mod protocol;

pub use driver::ImonVfd;
pub use emulator::ImonVfdEmulator;
pub use model::MODEL;
pub use protocol::SIZE;
