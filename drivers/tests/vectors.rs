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
use vfdash_drivers::{Emulator, Error};

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

struct Wire(Receiver<Vec<u8>>);

impl Wire {
    fn new() -> (Sender<Vec<u8>>, Self) {
        let (link, sent) = channel();
        (link, Self(sent))
    }

    fn take(&self) -> Vec<Vec<u8>> {
        self.0.try_iter().collect()
    }

    #[track_caller]
    fn expect(&self, messages: &[&str]) {
        let sent: Vec<_> = self
            .take()
            .iter()
            .map(|message| format!("{message:02X?}"))
            .collect();
        assert_eq!(
            sent,
            messages
                .iter()
                .map(|message| format!("{:02X?}", hex(message)))
                .collect::<Vec<_>>()
        );
    }
}

fn light(
    display: &mut impl DrawTarget<Color = BinaryColor, Error: std::fmt::Debug>,
    points: &[(i32, i32)],
) {
    display
        .draw_iter(
            points
                .iter()
                .map(|&point| Pixel(point.into(), BinaryColor::On)),
        )
        .unwrap();
}

fn play(emulator: &mut dyn Emulator, messages: &[&str]) -> Result<(), String> {
    messages
        .iter()
        .try_for_each(|message| emulator.feed(&hex(message)))
        .map_err(|violation| violation.0)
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
        let ((link, wire), mut options) = (Wire::new(), dm140gink::Options::default());
        options.pixel_order = order;
        let mut display = Dm140gink::with_options(link, options);
        light(&mut display, &[(0, 0), (1, 7), (2, 8), (111, 15)]);
        display.flush().unwrap();
        let mut page = [0; 224];
        bytes
            .into_iter()
            .for_each(|(index, byte)| page[index] = byte);
        let start = "01 01 03 00 00 00 00 00  02 02 00 00 00 00 00 00  00 00 00 00 00 00 00 00  01 05 00 00 00 00 00 00";
        let expected = [
            hex(start),
            hex("1D 06 03 00 00 00 00 00"),
            page.into(),
            hex("01 05 03 03 00 00 00 00"),
        ]
        .concat();
        assert_eq!(wire.take().concat(), expected);

        let mut emulator = Dm140ginkEmulator::new(order, false);
        expected
            .chunks(8)
            .for_each(|report| emulator.feed(report).unwrap());
        assert_eq!(emulator.glass().picture.to_string().matches('#').count(), 4);
        assert!(emulator.glass().picture.get(1, 7) && emulator.glass().picture.get(2, 8));
    }
}

#[test]
fn dm140gink_symbols_and_text_mode() {
    let (link, wire) = Wire::new();
    let mut display = Dm140gink::new(link);
    display.flush().unwrap();
    wire.take();
    assert!(display.set_symbol("play", true) && display.set_symbol("vol", true));
    display.set_volume(5);
    display.flush().unwrap();
    wire.expect(&[
        "01 01 03 00 00 00 00 00",
        "02 02 00 00 00 00 00 00",
        "00 20 8C 88 08 00 00 00",
    ]);
    assert!(
        dm140gink::SYMBOLS
            .iter()
            .all(|name| display.set_symbol(name, true))
    );
    display.flush().unwrap();
    assert_eq!(wire.take()[2], hex("00 FF 8F 88 88 88 88 88"));
    display.clear_page(Page::Two).unwrap();
    wire.expect(&["01 04 02 02 00 00 00 00"]);
    display.write_text(Region::One, "Hello", 0).unwrap();
    display
        .show_text(
            Layout::TwoLines,
            Scrolling {
                regions: vec![Region::Three],
                delay: Duration::from_millis(500),
            },
        )
        .unwrap();
    wire.expect(&[
        "02 03 01 06 00 00 00 00",
        "48 65 6C 6C 6F 00 00 00",
        "01 05 02 02 0A 00 84 00",
    ]);
    display.flush().unwrap();
    assert_eq!(wire.take().len(), 31, "text mode spoils every page");
}

#[test]
fn dm140gink_remembers_all_four_pages() {
    let (link, wire) = Wire::new();
    let mut display = Dm140gink::new(link);
    let costs = [0, 0, 1, 2, 3, 0, 2, 4, 3, 1].map(|x| {
        display.clear(BinaryColor::Off).unwrap();
        light(&mut display, &[(x, 0)]);
        display.flush().unwrap();
        wire.take().len()
    });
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
        play(emulator, &cleared_and_shown).unwrap();
        assert!(play(emulator, &[report]).is_err(), "{report}");
    }
    let emulator = &mut Dm140ginkEmulator::default();
    play(emulator, &["02 03 03 06 00 00 00 00"]).unwrap();
    assert!(emulator.finish().is_err());
    play(
        emulator,
        &["48 65 6C 6C 6F 00 00 00", "01 05 02 02 0A 00 84 00"],
    )
    .unwrap();
    let before = emulator.glass().picture;
    emulator.set_uptime(Duration::from_millis(500));
    assert!(before.column(6) > 0xFF && emulator.glass().picture.column(0) == before.column(6));
}

