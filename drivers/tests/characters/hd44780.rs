//! The HD44780's bytes, its start, and what its emulator refuses.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use vfdash_core::{Bitmap, Panel};
use vfdash_drivers::Emulator;
use vfdash_drivers::hd44780::{Hd44780, Hd44780Emulator, Hd44780Options, Rom, Wiring};

use crate::support::{RecordingLink, controller_bytes, hex, sized, started_hd44780};

#[test]
fn the_start_is_that_of_linux_with_its_waits() {
    let link = RecordingLink::new(Hd44780Emulator::new(sized(16, 2)));
    Hd44780::new(link.clone(), sized(16, 2)).flush().unwrap();
    let record = link.take_record();
    assert_eq!(
        record.writes[..4],
        ["38 3C 38", "38 3C 38", "38 3C 38", "28 2C 28"].map(hex)
    );
    assert_eq!(controller_bytes(&record.writes[4]), hex("28 08 0C 06 01"));
    assert_eq!(record.writes.len(), 5);
    let pauses = [(0, 20), (1, 10), (2, 10), (3, 10), (4, 10), (5, 2)];
    assert_eq!(
        record.pauses,
        pauses.map(|(writes, millis)| (writes, Duration::from_millis(millis)))
    );
}

#[test]
fn a_letter_in_the_third_row_has_these_bytes_in_each_wiring() {
    for (wiring, bytes, dark) in [
        (
            Wiring::Backpack,
            "98 9C 98 48 4C 48 49 4D 49 19 1D 19",
            "00",
        ),
        (Wiring::Lcdproc, "09 49 09 04 44 04 14 54 14 11 51 11", "80"),
    ] {
        let (mut display, link) = started_hd44780(sized(20, 4).with_wiring(wiring));
        display.put_text(0, 2, "A");
        display.flush().unwrap();
        assert_eq!(link.take_writes(), [hex(bytes)]);
        assert_eq!(link.rows(), ["", "", "A", ""]);

        display.set_backlight(false);
        display.flush().unwrap();
        assert_eq!(link.take_writes(), [hex(dark)]);
        assert_eq!(link.panel.glass().brightness, 0.0);
    }
}

#[test]
fn each_row_starts_at_its_address() {
    for (columns, rows, starts) in [
        (20, 4, "80 C0 94 D4"),
        (16, 4, "80 C0 90 D0"),
        (40, 2, "80 C0"),
        (16, 1, "80 C0"),
        (20, 1, "80"),
    ] {
        let (mut display, link) = started_hd44780(sized(columns, rows));
        let text_of = |row: u32| {
            String::from_iter(
                ('0'..='z')
                    .filter(char::is_ascii_alphanumeric)
                    .skip(row as usize)
                    .take(columns as usize),
            )
        };
        for row in 0..rows {
            display.put_text(0, row, &text_of(row));
        }
        display.flush().unwrap();
        let writes = link.take_writes();
        let addresses: Vec<u8> = writes
            .iter()
            .map(|write| controller_bytes(write)[0])
            .collect();
        assert_eq!(addresses, hex(starts));
        assert!(writes.iter().all(|write| write.len() <= 256));
        assert_eq!(link.rows(), Vec::from_iter((0..rows).map(text_of)));
    }
    for (columns, rows) in [(40, 4), (41, 2), (20, 3), (0, 2), (8, 0)] {
        assert!(Hd44780Options::default().with_size(columns, rows).is_err());
    }
}

#[test]
fn only_changed_cells_are_sent() {
    let (mut display, link) = started_hd44780(sized(16, 2));
    display.put_text(0, 1, "12:59 and on");
    display.flush().unwrap();
    link.take_record();
    display.flush().unwrap();
    assert_eq!(link.take_writes().len(), 0);

    display.put_text(0, 1, "13:00 and on");
    display.flush().unwrap();
    let sent: Vec<_> = link
        .take_writes()
        .iter()
        .map(|write| controller_bytes(write))
        .collect();
    assert_eq!(sent, [hex("C1 33"), hex("C3 30 30")]);
}

#[test]
fn each_rom_has_its_own_codes() {
    for (rom, text, codes) in [
        (
            Rom::A00,
            "äöü°¥→←█ßñアン",
            "E1 EF F5 DF 5C 7E 7F FF E2 EE B1 DD",
        ),
        (Rom::A02, "äéÿ°\\~▶♥Ж¿Ø", "E4 E9 FF B0 5C 7E 10 9D 82 BF D8"),
    ] {
        let (mut display, link) = started_hd44780(sized(16, 2).with_rom(rom));
        display.put_text(0, 0, text);
        display.flush().unwrap();
        let writes = link.take_writes();
        assert_eq!(writes.len(), 1, "no custom character is needed");
        assert_eq!(controller_bytes(&writes[0])[1..], hex(codes));
        assert_eq!(link.rows()[0], text);
    }
}

