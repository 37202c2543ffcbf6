//! vfdash with an added panel that is as slow as a test likes.
//!
//! The panel connects to the test's socket, and writes a line for each call. It then waits for a
//! byte in answer. Its keys come through a second connection, as `a` and `b`.

use std::convert::Infallible;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::ExitCode;

use vfdash::core::{Bitmap, PanelError};
use vfdash::drivers::{Accepts, Error, Settings};
use vfdash::embedded_graphics::pixelcolor::BinaryColor;
use vfdash::embedded_graphics::prelude::*;
use vfdash::{PanelBuilder, Vfdash};

const DEFAULT_SIZE: Size = Size::new(8, 1);

struct GatedPanel {
    calls: UnixStream,
    keys: UnixStream,
    pixels: Bitmap,
}

impl GatedPanel {
    fn open(path: Option<&Path>, settings: &Settings) -> Result<Self, PanelError> {
        let path = path.ok_or("it needs a path")?;
        let mut panel = Self {
            calls: UnixStream::connect(path)?,
            keys: UnixStream::connect(path)?,
            pixels: Bitmap::new(settings.size("size").unwrap_or(DEFAULT_SIZE)),
        };
        panel.report(&format!("open {}", settings.text("side").unwrap_or("left")))?;
        Ok(panel)
    }

    /// The answer `n` refuses for good.
    fn report(&mut self, line: &str) -> Result<(), PanelError> {
        writeln!(self.calls, "{line}")?;
        let mut answer = [0];
        self.calls.read_exact(&mut answer)?;
        if answer == *b"n" {
            return Err(Error::Invalid("the test refuses".into()).into());
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), PanelError> {
        self.report(&format!("flush {}", self.pixels.to_string().trim_end()))
    }

    fn read_keys(&mut self) -> Result<Vec<&'static str>, PanelError> {
        let mut key = [0];
        self.keys.read_exact(&mut key)?;
        Ok(vec![if key == *b"a" { "knob" } else { "down" }])
    }
}

impl OriginDimensions for GatedPanel {
    fn size(&self) -> Size {
        self.pixels.size()
    }
}

impl DrawTarget for GatedPanel {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Self::Error>
    where
        I: IntoIterator<Item = Pixel<Self::Color>>,
    {
        self.pixels.draw_iter(pixels)
    }
}

fn main() -> ExitCode {
    let panel = PanelBuilder::new("gated", DEFAULT_SIZE, GatedPanel::open, GatedPanel::flush)
        .setting("side", Accepts::Choice(&["left", "right"]))
        .setting("size", Accepts::Size(Size::new(4, 1), Size::new(16, 1)))
        .brightness(|panel, level| panel.report(&format!("brightness {level}")))
        .keys(
            &["knob", "down"],
            |panel| panel.keys.as_fd(),
            GatedPanel::read_keys,
        );
    Vfdash::new().add_panel(panel).run()
}
