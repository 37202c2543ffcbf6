use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Room, Widget};

use crate::Theme;
use crate::bar::{stacked, steps};
use crate::theme::GraphStyle;

/// A history: one column or cell for each value, the newest at the right.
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
    /// A graph in the theme's style.
    pub fn new(values: Vec<Option<f64>>, theme: &Theme) -> Self {
        Self {
            values,
            mirrored: None,
            range: None,
            style: theme.graph.style,
        }
    }

    /// The level from 0 to 1 of each column, for the graph and its mirror.
    fn levels(&self, width: u32) -> [Vec<Option<f64>>; 2] {
        let series = [
            &self.values[..],
            self.mirrored.as_deref().unwrap_or_default(),
        ];
        let visible = series.map(|values| &values[values.len().saturating_sub(width as usize)..]);
        let (bottom, top) = self.range.unwrap_or_else(|| {
            let known = visible.iter().copied().flatten().flatten();
            known.fold((0.0, 1.0), |(low, high): (f64, f64), &value| {
                (low.min(value), high.max(value))
            })
        });
        visible.map(|values| {
            let mut levels = vec![None; width as usize - values.len()];
            levels.extend(
                values
                    .iter()
                    .map(|value| value.map(|value| (value - bottom) / (top - bottom))),
            );
            levels
        })
    }

    /// Draws one history. `row(0)` is the row of its baseline.
    fn draw_series(
        &self,
        canvas: &mut Canvas<'_>,
        levels: &[Option<f64>],
        height: u32,
        row: impl Fn(u32) -> i32,
    ) {
        let mut previous = None;
        for (x, &level) in (0..).zip(levels) {
            let top = level.map(|_| steps(level, height).saturating_sub(1));
            let span = match (top, self.style) {
                // A dotted baseline shows the room that the history will grow into.
                (None, _) => (x % 2 == 0).then_some((0, 0)),
                (Some(top), GraphStyle::Filled) => Some((0, top)),
                (Some(top), GraphStyle::Stripes) => Some((if x % 2 == 0 { 0 } else { top }, top)),
                (Some(top), GraphStyle::Line) => Some(match previous.unwrap_or(top) {
                    before if before < top => (before + 1, top),
                    before => (top, top.max(before.saturating_sub(1))),
                }),
            };
            if let Some((low, high)) = span {
                canvas.light(
                    Point::new(x, row(low).min(row(high))),
                    Size::new(1, high - low + 1),
                );
            }
            previous = top;
        }
    }
}

impl Widget for Graph {
    fn need(&self, axis: Axis, room: Room) -> Need {
        Need::stretch(if axis == Axis::Horizontal && !room.is_cells() {
            8
        } else {
            2
        })
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let ([upper, lower], height) = (self.levels(canvas.width()), canvas.height());
        if canvas.room().is_cells() {
            for (x, (upper, lower)) in (0..).zip(upper.into_iter().zip(lower)) {
                let level = [upper, lower]
                    .into_iter()
                    .flatten()
                    .fold(f64::MIN_POSITIVE, f64::max);
                canvas.put(x, stacked(Some(level)));
            }
        } else if self.mirrored.is_some() {
            let half = height / 2;
            self.draw_series(canvas, &upper, half, |step| half as i32 - 1 - step as i32);
            self.draw_series(canvas, &lower, height.saturating_sub(half + 1), |step| {
                (half + 1 + step) as i32
            });
        } else {
            self.draw_series(canvas, &upper, height, |step| {
                height as i32 - 1 - step as i32
            });
        }
    }
}
