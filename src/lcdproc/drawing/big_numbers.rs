//! Big numbers: in their own cells, or as one text where they cannot stand as their client put them.

use std::collections::BTreeMap;

use embedded_graphics::prelude::*;
use vfdash_core::{Canvas, Face, Widget, big_digit};

use crate::lcdproc::model::widget::{BIG_COLON, LcdprocWidget, LcdprocWidgetKind};

const BIG_DIGIT_COLUMNS: i32 = 3;

pub fn big_number_character(value: i32) -> Option<char> {
    match value {
        BIG_COLON => Some(':'),
        _ => char::from_digit(value.try_into().ok()?, 10),
    }
}

pub fn big_number_columns(character: char) -> i32 {
    if character == ':' {
        1
    } else {
        BIG_DIGIT_COLUMNS
    }
}

/// A big digit on a character display. Clients leave no cell between two digits, so it keeps two
/// columns of dots free on each side.
pub struct NarrowBigDigit(pub char);

impl Widget for NarrowBigDigit {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        let rows = match self.0 {
            // With its foot cut short, it would look like a bracket.
            '1' => vec![" █ "; canvas.height() as usize],
            digit => big_digit(digit, canvas.height()).unwrap_or_default(),
        };
        for (y, row) in (0..).zip(rows) {
            for (x, piece) in (0..).zip(row.chars()) {
                canvas.put_at(Point::new(x, y), Face::Char(narrow_piece(piece, x)));
            }
        }
    }
}

fn narrow_piece(piece: char, column: i32) -> char {
    match (column, piece) {
        (0, '█') => '▐',
        (0, '▀') => '▝',
        (0, '▄') => '▗',
        (_, '█') => '▋',
        (1, _) => piece,
        (2, '▀') => '▘',
        (2, '▄') => '▖',
        // There are not enough custom characters for the ends of all strokes.
        _ => ' ',
    }
}

/// The big numbers of one screen or frame, read from left to right.
pub struct BigNumberLine {
    pub text: String,
    pub first_column: i32,
    pub last_column: i32,
}

impl BigNumberLine {
    /// `None` if no big number shows.
    pub fn read(widgets: &[&LcdprocWidget]) -> Option<Self> {
        let mut characters = BTreeMap::new();
        for widget in widgets {
            if widget.kind == LcdprocWidgetKind::BigNumber
                && widget.top_left.column > 0
                && let Some(character) = big_number_character(widget.value)
            {
                characters.insert(widget.top_left.column, character);
            }
        }
        let first_column = *characters.keys().next()?;
        let mut text = String::new();
        let mut next_column = first_column;
        for (column, character) in characters {
            let is_between_digits = character != ':' && !text.ends_with(':');
            if column > next_column && is_between_digits {
                text.push(separator(widgets, next_column, column));
            }
            text.push(character);
            next_column = column + big_number_columns(character);
        }
        Some(Self {
            text,
            first_column,
            last_column: next_column - 1,
        })
    }

    /// Whether the text stands for this widget.
    pub fn includes(&self, widget: &LcdprocWidget) -> bool {
        let is_inside = (self.first_column..=self.last_column).contains(&widget.top_left.column);
        widget.kind == LcdprocWidgetKind::BigNumber || (is_inside && is_dot(widget))
    }
}

/// What stands for the columns from `start` to before `end`, between two digits.
fn separator(widgets: &[&LcdprocWidget], start: i32, end: i32) -> char {
    let mut dot_count = 0;
    for widget in widgets {
        if !(start..end).contains(&widget.top_left.column) {
            continue;
        }
        // A blank big number in a narrow gap is a colon that blinks. Here it stays, or else the
        // digits after it would move.
        let is_narrow = end - start < BIG_DIGIT_COLUMNS;
        if widget.kind == LcdprocWidgetKind::BigNumber && is_narrow {
            return ':';
        }
        if is_dot(widget) {
            dot_count += if &*widget.text == ":" { 2 } else { 1 };
        }
    }
    match dot_count {
        0 => ' ',
        1 => '.',
        _ => ':',
    }
}

/// Some clients draw the colon or the point between big digits with strings.
fn is_dot(widget: &LcdprocWidget) -> bool {
    widget.kind == LcdprocWidgetKind::String && matches!(&*widget.text, "." | ":")
}
