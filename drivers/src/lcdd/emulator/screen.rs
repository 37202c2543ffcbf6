//! A client's screen, and the cells that its widgets make.

use embedded_graphics::geometry::Size;
use vfdash_core::{CharacterDisplay, big_digit};

use crate::characters::{CellContent, CharacterBuffer};
use crate::emulator::{Violation, require};
use crate::lcdd::protocol::{ICONS, MAX_GRID};

/// These take over the custom characters.
const EXCLUSIVE_TYPES: [&str; 3] = ["hbar", "vbar", "num"];

pub(super) struct EmulatedScreen {
    pub id: String,
    /// The size that its client has set, so that a wire log needs no `--size`.
    pub grid: Size,
    pub is_backlight_on: bool,
    /// In the order of drawing.
    widgets: Vec<EmulatedWidget>,
}

struct EmulatedWidget {
    id: String,
    type_name: String,
    /// The column and row of each piece of text that it draws, from 0.
    texts: Vec<(u32, u32, String)>,
}

impl EmulatedScreen {
    pub fn new(id: &str, grid: Size) -> Self {
        Self {
            id: id.into(),
            grid,
            is_backlight_on: true,
            widgets: Vec::new(),
        }
    }

    pub fn execute(&mut self, command: &str, arguments: &[&str]) -> Result<(), Violation> {
        match (command, arguments) {
            ("screen_set", ["-wid", width]) => self.grid.width = number(width, 1, MAX_GRID.width)?,
            ("screen_set", ["-hgt", height]) => {
                self.grid.height = number(height, 1, MAX_GRID.height)?
            }
            ("screen_set", ["-backlight", mode @ ("on" | "off")]) => {
                self.is_backlight_on = *mode == "on"
            }
            ("screen_set", ["-name", _] | ["-heartbeat", "off"]) => {}
            ("screen_set", ["-priority", "background" | "info" | "foreground"]) => {}
            (
                "widget_add",
                &[
                    id,
                    type_name @ ("string" | "hbar" | "vbar" | "num" | "icon"),
                ],
            ) => {
                require!(self.index_of(id).is_err(), "the widget {id} is added twice");
                self.widgets.push(EmulatedWidget {
                    id: id.into(),
                    type_name: type_name.into(),
                    texts: Vec::new(),
                });
            }
            ("widget_set", [id, values @ ..]) => {
                let index = self.index_of(id)?;
                self.widgets[index].texts =
                    self.texts_of(&self.widgets[index].type_name, values)?;
            }
            ("widget_del", [id]) => {
                self.widgets.remove(self.index_of(id)?);
            }
            _ => {
                return Err(Violation(format!(
                    "`{command}` with {arguments:?} is not expected"
                )));
            }
        }
        Ok(())
    }

    fn index_of(&self, id: &str) -> Result<usize, Violation> {
        let index = self.widgets.iter().position(|widget| widget.id == id);
        index.ok_or_else(|| Violation(format!("there is no widget {id}")))
    }

    fn texts_of(
        &self,
        type_name: &str,
        values: &[&str],
    ) -> Result<Vec<(u32, u32, String)>, Violation> {
        let column = |word| number(word, 1, self.grid.width).map(|column| column - 1);
        let row = |word| number(word, 1, self.grid.height).map(|row| row - 1);
        let mut texts = Vec::new();
        match (type_name, values) {
            ("string", &[x, y, text]) => texts.push((column(x)?, row(y)?, text.into())),
            ("icon", &[x, y, name]) => {
                let icon = ICONS.iter().find(|(_, known, _)| *known == name);
                let &(character, _, width) =
                    icon.ok_or_else(|| Violation(format!("there is no icon {name}")))?;
                texts.push((column(x)?, row(y)?, format!("{character:width$}")));
            }
            ("hbar", &[x, y, pixels]) => {
                let cells = bar_cells(pixels, &CharacterDisplay::HORIZONTAL_BARS, self.grid.width)?;
                texts.push((column(x)?, row(y)?, String::from_iter(cells)));
            }
            ("vbar", &[x, y, pixels]) => {
                let cells = bar_cells(pixels, &CharacterDisplay::VERTICAL_BARS, row(y)? + 1)?;
                for (y, cell) in (0..=row(y)?).rev().zip(cells) {
                    texts.push((column(x)?, y, cell.into()));
                }
            }
            ("num", &[x, digit]) => {
                let character = char::from_digit(number(digit, 0, 10)?, 10).unwrap_or(':');
                for (y, text) in
                    (0..).zip(big_digit(character, self.grid.height).unwrap_or_default())
                {
                    texts.push((column(x)?, y, text.into()));
                }
            }
            _ => return Err(Violation(format!("a {type_name} cannot take {values:?}"))),
        }
        Ok(texts)
    }

    /// On an HD44780, the first widget that needs custom characters decides what they are.
    pub fn check_all_is_drawn(&self) -> Result<(), Violation> {
        let types = self.widgets.iter().map(|widget| widget.type_name.as_str());
        let mut shapes = types.filter(|&type_name| type_name != "string");
        let first = shapes.next().unwrap_or_default();
        for later in shapes.filter(|type_name| EXCLUSIVE_TYPES.contains(type_name)) {
            require!(
                later == first,
                "LCDd drops a {later} that comes after a {first}"
            );
        }
        Ok(())
    }

    pub fn cells(&self) -> Vec<Option<CellContent>> {
        let mut buffer = CharacterBuffer::new(self.grid);
        for (column, row, text) in self.widgets.iter().flat_map(|widget| &widget.texts) {
            buffer.put_text(*column, *row, text);
        }
        buffer.cells.into_iter().map(Some).collect()
    }
}

fn number(word: &str, min: u32, max: u32) -> Result<u32, Violation> {
    let number = word
        .parse()
        .ok()
        .filter(|number| (min..=max).contains(number));
    number.ok_or_else(|| Violation(format!("`{word}` is no number from {min} to {max}")))
}

/// Each of `pieces` is one pixel longer than the one before.
fn bar_cells(pixels: &str, pieces: &[char], max_cells: u32) -> Result<Vec<char>, Violation> {
    let pixels = number(pixels, 1, max_cells * pieces.len() as u32)? as usize;
    let mut cells = vec!['█'; pixels / pieces.len()];
    if let Some(index) = (pixels % pieces.len()).checked_sub(1) {
        cells.push(pieces[index]);
    }
    Ok(cells)
}
