//! What each command does to the controller, and what the glass then shows.

use vfdash_core::Bitmap;

use super::memory::{AddressingMode, OledMemory};
use crate::emulator::{Glass, Violation, require};
use crate::oled::options::{Controller, OledOptions};

const MEMORY_ROWS: usize = 64;

pub(super) struct OledChip {
    options: OledOptions,
    memory: OledMemory,
    is_on: bool,
    /// Whether the voltage for the glass is on, once a command has said so.
    supply: Option<bool>,
    contrast: u8,
    is_all_lit: bool,
    is_inverted: bool,
    scans_backwards: bool,
    row_count: usize,
    row_wiring: u8,
    start_row: usize,
    row_offset: usize,
}

impl OledChip {
    /// As it is when the power comes.
    pub fn new(options: OledOptions) -> Self {
        // A module that needs an offset has the wider memory, whatever it was sold as.
        let is_wide = options.controller == Controller::Sh1106 || options.column_offset > 0;
        Self {
            options,
            memory: OledMemory::new(if is_wide { 132 } else { 128 }),
            is_on: false,
            supply: None,
            contrast: 0x7F,
            is_all_lit: false,
            is_inverted: false,
            scans_backwards: false,
            row_count: MEMORY_ROWS,
            row_wiring: 0x12,
            start_row: 0,
            row_offset: 0,
        }
    }

    /// Refuses a whole command that a careful driver would not send now.
    pub fn check_command(&self, command: &[u8]) -> Result<(), Violation> {
        let is_page_mode = self.memory.mode == AddressingMode::Page;
        let last_column = (self.memory.width - 1) as u8;
        let is_allowed = match *command {
            [code @ (0x00..=0x1F | 0xB0..=0xB7)] => {
                require!(is_page_mode, "{code:02X} is only for page mode");
                true
            }
            [code @ (0x21 | 0x22), first, last] => {
                require!(!is_page_mode, "{code:02X} is not for page mode");
                first <= last && last <= if code == 0x21 { last_column } else { 7 }
            }
            [0xAF] => return self.check_ready_to_light(),
            [0x20, mode] => mode <= 2,
            [0x8D, value] => matches!(value, 0x10 | 0x14),
            [0xAD, value] => matches!(value, 0x8A | 0x8B),
            [0xA8, last_row] => usize::from(last_row) + 1 == self.glass_rows(),
            [0xDA, wiring] => wiring == self.glass_wiring(),
            [0x41..=0x7F] | [0xD3, 1..=0xFF] => false,
            _ => true,
        };
        require!(is_allowed, "{command:02X?} does not suit this module");
        Ok(())
    }

    fn check_ready_to_light(&self) -> Result<(), Violation> {
        let needs_command = self.options.controller != Controller::Ssd1309;
        require!(
            !needs_command || self.supply == Some(true),
            "AF comes before the voltage for the glass is on"
        );
        require!(
            self.row_count == self.glass_rows() && self.row_wiring == self.glass_wiring(),
            "AF comes before the rows are set with A8 and DA"
        );
        let size = self.options.size.pixels();
        let unwritten = Bitmap::from_fn(size, |x, y| self.bit_at(x, y).is_none());
        require!(
            unwritten.is_dark(),
            "AF comes before the whole picture is written"
        );
        Ok(())
    }

    /// Refuses a byte of pixels that has no place.
    pub fn check_pixels(&self) -> Result<(), Violation> {
        require!(
            !self.memory.is_past_last_column(),
            "the pixels go past the last column"
        );
        Ok(())
    }

    /// Says why a panel that is switched on stays dark.
    pub fn check_supply(&self) -> Result<(), Violation> {
        require!(
            !self.is_on || self.has_voltage(),
            "the panel is on, but the voltage for its glass is not"
        );
        Ok(())
    }

