//! What the driver sends. Every message also goes through the strict emulator.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use embedded_graphics::prelude::*;
use vfdash_core::{Bitmap, Frame, Panel, Picture, Rest};
use vfdash_drivers::oled::{Controller, Oled, OledEmulator, OledOptions, OledSize};
use vfdash_drivers::transport::Virtual;
use vfdash_drivers::{Emulator, Glass, Link};

use crate::support::{FOUR_PIXELS, all_modules, irregular_picture, messages, picture_with};

/// Passes on each message with the glass after it, and fails when it is told to.
struct WatchedOledLink {
    panel: Virtual,
    sent: Sender<(Vec<u8>, Glass)>,
    failures: Receiver<bool>,
}

impl Link for WatchedOledLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        if self.failures.try_recv() == Ok(true) {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.panel.write(message).unwrap();
        self.sent
            .send((message.into(), self.panel.glass()))
            .unwrap();
        Ok(())
    }
}

struct WatchedOled {
    driver: Oled<WatchedOledLink>,
    panel: Virtual,
    sent: Receiver<(Vec<u8>, Glass)>,
    failures: Sender<bool>,
}

impl WatchedOled {
    fn new(options: OledOptions) -> Self {
        let panel = Virtual::new(Box::new(OledEmulator::new(options)));
        let (sent_sender, sent) = channel();
        let (failures, failure_receiver) = channel();
        let link = WatchedOledLink {
            panel: panel.clone(),
            sent: sent_sender,
            failures: failure_receiver,
        };
        Self {
            driver: Oled::new(link, options),
            panel,
            sent,
            failures,
        }
    }

    /// An SSD1306 that shows a dark picture.
    fn started() -> Self {
        let mut oled = Self::new(OledOptions::new(Controller::Ssd1306));
        oled.show(&picture_with(&[]), 1.0);
        oled
    }

    /// Returns the messages that it took.
    fn show(&mut self, picture: &Bitmap, brightness: f32) -> Vec<Vec<u8>> {
        self.driver.show(&frame(picture, brightness)).unwrap();
        self.take_messages()
    }

    fn take_messages(&self) -> Vec<Vec<u8>> {
        self.sent.try_iter().map(|(message, _)| message).collect()
    }
}

fn frame(picture: &Bitmap, brightness: f32) -> Frame {
    let mut frame = Frame {
        picture: Picture::Pixels(picture.clone()),
        fixtures: Arc::default(),
    };
    Arc::make_mut(&mut frame.fixtures).brightness = Some(brightness);
    frame
}

#[test]
fn the_start_is_the_set_up_then_a_whole_picture_then_on() {
    for (controller, first_column, set_up) in [
        (
            Controller::Ssd1306,
            0,
            "00 AE D5 80 A8 3F D3 00 40 8D 14 20 02 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6",
        ),
        (
            Controller::Ssd1309,
            0,
            "00 AE D5 A0 A8 3F D3 00 40 20 02 A1 C8 DA 12 81 6F D9 D3 DB 20 2E A4 A6",
        ),
        (
            Controller::Sh1106,
            2,
            "00 AE A4 D5 50 A8 3F D3 00 40 AD 8B D9 22 DB 35 32 81 FF A6 DA 12 A1 C8",
        ),
    ] {
        let mut expected = messages(set_up);
        for page in 0..8 {
            expected.push(vec![0x00, 0xB0 + page, first_column, 0x10]);
            expected.push([&[0x40][..], &[0; 128]].concat());
        }
        expected.push(vec![0x00, 0xAF]);
        let mut oled = WatchedOled::new(OledOptions::new(controller));
        assert_eq!(oled.show(&picture_with(&[]), 1.0), expected);
        assert_eq!(oled.panel.glass().brightness, 1.0);
    }
}

#[test]
fn a_small_turned_module_gets_its_rows_and_directions() {
    let options = OledOptions::new(Controller::Ssd1306).with_size(OledSize::Rows32);
    let picture = irregular_picture(OledSize::Rows32, 0);
    let sent = WatchedOled::new(options.turned(true)).show(&picture, 1.0);
    let set_up = "00 AE D5 80 A8 1F D3 00 40 8D 14 20 02 A0 C0 DA 02 81 CF D9 F1 DB 40 2E A4 A6";
    assert_eq!(sent[..1], messages(set_up));
    assert_eq!(sent.len(), 1 + 2 * 4 + 1);

    // On a module that is not turned, those bytes give a picture that is upside down.
    let mut upright = OledEmulator::new(options);
    for message in sent {
        upright.feed(&message).unwrap();
    }
    let upside_down = Bitmap::from_fn(picture.size(), |x, y| picture.get(127 - x, 31 - y));
    assert_eq!(upright.glass().picture, upside_down);
}

