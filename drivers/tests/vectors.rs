//! Drivers and emulators against literal bytes, so that the two cannot share a mistake.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use jiff::civil::{datetime, time};
use vfdash_core::Emphasis;
use vfdash_drivers::dm140gink::{
    self, Dm140gink, Dm140ginkEmulator, Layout, Page, PixelOrder, Region, Scrolling,
};
use vfdash_drivers::hp53131a::{Hp53131a, Hp53131aEmulator, find_frames};
use vfdash_drivers::mdm166a::{
    ClockSize, Firmware, HourFormat, Mdm166a, Mdm166aEmulator, TestPattern,
};
use vfdash_drivers::tf5100::{
    self, Calendar, Reply, ReplyParser, SegmentMap, Tf5100, Tf5100Emulator,
};
use vfdash_drivers::transport::Virtual;
use vfdash_drivers::{Emulator, Error, Violation};

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

/// The messages that a driver has written to its link.
struct SentMessages(Receiver<Vec<u8>>);

impl SentMessages {
    fn new() -> (Sender<Vec<u8>>, Self) {
        let (link, sent) = channel();
        (link, Self(sent))
    }

    /// The messages since the last call.
    fn take(&self) -> Vec<Vec<u8>> {
        self.0.try_iter().collect()
    }

    #[track_caller]
    fn expect(&self, messages: &[&str]) {
        let expected: Vec<_> = messages.iter().map(|message| hex(message)).collect();
        // As text, so that a failure is shown in hex.
        assert_eq!(format!("{:02X?}", self.take()), format!("{expected:02X?}"));
    }
}

fn light(
    display: &mut impl DrawTarget<Color = BinaryColor, Error: std::fmt::Debug>,
    points: &[(i32, i32)],
) {
    for &point in points {
        Pixel(point.into(), BinaryColor::On).draw(display).unwrap();
    }
}

fn feed(emulator: &mut dyn Emulator, messages: &[&str]) -> Result<(), Violation> {
    for message in messages {
        emulator.feed(&hex(message))?;
    }
    Ok(())
}

#[test]
fn dm140gink_starts_up_and_uploads_to_page_3() {
    let cases = [
        (
            PixelOrder::Bands,
            [(0, 0x80), (1, 0x01), (114, 0x80), (223, 0x01)],
        ),
        (
            PixelOrder::Columns,
            [(0, 0x80), (2, 0x01), (5, 0x80), (223, 0x01)],
        ),
    ];
    for (order, bytes) in cases {
        let (link, sent) = SentMessages::new();
        let mut options = dm140gink::Options::default();
        options.pixel_order = order;
        let mut display = Dm140gink::with_options(link, options);
        light(&mut display, &[(0, 0), (1, 7), (2, 8), (111, 15)]);
        display.flush().unwrap();
        let mut page = [0; 224];
        for (index, byte) in bytes {
            page[index] = byte;
        }
        let expected = [
            hex("01 01 03 00 00 00 00 00"),
            hex("02 02 00 00 00 00 00 00"),
            hex("00 00 00 00 00 00 00 00"),
            hex("01 05 00 00 00 00 00 00"),
            hex("1D 06 03 00 00 00 00 00"),
            page.into(),
            hex("01 05 03 03 00 00 00 00"),
        ]
        .concat();
        assert_eq!(sent.take().concat(), expected);

        let mut emulator = Dm140ginkEmulator::new(order, false);
        for report in expected.chunks(8) {
            emulator.feed(report).unwrap();
        }
        let picture = emulator.glass().picture;
        assert_eq!(picture.to_string().matches('#').count(), 4);
        assert!(picture.get(1, 7));
        assert!(picture.get(2, 8));
    }
}

#[test]
fn dm140gink_symbols_and_text_mode() {
    let (link, sent) = SentMessages::new();
    let mut display = Dm140gink::new(link);
    display.flush().unwrap();
    sent.take();
    assert!(display.set_symbol("play", true));
    assert!(display.set_symbol("vol", true));
    display.set_volume(5);
    display.flush().unwrap();
    sent.expect(&[
        "01 01 03 00 00 00 00 00",
        "02 02 00 00 00 00 00 00",
        "00 20 8C 88 08 00 00 00",
    ]);
    for name in dm140gink::SYMBOLS {
        assert!(display.set_symbol(name, true));
    }
    display.flush().unwrap();
    assert_eq!(sent.take()[2], hex("00 FF 8F 88 88 88 88 88"));
    display.clear_page(Page::Two).unwrap();
    sent.expect(&["01 04 02 02 00 00 00 00"]);
    display.write_text(Region::One, "Hello", 0).unwrap();
    let scrolling = Scrolling {
        regions: vec![Region::Three],
        delay: Duration::from_millis(500),
    };
    display.show_text(Layout::TwoLines, scrolling).unwrap();
    sent.expect(&[
        "02 03 01 06 00 00 00 00",
        "48 65 6C 6C 6F 00 00 00",
        "01 05 02 02 0A 00 84 00",
    ]);
    display.flush().unwrap();
    assert_eq!(sent.take().len(), 31, "text mode spoils every page");
}

