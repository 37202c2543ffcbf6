use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Room, Widget};

use crate::bar::{stacked, steps};

/// Upright bars side by side, as for processor cores or a spectrum.
///
/// When there are more than fit, each shows the highest of its neighbours.
#[derive(Clone, Debug, Default)]
pub struct BarSet {
    /// Each from 0 to 1.
    pub levels: Vec<Option<f64>>,
    /// A mark above each bar, if any.
    pub peaks: Vec<Option<f64>>,
}

impl BarSet {
    /// The highest of the values that bar `index` of `count` stands for.
    fn merged(&self, values: &[Option<f64>], index: u32, count: u32) -> Option<f64> {
        let edge = |index: u32| index as usize * self.levels.len() / count as usize;
        let covered = values
            .iter()
            .take(edge(index + 1).max(edge(index) + 1))
            .skip(edge(index));
        covered.flatten().copied().reduce(f64::max)
    }
}

impl Widget for BarSet {
    fn need(&self, axis: Axis, room: Room) -> Need {
        Need::stretch(if axis == Axis::Horizontal && !room.is_cells() {
            8
        } else {
            2
        })
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Size { width, height } = canvas.size();
        if canvas.room().is_cells() {
            return (0..width)
                .for_each(|x| canvas.put(x as i32, stacked(self.merged(&self.levels, x, width))));
        }
        let count = (self.levels.len() as u32).min(width.div_ceil(2));
        let Some(pitch) = (width + 1).checked_div(count) else {
            return;
        };
        let margin = (width + 1 - pitch * count) / 2;
        for index in 0..count {
            let left = (margin + index * pitch) as i32;
            let lit = steps(self.merged(&self.levels, index, count), height).max(1);
            canvas.light(
                Point::new(left, height as i32 - lit as i32),
                Size::new(pitch - 1, lit),
            );
            let peak = steps(self.merged(&self.peaks, index, count), height);
            canvas.light(
                Point::new(left, (height - peak) as i32),
                Size::new(pitch - 1, 1),
            );
        }
    }
}
