//! The controller's memory, and the pointer through which it is written.

use std::ops::RangeInclusive;

const PAGES: usize = 8;

/// Where the pointer goes after a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AddressingMode {
    Horizontal,
    Vertical,
    Page,
}

pub(super) struct OledMemory {
    /// Page after page, in the order of the chip's pins. `None` has not been written.
    bytes: Vec<Option<u8>>,
    pub width: usize,
    /// Whether column 0 is stored at the last pin.
    pub is_mirrored: bool,
    pub mode: AddressingMode,
    pub page: usize,
    /// It can be past the last one.
    pub column: usize,
    window_pages: RangeInclusive<usize>,
    window_columns: RangeInclusive<usize>,
}

impl OledMemory {
    /// As it is when the power comes.
    pub fn new(width: usize) -> Self {
        Self {
            bytes: vec![None; width * PAGES],
            width,
            is_mirrored: false,
            mode: AddressingMode::Page,
            page: 0,
            column: 0,
            window_pages: 0..=PAGES - 1,
            window_columns: 0..=width - 1,
        }
    }

    pub fn set_window_columns(&mut self, first: u8, last: u8) {
        self.column = usize::from(first) % self.width;
        self.window_columns = self.column..=usize::from(last) % self.width;
    }

    pub fn set_window_pages(&mut self, first: u8, last: u8) {
        self.page = usize::from(first) % PAGES;
        self.window_pages = self.page..=usize::from(last) % PAGES;
    }

    pub fn is_past_last_column(&self) -> bool {
        self.column >= self.width
    }

    /// Stores a byte and moves the pointer on. A byte past the last column is lost.
    pub fn write(&mut self, byte: u8) {
        if !self.is_past_last_column() {
            let pin = if self.is_mirrored {
                self.width - 1 - self.column
            } else {
                self.column
            };
            self.bytes[self.page * self.width + pin] = Some(byte);
        }
        match self.mode {
            AddressingMode::Page => self.column = (self.column + 1).min(self.width),
            AddressingMode::Horizontal => {
                if step_or_wrap(&mut self.column, &self.window_columns) {
                    step_or_wrap(&mut self.page, &self.window_pages);
                }
            }
            AddressingMode::Vertical => {
                if step_or_wrap(&mut self.page, &self.window_pages) {
                    step_or_wrap(&mut self.column, &self.window_columns);
                }
            }
        }
    }

    /// Whether the bit is set, if it has been written.
    pub fn bit(&self, pin: usize, row: usize) -> Option<bool> {
        let byte = self.bytes[row / 8 * self.width + pin]?;
        Some(byte & (1 << (row % 8)) != 0)
    }
}

/// Returns whether it has wrapped.
fn step_or_wrap(place: &mut usize, window: &RangeInclusive<usize>) -> bool {
    let wraps = *place >= *window.end();
    *place = if wraps { *window.start() } else { *place + 1 };
    wraps
}
