//! From a level between 0 and 1 to pixels, strokes or characters.

use std::ops::Range;

use embedded_graphics::prelude::*;
use vfdash_core::{Canvas, CharacterDisplay, Face, Strokes};

/// How many of `count` steps a level lights. Any level above zero lights at least one.
pub(crate) fn lit_steps(level: Option<f64>, count: u32) -> u32 {
    match level {
        Some(level) if level > 0.0 => {
            let steps = (level.min(1.0) * f64::from(count)).round() as u32;
            steps.max(1).min(count)
        }
        _ => 0,
    }
}

/// A level as one horizontal stroke. Several together would read as `=` or as a letter.
pub(crate) fn level_in_one_cell(level: Option<f64>) -> Face {
    let heights = [Strokes::BOTTOM, Strokes::MIDDLE, Strokes::TOP];
    let step = (level.unwrap_or(0.0).min(1.0) * heights.len() as f64).ceil() as usize;
    match step.checked_sub(1) {
        Some(index) => Face::Strokes(heights[index]),
        None => Face::Strokes(Strokes::NONE),
    }
}

/// Draws a bar that rises through these rows of one column, on a character display.
pub(crate) fn put_rising_bar(
    canvas: &mut Canvas<'_>,
    x: i32,
    rows: Range<u32>,
    level: Option<f64>,
) {
    let pieces = CharacterDisplay::VERTICAL_BARS;
    let cell_count = rows.len() as u32;
    for (y, piece) in rows.rev().zip(bar_pieces(level, &pieces, cell_count)) {
        canvas.put_at(Point::new(x, y as i32), Face::Char(piece));
    }
}

/// The lit cells of a bar, from its start. `pieces` has one cell at each of its steps.
pub(crate) fn bar_pieces(level: Option<f64>, pieces: &[char], cell_count: u32) -> Vec<char> {
    let lit = lit_steps(level, cell_count.saturating_mul(pieces.len() as u32)) as usize;
    let starts = (0..lit).step_by(pieces.len());
    starts
        .map(|start| pieces[(lit - start).min(pieces.len()) - 1])
        .collect()
}

/// Any level above zero lights the lowest step, which then serves as a baseline.
pub(crate) fn above_zero(level: Option<f64>) -> Option<f64> {
    Some(level.unwrap_or(0.0).max(f64::MIN_POSITIVE))
}

/// The first `count` of `strokes` together, or all of them if there are fewer.
pub(crate) fn first_strokes(strokes: &[Strokes], count: usize) -> Strokes {
    let mut lit = Strokes::NONE;
    for &stroke in strokes.iter().take(count) {
        lit = lit | stroke;
    }
    lit
}
