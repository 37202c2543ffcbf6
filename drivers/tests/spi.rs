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

struct Recorder {
    configs: Sender<SpiConfig>,
    messages: Sender<Vec<SpiRecord>>,
    /// Runs before each transfer, with its number.
    trouble: fn(usize) -> io::Result<()>,
    count: usize,
}

impl SpiBus for Recorder {
    fn configure(&mut self, config: SpiConfig) -> io::Result<()> {
        self.configs.send(config).map_err(io::Error::other)
    }

    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()> {
        self.count += 1;
        (self.trouble)(self.count)?;
        self.messages
            .send(records.to_vec())
            .map_err(io::Error::other)
    }
}

type Messages = Receiver<Vec<SpiRecord>>;

fn scanning(
    options: ScanOptions,
    trouble: fn(usize) -> io::Result<()>,
) -> (Hp53131a<Scanner>, SpiConfig, Messages) {
    let ((configs, config), (messages, sent)) = (channel(), channel());
    let mut display = Hp53131a::new(
        Scanner::start(
            Recorder {
                configs,
                messages,
                trouble,
                count: 0,
            },
            options,
        )
        .unwrap(),
    );
    display.set_text("FREQUENCY 1");
    display.flush().unwrap();
    assert_eq!(
        sent.recv().unwrap(),
        [DARK],
        "the first word blanks the tube"
    );
    (display, config.recv().unwrap(), sent)
}

#[test]
fn words_go_out_one_to_a_call_in_slot_order_without_end() {
    let (display, config, sent) = scanning(ScanOptions::default(), |_| Ok(()));
    assert_eq!(
        config,
        SpiConfig {
            mode: 7,
            bits_per_word: 8,
            speed_hz: 934_000
        }
    );
    let mut emulator = Hp53131aEmulator::default();
    for (index, message) in sent.iter().take(48).enumerate() {
        assert_eq!(
            message,
            [SpiRecord {
                bytes: message[0].bytes,
                ..DARK
            }]
        );
        assert!(index % 16 != 6 || message[0].bytes == [0x80, 0x00, 0x80, 0x87]);
        emulator.feed(&message[0].bytes).unwrap();
    }
    assert_eq!(emulator.glass().text, ["FREQUENCY 1 "]);
    drop(display);
    assert_eq!(sent.iter().last().unwrap(), [DARK]);
}

#[test]
fn a_frame_in_one_call_ends_dark_and_deselected() {
    let mut options = ScanOptions::default();
    (options.frame_per_call, options.cs_high) = (true, false);
    let (_display, config, sent) = scanning(options, |_| Ok(()));
    let message = sent.recv().unwrap();
    assert_eq!((config.mode, message.len(), message[16]), (3, 17, DARK));
    assert!(
        message[..16]
            .iter()
            .all(|record| record.cs_change && record.delay_usecs == 932)
    );
}

#[test]
fn blanking_returns_only_when_the_tube_is_dark() {
    let (mut display, _, sent) = scanning(ScanOptions::default(), |_| Ok(()));
    sent.recv().unwrap();
    display.blank().unwrap();
    assert_eq!(sent.try_iter().last().unwrap(), [DARK]);
}

#[test]
fn the_last_word_is_zero_after_a_panic_of_the_owner() {
    let (display, _, sent) = scanning(ScanOptions::default(), |_| Ok(()));
    sent.recv().unwrap();
    let owner = catch_unwind(AssertUnwindSafe(move || {
        let _owned = display;
        panic!("deliberate");
    }));
    assert!(owner.is_err());
    assert_eq!(sent.iter().last().unwrap(), [DARK]);
}

#[test]
fn the_last_word_is_zero_after_an_error_or_a_panic_of_the_scan() {
    let fails: fn(usize) -> io::Result<()> = |count| {
        if count == 9 {
            Err(io::Error::other("EIO"))
        } else {
            Ok(())
        }
    };
    let panics: fn(usize) -> io::Result<()> = |count| {
        if count == 9 {
            panic!("deliberate")
        } else {
            Ok(())
        }
    };
    for trouble in [fails, panics] {
        let (mut display, _, sent) = scanning(ScanOptions::default(), trouble);
        assert_eq!(sent.iter().last().unwrap(), [DARK]);
        assert!(display.blank().is_err(), "the owner hears of it");
    }
}

#[test]
fn a_scanner_takes_only_whole_frames() {
    let ((configs, _config), (messages, _sent)) = (channel(), channel());
    let mut scanner = Scanner::start(
        Recorder {
            configs,
            messages,
            trouble: |_| Ok(()),
            count: 0,
        },
        ScanOptions::default(),
    )
    .unwrap();
    assert!(scanner.write(&[0x80, 0, 0, 0]).is_err() && scanner.read(Duration::ZERO).is_ok());
}

/// A bus whose chip select has this polarity, whatever is asked.
struct FixedSelect {
    is_high: bool,
}

impl SpiBus for FixedSelect {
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
        Scanner::start(FixedSelect { is_high }, options)
            .unwrap()
            .warning()
            .map(String::from)
    };
    assert!(
        warning(false, true)
            .unwrap()
            .contains("dtoverlay=spi0-1cs-inverted")
    );
    assert_eq!(warning(true, true), None, "the overlay is in place");
    assert_eq!(warning(false, false), None, "an inverter is fitted");
}
