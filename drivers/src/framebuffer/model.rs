//! How to open, drive and emulate a framebuffer.

use std::path::Path;

use vfdash_core::{Medium, Panel, PanelInfo};

use super::commands;
use super::console::console_warning;
use super::device::{FramebufferLink, open_to_ask, read_driver_name, read_mode};
use super::driver::Framebuffer;
use super::emulator::FramebufferEmulator;
use super::layout::PictureLayout;
use super::settings::{
    SETTINGS, complete, device_options, kernel_driver, mode_and_options, picture_size,
};
use crate::emulator::Emulator;
use crate::error::Error;
use crate::model::{Model, Start};
use crate::settings::Settings;
use crate::transport::link::Link;

/// Its entry among the [models](crate::models()).
pub static MODEL: Model = Model {
    settings: SETTINGS,
    detect,
    warning_in_use: console_warning,
    node_prefixes: &["fb"],
    run_command: commands::run,
    blocks: true,
    ..Model::new("framebuffer", "Framebuffer", info, connect, drive, emulate)
};

fn info(settings: &Settings) -> PanelInfo {
    let driver = kernel_driver(settings);
    let mut info = PanelInfo::new(MODEL.kind, picture_size(settings), Medium::Pixels);
    info.burns_in = driver.is_oled();
    info.frame_time = driver.frame_time();
    info
}

/// What goes wrong here is left for `connect` to report.
fn detect(path: &Path, settings: &mut Settings) {
    if let Some(device) = open_to_ask(path)
        && let Ok(mode) = read_mode(&device)
        && let Ok(driver_name) = read_driver_name(&device)
    {
        complete(settings, &mode, &driver_name);
    }
}

fn connect(path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let mut link = FramebufferLink::open(path)?;
    PictureLayout::new(&link.mode, &device_options(settings))?;
    link.warning = console_warning(path);
    Ok(Box::new(link))
}

fn drive(link: Box<dyn Link>, settings: &Settings, _: Start) -> Result<Box<dyn Panel>, Error> {
    let (mode, options) = mode_and_options(settings);
    Ok(Box::new(Framebuffer::new(link, mode, options)?))
}

fn emulate(settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
    Ok(Box::new(FramebufferEmulator::new(picture_size(settings))))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::mpsc::channel;

    use embedded_graphics::geometry::Size;
    use vfdash_core::{Bitmap, Frame, PanelColours, Picture};

    use super::*;
    use crate::framebuffer::mode::{FramebufferMode, PixelFormat};

    fn detected(driver_name: &str) -> Settings {
        let mut settings = Settings::default();
        let mode = FramebufferMode::new(Size::new(96, 40), PixelFormat::RGB565);
        complete(&mut settings, &mode, driver_name);
        settings
    }

    /// The bytes of a lit and of a dark pixel, in the default theme at half brightness.
    fn first_two_pixels(settings: &Settings) -> Vec<u8> {
        let (sender, messages) = channel();
        let mut driver = drive(Box::new(sender), settings, Start::Fresh).unwrap();
        let mut frame = Frame::blank(&info(settings));
        frame.picture = Picture::Pixels(Bitmap::from_rows(&["#."]));
        let fixtures = Arc::make_mut(&mut frame.fixtures);
        fixtures.colours = Some(PanelColours::new([0x5C, 0xF5, 0xDC], [0x06, 0x0D, 0x0F]));
        fixtures.brightness = Some(0.5);
        driver.show(&frame).unwrap();
        messages.try_iter().last().unwrap()[5..9].to_vec()
    }

    #[test]
    fn a_monochrome_panel_gets_full_white_on_black_with_no_config() {
        for name in ["fb_ssd1306", "fb_sh1106", "ssd130xdrmfb"] {
            assert_eq!(first_two_pixels(&detected(name)), [0xFF, 0xFF, 0, 0]);
        }
        let mut other = detected("fb_ili9341");
        assert_eq!(first_two_pixels(&other), [0xCD, 0x33, 0x41, 0x00]);
        other.set(&SETTINGS[2], true.into()).unwrap();
        assert_eq!(first_two_pixels(&other), [0xFF, 0xFF, 0, 0]);
    }

    #[test]
    fn the_device_gives_the_size_and_only_an_oled_burns_in() {
        for (name, burns_in) in [
            ("Solomon SSD1307", true),
            ("fb_ssd1351", true),
            ("fb_ili9341", false),
            ("vc4drmfb", false),
        ] {
            let info = info(&detected(name));
            assert_eq!((info.size, info.burns_in), (Size::new(96, 40), burns_in));
        }
    }
}
