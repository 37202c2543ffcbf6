//! What the HP 53131A's scan hands to spidev.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use vfdash_drivers::hp53131a::{Hp53131a, Hp53131aEmulator, ScanOptions, Scanner};
use vfdash_drivers::transport::{SpiBus, SpiConfig, SpiRecord};
use vfdash_drivers::{Emulator, Link};

const DARK: SpiRecord = SpiRecord {
    bytes: [0; 4],
    delay_usecs: 0,
    cs_change: false,
};

/// Runs before each transfer, with its number from 1. It may fail or panic.
type SpiFaultInjector = fn(usize) -> io::Result<()>;

fn no_fault(_transfer: usize) -> io::Result<()> {
    Ok(())
}

struct RecordingSpiBus {
    configs: Sender<SpiConfig>,
    messages: Sender<Vec<SpiRecord>>,
    inject_fault: SpiFaultInjector,
    transfers: usize,
}

/// What a [`RecordingSpiBus`] has been given.
struct RecordedSpiCalls {
    configs: Receiver<SpiConfig>,
    messages: Receiver<Vec<SpiRecord>>,
}

impl RecordingSpiBus {
    fn new(inject_fault: SpiFaultInjector) -> (Self, RecordedSpiCalls) {
        let (config_sender, configs) = channel();
        let (message_sender, messages) = channel();
        let bus = Self {
            configs: config_sender,
            messages: message_sender,
            inject_fault,
            transfers: 0,
        };
        (bus, RecordedSpiCalls { configs, messages })
    }
}

impl SpiBus for RecordingSpiBus {
    fn configure(&mut self, config: SpiConfig) -> io::Result<()> {
        self.configs.send(config).map_err(io::Error::other)
    }

    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()> {
        self.transfers += 1;
        (self.inject_fault)(self.transfers)?;
        let message = records.to_vec();
        self.messages.send(message).map_err(io::Error::other)
    }
}

/// A display that scans a text. Its first message has been checked and taken.
fn start_scan(
    options: ScanOptions,
    inject_fault: SpiFaultInjector,
) -> (Hp53131a<Scanner>, RecordedSpiCalls) {
    let (bus, calls) = RecordingSpiBus::new(inject_fault);
    let mut display = Hp53131a::new(Scanner::start(bus, options).unwrap());
    display.set_text("FREQUENCY 1");
    display.flush().unwrap();
    let first = calls.messages.recv().unwrap();
    assert_eq!(first, [DARK], "the first word blanks the tube");
    (display, calls)
}

#[test]
fn words_go_out_one_to_a_call_in_slot_order_without_end() {
    let (display, calls) = start_scan(ScanOptions::default(), no_fault);
    let config = calls.configs.recv().unwrap();
    assert_eq!(
        config,
        SpiConfig {
            mode: 7,
            bits_per_word: 8,
            speed_hz: 934_000
        }
    );
    let mut emulator = Hp53131aEmulator::default();
    for (index, message) in calls.messages.iter().take(48).enumerate() {
        let bytes = message[0].bytes;
        assert_eq!(message, [SpiRecord { bytes, ..DARK }]);
        if index % 16 == 6 {
            assert_eq!(bytes, [0x80, 0x00, 0x80, 0x87]);
        }
        emulator.feed(&bytes).unwrap();
    }
    assert_eq!(emulator.glass().text, ["FREQUENCY 1 "]);
    drop(display);
    assert_eq!(calls.messages.iter().last().unwrap(), [DARK]);
}

#[test]
fn a_frame_in_one_call_ends_dark_and_deselected() {
    let mut options = ScanOptions::default();
    options.frame_per_call = true;
    options.cs_high = false;
    let (_display, calls) = start_scan(options, no_fault);
    let message = calls.messages.recv().unwrap();
    assert_eq!(calls.configs.recv().unwrap().mode, 3);
    assert_eq!(message.len(), 17);
    assert_eq!(message[16], DARK);
    for record in &message[..16] {
        assert!(record.cs_change);
        assert_eq!(record.delay_usecs, 932);
    }
}

#[test]
fn blanking_returns_only_when_the_tube_is_dark() {
    let (mut display, calls) = start_scan(ScanOptions::default(), no_fault);
    calls.messages.recv().unwrap();
    display.blank().unwrap();
    assert_eq!(calls.messages.try_iter().last().unwrap(), [DARK]);
}

#[test]
fn the_last_word_is_zero_after_a_panic_of_the_owner() {
    let (display, calls) = start_scan(ScanOptions::default(), no_fault);
    calls.messages.recv().unwrap();
    let owner = catch_unwind(AssertUnwindSafe(move || {
        let _owned = display;
        panic!("deliberate");
    }));
    assert!(owner.is_err());
    assert_eq!(calls.messages.iter().last().unwrap(), [DARK]);
}

#[test]
fn the_last_word_is_zero_after_an_error_or_a_panic_of_the_scan() {
    let fails: SpiFaultInjector = |transfer| match transfer {
        9 => Err(io::Error::other("EIO")),
        _ => Ok(()),
    };
    let panics: SpiFaultInjector = |transfer| match transfer {
        9 => panic!("deliberate"),
        _ => Ok(()),
    };
    for inject_fault in [fails, panics] {
        let (mut display, calls) = start_scan(ScanOptions::default(), inject_fault);
        assert_eq!(calls.messages.iter().last().unwrap(), [DARK]);
        assert!(display.blank().is_err(), "the owner hears of it");
    }
}

#[test]
fn a_scanner_takes_only_whole_frames() {
    let (bus, _calls) = RecordingSpiBus::new(no_fault);
    let mut scanner = Scanner::start(bus, ScanOptions::default()).unwrap();
    assert!(scanner.write(&[0x80, 0, 0, 0]).is_err());
    assert!(scanner.read(Duration::ZERO).is_ok());
}

/// A bus whose chip select has this polarity, whatever is asked.
struct FixedChipSelectBus {
    is_high: bool,
}

impl SpiBus for FixedChipSelectBus {
    fn configure(&mut self, _: SpiConfig) -> io::Result<()> {
        Ok(())
    }

    fn selects_high(&self) -> Option<bool> {
        Some(self.is_high)
    }

    fn transfer(&mut self, _: &[SpiRecord]) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_chip_select_that_stays_active_low_is_reported_with_its_fix() {
    let warning = |is_high, cs_high| {
        let mut options = ScanOptions::default();
        options.cs_high = cs_high;
        let scanner = Scanner::start(FixedChipSelectBus { is_high }, options).unwrap();
        scanner.warning().map(String::from)
    };
    let advice = warning(false, true).unwrap();
    assert!(advice.contains("dtoverlay=spi0-1cs-inverted"));
    assert_eq!(warning(true, true), None, "the overlay is in place");
    assert_eq!(warning(false, false), None, "an inverter is fitted");
}
