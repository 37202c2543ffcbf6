//! The HD44780's instructions, and the states of the PCF8574's pins that deliver them.

use embedded_graphics::geometry::Size;

use super::options::Wiring;

/// Sent alone, as half a byte, it selects the bus of eight bits whatever state the controller is in.
pub(super) const EIGHT_BIT_NIBBLE: u8 = 0x3;
/// On the bus of eight bits, it selects that of four.
pub(super) const FOUR_BIT_NIBBLE: u8 = 0x2;
const SECOND_LINE_ADDRESS: u32 = 0x40;

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Clear,
    /// Undoes any shift of the picture.
    Home,
    AdvanceRight,
    DisplayOff,
    /// With no cursor.
    DisplayOn,
    /// Also for one row and for four.
    FourBitsTwoLines,
    /// The data that follow are the rows of this custom character.
    SelectSlot(u8),
    /// The data that follow are the codes of the cells from this address.
    SelectCell(u8),
}

impl Instruction {
    fn byte(self) -> u8 {
        match self {
            Self::Clear => 0x01,
            Self::Home => 0x02,
            Self::AdvanceRight => 0x06,
            Self::DisplayOff => 0x08,
            Self::DisplayOn => 0x0C,
            Self::FourBitsTwoLines => 0x28,
            Self::SelectSlot(slot) => 0x40 | (slot << 3),
            Self::SelectCell(address) => 0x80 | address,
        }
    }
}

/// The controller has two lines. The third and fourth rows continue the first and second.
pub(super) fn cell_address(grid: Size, column: u32, row: u32) -> u8 {
    // Nearly all modules of 16x1 are two lines of eight, side by side.
    if grid == Size::new(16, 1) {
        return (column / 8 * SECOND_LINE_ADDRESS + column % 8) as u8;
    }
    (row % 2 * SECOND_LINE_ADDRESS + row / 2 * grid.width + column) as u8
}

/// One I2C message. Each of its bytes sets all eight pins.
pub(super) struct PinMessage {
    pins: PinMasks,
    /// The pins that stay as they are throughout.
    idle: u8,
    pub bytes: Vec<u8>,
}

struct PinMasks {
    register_select: u8,
    enable: u8,
    backlight: u8,
    is_backlight_inverted: bool,
    first_data_pin: u8,
}

impl PinMessage {
    pub fn new(wiring: Wiring, is_backlight_on: bool) -> Self {
        let pins = match wiring {
            Wiring::Backpack => PinMasks {
                register_select: 0x01,
                enable: 0x04,
                backlight: 0x08,
                is_backlight_inverted: false,
                first_data_pin: 4,
            },
            Wiring::Lcdproc => PinMasks {
                register_select: 0x10,
                enable: 0x40,
                backlight: 0x80,
                is_backlight_inverted: true,
                first_data_pin: 0,
            },
        };
        let is_high = is_backlight_on != pins.is_backlight_inverted;
        Self {
            idle: if is_high { pins.backlight } else { 0 },
            pins,
            bytes: Vec::new(),
        }
    }

    /// Sets the backlight, and tells the controller nothing.
    pub fn idle(mut self) -> Self {
        self.bytes.push(self.idle);
        self
    }

    pub fn lone_nibble(mut self, nibble: u8) -> Self {
        self.push_nibble(nibble, 0);
        self
    }

    pub fn instruction(mut self, instruction: Instruction) -> Self {
        self.push_byte(instruction.byte(), 0);
        self
    }

    pub fn data(mut self, data: &[u8]) -> Self {
        for &byte in data {
            self.push_byte(byte, self.pins.register_select);
        }
        self
    }

    fn push_byte(&mut self, byte: u8, register: u8) {
        self.push_nibble(byte >> 4, register);
        self.push_nibble(byte & 0x0F, register);
    }

    /// The pins must be steady before E rises. The controller reads them as it falls.
    fn push_nibble(&mut self, nibble: u8, register: u8) {
        let steady = self.idle | register | (nibble << self.pins.first_data_pin);
        self.bytes
            .extend([steady, steady | self.pins.enable, steady]);
    }
}
