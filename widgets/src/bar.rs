use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Face, Need, Room, Strokes, Widget};

use crate::Theme;
use crate::theme::BarStyle;

/// A level from 0 to 1, filling its box.
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    /// How full it is. More than 1 is full, and `None` empty.
    pub level: Option<f64>,
    /// The direction in which it fills: rightwards, or upwards.
    pub axis: Axis,
    /// Its look.
    pub style: BarStyle,
}

impl Bar {
    /// A bar that fills from the left, in the theme's style.
    pub fn new(level: Option<f64>, theme: &Theme) -> Self {
        Self {
            level,
            axis: Axis::Horizontal,
            style: theme.bar.style,
        }
    }

    fn draw_pixels(&self, canvas: &mut Canvas<'_>) {
        let Size { width, height } = canvas.size();
        let (length, thickness) = if self.axis == Axis::Horizontal {
            (width, height)
        } else {
            (height, width)
        };
        // Lights a stretch along the bar, and across it.
        let mut light = |along: u32, long: u32, across: u32, thick: u32| match self.axis {
            Axis::Horizontal => canvas.light(
                Point::new(along as i32, across as i32),
                Size::new(long, thick),
            ),
            Axis::Vertical => {
                canvas.light(
                    Point::new(across as i32, length as i32 - (along + long) as i32),
                    Size::new(thick, long),
                );
            }
        };
        let (lit, middle) = (steps(self.level, length), thickness.saturating_sub(1) / 2);
        match self.style {
            BarStyle::Plain => light(0, lit, 0, thickness),
            BarStyle::Outline if thickness >= 3 && length >= 5 => {
                let inset = if thickness >= 5 { 2 } else { 1 };
                for (end, side) in [(0, 0), (length - 1, thickness - 1)] {
                    light(end, 1, 0, thickness);
                    light(0, length, side, 1);
                }
                light(
                    inset,
                    steps(self.level, length - 2 * inset),
                    inset,
                    thickness - 2 * inset,
                );
            }
            BarStyle::Solid | BarStyle::Outline => {
                light(0, lit, 0, thickness);
                (lit + 1..length)
                    .filter(|at| (length - at) % 2 == 1)
                    .for_each(|at| light(at, 1, middle, 1));
            }
            BarStyle::Blocks => {
                let blocks = (length + 1) / 3;
                for block in 0..blocks {
                    let is_lit = block < steps(self.level, blocks);
                    if is_lit {
                        light(3 * block, 2, 0, thickness)
                    } else {
                        light(3 * block, 1, middle, 1)
                    }
                }
            }
            BarStyle::Slider => {
                light(0, length, middle, 1);
                if self.level.is_some() {
                    light(steps(self.level, length.saturating_sub(2)), 2, 0, thickness);
                }
            }
        }
    }

    fn draw_cells(&self, canvas: &mut Canvas<'_>) {
        let uprights = [
            Strokes::UPPER_LEFT | Strokes::LOWER_LEFT,
            Strokes::UPPER_STEM | Strokes::LOWER_STEM,
            Strokes::UPPER_RIGHT | Strokes::LOWER_RIGHT,
        ];
        let track = if self.style == BarStyle::Plain {
            Strokes::NONE
        } else {
            Strokes::BOTTOM
        };
        let lit = steps(self.level, 3 * canvas.width());
        for x in 0..canvas.width() {
            let own = uprights
                .into_iter()
                .take(lit.saturating_sub(3 * x) as usize);
            // On the track, uprights would read as the letter W.
            let filled = own.reduce(|all, one| all | one).unwrap_or(track);
            canvas.put(
                x as i32,
                if self.axis == Axis::Horizontal {
                    Face::Strokes(filled)
                } else {
                    stacked(self.level)
                },
            );
        }
    }
}

/// How many of `count` steps a level lights. Any level above zero lights at least one.
pub(crate) fn steps(level: Option<f64>, count: u32) -> u32 {
    let level = level.filter(|level| *level > 0.0).unwrap_or(0.0).min(1.0);
    ((level * f64::from(count)).round() as u32)
        .max(u32::from(level > 0.0))
        .min(count)
}

/// A level as a pile of level strokes in one cell. With sides, it would read as a letter.
pub(crate) fn stacked(level: Option<f64>) -> Face {
    let layers = [
        Strokes::BOTTOM,
        Strokes::MIDDLE,
        Strokes::TOP,
        Strokes::LOWER_STEM | Strokes::UPPER_STEM,
    ];
    let count = (level.unwrap_or(0.0) * 4.0).ceil() as usize;
    Face::Strokes(
        layers
            .into_iter()
            .take(count)
            .fold(Strokes::NONE, |all, one| all | one),
    )
}

impl Widget for Bar {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match (axis, self.axis, room.is_cells()) {
            (Axis::Horizontal, Axis::Vertical, cells) => Need::fixed(if cells { 1 } else { 5 }),
            (Axis::Horizontal, _, cells) => Need::stretch(if cells { 2 } else { 8 }),
            (Axis::Vertical, ..) => Need::stretch(1),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            self.draw_cells(canvas)
        } else {
            self.draw_pixels(canvas)
        }
    }
}
