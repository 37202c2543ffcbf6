//! Desktop notifications, seen on their way to the desktop's own server.

mod markup;
mod source;

pub use source::Notifications;
