//! embedded-graphics drivers for front panels, each with a strict emulator.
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
//! Circle::new(Point::zero(), 16)
//!     .into_styled(PrimitiveStyle::with_fill(BinaryColor::On))
//!     .draw(&mut display)?;
//! display.flush()?;
//! assert!(panel.glass().picture.get(8, 8));
//!
//! // An unchanged picture costs no traffic.
//! let traffic = panel.traffic();
//! display.flush()?;
//! assert_eq!(panel.traffic(), traffic);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a real panel, take the link from [`Model::find`] and [`Model::connect`].
//!
//! # Any panel, by name
//!
//! A [`Model`] describes one kind of panel, and [`models()`] lists them all. Through a model, a
//! program can drive a panel without naming its types.
//!
//! ```
//! use vfdash_core::{Cell, Frame, Picture};
//! use vfdash_drivers::transport::Virtual;
//! use vfdash_drivers::{Model, Settings, Start};
//!
//! let model = Model::named("tf5100").ok_or("no such panel")?;
//! let settings = Settings::default();
//! let panel = Virtual::new(model.emulate(&settings)?);
//! let mut driver = model.drive(Box::new(panel.clone()), &settings, Start::Fresh)?;
//!
//! let mut frame = Frame::blank(&model.info());
//! frame.picture = Picture::Cells(Cell::spell("CHAPTER7", false));
//! driver.show(&frame)?;
//! assert_eq!(panel.glass().text[0], "CHAPTER7");
//! # Ok::<(), vfdash_core::PanelError>(())
//! ```

#[macro_use]
mod draw_target;

mod characters;
mod command;
mod default_output;
mod emulator;
mod error;
pub mod faceplate;
mod generic_commands;
mod i2c_address;
mod lcdproc_output;
mod model;
#[cfg(test)]
mod model_tests;
mod replay;
mod segment_font;
mod settings;
pub mod transport;

pub use command::{CommandError, Console, PanelCommand, Pattern};
pub use emulator::{Emulator, Glass, LitIcon, Violation};
pub use error::Error;
pub use lcdproc_output::{LcdprocOutputMeaning, LcdprocOutputReader};
pub use model::{DEFAULT_LCDPROC_INFO, Model, Start};
pub use replay::ReplayError;
pub use settings::{Accepts, Setting, Settings};
pub use transport::link::Link;

/// Declares each panel's module, and lists the `MODEL` that the module exports. Further
/// models of the same module follow a `+`.
///
/// `cargo fmt` does not find modules that a macro declares. Format them with
/// `rustfmt --edition 2024 drivers/src/*/mod.rs`.
macro_rules! models {
    ($($panel:ident $(+ $further:ident)*),+ $(,)?) => {
        $(pub mod $panel;)+

        /// Every supported panel.
        pub fn models() -> &'static [&'static Model] {
            static ALL: &[&Model] = &[$(&$panel::MODEL $(, &$panel::$further)*),+];
            ALL
        }
    };
}

models! {
    dm140gink,
    mdm166a,
    tf5100,
    hp53131a,
    imon_lcd,
    oled + SSD1309_MODEL + SH1106_MODEL,
    framebuffer,
    imon_vfd,
    hd44780,
    lcdd,
}

/// The four panels of the first release.
#[deprecated(note = "use `models()`, which lists every panel")]
pub static MODELS: [&Model; 4] = [
    &dm140gink::MODEL,
    &mdm166a::MODEL,
    &tf5100::MODEL,
    &hp53131a::MODEL,
];

// This is here, beside the list, so that `model.rs` does not depend on the panels.
impl Model {
    /// The model that users call `kind`.
    pub fn named(kind: &str) -> Option<&'static Model> {
        models().iter().copied().find(|model| model.kind == kind)
    }
}