#[test]
fn dm140gink_remembers_all_four_pages() {
    let (link, sent) = SentMessages::new();
    let mut display = Dm140gink::new(link);
    let mut costs = Vec::new();
    for x in [0, 0, 1, 2, 3, 0, 2, 4, 3, 1] {
        display.clear(BinaryColor::Off).unwrap();
        light(&mut display, &[(x, 0)]);
        display.flush().unwrap();
        costs.push(sent.take().len());
    }
    assert_eq!(costs, [34, 0, 30, 30, 30, 1, 1, 30, 1, 30]);
}

#[test]
fn dm140gink_emulator_is_strict_and_scrolls_its_text() {
    let cleared_and_shown = ["01 04 02 03 00 00 00 00", "01 05 03 03 00 00 00 00"];
    let refused = [
        "1D 06 03 00 00 00 00 00",
        "01 05 00",
        "00 05 00 00 00 00 00 00",
        "01 07 00 00 00 00 00 00",
        "01 01 02 00 00 00 00 00",
        "01 05 03 05 00 00 00 00",
        "01 05 00 00 00 00 00 01",
        "01 05 03 01 00 00 00 00",
    ];
    for report in refused {
        let emulator = &mut Dm140ginkEmulator::default();
        feed(emulator, &cleared_and_shown).unwrap();
        assert!(feed(emulator, &[report]).is_err(), "{report}");
    }
    let emulator = &mut Dm140ginkEmulator::default();
    feed(emulator, &["02 03 03 06 00 00 00 00"]).unwrap();
    assert!(emulator.finish().is_err());
    feed(
        emulator,
        &["48 65 6C 6C 6F 00 00 00", "01 05 02 02 0A 00 84 00"],
    )
    .unwrap();
    let before = emulator.glass().picture;
    emulator.set_uptime(Duration::from_millis(500));
    assert!(before.column(6) > 0xFF, "the text is in the lower line");
    assert_eq!(emulator.glass().picture.column(0), before.column(6));
}

#[test]
fn mdm166a_sends_the_worked_vectors() {
    let (link, sent) = SentMessages::new();
    let mut display = Mdm166a::new(link);
    display.flush().unwrap();
    let zeros = " 00".repeat(48);
    let rest = format!("33 1B 70 30{zeros}");
    sent.expect(&[
        "05 1B 50 1B 40 02",
        &format!("36 1B 60 00 1B 70 30{zeros}"),
        &rest,
        &rest,
        &rest,
    ]);
    display.flush().unwrap();
    sent.expect(&[]);

    light(&mut display, &[(0, 0), (1, 7), (2, 8)]);
    display.flush().unwrap();
    sent.expect(&["0C 1B 60 00 1B 70 06 80 00 01 00 00 80"]);

    light(&mut display, &[(95, 15)]);
    display.flush().unwrap();
    sent.expect(&["08 1B 60 BE 1B 70 02 00 01"]);

    assert!(display.set_symbol("play", true));
    display.flush().unwrap();
    sent.expect(&["04 1B 30 00 01"]);

    display.set_volume(5);
    display.flush().unwrap();
    sent.expect(&["0C 1B 30 0B 02 1B 30 0C 02 1B 30 0D 01"]);

    display
        .show_clock(13, 45, ClockSize::Big, HourFormat::TwentyFour)
        .unwrap();
    display
        .show_test_pattern(TestPattern::VerticalStripes)
        .unwrap();
    sent.expect(&["07 1B 00 45 13 1B 02 01", "02 1B F0"]);
    display.flush().unwrap();
    assert_eq!(
        sent.take().len(),
        4,
        "a whole frame follows what the panel drew itself"
    );
    display.reset().unwrap();
    sent.expect(&["01 1F"]);
}

