//! An iMON VFD and the kernel's node for it, in software.

use super::protocol::{CELL_COUNT, SIZE};
use crate::characters::{CellContent, IMON, character_glass};
use crate::emulator::{Emulator, Glass, Violation, require};

/// An iMON VFD. Like the kernel, it refuses a write of more than 32 bytes, and fills a shorter one
/// up with spaces.
pub struct ImonVfdEmulator {
    codes: [u8; CELL_COUNT],
    is_strict: bool,
}

impl Default for ImonVfdEmulator {
    fn default() -> Self {
        Self {
            codes: [b' '; CELL_COUNT],
            is_strict: true,
        }
    }
}

impl Emulator for ImonVfdEmulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        let length = bytes.len();
        require!(
            (1..=CELL_COUNT).contains(&length),
            "a write has 1 to {CELL_COUNT} bytes, not {length}"
        );
        for &code in bytes {
            let is_known = IMON.character_at(code).is_some();
            require!(
                is_known || !self.is_strict,
                "no source says what {code:02X} shows"
            );
        }
        self.codes.fill(b' ');
        self.codes[..length].copy_from_slice(bytes);
        Ok(())
    }

    fn glass(&self) -> Glass {
        let cells = self
            .codes
            .map(|code| IMON.character_at(code).map(CellContent::Character));
        character_glass(SIZE, &cells)
    }

    fn power_cycle(&mut self) {
        self.codes.fill(b' ');
    }

    fn accept_other_drivers(&mut self) {
        self.is_strict = false;
    }
}
