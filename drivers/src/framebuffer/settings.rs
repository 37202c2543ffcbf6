//! The settings of a framebuffer, and what its device adds to them.

use embedded_graphics::geometry::Size;

use super::known_drivers::KernelDriverName;
use super::layout::{MAX_SIZE, MIN_SIZE, Options, PictureLayout};
use super::mode::{FramebufferMode, PixelFormat};
use super::protocol::{mode_from_numbers, mode_to_numbers};
use crate::settings::{Accepts, Setting, Settings};

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("size", Accepts::Size(MIN_SIZE, MAX_SIZE)),
    Setting::new("scale", Accepts::Number(1, 64)),
    Setting::new("monochrome", Accepts::Flag),
];

// No user can set these two.
const DETECTED_MODE: &str = "detected mode";
const DETECTED_DRIVER: &str = "detected driver";

/// For previews, and while the device is missing.
const DEFAULT_SIZE: Size = Size::new(128, 64);

/// Adds what a device has told of itself.
pub(super) fn complete(settings: &mut Settings, mode: &FramebufferMode, driver_name: &str) {
    let numbers: Vec<_> = mode_to_numbers(mode).iter().map(u32::to_string).collect();
    settings.set_detected(DETECTED_MODE, numbers.join(" ").into());
    settings.set_detected(DETECTED_DRIVER, driver_name.into());
}

pub(super) fn kernel_driver(settings: &Settings) -> KernelDriverName<'_> {
    KernelDriverName(settings.text(DETECTED_DRIVER).unwrap_or_default())
}

fn detected_mode(settings: &Settings) -> Option<FramebufferMode> {
    let words = settings.text(DETECTED_MODE)?.split(' ');
    let numbers: Vec<u32> = words.filter_map(|word| word.parse().ok()).collect();
    mode_from_numbers(&numbers)
}

/// The options for a real device.
pub(super) fn device_options(settings: &Settings) -> Options {
    let driver = kernel_driver(settings);
    Options {
        size: settings.size("size"),
        scale: settings.number("scale").map(|scale| scale as u32),
        monochrome: settings.flag("monochrome", driver.is_monochrome()),
        single_write: driver.sends_all_for_each_write(),
    }
}

/// Those of the detected device, or else of an emulated one that is as large as the picture.
pub(super) fn mode_and_options(settings: &Settings) -> (FramebufferMode, Options) {
    let mut options = device_options(settings);
    if let Some(mode) = detected_mode(settings) {
        return (mode, options);
    }
    options.scale = None;
    let size = options.size.unwrap_or(DEFAULT_SIZE);
    (FramebufferMode::new(size, PixelFormat::RGB565), options)
}

pub(super) fn picture_size(settings: &Settings) -> Size {
    let (mode, options) = mode_and_options(settings);
    match PictureLayout::new(&mode, &options) {
        Ok(layout) => layout.size,
        // Connecting reports this.
        Err(_) => options.size.unwrap_or(DEFAULT_SIZE),
    }
}