#[test]
fn mdm166a_emulator_reads_the_vectors_and_is_strict() {
    let emulator = &mut Mdm166aEmulator::default();
    let frame = [
        "05 1B 50 1B 40 02",
        "0C 1B 60 00 1B 70 06 80 00 01 00 00 80",
        "08 1B 30 0B 02 1B 30 0C 01 00 00",
    ];
    feed(emulator, &frame).unwrap();
    let glass = emulator.glass();
    assert_eq!(
        [0, 1, 2, 3].map(|x| glass.picture.column(x)),
        [1, 1 << 7, 1 << 8, 0]
    );
    let icons = glass.icons.iter().map(|icon| (icon.name, icon.half));
    assert_eq!(Vec::from_iter(icons), [("bar_1", false), ("bar_2", true)]);
    feed(emulator, &["07 1B 00 45 13 1B 02 01"]).unwrap();
    let clock = emulator.glass().picture;
    emulator.set_uptime(Duration::from_secs(60));
    assert!(!clock.is_dark());
    assert_ne!(emulator.glass().picture, clock);
    feed(emulator, &["08 1B 60 BE 1B 70 02 00 01"]).unwrap();
    assert!(
        emulator.finish().is_err(),
        "a partial update after the clock"
    );

    for report in [
        "05 1B 50",
        "02 1B 50 01",
        "02 1B 99",
        "03 1B 30 00",
        "04 1B 00 4A 13",
        "03 1B 60 C0",
        "03 1B 70 31",
        "04 1B 30 19 01",
    ] {
        assert!(
            feed(&mut Mdm166aEmulator::default(), &[report]).is_err(),
            "{report}"
        );
    }
    let mut firmware = Firmware::default();
    firmware.lenient = true;
    let emulator = &mut Mdm166aEmulator::new(firmware);
    feed(emulator, &["06 1B 50 1B 70 02 80", "01 01"]).unwrap();
    assert_eq!(emulator.glass().picture.column(0), 0x8001);
}

#[test]
fn tf5100_sends_the_worked_vectors() {
    let (link, sent) = SentMessages::new();
    let mut display = Tf5100::new(link);
    display.set_text("HELLO");
    display.set_digits("1234");
    display.flush().unwrap();
    let start = [
        "02 91 00 03",
        "02 99 00 C0 01 00 B0 E1 51 C2 08 03",
        "02 99 08 F0 00 00 00 00 00 00 00 03",
        "02 99 10 3C 3F 00 A8 C0 A0 00 00 03",
        "02 99 18 00 00 00 00 00 00 00 00 03",
        "02 99 20 03 02 80 AA 80 0F D0 00 03",
        "02 99 28 70 14 00 00 00 00 00 00 03",
    ];
    sent.expect(&start);
    display.set_digits("12:34");
    display.flush().unwrap();
    display.flush().unwrap();
    sent.expect(&["02 92 05 D1 03"]);
    display.show_bit(3, 0x40).unwrap();
    sent.expect(&["02 91 00 03", "02 92 03 40 03"]);
    assert!(matches!(
        display.set_calendar(datetime(2021, 8, 4, 16, 3, 2, 0)),
        Err(Error::NoAnswer)
    ));
    sent.expect(&["02 25 2B 04 50 03 02 03"]);

    let emulator = &mut Tf5100Emulator::default();
    feed(emulator, &start).unwrap();
    assert_eq!(emulator.glass().text, ["HELLO   ", "1234"]);
    feed(emulator, &["02 25 2B 04 50 03 02 03", "02 10 03"]).unwrap();
    assert_eq!(
        emulator.take_output(),
        hex("00 02 30 03  00 02 13 10 03 02 03")
    );
    for packet in [
        "55",
        "02 90 03",
        "02 92 00 00 03",
        "02 93 2F 00 00 03",
        "02 92 01 00 04",
        "02 25 2B 00 50 03 02 03",
    ] {
        assert!(
            feed(&mut Tf5100Emulator::default(), &[packet]).is_err(),
            "{packet}"
        );
    }
}

#[test]
fn tf5100_replies_survive_noise_and_any_split() {
    let stream = hex(
        "FF 02 7F  00 02 13 10 03 02 03  02 51  00 02 15 CA C6 00 02 03 03
         00 02 51 03 03  00 02 61 9F 03  00 02 51 04 03",
    );
    let key = |name: &str, is_repeat| Reply::Key {
        name: name.into(),
        is_repeat,
    };
    let dead = Reply::Calendar(Calendar::BatteryDead(time(0, 2, 3, 0)));
    let expected = [
        Reply::Time(time(16, 3, 2, 0)),
        dead,
        key("front_up", false),
        key("ok", true),
        key("front_04", false),
    ];
    for size in 1..stream.len() {
        let mut parser = ReplyParser::default();
        let mut replies = Vec::new();
        for bytes in stream.chunks(size) {
            replies.extend(parser.push(bytes));
        }
        assert_eq!(replies, expected);
    }
}

#[test]
fn tf5100_answers_the_power_key() {
    let panel = Virtual::new(Box::new(Tf5100Emulator::default()));
    assert!(panel.with(|emulator| emulator.press("front_power")));
    let mut display = Tf5100::new(panel.clone());
    let keys = display.read_keys(Duration::ZERO).unwrap();
    assert_eq!(keys.len(), 1);
    let (writes, bytes) = panel.traffic();
    assert_eq!(writes, 2);
    assert_eq!(bytes, hex("02 31 02 03 02 40 03").len() as u64);
}

