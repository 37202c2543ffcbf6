//! From cells to LCDd's widgets. A client gets no custom characters, so it must name its bars, big
//! digits and icons.

use vfdash_core::{CharacterDisplay, big_digit};

use super::protocol::{COLON, ICONS, LcddGreeting, LcddShape, LcddShapeKind};
use crate::characters::{CellContent, CharacterBuffer, CharacterRom, code_without_custom};

const FULL: char = '█';

#[derive(Clone, Default, PartialEq)]
pub(super) struct LcddPicture {
    /// One byte for each cell. The cells under a shape are spaces.
    pub rows: Vec<Vec<u8>>,
    /// The icons are last.
    pub shapes: Vec<LcddShape>,
}

/// A display makes big digits and each kind of bar from the same custom characters, so a frame can
/// have only one of the three. The others get stand-ins.
pub(super) fn translate(
    buffer: &CharacterBuffer,
    greeting: LcddGreeting,
    rom: &CharacterRom,
) -> LcddPicture {
    let mut finder = ShapeFinder {
        rows: buffer.rows().map(Vec::from).collect(),
        shapes: Vec::new(),
        greeting,
    };
    finder.take_big_digits();
    if finder.shapes.is_empty() {
        if finder.has_rising_bars() {
            finder.take_vertical_bars();
        } else {
            finder.take_horizontal_bars();
        }
    }
    finder.take_icons();

    let codes_of = |row: &Vec<CellContent>| {
        row.iter()
            .map(|&cell| code_without_custom(cell, rom))
            .collect()
    };
    LcddPicture {
        rows: finder.rows.iter().map(codes_of).collect(),
        shapes: finder.shapes,
    }
}

/// Takes shapes out of the cells, and leaves those blank. Its columns and rows count from 0.
struct ShapeFinder {
    rows: Vec<Vec<CellContent>>,
    shapes: Vec<LcddShape>,
    greeting: LcddGreeting,
}

impl ShapeFinder {
    fn width(&self) -> usize {
        self.greeting.grid.width as usize
    }

    fn character_at(&self, x: usize, y: usize) -> Option<char> {
        match self.rows.get(y)?.get(x)? {
            CellContent::Character(character) => Some(*character),
            CellContent::Dots(_) => None,
        }
    }

    fn add(&mut self, x: usize, y: usize, kind: LcddShapeKind) {
        self.shapes.push(LcddShape {
            column: x as u32 + 1,
            row: y as u32 + 1,
            kind,
        });
    }

    fn take_big_digits(&mut self) {
        for (number, character) in (0..=COLON).zip("0123456789:".chars()) {
            let Some(pattern) = big_digit(character, self.greeting.grid.height) else {
                return;
            };
            for x in 0..self.width() {
                if self.has_pattern_at(x, &pattern) {
                    let end = x + pattern[0].chars().count();
                    for row in &mut self.rows {
                        row[x..end].fill(CellContent::BLANK);
                    }
                    self.add(x, 0, LcddShapeKind::Number(number));
                }
            }
        }
    }

    fn has_pattern_at(&self, left: usize, pattern: &[&str]) -> bool {
        pattern.iter().enumerate().all(|(y, row)| {
            let mut pieces = (left..).zip(row.chars());
            pieces.all(|(x, piece)| self.character_at(x, y) == Some(piece))
        })
    }

    fn has_rising_bars(&self) -> bool {
        let pieces = CharacterDisplay::VERTICAL_BARS.into_iter();
        let mut parts = pieces
            .filter(|&piece| piece != FULL)
            .map(CellContent::Character);
        parts.any(|part| self.rows.iter().any(|row| row.contains(&part)))
    }

    fn take_horizontal_bars(&mut self) {
        let pieces = CharacterDisplay::HORIZONTAL_BARS;
        for y in 0..self.rows.len() {
            for x in 0..self.width() {
                let cells = (x..self.width()).map(|x| (x, y));
                if let Some(pixels) = self.take_bar(cells, &pieces, self.greeting.cell.width) {
                    self.add(x, y, LcddShapeKind::HorizontalBar(pixels));
                }
            }
        }
    }

    /// The whole cells of a horizontal bar become vertical bars too.
    fn take_vertical_bars(&mut self) {
        let pieces = CharacterDisplay::VERTICAL_BARS;
        for cell in self.rows.iter_mut().flatten() {
            if matches!(cell, CellContent::Character('▋' | '▊')) {
                *cell = CellContent::Character(FULL);
            }
        }
        for x in 0..self.width() {
            for y in (0..self.rows.len()).rev() {
                let cells = (0..=y).rev().map(|y| (x, y));
                if let Some(pixels) = self.take_bar(cells, &pieces, self.greeting.cell.height) {
                    self.add(x, y, LcddShapeKind::VerticalBar(pixels));
                }
            }
        }
    }

    /// The length in pixels of the bar that starts in the first of `cells`, if one does.
    fn take_bar(
        &mut self,
        cells: impl Iterator<Item = (usize, usize)>,
        pieces: &[char],
        pixels_per_cell: u32,
    ) -> Option<u32> {
        let mut steps = 0;
        for (x, y) in cells {
            let character = self.character_at(x, y);
            let Some(index) = pieces.iter().position(|&piece| Some(piece) == character) else {
                break;
            };
            steps += index + 1;
            self.rows[y][x] = CellContent::BLANK;
            if character != Some(FULL) {
                break;
            }
        }
        let cell_count = steps as f64 / pieces.len() as f64;
        let pixels = (cell_count * f64::from(pixels_per_cell)).round() as u32;
        (steps > 0).then_some(pixels.max(1))
    }

    /// An icon that could cover the text after it is left to its stand-in.
    fn take_icons(&mut self) {
        for y in 0..self.rows.len() {
            for x in 0..self.width() {
                let character = self.character_at(x, y);
                let Some(&(_, name, width)) = ICONS.iter().find(|icon| Some(icon.0) == character)
                else {
                    continue;
                };
                let starts_next = |shape: &LcddShape| shape.column as usize == x + 2;
                let is_next_free = self.character_at(x + 1, y) == Some(' ')
                    && !self.shapes.iter().any(starts_next);
                if width == 1 || is_next_free {
                    self.rows[y][x] = CellContent::BLANK;
                    self.add(x, y, LcddShapeKind::Icon(name));
                }
            }
        }
    }
}
