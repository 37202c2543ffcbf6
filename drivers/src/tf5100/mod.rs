//! The front panel of the Topfield TF5100PVR: eight large characters, four small ones, 52 icons,
//! keys and a calendar, on a serial line.
//!
//! Lauri Pirttiaho worked out the protocol (hackaday.io project 181070). The segment map, the keys
//! and the brightness command are those of sibling receivers, as FireBirdLib and Duckbox drive
//! them.

mod commands;
mod driver;
mod emulator;
mod faceplate;
mod keys;
mod map;
mod model;
mod plan;
mod protocol;
mod replies;
mod settings;
mod size;

pub use driver::{Options, Tf5100};
pub use emulator::Tf5100Emulator;
pub use map::{ICONS, SegmentMap};
pub use model::MODEL;
pub use replies::{Calendar, Reply, ReplyParser};
pub use size::SIZE;
