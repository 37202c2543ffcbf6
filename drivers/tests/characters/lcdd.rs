//! The lines that go to LCDd.

use vfdash_core::Panel;
use vfdash_drivers::lcdd::{Lcdd, LcddEmulator, LcddOptions};

use crate::support::RecordingLink;

struct ConnectedLcdd {
    display: Lcdd<RecordingLink>,
    link: RecordingLink,
}

impl ConnectedLcdd {
    /// With a blank screen.
    fn new(columns: u32, rows: u32) -> Self {
        let link = RecordingLink::new(LcddEmulator::new((columns, rows).into()));
        let mut display = Lcdd::connect(link.clone(), LcddOptions::default()).unwrap();
        display.flush().unwrap();
        Self { display, link }
    }

    /// Returns each write, read as Latin-1.
    fn show(&mut self, rows: &[&str]) -> Vec<String> {
        self.link.take_record();
        for (row, text) in (0..).zip(rows) {
            self.display.put_text(0, row, &format!("{text:128}"));
        }
        self.display.flush().unwrap();
        self.link.panel.with(|emulator| emulator.finish()).unwrap();
        let as_latin_1 = |write: &Vec<u8>| write.iter().map(|&byte| char::from(byte)).collect();
        self.link.take_writes().iter().map(as_latin_1).collect()
    }
}

#[test]
fn it_greets_and_then_adds_one_screen_with_a_string_for_each_row() {
    let writes = ConnectedLcdd::new(4, 2).link.take_writes();
    let writes: Vec<_> = writes
        .into_iter()
        .map(|write| String::from_utf8(write).unwrap())
        .collect();
    assert_eq!(writes[0], "hello\n");
    assert!(writes[1].starts_with("client_set -name vfdash\nclient_add_key -shared Up\n"));
    assert_eq!(
        writes[2],
        "screen_add s\nscreen_set s -wid 4\nscreen_set s -hgt 2\nscreen_set s -name vfdash\n\
         screen_set s -heartbeat off\nscreen_set s -priority foreground\n\
         widget_add s r1 string\nwidget_add s r2 string\n"
    );
}

#[test]
fn only_changed_rows_are_sent_and_in_one_write() {
    let mut lcdd = ConnectedLcdd::new(5, 4);
    assert_eq!(
        lcdd.show(&["Hello", "", "x"]),
        ["widget_set s r1 1 1 \"Hello\"\nwidget_set s r3 1 3 \"x    \"\n"]
    );
    assert_eq!(
        lcdd.show(&["Hello", "", "y"]),
        ["widget_set s r3 1 3 \"y    \"\n"]
    );
    assert_eq!(lcdd.show(&["Hello", "", "y"]), [""; 0]);
    lcdd.display.set_backlight(false);
    assert_eq!(lcdd.show(&[]), ["screen_set s -backlight off\n"]);
}

#[test]
fn text_stays_text() {
    let mut lcdd = ConnectedLcdd::new(12, 1);
    assert_eq!(
        lcdd.show(&["\"\\{é}\nbye\rł"]),
        ["widget_set s r1 1 1 \"\\\"\\\\{é}?bye?l \"\n"]
    );
    assert_eq!(lcdd.link.rows(), ["\"\\{é}?bye?l"]);
}

#[test]
fn a_bar_is_a_widget_with_its_length_in_pixels() {
    let mut lcdd = ConnectedLcdd::new(6, 2);
    assert_eq!(
        lcdd.show(&["", " ██▍··"]),
        [
            "widget_add s hbar2_2 hbar\nwidget_set s hbar2_2 2 2 12\nwidget_set s r2 1 2 \"    ..\"\n"
        ]
    );
    assert_eq!(
        lcdd.show(&["", " ██▋··"]),
        ["widget_set s hbar2_2 2 2 13\n"]
    );
    assert_eq!(
        lcdd.show(&["▃", "█   .."]),
        ["widget_del s hbar2_2\nwidget_add s vbar1_2 vbar\nwidget_set s vbar1_2 1 2 11\n"]
    );
}

#[test]
fn big_digits_are_numbers() {
    let mut lcdd = ConnectedLcdd::new(8, 2);
    let rows = ["█▂█▪══█", "  █▪█▂▂"];
    let sent = lcdd.show(&rows).concat();
    let settings: Vec<_> = sent
        .lines()
        .filter(|line| line.starts_with("widget_set"))
        .collect();
    assert_eq!(
        settings,
        [
            "widget_set s num5_1 5 2",
            "widget_set s num1_1 1 4",
            "widget_set s num4_1 4 10"
        ]
    );
    assert_eq!(lcdd.link.rows(), rows);
}

#[test]
fn a_frame_has_only_one_kind_of_bar_or_digit_and_stand_ins_for_the_rest() {
    for (rows, expected) in [
        (["▂▅ ██▋··", "██ █▏···"], ["▂▅ ███..", "██ █...."]),
        (["█▂█ ▂▅", "  █ ██▋"], ["█▂█ _=", "  █ ###"]),
    ] {
        let mut lcdd = ConnectedLcdd::new(8, 2);
        lcdd.show(&rows);
        assert_eq!(lcdd.link.rows(), expected);
    }
}

#[test]
fn an_icon_never_covers_text_nor_comes_before_a_bar() {
    let mut lcdd = ConnectedLcdd::new(8, 2);
    lcdd.show(&["▶ a ▶b↑c"]);
    assert_eq!(lcdd.link.rows()[0], "▶ a >b↑c");
    let sent = lcdd.show(&["▶ a ▶b↑c", "█▍"]).concat();
    assert!(sent.find("widget_add s hbar").unwrap() < sent.find("widget_add s icon").unwrap());
    assert_eq!(lcdd.link.rows(), ["▶ a >b↑c", "█▍"]);
}

#[test]
fn a_large_frame_goes_in_several_writes_of_whole_lines() {
    let mut lcdd = ConnectedLcdd::new(128, 4);
    let row = "▃".repeat(128);
    let writes = lcdd.show(&[&row, &row, &row, &row]);
    assert!(writes.len() > 2 && writes.iter().all(|write| write.len() <= 4096));
    assert_eq!(lcdd.link.rows(), [row.as_str(); 4]);
}

#[test]
fn a_key_that_comes_among_replies_is_kept() {
    let mut lcdd = ConnectedLcdd::new(4, 1);
    lcdd.show(&["a"]);
    lcdd.link.panel.with(|emulator| emulator.press("enter"));
    lcdd.show(&["b"]);
    assert_eq!(lcdd.display.poll().unwrap(), ["enter"]);
    assert_eq!(lcdd.display.poll().unwrap(), [""; 0]);
}

#[test]
fn the_emulator_refuses_what_lcdd_would_lose() {
    for (lines, cause) in [
        ("widget_set s r1 1 1 \"a", "in pieces"),
        ("widget_set s r1 1 1 \"a\n", "inside a quote"),
        ("widget_set s r9 1 1 a\n", "no widget r9"),
        (
            "widget_add s h hbar\nwidget_add s v vbar\n",
            "drops a vbar that comes after a hbar",
        ),
        (
            "widget_add s i icon\nwidget_add s h hbar\n",
            "drops a hbar that comes after a icon",
        ),
    ] {
        let outcome = ConnectedLcdd::new(4, 1).link.panel.with(|emulator| {
            emulator.feed(lines.as_bytes())?;
            emulator.finish()
        });
        let violation = outcome.unwrap_err();
        assert!(violation.0.contains(cause), "{violation}");
    }
}
