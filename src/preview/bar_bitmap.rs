//! The long bars of a panel as rows of dots, for a terminal.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;
use vfdash_drivers::Glass;
use vfdash_drivers::faceplate::{Faceplate, IconPlace, Look};

/// The bars above the main area and those below it, with a row of this width for each.
pub fn bar_bitmaps(glass: &Glass, faceplate: &Faceplate, width: usize) -> [Bitmap; 2] {
    let top_of = |place: &IconPlace| place.area[1];
    let [_, dots_top] = faceplate.dots.unwrap_or_default();
    let mut segments = faceplate.icons.clone();
    segments.retain(|place| place.look == Look::BarSegment);
    let (above, below): (Vec<_>, Vec<_>) = segments
        .chunk_by(|one, next| top_of(one) == top_of(next))
        .partition(|bar| top_of(&bar[0]) < dots_top);
    [above, below].map(|bars| {
        let size = Size::new(width as u32, bars.len() as u32);
        Bitmap::from_fn(size, |x, y| {
            let bar = bars[y as usize];
            glass.is_lit(bar[x as usize * bar.len() / width].name)
        })
    })
}

#[cfg(test)]
mod tests {
    use vfdash_drivers::{LitIcon, Settings, imon_lcd, mdm166a};

    use super::*;

    #[test]
    fn each_bar_has_a_row_on_its_side_of_the_picture() {
        let model = &imon_lcd::MODEL;
        let mut glass = model.emulate(&Settings::default()).unwrap().glass();
        for name in ["top_bar_1", "top_bar_5", "bottom_line_29"] {
            glass.icons.push(LitIcon { name, half: false });
        }
        let [above, below] = bar_bitmaps(&glass, &model.faceplate(), 8);
        assert_eq!(above, Bitmap::from_rows(&["........", "##......"]));
        assert_eq!(below, Bitmap::from_rows(&["........", ".......#"]));

        for rows in bar_bitmaps(&glass, &mdm166a::MODEL.faceplate(), 8) {
            assert_eq!(rows.size().height, 0);
        }
    }
}
