//! Bitmaps and animations.

use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Bitmap, Canvas, CellDots, Face, Need, Room, Strokes, Widget};

use crate::cells::{CELL_WIDTH, ROW_HEIGHT};
use crate::needs::picture_need;
use crate::pager::Pager;

/// The upright strokes of a cell, from left to right.
const UPPER_STROKES: [Strokes; 3] = [
    Strokes::UPPER_LEFT,
    Strokes::UPPER_STEM,
    Strokes::UPPER_RIGHT,
];
const LOWER_STROKES: [Strokes; 3] = [
    Strokes::LOWER_LEFT,
    Strokes::LOWER_STEM,
    Strokes::LOWER_RIGHT,
];
/// The columns of pixels that one of them stands for.
const STROKE_WIDTH: u32 = CELL_WIDTH / UPPER_STROKES.len() as u32;

/// A picture, or several in turn. Dark pixels leave what is under them.
///
/// ```
/// use vfdash_core::Bitmap;
/// use vfdash_widgets::{Image, snapshot};
///
/// let arrow = Image::from(Bitmap::from_rows(&["..#.", "####", "..#."]));
///
/// assert_eq!(snapshot::pixels(arrow, 6, 3), [
///     "..#...",
///     "####..",
///     "..#...",
/// ]);
/// ```
#[derive(Clone, Debug)]
pub struct Image {
    frames: Rc<[AnimationFrame]>,
    size: Size,
}

#[derive(Debug)]
struct AnimationFrame {
    bitmap: Bitmap,
    duration: Duration,
}

/// How far an animation has come. It goes on while what is drawn on its frames changes.
#[derive(Clone, Default)]
struct ImageAnimationState {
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
    ///
    /// ```
    /// use std::time::Duration;
    /// use vfdash_core::Bitmap;
    /// use vfdash_widgets::{Image, snapshot};
    ///
    /// // A cell of a segment panel stands for six columns of pixels.
    /// let image = Image::animated([
    ///     (Bitmap::from_rows(&["######......"]), Duration::from_secs(2)),
    ///     (Bitmap::from_rows(&["......######"]), Duration::from_secs(1)),
    /// ]);
    ///
    /// assert_eq!(snapshot::cells_each_second(image, 2, 4), ["# ", "# ", " #", "# "]);
    /// ```
    pub fn animated(frames: impl IntoIterator<Item = (Bitmap, Duration)>) -> Self {
        let to_frame = |(bitmap, duration)| AnimationFrame { bitmap, duration };
        let frames: Rc<[_]> = frames.into_iter().map(to_frame).collect();
        let mut size = Size::zero();
        for frame in frames.iter() {
            size = size.component_max(frame.bitmap.size());
        }
        Self { frames, size }
    }

    /// Its first frame.
    pub fn still(&self) -> Option<&Bitmap> {
        self.frames.first().map(|frame| &frame.bitmap)
    }

    fn due_frame(&self, canvas: &mut Canvas<'_>) -> Option<&Bitmap> {
        let frame_count = self.frames.len();
        if frame_count < 2 {
            return self.still();
        }
        let duration_of = |index: usize| self.frames[index].duration;
        let is_mine = |state: &ImageAnimationState| state.frame_count == frame_count;
        let index = canvas.with_state(is_mine, |canvas, state| {
            state.frame_count = frame_count;
            state.pager.advance(canvas, frame_count, duration_of)
        });
        Some(&self.frames[index].bitmap)
    }
}

impl Widget for Image {
    fn need(&self, axis: Axis, room: Room) -> Need {
        picture_need(self.size, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Some(bitmap) = self.due_frame(canvas) else {
            return;
        };
        if canvas.room().is_cells() {
            draw_bitmap_in_cells(canvas, bitmap);
        } else {
            draw_bitmap_in_pixels(canvas, bitmap);
        }
    }
}

fn draw_bitmap_in_pixels(canvas: &mut Canvas<'_>, bitmap: &Bitmap) {
    let visible = canvas.size().component_min(bitmap.size());
    canvas.light_columns(Point::zero(), (0..visible.width).map(|x| bitmap.column(x)));
    // A column holds only the top 32 rows, so the rest is drawn pixel by pixel.
    for x in 0..visible.width {
        let lit_rows = (u32::BITS..visible.height).filter(|&y| bitmap.get(x, y));
        let pixels = lit_rows.map(|y| Pixel(Point::new(x as i32, y as i32), BinaryColor::On));
        let Ok(()) = canvas.draw_iter(pixels);
    }
}

pub(crate) fn draw_bitmap_in_cells(canvas: &mut Canvas<'_>, bitmap: &Bitmap) {
    if canvas.character_display().is_some() {
        draw_bitmap_in_dots(canvas, bitmap);
    } else {
        draw_bitmap_in_strokes(canvas, bitmap);
    }
}

/// Each sixth column of pixels falls into the gap between two cells.
fn draw_bitmap_in_dots(canvas: &mut Canvas<'_>, bitmap: &Bitmap) {
    for cell in canvas.bounding_box().points() {
        let left = cell.x as u32 * CELL_WIDTH;
        let top = cell.y as u32 * ROW_HEIGHT;
        let dots = CellDots::from_fn(|x, y| bitmap.get(left + x, top + y));
        if dots != CellDots::default() {
            canvas.put_at(cell, Face::Strokes(Strokes::NONE.with_dots(dots)));
        }
    }
}

/// Draws six upright strokes in each cell.
fn draw_bitmap_in_strokes(canvas: &mut Canvas<'_>, bitmap: &Bitmap) {
    let cell_count = canvas.width().min(bitmap.size().width.div_ceil(CELL_WIDTH));
    let stroke_height = bitmap.size().height.div_ceil(2);
    for cell in 0..cell_count {
        let mut lit = Strokes::NONE;
        for (top, strokes) in [(0, UPPER_STROKES), (stroke_height, LOWER_STROKES)] {
            for (index, stroke) in (0..).zip(strokes) {
                let left = cell * CELL_WIDTH + index * STROKE_WIDTH;
                if is_stroke_lit(bitmap, left, top, stroke_height) {
                    lit = lit | stroke;
                }
            }
        }
        canvas.put(cell as i32, Face::Strokes(lit));
    }
}

/// A stroke is lit if a third of the pixels under it are.
fn is_stroke_lit(bitmap: &Bitmap, left: u32, top: u32, height: u32) -> bool {
    let mut lit_pixels = 0;
    for y in top..top + height {
        for x in left..left + STROKE_WIDTH {
            if bitmap.get(x, y) {
                lit_pixels += 1;
            }
        }
    }
    lit_pixels > 0 && 3 * lit_pixels >= STROKE_WIDTH * height
}
