//! embedded-graphics drivers for four vacuum fluorescent panels, each with a strict emulator.
//!
//! A driver is a `DrawTarget` over a buffer. Its `flush` sends the least that brings the panel up
//! to date, through any [`Link`]: a device, an emulator, or either with a wire log.
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
//! use vfdash_drivers::mdm166a::{Mdm166a, Mdm166aEmulator};
//! use vfdash_drivers::transport::Virtual;
//!
//! let panel = Virtual::new(Box::new(Mdm166aEmulator::default()));
//! let mut display = Mdm166a::new(panel.clone());
//! Circle::new(Point::zero(), 16).into_styled(PrimitiveStyle::with_fill(BinaryColor::On)).draw(&mut display)?;
//! display.flush()?;
//! assert!(panel.glass().picture.get(8, 8));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a real panel, take the link from [`Model::find`] and [`Model::connect`].

/// Makes a driver a `DrawTarget` over its field `buffer`.
macro_rules! draws_into_buffer {
    ($driver:ident) => {
        impl<L: $crate::Link> embedded_graphics::geometry::OriginDimensions for $driver<L> {
            fn size(&self) -> embedded_graphics::geometry::Size {
                self.buffer.size()
            }
        }

        impl<L: $crate::Link> embedded_graphics::draw_target::DrawTarget for $driver<L> {
            type Color = embedded_graphics::pixelcolor::BinaryColor;
            type Error = std::convert::Infallible;

            fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Self::Error>
            where
                I: IntoIterator<Item = embedded_graphics::Pixel<Self::Color>>,
            {
                self.buffer.draw_iter(pixels)
            }

            fn fill_contiguous<I>(
                &mut self,
                area: &embedded_graphics::primitives::Rectangle,
                colors: I,
            ) -> Result<(), Self::Error>
            where
                I: IntoIterator<Item = Self::Color>,
            {
                self.buffer.fill_contiguous(area, colors)
            }
        }
    };
}

pub mod dm140gink;
mod emulator;
mod error;
pub mod faceplate;
pub mod hp53131a;
pub mod mdm166a;
mod model;
mod segment_font;
mod settings;
pub mod tf5100;
pub mod transport;

pub use emulator::{Emulator, Glass, LitIcon, Violation};
pub use error::Error;
pub use model::{DEFAULT_LCDPROC_INFO, Model, Start};
pub use settings::{Accepts, Setting, Settings};
pub use transport::Link;

/// The four panels of the first release.
#[deprecated(note = "use `models()`, which lists every panel")]
pub static MODELS: [&Model; 4] = [
    &dm140gink::MODEL,
    &mdm166a::MODEL,
    &tf5100::MODEL,
    &hp53131a::MODEL,
];

/// Every supported panel.
pub fn models() -> &'static [&'static Model] {
    static ALL: &[&Model] = &[
        &dm140gink::MODEL,
        &mdm166a::MODEL,
        &tf5100::MODEL,
        &hp53131a::MODEL,
    ];
    ALL
}
