//! Which commands each controller has, and how long they are.

use crate::emulator::Violation;
use crate::oled::options::Controller;

/// How many parameters follow this command byte.
///
/// Unless `is_lenient`, a command must be one that this controller is known to have, and one
/// whose effect is emulated.
pub(super) fn parameter_count(
    controller: Controller,
    code: u8,
    is_lenient: bool,
) -> Result<usize, Violation> {
    use Controller::{Sh1106, Ssd1306, Ssd1309};

    let count = match (controller, code) {
        (_, 0x00..=0x1F | 0x40..=0x7F | 0xB0..=0xB7) => 0,
        (_, 0xA0 | 0xA1 | 0xA4..=0xA7 | 0xAE | 0xAF | 0xC0 | 0xC8 | 0xE3) => 0,
        (_, 0x81 | 0xA8 | 0xD3 | 0xD5 | 0xD9 | 0xDA | 0xDB) => 1,
        (Ssd1306 | Ssd1309, 0x2E) | (Sh1106, 0x30..=0x33) => 0,
        (Ssd1306 | Ssd1309, 0x20) | (Ssd1306, 0x8D) | (Sh1106, 0xAD) => 1,
        (Ssd1306 | Ssd1309, 0x21 | 0x22) => 2,

        // luma and u8g2 send these to an SH1106. What they mean as a parameter is then a column.
        (Sh1106, 0x20 | 0x2E | 0x8D) if is_lenient => 0,
        // The SSD1306's charge pump, as luma sends it, and the command lock.
        (Ssd1309, 0x8D | 0xFD) if is_lenient => 1,
        // The reference current, and then scrolling. The picture is shown as if it stood still.
        (Ssd1306, 0xAD) if is_lenient => 1,
        (Ssd1306, 0x2F) if is_lenient => 0,
        (Ssd1306, 0xA3) if is_lenient => 2,
        (Ssd1306, 0x29 | 0x2A) if is_lenient => 5,
        (Ssd1306, 0x26 | 0x27) if is_lenient => 6,

        (Sh1106, 0x21 | 0x22) => {
            let cause = format!("{code:02X} sets a window, which only an SSD1306 or SSD1309 has");
            return Err(Violation(cause));
        }
        _ => {
            let name = format!("{controller:?}").to_uppercase();
            let cause = format!("{code:02X} is not a known command of the {name}");
            return Err(Violation(cause));
        }
    };
    Ok(count)
}
