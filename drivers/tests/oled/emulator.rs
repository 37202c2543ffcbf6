//! What the emulator makes of literal bytes, and what it refuses.

use vfdash_core::Bitmap;
use vfdash_drivers::oled::Controller::{self, Sh1106, Ssd1306, Ssd1309};
use vfdash_drivers::oled::{OledEmulator, OledOptions, OledSize};
use vfdash_drivers::{Emulator, Violation};

use crate::support::{FOUR_PIXELS, messages, picture_with};

fn feed(emulator: &mut OledEmulator, text: &str) -> Result<(), Violation> {
    for message in messages(text) {
        emulator.feed(&message)?;
    }
    Ok(())
}

/// A strict one that is on, with a dark picture.
fn started(controller: Controller) -> OledEmulator {
    let (first_column, set_up) = match controller {
        Ssd1306 => (
            0,
            "00 AE D5 80 A8 3F D3 00 40 8D 14 20 02 A1 C8 DA 12 81 CF D9 F1 DB 40 2E A4 A6",
        ),
        Ssd1309 => (
            0,
            "00 AE D5 A0 40 20 02 A1 C8 DA 12 81 6F D9 D3 DB 20 2E A4 A6",
        ),
        _ => (
            2,
            "00 AE A4 D5 50 A8 3F D3 00 40 AD 8B D9 22 DB 35 32 81 FF A6 DA 12 A1 C8",
        ),
    };
    let mut emulator = OledEmulator::new(OledOptions::new(controller));
    feed(&mut emulator, set_up).unwrap();
    for page in 0..8 {
        let place = format!("00 B{page} 0{first_column} 10");
        feed(&mut emulator, &format!("{place}, 40 {}", "00 ".repeat(128))).unwrap();
    }
    feed(&mut emulator, "00 AF").unwrap();
    emulator
}

#[track_caller]
fn picture_after(controller: Controller, text: &str) -> Bitmap {
    let mut emulator = started(controller);
    feed(&mut emulator, text).unwrap();
    emulator.glass().picture
}

#[test]
fn page_mode_puts_the_lowest_bit_on_top() {
    let solomon = "00 B0 00 10, 40 01 80, 00 B1 02 10, 40 01, 00 B7 0F 17, 40 80";
    let sino_wealth = "00 B0 02 10, 40 01 80, 00 B1 04 10, 40 01, 00 B7 01 18, 40 80";
    let expected = picture_with(&FOUR_PIXELS);
    assert_eq!(picture_after(Ssd1306, solomon), expected);
    assert_eq!(picture_after(Ssd1309, solomon), expected);
    assert_eq!(picture_after(Sh1106, sino_wealth), expected);
}

#[test]
fn horizontal_mode_fills_the_whole_window() {
    let mut pixels = [0; 1024];
    for (index, byte) in [(0, 0x01), (1, 0x80), (130, 0x01), (1023, 0x80)] {
        pixels[index] = byte;
    }
    let mut emulator = started(Ssd1306);
    feed(&mut emulator, "00 20 00, 00 21 00 7F 22 00 07").unwrap();
    for chunk in pixels.chunks(100) {
        emulator.feed(&[&[0x40], chunk].concat()).unwrap();
    }
    assert_eq!(emulator.glass().picture, picture_with(&FOUR_PIXELS));
}

#[test]
fn the_pointer_wraps_inside_a_window() {
    let window = "21 0A 0B 22 01 02, 40 FF 02 04 08 01";
    assert_eq!(
        picture_after(Ssd1306, &format!("00 20 00 {window}")),
        picture_with(&[(10, 8), (11, 9), (10, 18), (11, 19)])
    );
    assert_eq!(
        picture_after(Ssd1306, &format!("00 20 01 {window}")),
        picture_with(&[(10, 8), (10, 17), (11, 10), (11, 19)])
    );
}

#[test]
fn single_bytes_can_alternate_with_control_bytes() {
    let picture = picture_after(Ssd1306, "80 B1 80 02 80 10 C0 01 40 02 80");
    assert_eq!(picture, picture_with(&[(2, 8), (3, 9), (4, 15)]));
}

