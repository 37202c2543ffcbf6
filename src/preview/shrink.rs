//! Making a picture smaller, for a terminal that has no room for all of its dots.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

/// The picture with one dot for each square of dots, and squares as small as `room` allows.
///
/// A square is lit if it has as many lit dots as its side is long, so that thin lines stay.
pub fn shrink_to_fit(picture: &Bitmap, room: Size) -> Bitmap {
    let Size { width, height } = picture.size();
    let across = width.div_ceil(room.width.max(1));
    let side = across.max(height.div_ceil(room.height.max(1)));
    if side <= 1 {
        return picture.clone();
    }
    let size = Size::new(width.div_ceil(side), height.div_ceil(side));
    Bitmap::from_fn(size, |column, row| {
        let mut lit = 0;
        for y in row * side..(row + 1) * side {
            for x in column * side..(column + 1) * side {
                lit += u32::from(picture.get(x, y));
            }
        }
        lit >= side
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thin_line_stays_and_a_picture_that_fits_is_left_alone() {
        let picture = Bitmap::from_rows(&["......", "####..", ".....#", "#....#"]);
        assert_eq!(shrink_to_fit(&picture, Size::new(6, 4)), picture);
        let halved = Bitmap::from_rows(&["##.", "..#"]);
        assert_eq!(shrink_to_fit(&picture, Size::new(5, 9)), halved);
        assert_eq!(shrink_to_fit(&picture, Size::new(9, 2)), halved);
    }
}