#[test]
fn mdm166a_sends_the_worked_vectors() {
    let (link, wire) = Wire::new();
    let mut display = Mdm166a::new(link);
    display.flush().unwrap();
    let (zeros, rest) = (" 00".repeat(48), format!("33 1B 70 30{}", " 00".repeat(48)));
    wire.expect(&[
        "05 1B 50 1B 40 02",
        &format!("36 1B 60 00 1B 70 30{zeros}"),
        &rest,
        &rest,
        &rest,
    ]);
    let mut expect = |change: &dyn Fn(&mut Mdm166a<_>), reports: &[&str]| {
        change(&mut display);
        display.flush().unwrap();
        wire.expect(reports);
    };
    expect(&|_| (), &[]);
    expect(
        &|display| light(display, &[(0, 0), (1, 7), (2, 8)]),
        &["0C 1B 60 00 1B 70 06 80 00 01 00 00 80"],
    );
    expect(
        &|display| light(display, &[(95, 15)]),
        &["08 1B 60 BE 1B 70 02 00 01"],
    );
    expect(
        &|display| assert!(display.set_symbol("play", true)),
        &["04 1B 30 00 01"],
    );
    expect(
        &|display| display.set_volume(5),
        &["0C 1B 30 0B 02 1B 30 0C 02 1B 30 0D 01"],
    );
    display
        .show_clock(13, 45, ClockSize::Big, HourFormat::TwentyFour)
        .unwrap();
    display
        .show_test_pattern(TestPattern::VerticalStripes)
        .unwrap();
    wire.expect(&["07 1B 00 45 13 1B 02 01", "02 1B F0"]);
    display.flush().unwrap();
    assert_eq!(
        wire.take().len(),
        4,
        "a whole frame follows what the panel drew itself"
    );
    display.reset().unwrap();
    wire.expect(&["01 1F"]);
}

#[test]
fn mdm166a_emulator_reads_the_vectors_and_is_strict() {
    let emulator = &mut Mdm166aEmulator::default();
    let frame = [
        "05 1B 50 1B 40 02",
        "0C 1B 60 00 1B 70 06 80 00 01 00 00 80",
        "08 1B 30 0B 02 1B 30 0C 01 00 00",
    ];
    play(emulator, &frame).unwrap();
    let glass = emulator.glass();
    assert_eq!(
        [0, 1, 2, 3].map(|x| glass.picture.column(x)),
        [1, 1 << 7, 1 << 8, 0]
    );
    assert_eq!(
        glass
            .icons
            .iter()
            .map(|icon| (icon.name, icon.half))
            .collect::<Vec<_>>(),
        [("bar_1", false), ("bar_2", true)]
    );
    play(emulator, &["07 1B 00 45 13 1B 02 01"]).unwrap();
    let clock = emulator.glass().picture;
    emulator.set_uptime(Duration::from_secs(60));
    assert!(!clock.is_dark() && emulator.glass().picture != clock);
    play(emulator, &["08 1B 60 BE 1B 70 02 00 01"]).unwrap();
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
            play(&mut Mdm166aEmulator::default(), &[report]).is_err(),
            "{report}"
        );
    }
    let mut firmware = Firmware::default();
    firmware.lenient = true;
    let emulator = &mut Mdm166aEmulator::new(firmware);
    play(emulator, &["06 1B 50 1B 70 02 80", "01 01"]).unwrap();
    assert_eq!(emulator.glass().picture.column(0), 0x8001);
}

#[test]
fn tf5100_sends_the_worked_vectors() {
    let (link, wire) = Wire::new();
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
    wire.expect(&start);
    display.set_digits("12:34");
    display.flush().unwrap();
    display.flush().unwrap();
    wire.expect(&["02 92 05 D1 03"]);
    display.show_bit(3, 0x40).unwrap();
    wire.expect(&["02 91 00 03", "02 92 03 40 03"]);
    assert!(matches!(
        display.set_calendar(datetime(2021, 8, 4, 16, 3, 2, 0)),
        Err(Error::NoAnswer)
    ));
    wire.expect(&["02 25 2B 04 50 03 02 03"]);

    let emulator = &mut Tf5100Emulator::default();
    play(emulator, &start).unwrap();
    assert_eq!(emulator.glass().text, ["HELLO   ", "1234"]);
    play(emulator, &["02 25 2B 04 50 03 02 03", "02 10 03"]).unwrap();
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
            play(&mut Tf5100Emulator::default(), &[packet]).is_err(),
            "{packet}"
        );
    }
}

