//! The animation from one screen to the next.

use std::time::Duration;

use embedded_graphics::geometry::{OriginDimensions, Size};
use serde::Deserialize;

use crate::bitmap::Bitmap;
use crate::cell::Cell;
use crate::frame::Picture;
use crate::frame_grid::FrameGrid;

/// The last step is the new screen alone.
const MAX_STEP_COUNT: u32 = 8;
const MIN_STEP_DURATION: Duration = Duration::from_millis(35);

/// How a screen replaces the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Transition {
    /// The new screen appears at once.
    #[default]
    None,
    /// The new screen pushes the old one up, or on a panel of cells to the left.
    Slide,
    /// The new screen is uncovered from the left.
    Wipe,
}

pub(crate) struct RunningTransition {
    kind: Transition,
    from: Picture,
    /// Of both pictures.
    size: Size,
    started: Duration,
    step_count: u32,
    step_duration: Duration,
}

impl RunningTransition {
    /// A slow panel gets fewer steps, so that the whole takes no longer.
    pub fn start(
        kind: Transition,
        from: Picture,
        size: Size,
        uptime: Duration,
        grid: FrameGrid,
    ) -> Self {
        let step_duration = grid.at_or_after(MIN_STEP_DURATION);
        let mut step_count = MAX_STEP_COUNT;
        while step_count > 1 && step_duration * step_count > MIN_STEP_DURATION * MAX_STEP_COUNT {
            step_count /= 2;
        }
        Self {
            kind,
            from,
            size,
            started: grid.at_or_before(uptime),
            step_count,
            step_duration,
        }
    }

    /// The picture on the way to `to`, and the uptime of the next step; `None` once it is over.
    pub fn blend(&self, to: &Picture, uptime: Duration) -> Option<(Picture, Duration)> {
        let step = self.step_at(uptime);
        if step >= self.step_count || self.kind == Transition::None {
            return None;
        }
        let picture = match (&self.from, to) {
            (Picture::Pixels(from), Picture::Pixels(to)) => {
                Picture::Pixels(self.blend_pixels(from, to, step))
            }
            (Picture::Cells(from), Picture::Cells(to)) => {
                Picture::Cells(self.blend_cells(from, to, step)?)
            }
            _ => return None,
        };
        Some((picture, self.started + self.step_duration * step))
    }

    /// Steps count from 1, so that the first frame already shows some of the new screen.
    fn step_at(&self, uptime: Duration) -> u32 {
        let elapsed = uptime.saturating_sub(self.started);
        let finished_steps = elapsed.as_millis() / self.step_duration.as_millis();
        finished_steps.min(self.step_count.into()) as u32 + 1
    }

    fn blend_pixels(&self, from: &Bitmap, to: &Bitmap, step: u32) -> Bitmap {
        let size = to.size();
        if self.kind == Transition::Slide {
            let new_rows = size.height * step / self.step_count;
            Bitmap::from_fn(size, |x, y| {
                if y + new_rows < size.height {
                    from.get(x, y + new_rows)
                } else {
                    to.get(x, y + new_rows - size.height)
                }
            })
        } else {
            let new_columns = size.width * step / self.step_count;
            Bitmap::from_fn(size, |x, y| {
                let source = if x < new_columns { to } else { from };
                source.get(x, y)
            })
        }
    }

    fn blend_cells(&self, from: &[Cell], to: &[Cell], step: u32) -> Option<Vec<Cell>> {
        if from.len() != to.len() {
            return None;
        }
        let width = self.size.width.max(1) as usize;
        let new_count = width * step as usize / self.step_count as usize;
        let mut cells = Vec::with_capacity(to.len());
        for (old_row, new_row) in from.chunks(width).zip(to.chunks(width)) {
            let old = &old_row[new_count..];
            let new = &new_row[..new_count];
            if self.kind == Transition::Slide {
                cells.extend_from_slice(old);
                cells.extend_from_slice(new);
            } else {
                cells.extend_from_slice(new);
                cells.extend_from_slice(old);
            }
        }
        Some(cells)
    }
}
