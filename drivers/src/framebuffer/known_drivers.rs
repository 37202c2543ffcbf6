//! What a framebuffer does not report of its panel, by the name of its kernel driver.

use std::time::Duration;

/// fbtft sends 20 frames a second, unless it is told otherwise.
const FBTFT_FRAME_TIME: Duration = Duration::from_millis(50);
/// The whole of a 128x64 screen, at a Raspberry Pi's default 100 kHz.
const I2C_FRAME_TIME: Duration = Duration::from_millis(100);

const SSD1307FB: &str = "Solomon SSD1307";
const MONOCHROME_OLEDS: [&str; 6] = [
    SSD1307FB,
    "ssd130xdrmfb",
    "fb_sh1106",
    "fb_ssd1305",
    "fb_ssd1306",
    "fb_ssd1325",
];
const COLOUR_OLEDS: [&str; 3] = ["fb_seps525", "fb_ssd1331", "fb_ssd1351"];
const MONOCHROME_LCDS: [&str; 3] = ["fb_pcd8544", "fb_tls8204", "fb_uc1701"];

/// The name of a kernel driver, as in `/proc/fb`.
#[derive(Clone, Copy)]
pub(super) struct KernelDriverName<'a>(pub &'a str);

impl KernelDriverName<'_> {
    pub fn is_oled(self) -> bool {
        MONOCHROME_OLEDS.contains(&self.0) || COLOUR_OLEDS.contains(&self.0)
    }

    pub fn is_monochrome(self) -> bool {
        MONOCHROME_OLEDS.contains(&self.0) || MONOCHROME_LCDS.contains(&self.0)
    }

    pub fn sends_all_for_each_write(self) -> bool {
        self.0 == SSD1307FB
    }

    pub fn frame_time(self) -> Duration {
        if self.sends_all_for_each_write() {
            I2C_FRAME_TIME
        } else if self.0.starts_with("fb_") {
            FBTFT_FRAME_TIME
        } else {
            Duration::ZERO
        }
    }
}
