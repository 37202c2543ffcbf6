//! What the OLEDs' tests share.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;
use vfdash_drivers::oled::{Controller, OledOptions, OledSize};

pub const CONTROLLERS: [Controller; 3] =
    [Controller::Ssd1306, Controller::Ssd1309, Controller::Sh1106];
pub const SIZES: [OledSize; 2] = [OledSize::Rows64, OledSize::Rows32];
pub const FOUR_PIXELS: [(u32, u32); 4] = [(0, 0), (1, 7), (2, 8), (127, 63)];

/// Messages in hex, with a comma after each but the last.
pub fn messages(text: &str) -> Vec<Vec<u8>> {
    let byte = |word| u8::from_str_radix(word, 16).unwrap();
    text.split(',')
        .map(|message| message.split_whitespace().map(byte).collect())
        .collect()
}

pub fn picture_with(pixels: &[(u32, u32)]) -> Bitmap {
    Bitmap::from_fn(Size::new(128, 64), |x, y| pixels.contains(&(x, y)))
}

/// A picture that any shift or mirror changes. Each `variant` is another.
pub fn irregular_picture(size: OledSize, variant: u32) -> Bitmap {
    Bitmap::from_fn(size.pixels(), |x, y| {
        (x * x + 3 * y * y + x * y + variant) % 11 < 4
    })
}

/// Every controller at every size, both ways up, and with the least and the greatest offset.
pub fn all_modules() -> Vec<(OledOptions, OledSize)> {
    let mut modules = Vec::new();
    for controller in CONTROLLERS {
        for size in SIZES {
            for is_turned in [false, true] {
                let usual = OledOptions::new(controller)
                    .with_size(size)
                    .turned(is_turned);
                modules.push((usual, size));
                modules.push((usual.with_column_offset(0).unwrap(), size));
                modules.push((usual.with_column_offset(4).unwrap(), size));
            }
        }
    }
    modules
}
