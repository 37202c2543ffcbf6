//! The characters of a segment panel as dots, for a terminal.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use vfdash_core::Bitmap;
use vfdash_drivers::Glass;
use vfdash_drivers::faceplate::{Area, Faceplate, Look};

use super::polygon::PolygonPoint;
use super::segments::centre_line;

const CHARACTER_SIZE: Size = Size::new(7, 13);
/// The dots from one character to the next.
const CHARACTER_PITCH: i32 = 12;
/// With room for separators and underlines below the characters.
const BITMAP_HEIGHT: u32 = 16;
/// The top row of a character that is smaller than the first one.
const SMALL_CHARACTER_TOP: f32 = 4.0;
/// The line under a highlighted character, whose box goes from 0 to 1.
const UNDERLINE: [PolygonPoint; 2] = [[0.0, 1.25], [1.0, 1.25]];
const COLON_ROWS: [i32; 2] = [6, 10];
/// How far a colon is to the left of the next character.
const COLON_OFFSET: i32 = 3;

/// Each lit segment as a line of dots, with the characters in their order on the glass.
pub fn segment_bitmap(glass: &Glass, faceplate: &Faceplate) -> Bitmap {
    let width = faceplate.cells.len() as u32 * CHARACTER_PITCH as u32;
    let mut bitmap = Bitmap::new(Size::new(width, BITMAP_HEIGHT));
    for (position, cell) in (0..).zip(&faceplate.cells) {
        let character = CharacterBoxInDots::new(cell.area, faceplate);
        for (segment, name) in (0..).zip(cell.segments) {
            if glass.picture.get(position, segment) {
                character.draw_line(&mut bitmap, centre_line(name, cell.segments));
            }
        }
        if glass.highlights.contains(&position) {
            character.draw_line(&mut bitmap, UNDERLINE);
        }
    }
    for icon in &faceplate.icons {
        if icon.look == Look::Colon && glass.is_lit(icon.name) {
            let x = width_of_characters_before(icon.area, faceplate) - COLON_OFFSET;
            for y in COLON_ROWS {
                let Ok(()) = Pixel(Point::new(x, y), BinaryColor::On).draw(&mut bitmap);
            }
        }
    }
    bitmap
}

/// The dots that the characters to the left of this area take.
fn width_of_characters_before([left, ..]: Area, faceplate: &Faceplate) -> i32 {
    let cells_before = faceplate.cells.iter().filter(|cell| {
        let [cell_left, ..] = cell.area;
        cell_left < left
    });
    CHARACTER_PITCH * cells_before.count() as i32
}

/// Where one character lies in the bitmap.
struct CharacterBoxInDots {
    left: i32,
    top: f32,
}

impl CharacterBoxInDots {
    fn new(area: Area, faceplate: &Faceplate) -> Self {
        let [.., height] = area;
        let [.., first_height] = faceplate.cells[0].area;
        let is_small = height < first_height;
        Self {
            left: width_of_characters_before(area, faceplate),
            top: if is_small { SMALL_CHARACTER_TOP } else { 0.0 },
        }
    }

    /// The ends are given in a box from 0 to 1.
    fn draw_line(&self, bitmap: &mut Bitmap, [start, end]: [PolygonPoint; 2]) {
        let line = Line::new(self.dot_at(start), self.dot_at(end));
        let style = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
        let Ok(()) = line.into_styled(style).draw(bitmap);
    }

    fn dot_at(&self, [x, y]: PolygonPoint) -> Point {
        let width = (CHARACTER_SIZE.width - 1) as f32;
        let height = (CHARACTER_SIZE.height - 1) as f32 - self.top;
        Point::new(
            self.left + (x * width).round() as i32,
            (self.top + y * height).round() as i32,
        )
    }
}
