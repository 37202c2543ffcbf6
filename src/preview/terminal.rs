//! The glass as coloured lines for a terminal.

use std::fmt::Write as _;

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;
use vfdash_drivers::Glass;
use vfdash_drivers::faceplate::{Faceplate, IconPlace, Look};
use vfdash_widgets::Theme;

use super::bar_bitmap::bar_bitmaps;
use super::colours::{RED_PHOSPHOR, RgbBytes, icon_intensity, perceived_brightness};
use super::segment_bitmap::segment_bitmap;
use super::shrink::shrink_to_fit;

/// On each side of the picture.
const MARGIN: &str = "  ";
/// The line above the picture, and that of the icons.
const OTHER_LINES: u32 = 2;
/// Resets the colours, and clears the rest of the line.
const LINE_END: &str = "\x1b[0m\x1b[K";

/// The Braille pattern without dots. Each dot adds one bit to it.
const BRAILLE_BLANK: u32 = 0x2800;
const BRAILLE_WIDTH: usize = 2;
const BRAILLE_HEIGHT: usize = 4;
/// The x and y of the dot for each bit, from the lowest.
#[rustfmt::skip]
const BRAILLE_DOTS: [(u32, u32); 8] = [
    (0, 0), (0, 1), (0, 2),
    (1, 0), (1, 1), (1, 2),
    (0, 3), (1, 3),
];

/// The glass as coloured lines: in blocks where there is room, or else in Braille dots. If those
/// do not fit in the columns and lines of `room` either, the picture is made smaller.
pub fn terminal_lines(glass: &Glass, faceplate: &Faceplate, theme: &Theme, room: Size) -> String {
    let rows = if faceplate.cells.is_empty() {
        text_rows(&glass.picture, room)
    } else {
        text_rows(&segment_bitmap(glass, faceplate), room)
    };
    let width = rows.first().map_or(0, |row| row.chars().count());
    let [red, green, blue] = theme.glass.background.0;
    let lit = foreground_escape(theme.glass.lit.0, 1.0, glass, theme);

    let mut text = String::new();
    let mut push_line = |content: &str, padding: usize| {
        // Writing to a `String` cannot fail.
        let _ = write!(text, "\x1b[48;2;{red};{green};{blue}m{lit}");
        let _ = writeln!(text, "{MARGIN}{content}{:padding$}{MARGIN}{LINE_END}", "");
    };
    push_line("", width);
    let [bars_above, bars_below] = bar_bitmaps(glass, faceplate, width);
    for row in [block_rows(&bars_above), rows, block_rows(&bars_below)].concat() {
        push_line(&row, 0);
    }
    let (icons, padding) = icon_line(glass, faceplate, theme, width);
    push_line(&icons, padding);
    text
}

/// The escape sequence for text in the colour of this phosphor, dimmed towards the background.
fn foreground_escape(phosphor: RgbBytes, intensity: f32, glass: &Glass, theme: &Theme) -> String {
    let brightness = perceived_brightness(intensity, glass.brightness);
    let background = theme.glass.background.0;
    let mix = |channel: usize| {
        let from_background = f32::from(background[channel]) * (1.0 - brightness);
        let from_phosphor = f32::from(phosphor[channel]) * brightness;
        (from_background + from_phosphor) as u8
    };
    format!("\x1b[38;2;{};{};{}m", mix(0), mix(1), mix(2))
}

/// The lit icons that fit in `width` columns, and the number of spaces to put after them.
fn icon_line(glass: &Glass, faceplate: &Faceplate, theme: &Theme, width: usize) -> (String, usize) {
    let mut line = String::new();
    let mut free_columns = width;
    for icon in &glass.icons {
        let Some(place) = faceplate.icons.iter().find(|place| place.name == icon.name) else {
            continue;
        };
        let Some(label) = icon_label(place) else {
            continue;
        };
        let label_columns = label.chars().count();
        if label_columns > free_columns {
            break;
        }
        free_columns -= label_columns;
        let phosphor = if place.red {
            RED_PHOSPHOR
        } else {
            theme.glass.lit.0
        };
        let colour = foreground_escape(phosphor, icon_intensity(icon), glass, theme);
        line.push_str(&colour);
        line.push_str(&label);
    }
    (line, free_columns)
}

