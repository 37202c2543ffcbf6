//! vfdash with a panel whose driver is another crate's: `ssd1306`, on I2C.
//!
//! vfdash needs only the driver's `DrawTarget` and flush. This adds brightness and two settings.
//!
//! ```toml
//! [[panel]]
//! kind = "my-oled"
//! path = "/dev/i2c-1"
//! address = 0x3D
//! upside_down = true
//! brightness = "dim"
//! ```
//!
//! ```text
//! cargo run --example ssd1306 -- run --panel my-oled:/dev/i2c-1
//! cargo run --example ssd1306 -- run --panel my-oled:virtual
//! ```

use std::fmt::Debug;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use linux_embedded_hal::I2cdev;
use ssd1306::mode::BufferedGraphicsMode;
use ssd1306::prelude::*;
use ssd1306::{I2CDisplayInterface, Ssd1306};
use vfdash::core::PanelError;
use vfdash::drivers::{Accepts, Settings};
use vfdash::embedded_graphics::geometry::Size;
use vfdash::{PanelBuilder, Vfdash};

type Oled =
    Ssd1306<I2CInterface<I2cdev>, DisplaySize128x64, BufferedGraphicsMode<DisplaySize128x64>>;

const DEFAULT_ADDRESS: u8 = 0x3C;
/// The driver sends the whole screen for each frame, which takes this long at 100 kHz.
const FRAME_TIME: Duration = Duration::from_millis(105);

fn main() -> ExitCode {
    let oled = PanelBuilder::new("my-oled", Size::new(128, 64), open, flush)
        .setting("address", Accepts::I2cAddress(&[DEFAULT_ADDRESS, 0x3D]))
        .setting("upside_down", Accepts::Flag)
        .brightness(set_brightness)
        .burns_in(true)
        .frame_time(FRAME_TIME);
    Vfdash::new().add_panel(oled).run()
}

/// vfdash has checked the settings, and calls this again after any error.
fn open(path: Option<&Path>, settings: &Settings) -> Result<Oled, PanelError> {
    let path = path.ok_or("name its bus, as in my-oled:/dev/i2c-1")?;
    let bus =
        I2cdev::new(path).map_err(|error| format!("cannot open {}: {error}", path.display()))?;
    let address = settings
        .number("address")
        .map_or(DEFAULT_ADDRESS, |address| address as u8);
    let rotation = if settings.flag("upside_down", false) {
        DisplayRotation::Rotate180
    } else {
        DisplayRotation::Rotate0
    };
    let interface = I2CDisplayInterface::new_custom_address(bus, address);
    let mut oled =
        Ssd1306::new(interface, DisplaySize128x64, rotation).into_buffered_graphics_mode();
    oled.init().map_err(explain)?;
    Ok(oled)
}

fn flush(oled: &mut Oled) -> Result<(), PanelError> {
    oled.flush().map_err(explain)
}

fn set_brightness(oled: &mut Oled, level: f32) -> Result<(), PanelError> {
    const PRECHARGE: u8 = 2;
    let contrast = (level * 255.0).round() as u8;
    oled.set_brightness(Brightness::custom(PRECHARGE, contrast))
        .map_err(explain)?;
    oled.set_display_on(level > 0.0).map_err(explain)
}

/// The driver's errors do not implement `Error`, and do not keep the system's reason.
fn explain(error: impl Debug) -> PanelError {
    format!("the OLED does not answer ({error:?}); check its wires and `address`").into()
}
