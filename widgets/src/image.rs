use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Bitmap, Canvas, Face, Need, Room, Strokes, Widget};

use crate::{CELL_WIDTH, Pager};

/// A picture, or several in turn. Dark pixels leave what is under them.
#[derive(Clone, Debug)]
pub struct Image {
    /// Each frame, and the time for which it shows.
    frames: Rc<[(Bitmap, Duration)]>,
    size: Size,
}

/// How far an animation has come. It goes on while what is drawn on its frames changes.
#[derive(Clone, Default)]
struct Playback {
    frame_count: usize,
    pager: Pager,
}

impl From<Bitmap> for Image {
    fn from(bitmap: Bitmap) -> Self {
        Self::animated([(bitmap, Duration::ZERO)])
    }
}

impl Image {
    /// Frames, each with the time for which it shows, repeated without end.
    pub fn animated(frames: impl IntoIterator<Item = (Bitmap, Duration)>) -> Self {
        let frames: Rc<[_]> = frames.into_iter().collect();
        let size = frames.iter().fold(Size::zero(), |size, (bitmap, _)| {
            size.component_max(bitmap.size())
        });
        Self { frames, size }
    }

    /// Its first frame.
    pub fn still(&self) -> Option<&Bitmap> {
        self.frames.first().map(|(bitmap, _)| bitmap)
    }

    fn current(&self, canvas: &mut Canvas<'_>) -> Option<&Bitmap> {
        let frame_count = self.frames.len();
        if frame_count < 2 {
            return self.still();
        }
        let is_mine = |playback: &Playback| playback.frame_count == frame_count;
        let index = canvas.with_state(is_mine, |canvas, playback| {
            playback.frame_count = frame_count;
            playback
                .pager
                .advance(canvas, frame_count, |index| self.frames[index].1)
        });
        Some(&self.frames[index].0)
    }
}

/// Six upright strokes, each lit if a third of the pixels under it are.
fn coarse(bitmap: &Bitmap, cell: u32) -> Face {
    let strokes = [
        [
            Strokes::UPPER_LEFT,
            Strokes::UPPER_STEM,
            Strokes::UPPER_RIGHT,
        ],
        [
            Strokes::LOWER_LEFT,
            Strokes::LOWER_STEM,
            Strokes::LOWER_RIGHT,
        ],
    ];
    let half = bitmap.size().height.div_ceil(2);
    let mut lit = Strokes::NONE;
    for (row, strokes) in (0..).zip(strokes) {
        for (left, stroke) in (cell * CELL_WIDTH..).step_by(2).zip(strokes) {
            let count = (0..2 * half)
                .filter(|at| bitmap.get(left + at % 2, row * half + at / 2))
                .count() as u32;
            lit = if count > 0 && 3 * count >= 2 * half {
                lit | stroke
            } else {
                lit
            };
        }
    }
    Face::Strokes(lit)
}

impl Widget for Image {
    fn need(&self, axis: Axis, room: Room) -> Need {
        let in_cells = Size::new(self.size.width.div_ceil(CELL_WIDTH), 1);
        Need::fixed(axis.of(if room.is_cells() { in_cells } else { self.size }))
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Some(bitmap) = self.current(canvas) else {
            return;
        };
        let visible = canvas.size().component_min(bitmap.size());
        if canvas.room().is_cells() {
            let cells = canvas.width().min(bitmap.size().width.div_ceil(CELL_WIDTH));
            return (0..cells).for_each(|x| canvas.put(x as i32, coarse(bitmap, x)));
        }
        canvas.light_columns(Point::zero(), (0..visible.width).map(|x| bitmap.column(x)));
        for x in 0..visible.width {
            let below = (32..visible.height).filter(|&y| bitmap.get(x, y));
            let Ok(()) = canvas
                .draw_iter(below.map(|y| Pixel(Point::new(x as i32, y as i32), BinaryColor::On)));
        }
    }
}