/// `None` for a colon, which is drawn between the characters, and for the bars, which have rows.
fn icon_label(icon: &IconPlace) -> Option<String> {
    // The steps of a meter have numbered names.
    let is_meter_step = icon.name.ends_with(|last: char| last.is_ascii_digit());
    match icon.look {
        Look::Colon | Look::BarSegment => None,
        Look::Label(text) => Some(format!(" {text} ")),
        Look::Block if is_meter_step => Some("▮".into()),
        Look::Arc(..) => Some(")".into()),
        Look::Sector(from, to) => {
            let eighths = ((from + to) / 2.0 / 45.0).round() as usize;
            Some(["│", "╱", "─", "╲"][eighths % 4].into())
        }
        Look::Arrows(count) => {
            let arrow = if count > 0 { "►" } else { "◄" };
            Some(format!(" {} ", arrow.repeat(count.unsigned_abs().into())))
        }
        _ => Some(format!(" {} ", icon.name.to_uppercase())),
    }
}

fn text_rows(dots: &Bitmap, room: Size) -> Vec<String> {
    let room = room.saturating_sub(Size::new(2 * MARGIN.len() as u32, OTHER_LINES));
    let Size { width, height } = dots.size();
    if width <= room.width && height.div_ceil(2) <= room.height {
        return block_rows(dots);
    }
    let per_character = Size::new(BRAILLE_WIDTH as u32, BRAILLE_HEIGHT as u32);
    braille_rows(&shrink_to_fit(dots, room.component_mul(per_character)))
}

/// A character for each two dots, one above the other.
fn block_rows(dots: &Bitmap) -> Vec<String> {
    let Size { width, height } = dots.size();
    let mut rows = Vec::with_capacity(height.div_ceil(2) as usize);
    for y in (0..height).step_by(2) {
        rows.push((0..width).map(|x| block_character(dots, x, y)).collect());
    }
    rows
}

fn block_character(dots: &Bitmap, x: u32, top: u32) -> char {
    match (dots.get(x, top), dots.get(x, top + 1)) {
        (false, false) => ' ',
        (true, false) => '▀',
        (false, true) => '▄',
        (true, true) => '█',
    }
}

fn braille_rows(dots: &Bitmap) -> Vec<String> {
    let Size { width, height } = dots.size();
    let mut rows = Vec::with_capacity((height as usize).div_ceil(BRAILLE_HEIGHT));
    for y in (0..height).step_by(BRAILLE_HEIGHT) {
        let left_edges = (0..width).step_by(BRAILLE_WIDTH);
        rows.push(left_edges.map(|x| braille_character(dots, x, y)).collect());
    }
    rows
}

fn braille_character(dots: &Bitmap, left: u32, top: u32) -> char {
    let mut bits = 0;
    for (bit, (x, y)) in BRAILLE_DOTS.into_iter().enumerate() {
        if dots.get(left + x, top + y) {
            bits |= 1 << bit;
        }
    }
    if bits == 0 {
        return ' ';
    }
    char::from_u32(BRAILLE_BLANK + bits).unwrap_or(' ')
}

#[cfg(test)]
mod tests {
    use vfdash_drivers::mdm166a::MODEL;
    use vfdash_drivers::{LitIcon, Settings};

    use super::*;

    /// The columns that a text takes, without its escape sequences for colours.
    fn visible_width(text: &str) -> usize {
        let mut width = 0;
        for piece in text.split('\x1b') {
            let visible = piece.split_once('m').map_or(piece, |(_, rest)| rest);
            width += visible.chars().count();
        }
        width
    }

    #[test]
    fn a_large_picture_has_as_much_detail_as_the_terminal_has_room_for() {
        for (picture, terminal, expected) in [
            ((128, 64), (200, 50), (128, 32)),
            ((128, 64), (200, 23), (64, 16)),
            ((256, 64), (132, 23), (128, 16)),
            ((256, 64), (80, 23), (64, 8)),
            ((480, 320), (80, 23), (60, 20)),
        ] {
            let rows = text_rows(&Bitmap::new(picture.into()), terminal.into());
            assert_eq!((rows[0].chars().count(), rows.len()), expected);
        }
    }

    #[test]
    fn the_line_of_icons_fills_its_width_however_many_fit() {
        let faceplate = MODEL.faceplate();
        let mut glass = MODEL.emulate(&Settings::default()).unwrap().glass();
        for place in &faceplate.icons {
            glass.icons.push(LitIcon {
                name: place.name,
                half: false,
            });
        }
        for width in 0..100 {
            let (icons, padding) = icon_line(&glass, &faceplate, &Theme::default(), width);
            assert_eq!(visible_width(&icons) + padding, width);
        }
    }
}
