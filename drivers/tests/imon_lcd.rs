//! The iMON LCD's driver and emulator against literal packets.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use jiff::civil::datetime;
use vfdash_core::{Bitmap, Fixtures, Frame, Panel, Picture, Rest, Value};
use vfdash_drivers::imon_lcd::{ImonLcd, ImonLcdEmulator, ImonLcdVariant, MODEL, SIZE};
use vfdash_drivers::{Emulator, Link, Settings, Start};

const ON: &str = "40 00 00 00 00 00 00 88";
const OFF: &str = "08 00 00 00 00 00 00 88";
const NO_ALARM: &str = "00 00 00 00 00 00 00 8A";
const CLOCK: &str = "80 7E 0B 15 11 23 2A 88";
const INIT: [&str; 8] = [
    ON,
    NO_ALARM,
    "08 0A 58 00 FF FF FF 03",
    "00 00 00 00 00 00 00 02",
    "00 00 00 00 00 00 00 01",
    "00 00 00 00 00 00 00 10",
    "00 00 00 00 00 00 00 11",
    "00 00 00 00 00 00 00 12",
];

fn bytes(hex: &str) -> Vec<u8> {
    let words = hex.split(' ');
    words.map(|w| u8::from_str_radix(w, 16).unwrap()).collect()
}

/// The 28 packets of a picture that is blank but for these.
fn picture_packets(others: &[&str]) -> Vec<String> {
    let mut packets: Vec<_> = (0x20..0x3B)
        .map(|command| format!("00 00 00 00 00 00 00 {command:02X}"))
        .collect();
    packets.push("00 00 00 FF FF FF FF 3B".into());
    for &packet in others {
        packets[usize::from(bytes(packet)[7]) - 0x20] = packet.into();
    }
    packets
}

fn frame_with_pixels(pixels: &[(u32, u32)]) -> Frame {
    let mut frame = Frame::blank(&MODEL.info());
    frame.picture = Picture::Pixels(Bitmap::from_fn(SIZE, |x, y| pixels.contains(&(x, y))));
    frame
}

fn frame_with_fixtures(change: impl FnOnce(&mut Fixtures)) -> Frame {
    let mut frame = frame_with_pixels(&[]);
    change(Arc::make_mut(&mut frame.fixtures));
    frame
}

/// A link on which the writes with these numbers, from 0, fail with `EPIPE`.
struct StallingLink {
    packets: Sender<Vec<u8>>,
    stalls: Vec<usize>,
    write_count: usize,
}

impl Link for StallingLink {
    fn write(&mut self, packet: &[u8]) -> io::Result<()> {
        self.write_count += 1;
        if self.stalls.contains(&(self.write_count - 1)) {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.packets.write(packet)
    }
}

struct RecordedImon {
    driver: Box<dyn Panel>,
    packets: Receiver<Vec<u8>>,
    emulator: Box<dyn Emulator>,
}

impl RecordedImon {
    fn new(settings: &Settings, stalls: &[usize]) -> Self {
        let (sender, packets) = channel();
        let link = Box::new(StallingLink {
            packets: sender,
            stalls: stalls.to_vec(),
            write_count: 0,
        });
        Self {
            driver: MODEL.drive(link, settings, Start::Fresh).unwrap(),
            packets,
            emulator: MODEL.emulate(settings).unwrap(),
        }
    }

    /// One that shows a blank frame.
    fn started() -> Self {
        let mut panel = Self::new(&Settings::default(), &[]);
        panel.show(&frame_with_pixels(&[]));
        panel
    }

    /// The packets since the last call. The emulator must take them.
    fn sent(&mut self) -> Vec<String> {
        let mut sent = Vec::new();
        for packet in self.packets.try_iter() {
            self.emulator.feed(&packet).unwrap();
            let words: Vec<_> = packet.iter().map(|byte| format!("{byte:02X}")).collect();
            sent.push(words.join(" "));
        }
        sent
    }

    fn show(&mut self, frame: &Frame) -> Vec<String> {
        self.driver.show(frame).unwrap();
        self.sent()
    }