#[test]
fn tf5100_replies_survive_noise_and_any_split() {
    let stream = hex(
        "FF 02 7F 00 02 13 10 03 02 03 02 51 00 02 15 CA C6 00 02 03 03 00 02 51 03 03 00 02 61 9F 03 00 02 51 04 03",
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
        assert_eq!(
            stream
                .chunks(size)
                .flat_map(|bytes| parser.push(bytes))
                .collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn tf5100_answers_the_power_key() {
    let panel = Virtual::new(Box::new(Tf5100Emulator::default()));
    assert!(panel.with(|emulator| emulator.press("front_power")));
    let keys = Tf5100::new(panel.clone())
        .read_keys(Duration::ZERO)
        .unwrap();
    assert_eq!(
        (keys.len(), panel.traffic()),
        (1, (2, hex("02 31 02 03 02 40 03").len() as u64))
    );
}

#[test]
fn a_tf5100_that_may_have_lost_power_is_set_up_again_without_a_clear() {
    let ((link, wire), mut options) = (Wire::new(), tf5100::Options::default());
    (options.take_control, options.ir_filters) = (true, true);
    let mut display = Tf5100::with_options(link, options);
    display.flush().unwrap();
    let mut start = wire.take();
    assert_eq!(
        [&start[0], &start[1][..2], &start[2][..2]],
        ["02 40 03", "02 A5", "02 A5"].map(hex).each_ref()
    );
    assert_eq!(start.remove(3), hex("02 91 00 03"));
    vfdash_core::Panel::forget(&mut display);
    display.flush().unwrap();
    assert_eq!(wire.take(), start);
}

#[test]
fn a_tf5100_map_can_be_swapped_and_its_faults_have_a_line() {
    assert_eq!(
        SegmentMap::default()
            .with_sets_swapped()
            .describe(35, 0x40)
            .unwrap(),
        "small 0 a"
    );
    for (row, cause) in [
        ("small 4 a 3 0x20", "position"),
        ("icon - play 16 0x01", "grid"),
        ("icon - play 3 0x40", "same bit"),
    ] {
        let (line, message) = SegmentMap::parse(&format!("small 0 a 3 0x40\n{row}")).unwrap_err();
        assert!(line == 2 && message.contains(cause), "{message}");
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

    let (link, wire) = Wire::new();
    let mut display = Hp53131a::new(link);
    assert!(display.set_indicator("freq", true) && display.set_indicator("ch1", true));
    let phases = [
        ("FREQUENCY 1", Emphasis::Plain),
        ("LIM TEST: OFF", Emphasis::BlinkOn),
        ("LIM TEST: OFF", Emphasis::BlinkOff),
    ];
    for ((text, emphasis), frame) in phases.into_iter().zip(&frames) {
        display.set_text(text);
        (9..12).for_each(|position| display.set_emphasis(position, emphasis));
        display.flush().unwrap();
        assert_eq!(wire.take(), std::slice::from_ref(frame));

        let mut emulator = Hp53131aEmulator::default();
        emulator.feed(frame).unwrap();
        let glass = emulator.glass();
        assert_eq!(glass.text[0].trim_end(), text);
        assert_eq!(
            glass.highlights,
            if emphasis == Emphasis::BlinkOn {
                vec![9, 10, 11]
            } else {
                vec![]
            }
        );
        assert!(glass.icons.len() == 2 && glass.is_lit("freq") && glass.is_lit("ch1"));
    }
}

#[test]
fn hp53131a_separators_units_and_a_fifth_highlight() {
    let (link, wire) = Wire::new();
    let mut display = Hp53131a::new(link);
    display.set_text("10.000,000");
    assert!(
        ["freq", "ch1", "m", "hz", "gate"]
            .iter()
            .all(|name| display.set_indicator(name, true))
    );
    display.flush().unwrap();
    let expected: [u32; 16] = [
        0x1000C48C, 0x00140300, 0x2000C48C, 0x00200000, 0x400AC48C, 0x00400000, 0x80002040,
        0x00800000, 0x80000000, 0x0108C48C, 0x80000000, 0x0200C48C, 0x80000000, 0x0400C48C,
        0x80000000, 0x0806C48C,
    ];
    assert_eq!(wire.take(), [expected.map(u32::to_be_bytes).concat()]);

    (0..5).for_each(|position| display.set_emphasis(position, Emphasis::Highlight));
    display.flush().unwrap();
    let mut emulator = Hp53131aEmulator::default();
    emulator.feed(&wire.take()[0]).unwrap();
    assert_eq!(
        (emulator.glass().highlights, emulator.glass().text),
        (vec![0, 1, 2, 3], vec!["10.000,000    ".into()])
    );
    (0..5).for_each(|position| display.set_emphasis(position, Emphasis::BlinkOff));
    display.flush().unwrap();
    emulator.feed(&wire.take()[0]).unwrap();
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
            play(&mut Hp53131aEmulator::default(), &[word]).is_err(),
            "{word}"
        );
    }
}
