//! The glass as coloured lines for a terminal.

use std::fmt::Write as _;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use vfdash_core::Bitmap;
use vfdash_drivers::faceplate::{Faceplate, Look};
use vfdash_drivers::{Glass, LitIcon};
use vfdash_widgets::Theme;

use super::RED;
use super::segments::centre_line;

/// The dots of a segment character, and from one to the next.
const CHARACTER: Size = Size::new(7, 13);
const PITCH: i32 = 12;

/// The glass as coloured lines: in blocks where there is room, else in Braille dots, which fit 80 columns.
pub fn terminal_lines(
    glass: &Glass,
    faceplate: &Faceplate,
    theme: &Theme,
    columns: usize,
) -> String {
    let dots = if faceplate.cells.is_empty() {
        glass.picture.clone()
    } else {
        segment_dots(glass, faceplate)
    };
    let rows = if dots.size().width as usize + 4 <= columns {
        blocks(&dots)
    } else {
        braille(&dots)
    };
    let width = rows.first().map_or(0, |row| row.chars().count());
    let background = theme.glass.background.0;
    let ink = |colour: [u8; 3], share: f32| {
        let share = (share * glass.brightness).sqrt();
        let [r, g, b] = [0, 1, 2].map(|it| {
            (f32::from(background[it]) * (1.0 - share) + f32::from(colour[it]) * share) as u8
        });
        format!("\x1b[38;2;{r};{g};{b}m")
    };
    let (lit, [r, g, b]) = (ink(theme.glass.lit.0, 1.0), background);
    let mut text = String::new();
    let mut line = |content: &str, length: usize| {
        let _ = writeln!(
            text,
            "\x1b[48;2;{r};{g};{b}m{lit}  {content}{:1$}  \x1b[0m\x1b[K",
            "",
            width.saturating_sub(length)
        );
    };
    line("", 0);
    rows.iter().for_each(|row| line(row, width));
    let (mut icons, mut length) = (String::new(), 0);
    for (word, icon, is_red) in glass
        .icons
        .iter()
        .filter_map(|icon| icon_word(icon, faceplate))
    {
        length += word.chars().count();
        if length <= width {
            icons.extend([
                ink(
                    if is_red { RED } else { theme.glass.lit.0 },
                    if icon.half { 0.3 } else { 1.0 },
                ),
                word,
            ]);
        }
    }
    line(&icons, length.min(width));
    text
}

fn icon_word<'a>(icon: &'a LitIcon, faceplate: &Faceplate) -> Option<(String, &'a LitIcon, bool)> {
    let place = faceplate
        .icons
        .iter()
        .find(|place| place.name == icon.name)?;
    let word = match place.look {
        Look::Colon => return None,
        Look::Label(text) => format!(" {text} "),
        Look::Block if icon.name.ends_with(|last: char| last.is_ascii_digit()) => "▮".into(),
        Look::Arc(..) => ")".into(),
        Look::Arrows(count) => format!(
            " {} ",
            if count > 0 { "►" } else { "◄" }.repeat(count.unsigned_abs().into())
        ),
        _ => format!(" {} ", icon.name.to_uppercase()),
    };
    Some((word, icon, place.red))
}

/// Each lit segment as a line of dots, with the characters in their order on the glass.
fn segment_dots(glass: &Glass, faceplate: &Faceplate) -> Bitmap {
    let mut dots = Bitmap::new(Size::new(faceplate.cells.len() as u32 * PITCH as u32, 16));
    let pen = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
    let mut stroke = |from, to| {
        let Ok(()) = Line::new(from, to).into_styled(pen).draw(&mut dots);
    };
    let left_of = |x: f32| {
        PITCH
            * faceplate
                .cells
                .iter()
                .filter(|other| other.area[0] < x)
                .count() as i32
    };
    for (x, cell) in (0..).zip(&faceplate.cells) {
        let top = if cell.area[3] < faceplate.cells[0].area[3] {
            4.0
        } else {
            0.0
        };
        let (width, height) = (
            (CHARACTER.width - 1) as f32,
            (CHARACTER.height - 1) as f32 - top,
        );
        let place = |[x, y]: [f32; 2]| {
            Point::new(
                left_of(cell.area[0]) + (x * width).round() as i32,
                (top + y * height).round() as i32,
            )
        };
        for (_, name) in (0..)
            .zip(cell.segments)
            .filter(|&(y, _)| glass.picture.get(x, y))
        {
            let [from, to] = centre_line(name, cell.segments).map(place);
            stroke(from, to);
        }
        if glass.highlights.contains(&x) {
            stroke(place([0.0, 1.25]), place([1.0, 1.25]));
        }
    }
    for colon in faceplate
        .icons
        .iter()
        .filter(|icon| icon.look == Look::Colon && glass.is_lit(icon.name))
    {
        [6, 10]
            .map(|y| Point::new(left_of(colon.area[0]) - 3, y))
            .into_iter()
            .for_each(|dot| stroke(dot, dot));
    }
    dots
}

fn blocks(dots: &Bitmap) -> Vec<String> {
    let block = |x, y| {
        [' ', '▀', '▄', '█'][usize::from(dots.get(x, y)) + 2 * usize::from(dots.get(x, y + 1))]
    };
    (0..dots.size().height)
        .step_by(2)
        .map(|y| (0..dots.size().width).map(|x| block(x, y)).collect())
        .collect()
}

fn braille(dots: &Bitmap) -> Vec<String> {
    const PLACES: [(u32, u32); 8] = [
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (0, 3),
        (1, 3),
    ];
    let letter = |x: u32, y: u32| {
        let bits: u32 = (0..)
            .zip(PLACES)
            .map(|(bit, (dx, dy))| u32::from(dots.get(x + dx, y + dy)) << bit)
            .sum();
        char::from_u32(0x2800 + bits)
            .filter(|_| bits > 0)
            .unwrap_or(' ')
    };
    (0..dots.size().height)
        .step_by(4)
        .map(|y| {
            (0..dots.size().width)
                .step_by(2)
                .map(|x| letter(x, y))
                .collect()
        })
        .collect()
}
