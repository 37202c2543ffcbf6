//! The widgets of vfdash, with their layout, fonts and themes. Nothing here does I/O.
//!
//! A widget is built from plain values and a [`Theme`], and becomes a [`Node`](vfdash_core::Node)
//! with `.into()`. Nodes go into rows and columns. Every widget has a form in pixels and a form in
//! character cells, so one tree suits every panel. [`snapshot`] shows either form as text:
//!
//! ```
//! use vfdash_widgets::{Bar, Flex, Text, Theme, snapshot};
//!
//! let theme = Theme::default();
//! let name = Text::plain("HD", &theme);
//! let level = Bar::new(Some(0.5), &theme);
//! let row = Flex::row(vec![name.into(), level.into()], &theme);
//!
//! assert_eq!(snapshot::pixels(row.clone(), 29, 7), [
//!     "#...#.####...########........",
//!     "#...#.#...#..########........",
//!     "#...#.#...#..########........",
//!     "#####.#...#..########.#.#.#.#",
//!     "#...#.#...#..########........",
//!     "#...#.#...#..########........",
//!     "#...#.####...########........",
//! ]);
//! assert_eq!(snapshot::cells(row, 8), "HD###___");
//! ```
//!
//! A widget that moves is drawn from the time of each frame, so a test never has to wait:
//!
//! ```
//! use vfdash_widgets::{Label, Marquee, Theme, snapshot};
//!
//! let theme = Theme::default();
//! let mut title = Marquee::new(Label::new("LOW TIDE", &theme), &theme);
//! title.speed = 6.0; // One cell a second.
//!
//! let frames = snapshot::cells_each_second(title, 5, 5);
//! assert_eq!(frames, ["LOW T", "LOW T", "OW TI", "W TID", " TIDE"]);
//! ```
//!
//! | For | Use |
//! | --- | --- |
//! | text | [`Text`] or [`Marquee`], with a [`Label`]; [`mod@format`] and [`format_time`] |
//! | numbers | [`Bar`], [`BarSet`], [`Graph`] |
//! | pictures | [`Icon`], [`Image`], [`Drawing`] |
//! | layout | [`Flex`], [`Stack`], [`Carousel`], [`Spacer`], [`Divider`], [`card`] |
//! | live data | [`cpu_graph`], [`now_playing`], [`volume_bar`], [`media_format`] |

mod bar;
mod bar_set;
mod big_text;
mod by_height;
mod card;
mod carousel;
mod cells;
mod clock;
mod drawing;
mod flex;
mod flex_layout;
mod flex_pages;
mod font;
pub mod format;
mod graph;
mod icon;
mod image;
mod label;
mod level;
mod marquee;
mod marquee_state;
mod media_format;
mod needs;
mod now_playing;
mod pager;
mod panel_size;
mod parts;
mod readouts;
mod rotation;
pub mod snapshot;
mod space;
mod stack;
mod stopwatch;
mod text;
mod text_change;
pub mod theme;
mod wrap;

pub use bar::Bar;
pub use bar_set::BarSet;
pub use card::card;
pub use carousel::Carousel;
pub use clock::format_time;
pub use drawing::Drawing;
pub use flex::Flex;
pub use font::spelling::spell_cell_for_cell;
pub use font::typeface::Font;
pub use graph::Graph;
pub use icon::Icon;
pub use image::Image;
pub use label::{Label, Lettering};
pub use marquee::Marquee;
pub use media_format::media_format;
pub use now_playing::now_playing;
pub use pager::Pager;
pub use panel_size::{PanelSize, SizeClass};
pub use readouts::{cpu_graph, volume_bar};
pub use space::{Divider, Spacer};
pub use stack::Stack;
pub use text::{Overflow, Text};
pub use theme::Theme;
