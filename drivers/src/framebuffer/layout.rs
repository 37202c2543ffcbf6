//! Where the picture lies on a framebuffer, and how large its pixels are.

use embedded_graphics::geometry::Size;

use super::mode::FramebufferMode;
use crate::error::Error;

/// The largest picture, before its pixels are made larger.
pub const MAX_SIZE: Size = Size::new(512, 512);
pub(super) const MIN_SIZE: Size = Size::new(8, 8);

/// How to draw on a framebuffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The size of the picture, which is centred. By default it fills the device.
    pub size: Option<Size>,
    /// How many pixels of the device each pixel of the picture is wide and high. By default 1, or
    /// the least that keeps a picture which fills the device within [`MAX_SIZE`].
    pub scale: Option<u32>,
    /// Draws full white on black, for a panel without colours behind a framebuffer with them.
    pub monochrome: bool,
    /// Joins all changed rows into one write, for a kernel driver that sends the whole screen for
    /// each.
    pub single_write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PictureLayout {
    pub size: Size,
    pub scale: u32,
    /// The margins, in pixels of the device.
    pub left: u32,
    pub top: u32,
}

impl PictureLayout {
    pub fn new(mode: &FramebufferMode, options: &Options) -> Result<Self, Error> {
        let device = mode.size;
        let default_scale = match options.size {
            Some(_) => 1,
            None => {
                let across = device.width.div_ceil(MAX_SIZE.width);
                across.max(device.height.div_ceil(MAX_SIZE.height))
            }
        };
        let scale = options.scale.unwrap_or(default_scale).max(1);
        let room = (device / scale).component_min(MAX_SIZE);
        let size = options.size.unwrap_or(room).component_max(MIN_SIZE);
        if size.component_min(room) != size {
            return Err(Error::Invalid(format!(
                "a picture of {}x{} at scale {scale} does not fit on a framebuffer of {}x{}; \
                 make `size` or `scale` smaller, or leave them out",
                size.width, size.height, device.width, device.height
            )));
        }
        let margins = (device - size * scale) / 2;
        Ok(Self {
            size,
            scale,
            left: margins.width,
            top: margins.height,
        })
    }

    /// The row of the picture that a row of the device shows. `None` in the margins.
    pub fn picture_row(&self, device_row: u32) -> Option<u32> {
        let row = device_row.checked_sub(self.top)? / self.scale;
        (row < self.size.height).then_some(row)
    }
}
