//! Pictures of an emulator's glass: as text, in a terminal, and as PNG or GIF.

mod animation;
mod bar_bitmap;
mod colours;
mod glow;
mod icons;
mod polygon;
mod raster;
mod segment_bitmap;
mod segments;
mod shapes;
mod shrink;
mod terminal;
mod text;

pub use raster::Rasterizer;
pub use shapes::PanelShapes;
pub use terminal::terminal_lines;
pub use text::{fixtures_text, plain_text};
