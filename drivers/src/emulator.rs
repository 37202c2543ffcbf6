//! The trait of all emulators, and what an emulator shows.

use std::time::Duration;

use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use vfdash_core::Bitmap;

/// A panel in software. It takes the driver's real bytes, and refuses what the hardware is not
/// known to accept. It shares no encoding with its driver.
pub trait Emulator: Send {
    /// Takes one write: a HID report without its id, serial bytes, or SPI words.
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation>;

    /// Checks that the stream may end here.
    fn finish(&self) -> Result<(), Violation> {
        Ok(())
    }

    /// What it shows.
    fn glass(&self) -> Glass;

    /// Loses its memory without telling the host, as after a break in its power.
    fn power_cycle(&mut self);

    /// From now on, also takes what other programs are known to send, though its own driver must
    /// not.
    fn accept_other_drivers(&mut self) {}

    /// Moves its own clock to this time since it was made.
    fn set_uptime(&mut self, _uptime: Duration) {}

    /// Takes the bytes that it has sent to the host.
    fn take_output(&mut self) -> Vec<u8> {
        Vec::new()
    }

    /// Presses the key of that name, and says whether it has one.
    fn press(&mut self, _key: &str) -> bool {
        false
    }
}

/// Input that an emulator refuses.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(pub String);

/// Returns a [`Violation`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::emulator::Violation(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// What a panel shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glass {
    /// The pixels. On a segment panel x is the character position, and y the segment. A character
    /// display has cells of 5x8 dots, with one dark dot between them.
    pub picture: Bitmap,
    /// The positions that are brighter than the rest.
    pub highlights: Vec<u32>,
    /// On a segment panel, the text of each field, the main line first. On a character display,
    /// one text with a line for each row.
    pub text: Vec<String>,
    /// The fixed icons that are lit.
    pub icons: Vec<LitIcon>,
    /// From 0 (dark) to 1.
    pub brightness: f32,
}

impl Glass {
    pub(crate) fn new(picture: Bitmap, icons: impl IntoIterator<Item = &'static str>) -> Self {
        let icons = icons
            .into_iter()
            .map(|name| LitIcon { name, half: false })
            .collect();
        Self {
            picture,
            highlights: Vec::new(),
            text: Vec::new(),
            icons,
            brightness: 1.0,
        }
    }

    /// Whether the icon of that name is lit at all.
    pub fn is_lit(&self, icon: &str) -> bool {
        self.icons.iter().any(|lit| lit.name == icon)
    }
}

/// A glass with nothing but pixels.
impl From<Bitmap> for Glass {
    fn from(picture: Bitmap) -> Self {
        Self::new(picture, [])
    }
}

/// A fixed icon that is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LitIcon {
    /// Its name.
    pub name: &'static str,
    /// Whether it is at half strength.
    pub half: bool,
}

/// Draws text in place of a panel's firmware, whose real font is not known.
pub(crate) fn draw_firmware_text<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    text: &str,
    top_left: Point,
    font: &MonoFont<'_>,
) {
    let style = MonoTextStyle::new(font, BinaryColor::On);
    // Every target here is memory, which cannot fail.
    let _ = Text::with_baseline(text, top_left, style, Baseline::Top).draw(target);
}
