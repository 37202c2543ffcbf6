//! Waking a thread, and waiting for that.

pub use crate::runtime::waiter::Bell as Notifier;
