//! Pictures of an emulator's glass: as text, in a terminal, and as PNG or GIF.

mod animation;
mod colours;
mod glow;
mod icons;
mod polygon;
pub mod raster;
mod segment_bitmap;
mod segments;
pub mod shapes;
pub mod terminal;
mod text;

#[allow(unused_imports)]
pub use raster::Rasterizer;
#[allow(unused_imports)]
pub use shapes::PanelShapes;
#[allow(unused_imports)]
pub use terminal::terminal_lines;
pub use text::{fixtures_text, plain_text};