#[test]
fn only_the_changed_columns_are_sent() {
    let solomon = "00 B0 00 10, 40 01 80, 00 B1 02 10, 40 01, 00 B7 0F 17, 40 80";
    let sino_wealth = "00 B0 02 10, 40 01 80, 00 B1 04 10, 40 01, 00 B7 01 18, 40 80";
    for (controller, expected) in [
        (Controller::Ssd1306, solomon),
        (Controller::Ssd1309, solomon),
        (Controller::Sh1106, sino_wealth),
    ] {
        let mut oled = WatchedOled::new(OledOptions::new(controller));
        oled.show(&picture_with(&[]), 1.0);
        let picture = picture_with(&FOUR_PIXELS);
        assert_eq!(oled.show(&picture, 1.0), messages(expected));
        assert_eq!(oled.panel.glass().picture, picture);
        assert!(oled.show(&picture, 1.0).is_empty());
    }
}

#[test]
fn a_small_gap_is_sent_along() {
    let sent = WatchedOled::started().show(&picture_with(&[(0, 0), (8, 1), (17, 2)]), 1.0);
    let expected = "00 B0 00 10, 40 01 00 00 00 00 00 00 00 02, 00 B0 01 11, 40 04";
    assert_eq!(sent, messages(expected));
}

#[test]
fn brightness_is_contrast_and_zero_is_off() {
    let mut oled = WatchedOled::started();
    let dark = picture_with(&[]);
    assert_eq!(oled.show(&dark, 0.5), messages("00 81 68"));
    assert_eq!(oled.panel.glass().brightness, 0.5);
    assert_eq!(oled.show(&dark, 0.001), messages("00 81 01"));
    assert_eq!(oled.show(&dark, 0.0), messages("00 AE"));

    let picture = picture_with(&FOUR_PIXELS);
    assert!(oled.show(&picture, 0.0).is_empty());
    oled.driver.forget();
    assert_eq!(oled.show(&picture, 0.0), messages("00 AE"));
    assert_eq!(oled.panel.glass().brightness, 0.0);
    oled.show(&picture, 1.0);
    assert_eq!(oled.panel.glass().picture, picture);
}

#[test]
fn a_refresh_changes_nothing_on_a_working_panel_at_any_moment() {
    for (options, size) in all_modules() {
        let mut oled = WatchedOled::new(options);
        let picture = irregular_picture(size, 0);
        let start = oled.show(&picture, 0.3);
        let before = oled.panel.glass();
        assert_eq!(before.picture, picture, "{options:?}");

        oled.driver.forget();
        oled.driver.show(&frame(&picture, 0.3)).unwrap();
        let glasses: Vec<_> = oled.sent.try_iter().map(|(_, glass)| glass).collect();
        assert_eq!(glasses, vec![before; start.len()], "{options:?}");
    }
}

#[test]
fn after_a_silent_power_cut_the_panel_is_dark_until_the_refresh() {
    for (options, size) in all_modules() {
        let mut oled = WatchedOled::new(options);
        oled.show(&irregular_picture(size, 0), 1.0);
        oled.panel.with(|emulator| emulator.power_cycle());
        let picture = irregular_picture(size, 1);
        oled.show(&picture, 0.5);
        assert!(oled.panel.glass().picture.is_dark());

        oled.driver.forget();
        oled.show(&picture, 0.5);
        let glass = oled.panel.glass();
        assert_eq!((glass.picture, glass.brightness), (picture, 0.5));
    }
}

#[test]
fn a_panel_that_lost_its_power_while_it_was_off_lights_without_a_refresh() {
    let mut oled = WatchedOled::started();
    let picture = picture_with(&FOUR_PIXELS);
    oled.show(&picture, 0.0);
    oled.panel.with(|emulator| emulator.power_cycle());
    oled.show(&picture, 1.0);
    assert_eq!(oled.panel.glass().picture, picture);
}

#[test]
fn a_failed_write_leads_to_a_new_start() {
    let picture = picture_with(&FOUR_PIXELS);
    let start = WatchedOled::new(OledOptions::new(Controller::Ssd1306)).show(&picture, 1.0);
    for good_writes in 0..6 {
        let mut oled = WatchedOled::started();
        for index in 0..=good_writes {
            oled.failures.send(index == good_writes).unwrap();
        }
        assert!(oled.driver.show(&frame(&picture, 1.0)).is_err());
        oled.take_messages();
        assert_eq!(oled.show(&picture, 1.0), start);
    }
}

#[test]
fn a_blank_rest_is_off_and_a_message_stays_lit() {
    let mut oled = WatchedOled::started();
    oled.panel.with(|emulator| emulator.power_cycle());
    let message = picture_with(&FOUR_PIXELS);
    oled.driver
        .rest(&Rest::new(frame(&message, 1.0), None))
        .unwrap();
    assert_eq!(oled.panel.glass().picture, message);

    oled.take_messages();
    let blank = frame(&picture_with(&[]), 1.0);
    oled.driver.rest(&Rest::new(blank, None)).unwrap();
    assert_eq!(oled.take_messages(), messages("00 AE"));
}

#[test]
fn an_offset_beyond_the_memory_is_refused() {
    let error = OledOptions::new(Controller::Sh1106).with_column_offset(5);
    assert!(error.unwrap_err().to_string().contains("4 at most"));
}