#[test]
fn a_control_character_never_reaches_the_display() {
    let (mut display, link) = started_hd44780(sized(8, 2));
    display.put_text(0, 0, "a\0\x01\n\x1b\x7f🚀b");
    display.flush().unwrap();
    assert_eq!(link.rows()[0], "a?????rb");
}

#[test]
fn the_glass_has_the_dots_of_each_cell() {
    let (mut display, link) = started_hd44780(sized(4, 1));
    display.put_text(0, 0, "Aé▍▃");
    display.flush().unwrap();
    assert_eq!(
        link.panel.glass().picture,
        Bitmap::from_rows(&[
            ".###.....#..##.........",
            "#...#...#...##.........",
            "#...#..###..##.........",
            "#...#.#...#.##.........",
            "#####.#####.##.........",
            "#...#.#.....##....#####",
            "#...#..###..##....#####",
            "............##....#####",
        ])
    );
}

#[test]
fn what_is_drawn_on_it_shows_without_the_gaps() {
    let (mut display, link) = started_hd44780(sized(16, 2));
    let circle = Circle::new(Point::new(1, 1), 15)
        .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1));
    let Ok(()) = circle.draw(&mut display);
    display.flush().unwrap();

    let mut whole = Bitmap::new(display.size());
    let Ok(()) = circle.draw(&mut whole);
    let expected = Bitmap::from_fn(Size::new(95, 17), |x, y| {
        x % 6 != 5 && y != 8 && whole.get(x, y)
    });
    assert_eq!(link.panel.glass().picture, expected);
}

#[test]
fn after_a_fault_at_any_byte_the_next_flush_mends_the_picture() {
    for cut in 0.. {
        let link = RecordingLink::new(Hd44780Emulator::new(sized(4, 2)));
        link.panel.with(|emulator| emulator.accept_other_drivers());
        link.record.lock().bytes_until_fault = Some(cut);
        let mut display = Hd44780::new(link.clone(), sized(4, 2));
        display.put_text(0, 0, "aé");
        display.put_text(0, 1, "▍z");
        if display.flush().is_ok() {
            assert!(cut > 100);
            break;
        }
        display.flush().unwrap();
        assert_eq!(link.rows(), ["aé", "▍z"], "cut after {cut} bytes");
    }
}

#[test]
fn a_refresh_clears_nothing_and_mends_a_silent_power_cut() {
    let (mut display, link) = started_hd44780(sized(8, 2));
    display.put_text(0, 0, "Café");
    display.put_text(0, 1, "██▍");
    display.flush().unwrap();
    let glass = link.panel.glass();
    link.take_record();

    display.forget();
    display.flush().unwrap();
    let record = link.take_record();
    assert!(record.writes.len() > 4);
    // Between the lone nibbles and the set-up, the controller drives one line.
    let dark_writes: Vec<_> = (0..record.texts.len())
        .filter(|&index| record.texts[index] != glass.text[0])
        .collect();
    assert_eq!(dark_writes, [1, 2, 3]);
    let waits = record
        .pauses
        .iter()
        .filter(|(writes, _)| dark_writes.contains(&(writes - 1)));
    assert!(waits.map(|&(_, time)| time).sum::<Duration>() < Duration::from_millis(1));

    link.panel.with(|emulator| emulator.power_cycle());
    display.put_text(5, 0, "x");
    display.flush().unwrap();
    display.put_text(5, 0, " ");
    display.forget();
    display.flush().unwrap();
    assert_eq!(link.panel.glass(), glass);
}

#[test]
fn the_emulator_refuses_what_a_module_would_get_wrong() {
    let instruction = |byte: u8| {
        let nibbles = [byte & 0xF0, byte << 4];
        nibbles.map(|pins| [pins, pins | 0x04, pins]).concat()
    };
    let data = |byte: u8| {
        instruction(byte)
            .iter()
            .map(|pins| pins | 0x01)
            .collect::<Vec<_>>()
    };
    for (message, cause) in [
        (hex("0A"), "R/W is high"),
        (hex("4D 49"), "changes together with E"),
        (hex("49 4D 19"), "changes together with E"),
        ([instruction(0x01), instruction(0x80)].concat(), "busy"),
        (instruction(0x0E), "shows the cursor"),
        (instruction(0xA8), "no cell has the address 28"),
        (
            [data(0x02), instruction(0x50), data(0x1F)].concat(),
            "custom character 2 is redefined while on show",
        ),
    ] {
        let (_display, link) = started_hd44780(sized(16, 2));
        let violation = link
            .panel
            .with(|emulator| emulator.feed(&message))
            .unwrap_err();
        assert!(violation.0.contains(cause), "{violation}");
    }
    let violation = Hd44780Emulator::new(sized(16, 2))
        .feed(&data(b'A'))
        .unwrap_err();
    assert!(violation.0.contains("before the set-up"), "{violation}");
}
