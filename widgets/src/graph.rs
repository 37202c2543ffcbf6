//! A graph of a history of values.

use std::ops::Range;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Room, Widget};

use crate::level::{above_zero, level_in_one_cell, lit_steps, put_rising_bar};
use crate::needs::chart_need;
use crate::theme::{GraphStyle, Theme};

/// As long as the histories that sources and scripts keep.
const HISTORY_LENGTH: usize = 256;

/// A history: one column or cell for each value, the newest at the right. In a graph that is wider
/// than 256 pixels, each value takes several columns.
///
/// ```
/// use vfdash_widgets::{Graph, Theme, snapshot};
///
/// let received = vec![Some(10.0), Some(20.0), Some(30.0), Some(10.0)];
/// let mut graph = Graph::new(received, &Theme::default());
/// graph.mirrored = Some(vec![Some(30.0), Some(10.0), Some(10.0), Some(20.0)]);
///
/// assert_eq!(snapshot::pixels(graph, 4, 7), [
///     "..#.",
///     ".##.",
///     "####",
///     "....",
///     "####",
///     "#..#",
///     "#...",
/// ]);
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    /// The oldest first. `None` leaves a gap.
    pub values: Vec<Option<f64>>,
    /// A second history that hangs below the first, on the same scale.
    pub mirrored: Option<Vec<Option<f64>>>,
    /// The values at the bottom and the top. By default 0 and 1, or more if what shows needs it.
    pub range: Option<(f64, f64)>,
    /// Its look.
    pub style: GraphStyle,
}

impl Graph {
    /// A graph in the theme's style. Where it has no values yet, its baseline is dotted.
    ///
    /// ```
    /// use vfdash_widgets::{Graph, Theme, snapshot};
    ///
    /// let values = vec![Some(1.0), Some(2.0), Some(4.0), Some(3.0)];
    ///
    /// assert_eq!(snapshot::pixels(Graph::new(values, &Theme::default()), 10, 4), [
    ///     "........#.",
    ///     "........##",
    ///     ".......###",
    ///     "#.#.#.####",
    /// ]);
    /// ```
    pub fn new(values: Vec<Option<f64>>, theme: &Theme) -> Self {
        Self {
            values,
            mirrored: None,
            range: None,
            style: theme.graph.style,
        }
    }

    /// Draws one history. `row(0)` is the row of its baseline.
    fn draw_history(
        &self,
        canvas: &mut Canvas<'_>,
        levels: &[Option<f64>],
        height: u32,
        row: impl Fn(u32) -> i32,
    ) {
        let mut previous_top = None;
        for (x, &level) in (0..).zip(levels) {
            let is_even_column = x % 2 == 0;
            if level.is_none() {
                // A dotted baseline shows the space that the history will grow into.
                if is_even_column {
                    canvas.light(Point::new(x, row(0)), Size::new(1, 1));
                }
                previous_top = None;
                continue;
            }
            let top = lit_steps(level, height).saturating_sub(1);
            let lit = match self.style {
                GraphStyle::Filled => 0..top + 1,
                GraphStyle::Stripes if is_even_column => 0..top + 1,
                GraphStyle::Stripes => top..top + 1,
                GraphStyle::Line => line_steps(previous_top.unwrap_or(top), top),
            };
            let y = row(lit.start).min(row(lit.end - 1));
            canvas.light(Point::new(x, y), Size::new(1, lit.end - lit.start));
            previous_top = Some(top);
        }
    }
}

impl Widget for Graph {
    fn need(&self, axis: Axis, room: Room) -> Need {
        chart_need(axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let width = canvas.width() as usize;
        let value_count = width.div_ceil(columns_per_value(width));
        let upper = newest(&self.values, value_count);
        let lower = newest(self.mirrored.as_deref().unwrap_or_default(), value_count);
        let range = self.range.unwrap_or_else(|| automatic_range(upper, lower));
        let upper = column_levels(upper, range, width);
        let lower = column_levels(lower, range, width);

        let height = canvas.height();
        let has_characters = canvas.character_display().is_some();
        if has_characters && self.mirrored.is_some() && height > 1 {
            // No character hangs from the top of its cell, so the second history rises too.
            let middle = height.div_ceil(2);
            draw_characters(canvas, &upper, 0..middle);
            draw_characters(canvas, &lower, middle..height);
        } else if has_characters {
            draw_characters(canvas, &higher_of(&upper, &lower), 0..height);
        } else if canvas.room().is_cells() {
            draw_strokes(canvas, &higher_of(&upper, &lower));
        } else if self.mirrored.is_some() {
            // The middle row stays dark.
            let middle = height / 2;
            let lower_height = height.saturating_sub(middle + 1);
            let upper_row = |step| middle as i32 - 1 - step as i32;
            let lower_row = |step| middle as i32 + 1 + step as i32;
            self.draw_history(canvas, &upper, middle, upper_row);
            self.draw_history(canvas, &lower, lower_height, lower_row);
        } else {
            let row = |step| height as i32 - 1 - step as i32;
            self.draw_history(canvas, &upper, height, row);
        }
    }
}

fn columns_per_value(width: usize) -> usize {
    width.div_ceil(HISTORY_LENGTH).max(1)
}

fn newest(values: &[Option<f64>], count: usize) -> &[Option<f64>] {
    &values[values.len().saturating_sub(count)..]
}

/// From 0 to 1, widened to include every value.
fn automatic_range(upper: &[Option<f64>], lower: &[Option<f64>]) -> (f64, f64) {
    let mut bottom = 0.0_f64;
    let mut top = 1.0_f64;
    for &value in upper.iter().chain(lower).flatten() {
        bottom = bottom.min(value);
        top = top.max(value);
    }
    (bottom, top)
}

/// The level from 0 to 1 of each column, with the values at the right.
fn column_levels(values: &[Option<f64>], range: (f64, f64), width: usize) -> Vec<Option<f64>> {
    let (bottom, top) = range;
    let mut levels = vec![None; width];
    let from_the_right = levels.rchunks_mut(columns_per_value(width));
    for (columns, value) in from_the_right.zip(values.iter().rev()) {
        columns.fill(value.map(|value| (value - bottom) / (top - bottom)));
    }
    levels
}

/// The steps above the baseline that a column must light to join the one before it.
fn line_steps(previous_top: u32, top: u32) -> Range<u32> {
    if previous_top < top {
        previous_top + 1..top + 1
    } else {
        top..previous_top.max(top + 1)
    }
}

/// For a row of cells, which has room for only one history.
fn higher_of(upper: &[Option<f64>], lower: &[Option<f64>]) -> Vec<Option<f64>> {
    let pairs = upper.iter().zip(lower);
    pairs
        .map(|(&upper, &lower)| upper.into_iter().chain(lower).reduce(f64::max))
        .collect()
}

fn draw_characters(canvas: &mut Canvas<'_>, levels: &[Option<f64>], rows: Range<u32>) {
    for (x, level) in (0..).zip(levels) {
        put_rising_bar(canvas, x, rows.clone(), above_zero(*level));
    }
}

fn draw_strokes(canvas: &mut Canvas<'_>, levels: &[Option<f64>]) {
    for (x, level) in (0..).zip(levels) {
        canvas.put(x, level_in_one_cell(above_zero(*level)));
    }
}