#[test]
fn a_tf5100_that_may_have_lost_power_is_set_up_again_without_a_clear() {
    let (link, sent) = SentMessages::new();
    let mut options = tf5100::Options::default();
    options.take_control = true;
    options.ir_filters = true;
    let mut display = Tf5100::with_options(link, options);
    display.flush().unwrap();
    let mut start = sent.take();
    assert_eq!(start[0], hex("02 40 03"));
    assert_eq!(start[1][..2], hex("02 A5"));
    assert_eq!(start[2][..2], hex("02 A5"));
    let clear = start.remove(3);
    assert_eq!(clear, hex("02 91 00 03"));
    vfdash_core::Panel::forget(&mut display);
    display.flush().unwrap();
    assert_eq!(sent.take(), start);
}

#[test]
fn a_tf5100_map_can_be_swapped_and_its_faults_have_a_line() {
    let swapped = SegmentMap::default().with_sets_swapped();
    assert_eq!(swapped.describe(35, 0x40).unwrap(), "small 0 a");
    for (row, cause) in [
        ("small 4 a 3 0x20", "position"),
        ("icon - play 16 0x01", "grid"),
        ("icon - play 3 0x40", "same bit"),
    ] {
        let (line, message) = SegmentMap::parse(&format!("small 0 a 3 0x40\n{row}")).unwrap_err();
        assert_eq!(line, 2, "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn hp53131a_sends_and_reads_the_captured_frames() {
    let lines = include_str!("data/hp53131a-frames.txt")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let words: Vec<u32> = lines
        .map(|word| u32::from_str_radix(word, 16).unwrap())
        .collect();
    assert_eq!(find_frames(&words[5..]), [11, 27]);
    let frames: Vec<Vec<u8>> = words
        .chunks(16)
        .map(|frame| frame.iter().flat_map(|word| word.to_be_bytes()).collect())
        .collect();

    let (link, sent) = SentMessages::new();
    let mut display = Hp53131a::new(link);
    assert!(display.set_indicator("freq", true));
    assert!(display.set_indicator("ch1", true));
    let phases = [
        ("FREQUENCY 1", Emphasis::Plain),
        ("LIM TEST: OFF", Emphasis::BlinkOn),
        ("LIM TEST: OFF", Emphasis::BlinkOff),
    ];
    for ((text, emphasis), frame) in phases.into_iter().zip(&frames) {
        display.set_text(text);
        for position in 9..12 {
            display.set_emphasis(position, emphasis);
        }
        display.flush().unwrap();
        assert_eq!(sent.take(), std::slice::from_ref(frame));

        let mut emulator = Hp53131aEmulator::default();
        emulator.feed(frame).unwrap();
        let glass = emulator.glass();
        assert_eq!(glass.text[0].trim_end(), text);
        if emphasis == Emphasis::BlinkOn {
            assert_eq!(glass.highlights, [9, 10, 11]);
        } else {
            assert!(glass.highlights.is_empty());
        }
        assert_eq!(glass.icons.len(), 2);
        assert!(glass.is_lit("freq"));
        assert!(glass.is_lit("ch1"));
    }
}

#[test]
fn hp53131a_separators_units_and_a_fifth_highlight() {
    let (link, sent) = SentMessages::new();
    let mut display = Hp53131a::new(link);
    display.set_text("10.000,000");
    for name in ["freq", "ch1", "m", "hz", "gate"] {
        assert!(display.set_indicator(name, true));
    }
    display.flush().unwrap();
    let expected: [u32; 16] = [
        0x1000C48C, 0x00140300, 0x2000C48C, 0x00200000, 0x400AC48C, 0x00400000, 0x80002040,
        0x00800000, 0x80000000, 0x0108C48C, 0x80000000, 0x0200C48C, 0x80000000, 0x0400C48C,
        0x80000000, 0x0806C48C,
    ];
    assert_eq!(sent.take(), [expected.map(u32::to_be_bytes).concat()]);

    for position in 0..5 {
        display.set_emphasis(position, Emphasis::Highlight);
    }
    display.flush().unwrap();
    let mut emulator = Hp53131aEmulator::default();
    emulator.feed(&sent.take()[0]).unwrap();
    assert_eq!(emulator.glass().highlights, [0, 1, 2, 3]);
    assert_eq!(emulator.glass().text, ["10.000,000    "]);
    for position in 0..5 {
        display.set_emphasis(position, Emphasis::BlinkOff);
    }
    display.flush().unwrap();
    emulator.feed(&sent.take()[0]).unwrap();
    assert_eq!(emulator.glass().text, ["10.000,000    "]);
    for word in [
        "18 00 00 00",
        "00 00 00 80",
        "20 00 00 00",
        "10 00 01 00",
        "10 01 00 00",
        "10 00",
    ] {
        assert!(
            feed(&mut Hp53131aEmulator::default(), &[word]).is_err(),
            "{word}"
        );
    }
}
