//! From I2C messages to whole commands and pixels.

use super::chip::OledChip;
use super::instruction::parameter_count;
use crate::emulator::{Emulator, Glass, Violation, require};
use crate::oled::options::OledOptions;

/// What every adapter can send.
const MAX_MESSAGE_BYTES: usize = 256;
/// In a control byte: only one byte follows, and then another control byte.
const SINGLE_BYTE: u8 = 0x80;
/// In a control byte: pixels follow, not commands.
const PIXELS: u8 = 0x40;

/// An OLED module in software, seen as it is mounted. Each write is one I2C message without its
/// address.
///
/// It starts off, with nothing in its memory. It refuses unknown commands, a command that is cut
/// short, an address of the wrong mode, pixels past the last column, and being switched on before
/// its voltage is on and its picture is whole. Other programs do several of these, and
/// [`Emulator::accept_other_drivers`] allows for them.
///
/// ```
/// use vfdash_drivers::Emulator;
/// use vfdash_drivers::oled::{Controller, OledEmulator, OledOptions};
///
/// let mut panel = OledEmulator::new(OledOptions::new(Controller::Ssd1306));
/// let switch_on = [0x00, 0x8D, 0x14, 0xA1, 0xC8, 0xAF];
/// assert!(panel.feed(&switch_on).is_err());
///
/// panel.accept_other_drivers();
/// panel.feed(&switch_on)?;
/// panel.feed(&[0x40, 0x01])?;
/// assert!(panel.glass().picture.get(0, 0));
/// # Ok::<(), vfdash_drivers::Violation>(())
/// ```
pub struct OledEmulator {
    options: OledOptions,
    chip: OledChip,
    is_lenient: bool,
    /// A command that still lacks a parameter.
    unfinished: Vec<u8>,
}

impl OledEmulator {
    /// A module that has just got its power.
    pub fn new(options: OledOptions) -> Self {
        Self {
            options,
            chip: OledChip::new(options),
            is_lenient: false,
            unfinished: Vec::new(),
        }
    }

    fn take_message(&mut self, mut message: &[u8]) -> Result<(), Violation> {
        while let [control, rest @ ..] = message {
            require!(
                control & !(SINGLE_BYTE | PIXELS) == 0,
                "{control:02X} is no control byte: expected 00, 40, 80 or C0, and no address"
            );
            require!(
                self.is_lenient || !rest.is_empty(),
                "nothing follows the control byte {control:02X}"
            );
            let count = if control & SINGLE_BYTE == 0 {
                rest.len()
            } else {
                rest.len().min(1)
            };
            for &byte in &rest[..count] {
                if control & PIXELS == 0 {
                    self.take_command_byte(byte)?;
                } else {
                    self.take_pixels(byte)?;
                }
            }
            message = &rest[count..];
        }
        Ok(())
    }

    fn take_command_byte(&mut self, byte: u8) -> Result<(), Violation> {
        let mut command = std::mem::take(&mut self.unfinished);
        command.push(byte);
        let parameters = parameter_count(self.options.controller, command[0], self.is_lenient)?;
        if command.len() <= parameters {
            self.unfinished = command;
            return Ok(());
        }
        if !self.is_lenient {
            self.chip.check_command(&command)?;
        }
        self.chip.execute(&command);
        Ok(())
    }

    fn take_pixels(&mut self, byte: u8) -> Result<(), Violation> {
        self.check_command_is_whole()?;
        if !self.is_lenient {
            self.chip.check_pixels()?;
        }
        self.chip.write_pixels(byte);
        Ok(())
    }

    fn check_command_is_whole(&self) -> Result<(), Violation> {
        match self.unfinished.first() {
            Some(code) => Err(Violation(format!("{code:02X} lacks a parameter"))),
            None => Ok(()),
        }
    }
}

impl Emulator for OledEmulator {
    fn feed(&mut self, message: &[u8]) -> Result<(), Violation> {
        if self.is_lenient {
            return self.take_message(message);
        }
        let length = message.len();
        require!(
            (1..=MAX_MESSAGE_BYTES).contains(&length),
            "a message has 1 to {MAX_MESSAGE_BYTES} bytes, not {length}"
        );
        self.take_message(message)?;
        self.check_command_is_whole()
    }

    fn finish(&self) -> Result<(), Violation> {
        self.check_command_is_whole()?;
        self.chip.check_supply()
    }

    fn glass(&self) -> Glass {
        self.chip.glass()
    }

    fn power_cycle(&mut self) {
        self.chip = OledChip::new(self.options);
        self.unfinished.clear();
    }

    fn accept_other_drivers(&mut self) {
        self.is_lenient = true;
    }
}
