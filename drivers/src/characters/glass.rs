//! What the emulator of a character display shows.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

use super::buffer::{CELL_PITCH, CellContent, size_in_dots};
use crate::emulator::Glass;

/// Stands in the text for a picture that is no character.
const UNKNOWN: char = '▒';

/// `cells` has all of `grid`, row after row. `None` is a code whose shape is not known.
pub(crate) fn character_glass(grid: Size, cells: &[Option<CellContent>]) -> Glass {
    let all_dots: Vec<_> = cells.iter().map(|&content| content?.dots()).collect();
    let picture = Bitmap::from_fn(size_in_dots(grid), |x, y| {
        let index = y / CELL_PITCH.height * grid.width + x / CELL_PITCH.width;
        let dots = all_dots[index as usize].unwrap_or_default();
        dots.get(x % CELL_PITCH.width, y % CELL_PITCH.height)
    });

    let as_text = |content: &Option<CellContent>| match content {
        Some(CellContent::Character(character)) => *character,
        _ => UNKNOWN,
    };
    let rows = cells.chunks(grid.width as usize);
    let rows: Vec<String> = rows.map(|row| row.iter().map(as_text).collect()).collect();
    let mut glass = Glass::from(picture);
    glass.text.push(rows.join("\n"));
    glass
}
