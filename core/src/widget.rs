use std::time::Duration;

use embedded_graphics::geometry::Size;

use crate::{Canvas, Medium};

/// Something that draws itself in a box. A widget holds no state, since it is built anew whenever
/// its script runs. How far it has moved is kept by [`Canvas::with_state`].
pub trait Widget: std::any::Any {
    /// How much of `room` it asks for along one axis. By default, an equal share of what is free.
    fn need(&self, _axis: Axis, _room: Room) -> Need {
        Need::stretch(1)
    }

    /// Draws it. A widget that moves also calls [`Canvas::redraw_in`].
    fn draw(&self, canvas: &mut Canvas<'_>);

    /// How long it takes to show everything once, so that nothing moves on in mid-sentence.
    fn cycle(&self, _room: Room) -> Duration {
        Duration::ZERO
    }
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
    /// The extent of `size` in this direction.
    pub fn of(self, size: Size) -> u32 {
        match self {
            Self::Horizontal => size.width,
            Self::Vertical => size.height,
        }
    }
}

/// A box to lay out in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// Its size, in pixels or cells.
    pub size: Size,
    /// Which of those.
    pub medium: Medium,
}

impl Room {
    /// A box of pixels.
    pub fn pixels(width: u32, height: u32) -> Self {
        Self {
            size: Size::new(width, height),
            medium: Medium::Pixels,
        }
    }

    /// Whether its unit is the character cell.
    pub fn is_cells(self) -> bool {
        self.medium != Medium::Pixels
    }

    /// The same box with another extent in one direction.
    pub fn with(mut self, axis: Axis, extent: u32) -> Self {
        match axis {
            Axis::Horizontal => self.size.width = extent,
            Axis::Vertical => self.size.height = extent,
        }
        self
    }
}

/// What a widget asks for along one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// The least in which it still makes sense.
    pub least: u32,
    /// What shows all of it.
    pub natural: u32,
    /// Its share of free space; 0 takes none.
    pub weight: u32,
}

impl Need {
    /// Exactly this much.
    pub fn fixed(extent: u32) -> Self {
        Self {
            least: extent,
            natural: extent,
            weight: 0,
        }
    }

    /// At least this much, and a share of what is free.
    pub fn stretch(least: u32) -> Self {
        Self {
            least,
            natural: least,
            weight: 1,
        }
    }

    /// What two widgets need when they lie on top of each other.
    pub fn max(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            natural: self.natural.max(other.natural),
            weight: self.weight.max(other.weight),
        }
    }
}
