//! How one module differs from another. None of it can be asked of the module.

use std::sync::LazyLock;

use embedded_graphics::geometry::Size;
use vfdash_core::CharacterDisplay;

use crate::characters::{A00, A02, CharacterRom};
use crate::error::Error;

/// One controller has this many cells.
const MAX_CELLS: u32 = 80;

/// The characters that are built into the controller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rom {
    /// Japanese: ASCII, katakana, and a few Greek and German letters. Most modules have it.
    #[default]
    A00,
    /// European: nearly all of Latin-1, and Cyrillic capitals.
    A02,
}

impl Rom {
    pub(super) fn table(self) -> &'static CharacterRom {
        match self {
            Self::A00 => &A00,
            Self::A02 => &A02,
        }
    }

    pub(super) fn character_display(self) -> CharacterDisplay {
        static WITH_A00: LazyLock<String> = LazyLock::new(|| A00.further_characters_with_custom());
        static WITH_A02: LazyLock<String> = LazyLock::new(|| A02.further_characters_with_custom());
        let mut display = CharacterDisplay::default();
        display.characters = match self {
            Self::A00 => &WITH_A00,
            Self::A02 => &WITH_A02,
        };
        display.has_custom_characters = true;
        display.big_digit_rows = Some((2, 4));
        display
    }
}

/// Which pin of the PCF8574 leads to which of the display's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wiring {
    /// P0 to RS, P1 to R/W, P2 to E, P3 to the backlight, and P4 to P7 to the data lines. The
    /// boards that are sold for the purpose are wired so.
    #[default]
    Backpack,
    /// P0 to P3 to the data lines, P4 to RS, P5 to R/W, P6 to E, and P7 to a backlight that is on
    /// while it is low. It is LCDproc's default.
    Lcdproc,
}

/// The size, ROM and wiring of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hd44780Options {
    pub(super) grid: Size,
    pub(super) rom: Rom,
    pub(super) wiring: Wiring,
}

/// 16x2, with the usual ROM and wiring.
impl Default for Hd44780Options {
    fn default() -> Self {
        Self {
            grid: Size::new(16, 2),
            rom: Rom::default(),
            wiring: Wiring::default(),
        }
    }
}

impl Hd44780Options {
    /// With these columns and rows, if one controller can drive them.
    pub fn with_size(self, columns: u32, rows: u32) -> Result<Self, Error> {
        let max_columns = MAX_CELLS / rows.max(2);
        if !matches!(rows, 1 | 2 | 4) || !(1..=max_columns).contains(&columns) {
            let message = format!("an HD44780 cannot drive {columns}x{rows} characters");
            return Err(Error::Invalid(message));
        }
        let grid = Size::new(columns, rows);
        Ok(Self { grid, ..self })
    }

    /// With this ROM.
    pub fn with_rom(self, rom: Rom) -> Self {
        Self { rom, ..self }
    }

    /// With this wiring.
    pub fn with_wiring(self, wiring: Wiring) -> Self {
        Self { wiring, ..self }
    }
}
