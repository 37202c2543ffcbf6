//! What a character display is to show.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Cell, CellDots, Emphasis, Face, Frame, Picture, Rest};

use super::font::{character_with, dots_of, dots_of_strokes};

/// From one cell to the next, with the gap of one dot that is between them on the glass.
pub(super) const CELL_PITCH: Size = Size::new(CellDots::WIDTH + 1, CellDots::HEIGHT + 1);

/// The size of these columns and rows of cells, with the gaps between them.
pub(crate) fn size_in_dots(cells: Size) -> Size {
    cells
        .component_mul(CELL_PITCH)
        .saturating_sub(Size::new(1, 1))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellContent {
    Character(char),
    /// A picture that is no character of the font.
    Dots(CellDots),
}

impl CellContent {
    pub const BLANK: Self = Self::Character(' ');

    pub fn from_dots(dots: CellDots) -> Self {
        character_with(dots).map_or(Self::Dots(dots), Self::Character)
    }

    /// `None` for a character that the font lacks.
    pub fn dots(self) -> Option<CellDots> {
        match self {
            Self::Character(character) => dots_of(character),
            Self::Dots(dots) => Some(dots),
        }
    }

    fn of_cell(cell: &Cell) -> Self {
        match cell.face {
            _ if cell.emphasis == Emphasis::BlinkOff => Self::BLANK,
            Face::Blank => Self::BLANK,
            Face::Char(character) => Self::Character(character),
            Face::Strokes(strokes) => {
                Self::from_dots(strokes.dots().unwrap_or_else(|| dots_of_strokes(strokes)))
            }
        }
    }
}

/// As a `DrawTarget` it has the size of the glass, and drops the pixels between cells.
pub(crate) struct CharacterBuffer {
    /// In columns and rows.
    pub grid: Size,
    /// Row after row.
    pub cells: Vec<CellContent>,
    pub is_backlight_on: bool,
}

impl CharacterBuffer {
    pub fn new(grid: Size) -> Self {
        let cells = vec![CellContent::BLANK; (grid.width * grid.height) as usize];
        Self {
            grid,
            cells,
            is_backlight_on: true,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[CellContent]> {
        self.cells.chunks(self.grid.width as usize)
    }

    /// A frame without a brightness leaves the backlight as it is.
    pub fn set_frame(&mut self, frame: &Frame) {
        self.set_picture(&frame.picture);
        if let Some(brightness) = frame.fixtures.brightness {
            self.is_backlight_on = brightness > 0.0;
        }
    }

    /// The backlight stays on only if there is something to read.
    pub fn set_rest(&mut self, rest: &Rest) {
        self.set_picture(&rest.frame.picture);
        self.is_backlight_on = self
            .cells
            .iter()
            .any(|&content| content != CellContent::BLANK);
    }

    /// Cells that the picture lacks become blank.
    fn set_picture(&mut self, picture: &Picture) {
        self.cells.fill(CellContent::BLANK);
        match picture {
            Picture::Cells(cells) => {
                for (content, cell) in self.cells.iter_mut().zip(cells) {
                    *content = CellContent::of_cell(cell);
                }
            }
            Picture::Pixels(bitmap) => {
                let Ok(()) = bitmap.draw(self);
            }
        }
    }

    /// One character for each cell, up to the end of the row.
    pub fn put_text(&mut self, column: u32, row: u32, text: &str) {
        if row >= self.grid.height {
            return;
        }
        for (column, character) in (column..self.grid.width).zip(text.chars()) {
            let index = (row * self.grid.width + column) as usize;
            self.cells[index] = CellContent::Character(character);
        }
    }
}

impl OriginDimensions for CharacterBuffer {
    fn size(&self) -> Size {
        size_in_dots(self.grid)
    }
}

impl DrawTarget for CharacterBuffer {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        let area = self.bounding_box();
        for Pixel(point, color) in pixels {
            if !area.contains(point) {
                continue;
            }
            let column = point.x as u32 / CELL_PITCH.width;
            let row = point.y as u32 / CELL_PITCH.height;
            let dot = (
                point.x as u32 % CELL_PITCH.width,
                point.y as u32 % CELL_PITCH.height,
            );
            let content = &mut self.cells[(row * self.grid.width + column) as usize];
            let old = content.dots().unwrap_or_default();
            let is_lit = |x, y| {
                if (x, y) == dot {
                    color.is_on()
                } else {
                    old.get(x, y)
                }
            };
            *content = CellContent::from_dots(CellDots::from_fn(is_lit));
        }
        Ok(())
    }
}