#[test]
fn rows_turn_at_once_and_columns_only_for_later_pixels() {
    let picture = picture_after(Ssd1306, "00 B0 00 10, 40 01, 00 A0 C0 00, 40 02");
    assert_eq!(picture, picture_with(&[(0, 63), (127, 62)]));
}

#[test]
fn off_inverse_and_all_lit_keep_the_memory() {
    let after = |commands| picture_after(Ssd1306, &format!("00 B0 00 10, 40 01, 00 {commands}"));
    let size = OledSize::Rows64.pixels();
    assert!(after("AE").is_dark());
    assert_eq!(after("A5"), Bitmap::from_fn(size, |_, _| true));
    assert_eq!(after("A7"), Bitmap::from_fn(size, |x, y| x + y > 0));
    assert_eq!(after("AE A5 A7 AF A4 A6"), picture_with(&[(0, 0)]));
}

#[test]
fn a_working_panel_refuses_what_a_careful_driver_does_not_send() {
    let too_long = format!("00 {}", "E3 ".repeat(256));
    for (controller, text, cause) in [
        (Ssd1306, "00 FF", "FF is not a known command of the SSD1306"),
        (Ssd1306, "00 AD 8B", "AD is not a known"),
        (Ssd1309, "00 8D 14", "8D is not a known"),
        (Sh1106, "00 8D 14", "8D is not a known"),
        (Sh1106, "00 20 02", "20 is not a known"),
        (Sh1106, "00 21 00 7F", "21 sets a window"),
        (Ssd1306, "00 81, 00 7F", "81 lacks a parameter"),
        (Ssd1306, "80 81 40 7F", "81 lacks a parameter"),
        (Ssd1306, "00 21 00 7F", "21 is not for page mode"),
        (Ssd1306, "00 20 00 B0", "B0 is only for page mode"),
        (Ssd1306, "00 20 00 22 00 08", "[22, 00, 08] does not suit"),
        (Ssd1306, "00 A8 1F", "[A8, 1F] does not suit"),
        (Ssd1306, "00 D3 01", "[D3, 01] does not suit"),
        (Ssd1306, "00 0F 17, 40 00 00", "past the last column"),
        (Sh1106, "00 03 18, 40 00 00", "past the last column"),
        (Ssd1306, "78 00 AF", "78 is no control byte"),
        (Ssd1306, "40", "nothing follows"),
        (Ssd1306, &too_long, "1 to 256 bytes, not 257"),
    ] {
        let violation = feed(&mut started(controller), text).unwrap_err();
        assert!(violation.0.contains(cause), "{text}: {violation}");
    }
}

#[test]
fn after_a_power_cut_it_cannot_be_switched_on_too_early() {
    for (controller, text, cause) in [
        (Ssd1306, "00 AF", "before the voltage"),
        (Sh1106, "00 AF", "before the voltage"),
        (
            Ssd1306,
            "00 8D 14, 40 00, 00 AF",
            "before the whole picture",
        ),
        (Ssd1309, "00 AF", "before the whole picture"),
    ] {
        let mut emulator = started(controller);
        emulator.power_cycle();
        let violation = feed(&mut emulator, text).unwrap_err();
        assert!(violation.0.contains(cause), "{text}: {violation}");
    }
}

#[test]
fn for_other_drivers_it_still_shows_what_is_wrong() {
    let mut emulator = OledEmulator::new(OledOptions::new(Ssd1306));
    emulator.accept_other_drivers();
    feed(&mut emulator, "00 A1 C8 AF, 40 01").unwrap();
    assert!(emulator.glass().picture.is_dark());
    assert!(emulator.finish().unwrap_err().0.contains("voltage"));

    feed(&mut emulator, "00 8D").unwrap();
    assert!(emulator.finish().unwrap_err().0.contains("8D lacks"));
    feed(&mut emulator, "00 14").unwrap();
    assert_eq!(emulator.glass().picture, picture_with(&[(0, 0)]));
    assert!(feed(&mut emulator, "00 FF").is_err());

    // A start line or an offset rolls the picture up.
    feed(&mut emulator, "00 41 D3 02").unwrap();
    assert_eq!(emulator.glass().picture, picture_with(&[(0, 61)]));
}
