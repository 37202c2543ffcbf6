//! From the bytes on the bus to the controller's pins.

use super::controller::Controller;
use crate::characters::character_glass;
use crate::emulator::{Emulator, Glass, Violation, require};
use crate::hd44780::options::{Hd44780Options, Wiring};

/// An HD44780 behind a PCF8574. It refuses a message that breaks the controller's timing, and one
/// that redefines a custom character which is on show.
pub struct Hd44780Emulator {
    options: Hd44780Options,
    controller: Controller,
    pins: Pins,
    is_strict: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Pins {
    selects_data: bool,
    reads: bool,
    enable: bool,
    is_backlight_on: bool,
    nibble: u8,
}

impl Pins {
    fn from_byte(byte: u8, wiring: Wiring) -> Self {
        let is_high = |pin: u8| byte & (1 << pin) != 0;
        match wiring {
            Wiring::Backpack => Self {
                selects_data: is_high(0),
                reads: is_high(1),
                enable: is_high(2),
                is_backlight_on: is_high(3),
                nibble: byte >> 4,
            },
            Wiring::Lcdproc => Self {
                selects_data: is_high(4),
                reads: is_high(5),
                enable: is_high(6),
                is_backlight_on: !is_high(7),
                nibble: byte & 0x0F,
            },
        }
    }
}

impl Hd44780Emulator {
    /// A module that has just been given power.
    pub fn new(options: Hd44780Options) -> Self {
        Self {
            options,
            controller: Controller::new(options),
            pins: Pins::default(),
            is_strict: true,
        }
    }

    fn set_pins(&mut self, new: Pins) -> Result<(), Violation> {
        let old = std::mem::replace(&mut self.pins, new);
        if old.enable && !new.enable && !old.reads {
            let outcome = self.controller.take_nibble(old.nibble, old.selects_data);
            if self.is_strict {
                outcome?;
            }
        }
        if !self.is_strict {
            return Ok(());
        }
        require!(
            !new.reads,
            "R/W is high, so both ends would drive the data lines"
        );
        if old.enable || new.enable {
            let is_steady = old.selects_data == new.selects_data && old.nibble == new.nibble;
            require!(is_steady, "RS or a data line changes together with E");
        }
        Ok(())
    }
}

impl Emulator for Hd44780Emulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        // The time between two messages cannot be seen here, so any is taken as enough.
        self.controller.finish_instruction();
        for &byte in bytes {
            self.set_pins(Pins::from_byte(byte, self.options.wiring))?;
        }
        Ok(())
    }

    fn finish(&self) -> Result<(), Violation> {
        require!(!self.pins.enable, "E is still high");
        require!(
            !self.controller.has_half_a_byte(),
            "the last byte lacks its second nibble"
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let mut glass = character_glass(self.options.grid, &self.controller.visible_cells());
        glass.brightness = if self.pins.is_backlight_on { 1.0 } else { 0.0 };
        glass
    }

    /// The driver cannot know, and what it sends next is garbage to the controller.
    fn power_cycle(&mut self) {
        *self = Self::new(self.options);
        self.is_strict = false;
    }

    fn accept_other_drivers(&mut self) {
        self.is_strict = false;
    }
}
