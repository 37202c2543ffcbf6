//! Many upright bars side by side.

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Room, Widget};

use crate::level::{above_zero, level_in_one_cell, lit_steps, put_rising_bar};
use crate::needs::chart_need;

/// Upright bars side by side, as for processor cores or a spectrum.
///
/// When there are more than fit, each shows the highest of its neighbours.
///
/// ```
/// use vfdash_widgets::{BarSet, snapshot};
///
/// let bars = BarSet {
///     levels: vec![Some(0.25), Some(1.0), Some(0.5)],
///     peaks: vec![Some(0.75), None, Some(1.0)],
/// };
///
/// assert_eq!(snapshot::pixels(bars, 8, 4), [
///     "...##.##",
///     "##.##...",
///     "...##.##",
///     "##.##.##",
/// ]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct BarSet {
    /// Each from 0 to 1.
    pub levels: Vec<Option<f64>>,
    /// A mark above each bar, if any.
    pub peaks: Vec<Option<f64>>,
}

impl BarSet {
    /// The highest of the values that bar `index` of `count` stands for.
    fn highest(&self, values: &[Option<f64>], index: u32, count: u32) -> Option<f64> {
        let first_value = |bar: u32| bar as usize * self.levels.len() / count as usize;
        let start = first_value(index);
        let end = first_value(index + 1).max(start + 1);
        let covered = values.iter().take(end).skip(start);
        covered.flatten().copied().reduce(f64::max)
    }

    /// Where the bars are few, each is several cells wide, with a gap after it.
    fn draw_characters(&self, canvas: &mut Canvas<'_>) {
        let Size { width, height } = canvas.size();
        let count = (self.levels.len() as u32).min(width);
        if count == 0 {
            return;
        }
        let pitch = ((width + 1) / count).max(1);
        let bar_width = (pitch - 1).max(1);
        let margin = (width - pitch * (count - 1) - bar_width) / 2;
        for index in 0..count {
            let level = above_zero(self.highest(&self.levels, index, count));
            let left = margin + index * pitch;
            for x in left..left + bar_width {
                put_rising_bar(canvas, x as i32, 0..height, level);
            }
        }
    }

    fn draw_strokes(&self, canvas: &mut Canvas<'_>) {
        let width = canvas.width();
        for x in 0..width {
            let level = self.highest(&self.levels, x, width);
            canvas.put(x as i32, level_in_one_cell(level));
        }
    }

    fn draw_pixels(&self, canvas: &mut Canvas<'_>) {
        let Size { width, height } = canvas.size();
        // Each bar but the last has a gap of one pixel after it.
        let count = (self.levels.len() as u32).min(width.div_ceil(2));
        if count == 0 {
            return;
        }
        let pitch = (width + 1) / count;
        let bar_width = pitch - 1;
        let margin = (width + 1 - pitch * count) / 2;
        for index in 0..count {
            let left = (margin + index * pitch) as i32;
            let lit = lit_steps(self.highest(&self.levels, index, count), height).max(1);
            let top = height as i32 - lit as i32;
            canvas.light(Point::new(left, top), Size::new(bar_width, lit));

            let peak = lit_steps(self.highest(&self.peaks, index, count), height);
            let peak_row = (height - peak) as i32;
            canvas.light(Point::new(left, peak_row), Size::new(bar_width, 1));
        }
    }
}

impl Widget for BarSet {
    fn need(&self, axis: Axis, room: Room) -> Need {
        chart_need(axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.character_display().is_some() {
            self.draw_characters(canvas);
        } else if canvas.room().is_cells() {
            self.draw_strokes(canvas);
        } else {
            self.draw_pixels(canvas);
        }
    }
}
