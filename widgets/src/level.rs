//! From a level between 0 and 1 to pixels or strokes.

use vfdash_core::{Face, Strokes};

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

/// A level as a pile of horizontal strokes in one cell. With sides, it would look like a letter.
pub(crate) fn level_in_one_cell(level: Option<f64>) -> Face {
    let layers = [
        Strokes::BOTTOM,
        Strokes::MIDDLE,
        Strokes::TOP,
        Strokes::LOWER_STEM | Strokes::UPPER_STEM,
    ];
    let count = (level.unwrap_or(0.0) * layers.len() as f64).ceil() as usize;
    Face::Strokes(first_strokes(&layers, count))
}

/// The first `count` of `strokes` together, or all of them if there are fewer.
pub(crate) fn first_strokes(strokes: &[Strokes], count: usize) -> Strokes {
    let mut lit = Strokes::NONE;
    for &stroke in strokes.iter().take(count) {
        lit = lit | stroke;
    }
    lit
}
