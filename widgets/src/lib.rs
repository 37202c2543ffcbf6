//! The widgets of vfdash, with their layout, fonts and themes. Nothing here does I/O.
//!
//! Every widget has a form in pixels and a form in character cells. Each is built from plain values
//! and a [`Theme`], and becomes a [`Node`](vfdash_core::Node) with `.into()`.

mod bar;
mod bar_set;
mod carousel;
mod clock;
mod drawing;
mod flex;
mod font;
pub mod format;
mod graph;
mod icon;
mod image;
mod label;
mod marquee;
mod pager;
mod readouts;
mod scroll;
mod space;
mod stack;
mod text;
pub mod theme;
mod turns;
mod wording;

pub use bar::Bar;
pub use bar_set::BarSet;
pub use carousel::Carousel;
pub use clock::format_time;
pub use drawing::Drawing;
pub use flex::Flex;
pub use font::Font;
pub use graph::Graph;
pub use icon::Icon;
pub use image::Image;
pub use label::{Label, Lettering};
pub use marquee::Marquee;
pub use pager::Pager;
pub use readouts::{cpu_graph, now_playing, volume_bar};
pub use space::{Divider, Spacer};
pub use stack::Stack;
pub use text::{Overflow, Text};
pub use theme::Theme;

/// The pixels that a character cell stands for.
const CELL_WIDTH: u32 = 6;
