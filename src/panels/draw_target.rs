//! Any embedded-graphics `DrawTarget` as a panel.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Frame, Panel, PanelError, Picture};

/// A `DrawTarget` with the function that flushes it.
pub struct DrawTargetPanel<D, F> {
    pub target: D,
    pub flush: F,
}

impl<D, F> Panel for DrawTargetPanel<D, F>
where
    D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send,
    F: FnMut(&mut D) -> Result<(), PanelError> + Send,
{
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(bitmap) = &frame.picture {
            bitmap
                .draw(&mut self.target)
                .map_err(|error| format!("{error:?}"))?;
        }
        (self.flush)(&mut self.target)
    }
}