    /// Carries out a command with all its parameters.
    pub fn execute(&mut self, command: &[u8]) {
        let controller = self.options.controller;
        let memory = &mut self.memory;
        match *command {
            [low @ 0x00..=0x0F] => memory.column = memory.column & 0xF0 | usize::from(low),
            [high @ 0x10..=0x1F] => {
                memory.column = usize::from(high - 0x10) * 16 + memory.column % 16;
            }
            [page @ 0xB0..=0xB7] => memory.page = usize::from(page - 0xB0),
            [0x20, 0] => memory.mode = AddressingMode::Horizontal,
            [0x20, 1] => memory.mode = AddressingMode::Vertical,
            [0x20, 2] => memory.mode = AddressingMode::Page,
            // The controller reads only the two lowest bits.
            [0x20, mode @ 4..=0xFF] => self.execute(&[0x20, mode % 4]),
            [0x21, first, last] => memory.set_window_columns(first, last),
            [0x22, first, last] => memory.set_window_pages(first, last),
            [code @ (0xA0 | 0xA1)] => memory.is_mirrored = code == 0xA1,
            [code @ (0xA4 | 0xA5)] => self.is_all_lit = code == 0xA5,
            [code @ (0xA6 | 0xA7)] => self.is_inverted = code == 0xA7,
            [code @ (0xAE | 0xAF)] => self.is_on = code == 0xAF,
            [code @ (0xC0 | 0xC8)] => self.scans_backwards = code == 0xC8,
            [row @ 0x40..=0x7F] => self.start_row = usize::from(row - 0x40),
            [0x81, contrast] => self.contrast = contrast,
            [0xA8, last_row] => self.row_count = usize::from(last_row) % MEMORY_ROWS + 1,
            [0xD3, offset] => self.row_offset = usize::from(offset),
            [0xDA, wiring] => self.row_wiring = wiring,
            [0x8D, value] if controller == Controller::Ssd1306 => {
                self.supply = Some(value & 0x04 != 0);
            }
            [0xAD, value] if controller == Controller::Sh1106 => {
                self.supply = Some(value & 0x01 != 0);
            }
            // The others do not change what the picture is.
            _ => {}
        }
    }

    pub fn write_pixels(&mut self, byte: u8) {
        // In page mode, Solomon's controllers go back to the start of the page.
        let wraps = self.options.controller != Controller::Sh1106;
        if wraps && self.memory.is_past_last_column() {
            self.memory.column = 0;
        }
        self.memory.write(byte);
    }

    pub fn glass(&self) -> Glass {
        let is_lit = self.is_on && self.has_voltage();
        let picture = Bitmap::from_fn(self.options.size.pixels(), |x, y| {
            let is_scanned = (y as usize) < self.row_count;
            let is_set = || self.bit_at(x, y).unwrap_or(false) != self.is_inverted;
            is_lit && is_scanned && (self.is_all_lit || is_set())
        });
        let mut glass = Glass::from(picture);
        glass.brightness = if is_lit { self.brightness() } else { 0.0 };
        glass
    }

    /// The contrast as a share of the usual one, in whole per cent. Even the lowest gives light.
    fn brightness(&self) -> f32 {
        let usual_contrast = match self.options.controller {
            Controller::Ssd1306 => 207.0,
            Controller::Ssd1309 => 111.0,
            Controller::Sh1106 => 255.0,
        };
        let percent = (100.0 * f32::from(self.contrast) / usual_contrast).round();
        percent.clamp(1.0, 100.0) / 100.0
    }

    /// luma lights SH1106 modules without ever switching their supply on.
    fn has_voltage(&self) -> bool {
        let is_on_unless_told = self.options.controller != Controller::Ssd1306;
        self.supply.unwrap_or(is_on_unless_told)
    }

    /// The bit of memory that the viewer sees at this place, if it has been written.
    fn bit_at(&self, x: u32, y: u32) -> Option<bool> {
        // The glass of an upright module has its pins from the right and its rows from the bottom.
        let is_upright = !self.options.is_turned;
        let from_left = x as usize + usize::from(self.options.column_offset);
        let pin = if is_upright {
            self.memory.width - 1 - from_left
        } else {
            from_left
        };
        let last_row = self.row_count.min(self.glass_rows()) - 1;
        let scanned_row = if self.scans_backwards == is_upright {
            y as usize
        } else {
            last_row.checked_sub(y as usize)?
        };
        // With fewer rows, an offset is for the pins that the glass is wired to. luma sets one for
        // the SH1106 at 128x32.
        let offset = if self.row_count == MEMORY_ROWS {
            self.row_offset
        } else {
            0
        };
        let row = (scanned_row + self.start_row + offset) % MEMORY_ROWS;
        self.memory.bit(pin, row)
    }

    fn glass_rows(&self) -> usize {
        self.options.size.pixels().height as usize
    }

    fn glass_wiring(&self) -> u8 {
        if self.glass_rows() == MEMORY_ROWS {
            0x12
        } else {
            0x02
        }
    }
}
