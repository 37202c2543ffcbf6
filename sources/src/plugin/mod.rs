//! Data from any program or file.

mod feed;
mod output;
mod process;
mod process_groups;
mod runner;
mod source;

pub use feed::Feed;
pub use process_groups::end_all_plugins;
pub use source::Plugin;
