//! The protocol's units of time and space.

use std::time::Duration;

/// The protocol's unit of time.
pub const TICK: Duration = Duration::from_millis(125);
/// The width of a character cell on a pixel panel.
pub const CELL_WIDTH: i32 = 6;
/// The height of a character cell, in pixels.
pub const CELL_HEIGHT: i32 = 8;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct SizeInCells {
    pub columns: i32,
    pub rows: i32,
}

impl SizeInCells {
    pub const ONE_CELL: Self = Self::new(1, 1);

    pub const fn new(columns: i32, rows: i32) -> Self {
        Self { columns, rows }
    }
}

/// What the reply to `hello` says of the display.
#[derive(Clone, Copy, PartialEq)]
pub struct AnnouncedDisplay {
    pub size: SizeInCells,
    /// In pixels, which is the unit of bars.
    pub cell_width: i32,
}

/// While there is no panel.
impl Default for AnnouncedDisplay {
    fn default() -> Self {
        Self {
            size: SizeInCells::new(16, 2),
            cell_width: CELL_WIDTH,
        }
    }
}

/// Columns and rows count from 1.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct PositionInCells {
    pub column: i32,
    pub row: i32,
}

impl PositionInCells {
    pub const TOP_LEFT: Self = Self::new(1, 1);

    pub const fn new(column: i32, row: i32) -> Self {
        Self { column, row }
    }
}
