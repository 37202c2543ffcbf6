//! The colours and light levels that all previews share.

use vfdash_drivers::LitIcon;

/// Red, green and blue.
pub type RgbBytes = [u8; 3];

/// The phosphor of the red icons.
pub const RED_PHOSPHOR: RgbBytes = [0xFF, 0x5A, 0x48];

const HALF_LIT_INTENSITY: f32 = 0.3;

/// How much light the icon gives at full brightness, from 0 to 1.
pub fn icon_intensity(icon: &LitIcon) -> f32 {
    if icon.half { HALF_LIT_INTENSITY } else { 1.0 }
}

/// How bright something looks, from 0 to 1, on a panel that is set to `brightness`.
pub fn perceived_brightness(intensity: f32, brightness: f32) -> f32 {
    // The eye sees half the light as much more than half as bright.
    (intensity * brightness).sqrt()
}
