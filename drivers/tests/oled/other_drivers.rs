//! Wire logs of other drivers, replayed as `vfdash decode` does it.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use ssd1306::prelude::*;
use ssd1306::{I2CDisplayInterface, Ssd1306};
use vfdash_core::Bitmap;
use vfdash_drivers::oled::{Controller, OledEmulator, OledOptions, OledSize};
use vfdash_drivers::{Emulator, Model};

use crate::support::{irregular_picture, messages};

#[track_caller]
fn replay(kind: &str, options: OledOptions, sent: &[Vec<u8>]) -> Bitmap {
    let mut log = String::new();
    for message in sent {
        let bytes: Vec<_> = message.iter().map(|byte| format!("{byte:02X}")).collect();
        log += &format!("0 > {}\n", bytes.join(" "));
    }
    let mut emulator = OledEmulator::new(options);
    let model = Model::named(kind).unwrap();
    model.replay(&log, &mut emulator).unwrap();
    emulator.finish().unwrap();
    emulator.glass().picture
}

struct RecordingI2cBus<'a>(&'a mut Vec<Vec<u8>>);

impl ErrorType for RecordingI2cBus<'_> {
    type Error = Infallible;
}

impl I2c for RecordingI2cBus<'_> {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), Infallible> {
        let [Operation::Write(message)] = operations else {
            panic!("expected one write: {operations:?}");
        };
        self.0.push(message.to_vec());
        Ok(())
    }
}

/// What the crate sends for a whole picture, and then for a window with two more pixels.
fn through_the_crate(size: impl DisplaySize, is_turned: bool, picture: &Bitmap) -> Vec<Vec<u8>> {
    let rotation = if is_turned {
        DisplayRotation::Rotate180
    } else {
        DisplayRotation::Rotate0
    };
    let mut sent = Vec::new();
    let interface = I2CDisplayInterface::new(RecordingI2cBus(&mut sent));
    let mut display = Ssd1306::new(interface, size, rotation).into_buffered_graphics_mode();
    display.init().unwrap();
    picture.draw(&mut display).unwrap();
    display.flush().unwrap();
    for corner in [Point::new(100, 9), Point::new(104, 20)] {
        Pixel(corner, BinaryColor::On).draw(&mut display).unwrap();
    }
    display.flush().unwrap();
    sent
}

#[test]
fn the_ssd1306_crate_paints_the_same_picture() {
    for is_turned in [false, true] {
        for size in [OledSize::Rows64, OledSize::Rows32] {
            let mut picture = irregular_picture(size, 0);
            picture.set(100, 9, false);
            picture.set(104, 20, false);
            let sent = match size {
                OledSize::Rows64 => through_the_crate(DisplaySize128x64, is_turned, &picture),
                _ => through_the_crate(DisplaySize128x32, is_turned, &picture),
            };
            picture.set(100, 9, true);
            picture.set(104, 20, true);
            for (kind, controller) in [
                ("ssd1306", Controller::Ssd1306),
                ("ssd1309", Controller::Ssd1309),
            ] {
                let options = OledOptions::new(controller)
                    .with_size(size)
                    .turned(is_turned);
                assert_eq!(replay(kind, options, &sent), picture, "{options:?}");
            }
        }
    }
}

/// As u8g2 does it: horizontal mode with the addresses of page mode, the same set-up for an SH1106,
/// `AF` before any picture, and pixels in pieces of 24. `control` goes before each command byte.
fn in_the_style_of_u8g2(picture: &Bitmap, first_column: u8, control: u8) -> Vec<Vec<u8>> {
    let set_up = "AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6 AF";
    let mut sent = Vec::new();
    for byte in messages(set_up).concat() {
        sent.push(vec![control, byte]);
    }
    // From the bottom, so that the picture is right only if the addresses are obeyed.
    for page in (0..8).rev() {
        for byte in [0x10, first_column, 0xB0 + page] {
            sent.push(vec![control, byte]);
        }
        let top = 8 * u32::from(page);
        let column = |x| {
            (0..8)
                .map(|row| u8::from(picture.get(x, top + row)) << row)
                .sum()
        };
        let columns: Vec<u8> = (0..128).map(column).collect();
        for piece in columns.chunks(24) {
            sent.push([&[0x40], piece].concat());
        }
    }
    sent
}

#[test]
fn bytes_in_the_style_of_u8g2_give_their_picture() {
    let picture = irregular_picture(OledSize::Rows64, 0);
    for (kind, controller, first_column) in [
        ("ssd1306", Controller::Ssd1306, 0),
        ("ssd1309", Controller::Ssd1309, 0),
        ("sh1106", Controller::Sh1106, 2),
    ] {
        for control in [0x00, 0x80] {
            let sent = in_the_style_of_u8g2(&picture, first_column, control);
            let options = OledOptions::new(controller);
            assert_eq!(replay(kind, options, &sent), picture, "{kind}");
        }
    }
}
