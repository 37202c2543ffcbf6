//! Making a glyph larger by any factor, with smooth edges.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

use super::glyph::{TallColumn, from_bitmap};

/// A little under a half, so that a diagonal line of single pixels stays in one piece.
const LIT_FROM: f32 = 0.45;

/// Scales a glyph from one height of line to another.
pub(super) fn resample(glyph: &[TallColumn], from_height: u32, to_height: u32) -> Vec<TallColumn> {
    if from_height == to_height {
        return glyph.to_vec();
    }
    let scale = to_height as f32 / from_height as f32;
    // From the middle of a new pixel, to a place counted from the middle of the first old one.
    let in_source = |position: u32| (position as f32 + 0.5) / scale - 0.5;
    let width = resampled_width(glyph, from_height, to_height);
    let mut columns = Vec::with_capacity(width as usize);
    for x in 0..width {
        let mut column = 0;
        for y in 0..to_height {
            if light_at(glyph, in_source(x), in_source(y)) >= LIT_FROM {
                column |= 1 << y;
            }
        }
        columns.push(column);
    }
    columns
}

pub(super) fn resampled_width(glyph: &[TallColumn], from_height: u32, to_height: u32) -> u32 {
    (glyph.len() as u32 * to_height + from_height / 2) / from_height
}

/// Scales a picture by a whole factor. It must stay within 128 rows.
pub(crate) fn enlarge_smoothly(picture: &Bitmap, factor: u32) -> Bitmap {
    let size = picture.size();
    let columns = from_bitmap(picture);
    let enlarged = resample(&columns, size.height, size.height * factor);
    Bitmap::from_fn(size * factor, |x, y| is_lit(&enlarged, x as i32, y as i32))
}

/// From 0 to 1, by linear interpolation between the four nearest pixels.
fn light_at(glyph: &[TallColumn], x: f32, y: f32) -> f32 {
    let mut light = 0.0;
    for near_x in [x.floor(), x.floor() + 1.0] {
        for near_y in [y.floor(), y.floor() + 1.0] {
            if is_lit(glyph, near_x as i32, near_y as i32) {
                light += (1.0 - (x - near_x).abs()) * (1.0 - (y - near_y).abs());
            }
        }
    }
    light
}

fn is_lit(glyph: &[TallColumn], x: i32, y: i32) -> bool {
    let (Ok(x), Ok(y)) = (usize::try_from(x), u32::try_from(y)) else {
        return false;
    };
    let column = glyph.get(x).copied().unwrap_or(0);
    column.checked_shr(y).unwrap_or(0) & 1 == 1
}
