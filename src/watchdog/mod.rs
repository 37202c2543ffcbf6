//! The last resort: a thread that acts when the loop is stuck, whatever the cause.
//!
//! It sleeps on a timer that the loop keeps moving ahead of itself, so it wakes only during a turn
//! that is unusually long. It then checks the loop until that turn ends or is found to be stuck.

mod command_guard;
mod detector;
mod recovery;
pub mod restart;
mod thread;
mod watched_waiter;

pub use command_guard::guard_command;
pub use watched_waiter::WatchedWaiter;
