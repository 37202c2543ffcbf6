//! Which module it is, and how it is mounted. None of this can be read from the module.

use embedded_graphics::geometry::Size;

use crate::error::Error;

/// The width of every supported glass.
pub(super) const WIDTH: usize = 128;
/// The widest memory has 132 columns.
pub(super) const MAX_COLUMN_OFFSET: u8 = 4;

/// The chip on the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controller {
    /// Usual on modules of 0.91 and 0.96 inches.
    Ssd1306,
    /// Usual on modules of 1.54 and 2.42 inches.
    Ssd1309,
    /// Usual on modules of 1.3 inches.
    Sh1106,
}

/// The pixels of the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OledSize {
    /// 128x64.
    Rows64,
    /// 128x32.
    Rows32,
}

impl OledSize {
    /// Its width and height.
    pub fn pixels(self) -> Size {
        match self {
            Self::Rows64 => Size::new(WIDTH as u32, 64),
            Self::Rows32 => Size::new(WIDTH as u32, 32),
        }
    }
}

/// The description of one module, for its driver and its emulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OledOptions {
    pub(super) controller: Controller,
    pub(super) size: OledSize,
    pub(super) is_turned: bool,
    pub(super) column_offset: u8,
}

impl OledOptions {
    /// The usual module with that controller: 128x64, and upright.
    pub fn new(controller: Controller) -> Self {
        let column_offset = match controller {
            Controller::Ssd1306 | Controller::Ssd1309 => 0,
            // The glass is wired to the middle of its 132 columns.
            Controller::Sh1106 => 2,
        };
        Self {
            controller,
            size: OledSize::Rows64,
            is_turned: false,
            column_offset,
        }
    }

    /// The same with a glass of this size.
    pub fn with_size(self, size: OledSize) -> Self {
        Self { size, ..self }
    }

    /// The same, mounted upside down or not.
    pub fn turned(self, is_turned: bool) -> Self {
        Self { is_turned, ..self }
    }

    /// The same with this column of memory, from 0 to 4, at the viewer's left edge.
    pub fn with_column_offset(self, column_offset: u8) -> Result<Self, Error> {
        if column_offset > MAX_COLUMN_OFFSET {
            return Err(Error::Invalid(format!(
                "the column offset is {column_offset}, but can be {MAX_COLUMN_OFFSET} at most"
            )));
        }
        Ok(Self {
            column_offset,
            ..self
        })
    }
}
