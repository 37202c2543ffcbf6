//! The controller: its two memories, and what each instruction does.

use embedded_graphics::prelude::*;
use vfdash_core::CellDots;

use crate::characters::{CellContent, SLOT_COUNT};
use crate::emulator::{Violation, require};
use crate::hd44780::options::Hd44780Options;

const LINE_LENGTH: usize = 40;
const CELL_COUNT: usize = 2 * LINE_LENGTH;
const SECOND_LINE_ADDRESS: usize = 0x40;
const ROWS_PER_SLOT: usize = 8;
const SLOT_ROW_COUNT: usize = SLOT_COUNT * ROWS_PER_SLOT;
/// What the custom characters hold at first is undefined. Here it is stripes, which are noticed.
const UNDEFINED_DOTS: CellDots = CellDots([0x15; 8]);

/// Where the next data go.
#[derive(Clone, Copy)]
enum AddressCounter {
    /// Counted through both lines.
    Cell(usize),
    /// Counted through all custom characters.
    SlotRow(usize),
}

/// A method that returns a [`Violation`] has still done what the real controller would.
pub(super) struct Controller {
    options: Hd44780Options,
    codes: [u8; CELL_COUNT],
    slots: [CellDots; SLOT_COUNT],
    counter: AddressCounter,
    has_four_bit_bus: bool,
    high_nibble: Option<u8>,
    has_two_lines: bool,
    is_on: bool,
    advances_right: bool,
    shifts_with_data: bool,
    /// By how many cells the picture has moved to the left.
    shift: usize,
    /// It is in an instruction that takes longer than the next byte on the bus.
    is_busy: bool,
}

impl Controller {
    pub fn new(options: Hd44780Options) -> Self {
        Self {
            options,
            codes: [b' '; CELL_COUNT],
            slots: [UNDEFINED_DOTS; SLOT_COUNT],
            counter: AddressCounter::Cell(0),
            has_four_bit_bus: false,
            high_nibble: None,
            has_two_lines: false,
            is_on: false,
            advances_right: true,
            shifts_with_data: false,
            shift: 0,
            is_busy: false,
        }
    }

    pub fn finish_instruction(&mut self) {
        self.is_busy = false;
    }

    pub fn has_half_a_byte(&self) -> bool {
        self.high_nibble.is_some()
    }

    pub fn take_nibble(&mut self, nibble: u8, is_data: bool) -> Result<(), Violation> {
        let was_busy = std::mem::take(&mut self.is_busy);
        let byte = match self.high_nibble.take() {
            Some(high) => Some((high << 4) | nibble),
            // The lower four data lines are not connected.
            None if !self.has_four_bit_bus => Some(nibble << 4),
            None => {
                self.high_nibble = Some(nibble);
                None
            }
        };
        match byte {
            Some(byte) if is_data => self.take_data(byte)?,
            Some(byte) => self.take_instruction(byte)?,
            None => {}
        }
        require!(
            !was_busy,
            "the message goes on while the controller is busy"
        );
        Ok(())
    }

    fn take_instruction(&mut self, byte: u8) -> Result<(), Violation> {
        let has_bit = |bit: u8| byte & (1 << bit) != 0;
        match byte {
            0x00 => return Err(Violation("00 is no instruction".into())),
            0x01..=0x03 => {
                if byte == 0x01 {
                    self.codes.fill(b' ');
                    self.advances_right = true;
                }
                self.counter = AddressCounter::Cell(0);
                self.shift = 0;
                self.is_busy = true;
            }
            0x04..=0x07 => {
                self.advances_right = has_bit(1);
                self.shifts_with_data = has_bit(0);
            }
            0x08..=0x0F => {
                self.is_on = has_bit(2);
                require!(!has_bit(1) && !has_bit(0), "{byte:02X} shows the cursor");
            }
            0x10..=0x17 => self.move_counter(has_bit(2)),
            0x18..=0x1F => self.shift = step(self.shift, !has_bit(2), LINE_LENGTH),
            0x20..=0x3F => {
                self.is_busy = !self.has_four_bit_bus;
                self.has_four_bit_bus = !has_bit(4);
                self.has_two_lines = has_bit(3);
            }
            0x40..=0x7F => self.counter = AddressCounter::SlotRow(usize::from(byte - 0x40)),
            0x80..=0xFF => {
                let address = usize::from(byte - 0x80);
                let line = address / SECOND_LINE_ADDRESS;
                let column = address % SECOND_LINE_ADDRESS;
                self.counter = AddressCounter::Cell((line * LINE_LENGTH + column) % CELL_COUNT);
                require!(
                    column < LINE_LENGTH,
                    "no cell has the address {address:02X}"
                );
            }
        }
        Ok(())
    }

    fn take_data(&mut self, byte: u8) -> Result<(), Violation> {
        let counter = self.counter;
        self.move_counter(self.advances_right);
        match counter {
            AddressCounter::Cell(index) => {
                self.codes[index] = byte;
                if self.shifts_with_data {
                    self.shift = step(self.shift, self.advances_right, LINE_LENGTH);
                }
            }
            AddressCounter::SlotRow(index) => {
                let slot = index / ROWS_PER_SLOT;
                let row = &mut self.slots[slot].0[index % ROWS_PER_SLOT];
                let is_same = std::mem::replace(row, byte & 0x1F) == byte & 0x1F;
                let is_on_show = self.visible_codes().any(|code| slot_of(code) == Some(slot));
                require!(
                    is_same || !is_on_show,
                    "custom character {slot} is redefined while on show"
                );
            }
        }
        require!(
            self.has_four_bit_bus && self.has_two_lines,
            "data come before the set-up"
        );
        Ok(())
    }

    fn move_counter(&mut self, is_forwards: bool) {
        self.counter = match self.counter {
            AddressCounter::Cell(index) => {
                AddressCounter::Cell(step(index, is_forwards, CELL_COUNT))
            }
            AddressCounter::SlotRow(index) => {
                AddressCounter::SlotRow(step(index, is_forwards, SLOT_ROW_COUNT))
            }
        };
    }

    /// Row after row.
    fn visible_codes(&self) -> impl Iterator<Item = u8> {
        let grid = self.options.grid;
        let width = grid.width as usize;
        (0..width * grid.height as usize).map(move |cell| {
            // Each run of cells continues the run before the last one.
            let run_length = if grid == Size::new(16, 1) { 8 } else { width };
            let run = cell / run_length;
            let line = run % 2;
            let column = (run / 2 * run_length + cell % run_length + self.shift) % LINE_LENGTH;
            if self.is_on && (line == 0 || self.has_two_lines) {
                self.codes[line * LINE_LENGTH + column]
            } else {
                b' '
            }
        })
    }

    pub fn visible_cells(&self) -> Vec<Option<CellContent>> {
        let content_of = |code| match slot_of(code) {
            Some(slot) => Some(CellContent::from_dots(self.slots[slot])),
            None => self
                .options
                .rom
                .table()
                .character_at(code)
                .map(CellContent::Character),
        };
        self.visible_codes().map(content_of).collect()
    }
}

/// Each custom character has two codes.
fn slot_of(code: u8) -> Option<usize> {
    let code = usize::from(code);
    (code < 2 * SLOT_COUNT).then_some(code % SLOT_COUNT)
}

/// The next or the previous of `count` places in a ring.
fn step(index: usize, is_forwards: bool, count: usize) -> usize {
    let distance = if is_forwards { 1 } else { count - 1 };
    (index + distance) % count
}
