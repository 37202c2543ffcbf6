//! A figure in big digits, for character displays.

use vfdash_core::{Align, Canvas, Cell, big_digit};

use crate::cells::put_cells;

/// As in `21°C` or `8:15 PM`. A text with more letters is words, and not a figure.
const MAX_LETTERS: usize = 2;
/// Far more than fit on any display.
const MAX_BYTES: usize = 64;

/// Digits and colons fill all rows. Any other character has its usual size, in the last row.
pub(crate) struct BigText {
    rows: Vec<String>,
}

impl BigText {
    /// `None` if the text is no figure.
    pub fn new(text: &str, row_count: u32) -> Option<Self> {
        if !is_figure(text) {
            return None;
        }
        let mut rows = vec![String::new(); row_count as usize];
        let mut follows_digit = false;
        for character in text.chars() {
            let small = character.to_string();
            let parts = big_digit(character, row_count).unwrap_or_else(|| {
                let mut parts = vec![" "; rows.len() - 1];
                parts.push(&small);
                parts
            });
            // Two digits that touch cannot be told apart.
            let needs_gap = follows_digit && character.is_ascii_digit();
            for (row, part) in rows.iter_mut().zip(parts) {
                if needs_gap {
                    row.push(' ');
                }
                row.push_str(part);
            }
            follows_digit = character.is_ascii_digit();
        }
        Some(Self { rows })
    }

    pub fn width(&self) -> u32 {
        self.rows[0].chars().count() as u32
    }

    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>) {
        let top = Align::Center.offset(self.height(), canvas.height());
        for (y, row) in (top..).zip(&self.rows) {
            put_cells(canvas, y, &Cell::spell(row, false));
        }
    }
}

fn is_figure(text: &str) -> bool {
    let letters = text.chars().filter(|character| character.is_alphabetic());
    let has_big_part = text == ":" || text.bytes().any(|byte| byte.is_ascii_digit());
    // In `U2`, the digit is part of a name.
    let starts_with_word = text
        .chars()
        .find(|character| character.is_alphanumeric())
        .is_some_and(char::is_alphabetic);
    text.len() <= MAX_BYTES && has_big_part && !starts_with_word && letters.count() <= MAX_LETTERS
}
