//! The iMON VFD's bytes.

use vfdash_core::Panel;
use vfdash_drivers::Emulator;
use vfdash_drivers::imon_vfd::{ImonVfd, ImonVfdEmulator};

use crate::support::{RecordingLink, hex};

fn new_display() -> (ImonVfd<RecordingLink>, RecordingLink) {
    let link = RecordingLink::new(ImonVfdEmulator::default());
    (ImonVfd::new(link.clone()), link)
}

#[test]
fn a_screen_is_one_write_and_an_unchanged_one_is_none() {
    let (mut display, link) = new_display();
    display.put_text(0, 0, "Café ▶");
    display.put_text(0, 1, "▁▂▃▄▅▆▇█");
    display.flush().unwrap();
    display.flush().unwrap();
    let parts = [
        hex("43 61 66 E9 20 10"),
        vec![0x20; 10],
        hex("00 01 02 03 04 05 06 07"),
        vec![0x20; 8],
    ];
    assert_eq!(link.take_writes(), [parts.concat()]);
    assert_eq!(link.rows(), ["Café ▶", "▁▂▃▄▅▆▇█"]);

    display.forget();
    display.flush().unwrap();
    assert_eq!(link.take_writes(), [parts.concat()]);
}

#[test]
fn the_symbols_have_the_codes_that_lcdproc_uses() {
    let (mut display, link) = new_display();
    display.put_text(0, 0, "▶◀‖●↑↓→←▲▼♥");
    display.flush().unwrap();
    assert_eq!(
        link.take_writes()[0][..11],
        hex("10 11 A0 16 18 19 1A 1B 1E 1F 9D")
    );
}

#[test]
fn the_end_of_a_bar_shows_by_its_height() {
    let (mut display, link) = new_display();
    display.put_text(0, 0, "▏ ▍ ▋ ▊ █");
    display.flush().unwrap();
    assert_eq!(link.rows()[0], "▂ ▃ ▅ ▆ █");
}

#[test]
fn a_unit_with_another_rom_gets_only_ascii_and_bars() {
    let (display, link) = new_display();
    let mut display = display.ascii_only();
    display.put_text(0, 0, "Café ▶ █▃·");
    display.flush().unwrap();
    assert_eq!(link.rows()[0], "Cafe > █▃.");
}

#[test]
fn a_screen_that_is_refused_once_is_sent_again() {
    let (mut display, link) = new_display();
    link.record.lock().bytes_until_fault = Some(0);
    display.put_text(0, 1, "again");
    display.flush().unwrap();
    assert_eq!(link.rows(), ["", "again"]);
}

#[test]
fn the_emulator_takes_the_lengths_that_the_kernel_takes() {
    let mut emulator = ImonVfdEmulator::default();
    emulator.feed(&[b'x'; 32]).unwrap();
    emulator.feed(b"short").unwrap();
    assert_eq!(emulator.glass().text[0].trim_end(), "short");
    for refused in [&[][..], &[b'x'; 33], &[0x08]] {
        assert!(emulator.feed(refused).is_err(), "{refused:?}");
    }
}
