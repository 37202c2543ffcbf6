use std::time::Duration;

use embedded_graphics::geometry::OriginDimensions;
use serde::Deserialize;

use crate::{Bitmap, Picture};

/// How one screen gives way to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Transition {
    /// At once.
    #[default]
    None,
    /// The new screen pushes the old one up, or on a segment panel to the left.
    Slide,
    /// The new screen is uncovered from the left.
    Wipe,
}

const STEPS: u32 = 8;
const STEP: Duration = Duration::from_millis(35);

/// A transition under way.
pub(crate) struct Changeover {
    pub transition: Transition,
    pub from: Picture,
    pub started: Duration,
}

impl Changeover {
    /// The picture on the way to `to`, and the uptime of the next step; `None` once it is over.
    pub fn blend(&self, to: &Picture, uptime: Duration) -> Option<(Picture, Duration)> {
        let step = (uptime.saturating_sub(self.started).as_millis() / STEP.as_millis())
            .min(STEPS.into()) as u32
            + 1;
        if step >= STEPS || self.transition == Transition::None {
            return None;
        }
        let slides = self.transition == Transition::Slide;
        let picture = match (&self.from, to) {
            (Picture::Pixels(from), Picture::Pixels(to)) => {
                let size = to.size();
                let (rise, edge) = (size.height * step / STEPS, size.width * step / STEPS);
                Picture::Pixels(Bitmap::from_fn(size, |x, y| match slides {
                    true if y + rise < size.height => from.get(x, y + rise),
                    true => to.get(x, y + rise - size.height),
                    false if x < edge => to.get(x, y),
                    false => from.get(x, y),
                }))
            }
            (Picture::Cells(from), Picture::Cells(to)) => {
                let edge = to.len() * step as usize / STEPS as usize;
                let (old, new) = (from.get(edge..)?, &to[..edge]);
                Picture::Cells(if slides {
                    [old, new].concat()
                } else {
                    [new, old].concat()
                })
            }
            _ => return None,
        };
        Some((picture, self.started + STEP * step))
    }
}
