//! Waking a thread, and waiting for that.

mod event_sender;
mod notifier;
mod poll;
mod signals;
mod waiter;

pub use event_sender::{EventSender, event_channel};
pub use notifier::Notifier;
pub use poll::{drain, wait_until_readable};
pub use signals::{ENDING_SIGNALS, signal_pipe};
pub use waiter::{EventLoopWaiter, wall_time};