    fn lit_icons(&self) -> String {
        let icons = self.emulator.glass().icons;
        let names: Vec<_> = icons.iter().map(|icon| icon.name).collect();
        names.join(" ")
    }
}

#[test]
fn the_first_frame_follows_the_init_and_an_equal_one_sends_nothing() {
    let mut panel = RecordedImon::new(&Settings::default(), &[]);
    let sent = panel.show(&frame_with_pixels(&[]));
    assert_eq!(sent[..8], INIT);
    assert_eq!(sent[8..], picture_packets(&[]));
    assert_eq!(panel.show(&frame_with_pixels(&[])), [""; 0]);
}

#[test]
fn the_settings_choose_the_variant_and_the_contrast() {
    let mut settings = Settings::default();
    settings.set(&MODEL.settings[0], "ffdc".into()).unwrap();
    settings.set(&MODEL.settings[1], Value::Int(40)).unwrap();
    assert!(settings.set(&MODEL.settings[1], Value::Int(41)).is_err());
    let sent = RecordedImon::new(&settings, &[]).show(&frame_with_pixels(&[]));
    let expected = [
        "40 00 00 00 00 00 00 50",
        "00 00 00 00 00 00 00 51",
        "28 0A 58 00 FF FF FF 03",
    ];
    assert_eq!(sent[..3], expected);
}

#[test]
fn pixels_go_out_as_a_whole_picture_and_nothing_else() {
    let mut panel = RecordedImon::started();
    let mut check = |pixels: &[(u32, u32)], packets: &[&str]| {
        let frame = frame_with_pixels(pixels);
        assert_eq!(panel.show(&frame), picture_packets(packets));
        assert_eq!(
            Picture::Pixels(panel.emulator.glass().picture),
            frame.picture
        );
    };
    check(
        &[(0, 0), (1, 7), (2, 8)],
        &["80 01 00 00 00 00 00 20", "80 00 00 00 00 00 00 2E"],
    );
    check(&[(95, 15)], &["00 00 01 FF FF FF FF 3B"]);
    check(
        &[(1, 15), (2, 15), (3, 15), (4, 15)],
        &["00 00 00 00 00 00 01 2D", "01 01 01 00 00 00 00 2E"],
    );
}

#[test]
fn lcdproc_outputs_send_only_the_icons_or_only_the_bars() {
    let mut panel = RecordedImon::started();
    let mut output = MODEL.lcdproc_output().new_reader();
    let mut show = |value| {
        output.read(value);
        let sent = panel.show(&frame_with_fixtures(|fixtures| {
            *fixtures = output.fixtures()
        }));
        (sent, panel.lit_icons())
    };
    let (sent, lit) = show(1_073_750_034);
    assert_eq!(sent, ["81 40 00 02 00 00 00 01"]);
    assert_eq!(lit, "music front_left front_right mp3");
    let (sent, lit) = show(1_648_361_472);
    assert_eq!(sent, ["00 00 00 00 06 00 80 01"]);
    assert_eq!(lit, "record vol tray");

    let (sent, lit) = show(275_059_265);
    let expected = [
        "FF 80 00 00 80 00 00 10",
        "00 FF FF 80 00 FF FF 11",
        "FF 80 00 00 00 00 00 12",
    ];
    assert_eq!(sent, expected);
    assert!(lit.starts_with("record vol tray top_line_1 "), "{lit}");
    assert!(lit.contains("top_line_9 top_bar_1 bottom_bar_1 "), "{lit}");
    assert!(lit.contains("bottom_bar_17 bottom_line_1 "), "{lit}");
    assert!(lit.ends_with("bottom_line_25"), "{lit}");
}

#[test]
fn a_name_of_the_panel_wins_over_an_alias() {
    let mut panel = RecordedImon::started();
    panel.show(&frame_with_fixtures(|fixtures| {
        for (name, on) in [
            ("cd", true),
            ("dvd", false),
            ("radio", true),
            ("webcast", false),
            ("bottom_bar_1", false),
        ] {
            fixtures.indicators.insert(name.into(), on);
        }
        for (name, level) in [("progress", 1.0), ("top_bar", -0.001), ("volume", 0.0625)] {
            fixtures.levels.insert(name.into(), Some(level));
        }
    }));
    assert_eq!(panel.lit_icons(), "cd_dvd top_bar_32 bottom_bar_2");
}

#[test]
fn the_backlight_goes_off_over_a_blank_picture_and_everything_comes_back() {
    let mut panel = RecordedImon::new(&Settings::default(), &[]);
    let mut lit = frame_with_pixels(&[(0, 0)]);
    Arc::make_mut(&mut lit.fixtures).brightness = Some(0.01);
    let first_sent = panel.show(&lit);

    let dark = frame_with_fixtures(|fixtures| fixtures.brightness = Some(0.0));
    let sent = panel.show(&dark);
    assert_eq!(sent[..28], picture_packets(&[]));
    assert_eq!(sent[28..], [OFF, NO_ALARM]);
    assert_eq!(panel.emulator.glass().brightness, 0.0);
    assert_eq!(panel.show(&dark), [""; 0]);
    panel.driver.forget();
    assert!(!panel.show(&dark).contains(&ON.into()));

    assert_eq!(panel.show(&lit), first_sent);
    let glass = panel.emulator.glass();
    assert!(glass.picture.get(0, 0) && glass.brightness == 1.0);
}

#[test]
fn at_rest_it_shows_its_clock_or_goes_off() {
    let mut panel = RecordedImon::started();
    let mut rest = Rest::new(frame_with_pixels(&[]), Some((17, 36)));
    rest.date_time = Some(datetime(2026, 12, 21, 17, 35, 42, 0));
    panel.driver.rest(&rest).unwrap();
    assert_eq!(panel.sent(), [CLOCK, NO_ALARM]);
    assert!(!panel.emulator.glass().picture.is_dark());

    assert_eq!(panel.show(&rest.frame)[..8], INIT);
    rest.clock = None;
    panel.driver.rest(&rest).unwrap();
    assert_eq!(panel.sent(), [OFF, NO_ALARM]);
}

#[test]
fn a_year_that_its_clock_lacks_is_refused_before_anything_is_sent() {
    let (link, packets) = channel();
    let mut driver = ImonLcd::new(link, ImonLcdVariant::Product0038);
    let outcome = driver.show_clock(datetime(2156, 1, 1, 0, 0, 0, 0));
    assert!(outcome.unwrap_err().to_string().contains("1900 to 2155"));
    assert_eq!(packets.try_iter().count(), 0);
}

#[test]
fn after_epipe_the_picture_is_sent_again_with_no_init() {
    let mut panel = RecordedImon::new(&Settings::default(), &[INIT.len() + 5]);
    let sent = panel.show(&frame_with_pixels(&[(95, 15)]));
    let picture = picture_packets(&["00 00 01 FF FF FF FF 3B"]);
    assert_eq!(sent[INIT.len()..], [&picture[..5], &picture].concat());
    assert!(panel.emulator.glass().picture.get(95, 15));

    let mut always_stalling = RecordedImon::new(&Settings::default(), &[0, 1, 2]);
    assert!(
        always_stalling
            .driver
            .show(&frame_with_pixels(&[]))
            .is_err()
    );
}

#[test]
fn the_emulator_refuses_what_is_not_known_to_work() {
    let pixels = |number: usize| picture_packets(&[]).remove(number);
    for (packets, cause) in [
        (vec!["40 00 00 00 00 00 88"], "8 bytes"),
        (vec!["00 00 00 00 00 00 00 3C"], "no known command"),
        (vec!["41 00 00 00 00 00 00 88"], "no display mode"),
        (vec![ON, "00 00 00 00 00 00 00 51"], "protocol ffdc"),
        (vec!["40 00 00 00 00 00 00 50", ON], "protocol 0038"),
        (vec!["29 0A 58 00 FF FF FF 03"], "above 28"),
        (vec!["80 7E 01 1E 00 00 00 88"], "no date"),
        (vec!["80 7E 0C 01 00 00 00 88"], "no date"),
        (vec![&pixels(0)], "before the display"),
        (vec![ON, &pixels(1)], "21 came before 20"),
        (vec![ON, &pixels(0), &pixels(2)], "in place of 21"),
        (vec![ON, &pixels(0), INIT[4]], "21 is missing"),
        (vec![ON, INIT[5], &pixels(0)], "in place of 11"),
    ] {
        let mut emulator = ImonLcdEmulator::default();
        let (last, earlier) = packets.split_last().unwrap();
        for packet in earlier {
            emulator.feed(&bytes(packet)).unwrap();
        }
        let violation = emulator.feed(&bytes(last)).unwrap_err();
        assert!(violation.0.contains(cause), "{packets:?}: {violation}");
    }
    let mut other_variant = ImonLcdEmulator::new(ImonLcdVariant::ProductFfdc);
    assert!(other_variant.feed(&bytes(ON)).is_err());
}
