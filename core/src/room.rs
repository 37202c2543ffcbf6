//! The space in which a widget is laid out: its size, its unit and its two directions.

use embedded_graphics::geometry::Size;

/// What a panel's main area is made of, and so the unit of layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A matrix of dots.
    Pixels,
    /// Characters: one row that is made of segments, or the rows of a character display.
    Cells {
        /// Whether `.,:;` fit between characters, so that they need no cell of their own.
        separators: bool,
    },
}

/// A direction of layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// Left to right.
    Horizontal,
    /// Top to bottom.
    Vertical,
}

impl Axis {
    /// The length of `size` in this direction: its width or its height.
    pub fn of(self, size: Size) -> u32 {
        match self {
            Self::Horizontal => size.width,
            Self::Vertical => size.height,
        }
    }
}

/// The space that a widget has: a size, in pixels or in character cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// The width and height, in the unit of `medium`.
    pub size: Size,
    /// Whether the unit is the pixel or the character cell.
    pub medium: Medium,
}

impl Room {
    /// A space of this width and height in pixels.
    pub fn pixels(width: u32, height: u32) -> Self {
        Self {
            size: Size::new(width, height),
            medium: Medium::Pixels,
        }
    }

    /// Whether the unit of this space is the character cell.
    pub fn is_cells(self) -> bool {
        self.medium != Medium::Pixels
    }

    /// The same space with another width or height.
    pub fn with(mut self, axis: Axis, extent: u32) -> Self {
        match axis {
            Axis::Horizontal => self.size.width = extent,
            Axis::Vertical => self.size.height = extent,
        }
        self
    }
}
