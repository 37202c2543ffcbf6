//! Character displays: the shipped screens on them, and other programs' bytes in their emulators.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;

use serde_json::json;
use vfdash::widgets::Icon;

use crate::support::lcd_client::LcdprocTestClient;
use crate::support::lcdd::{LcddOnHd44780, RealLcdd};
use crate::support::observed_panel::{ObservedPanel, rows_of};
use crate::support::skip::{skip, skip_if_missing};
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_for;

/// `tests/run` puts it there. Python can import from a wheel as it is.
const RPLCD_WHEEL: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/rplcd-1.4.0-py3-none-any.whl");

/// Prints a wire log of RPLCD writing each argument after the third into a row.
const RPLCD_PROGRAM: &str = "
import sys, types
wheel, rom, columns, *rows = sys.argv[1:]
sys.path.insert(0, wheel)
bus = types.SimpleNamespace(write_byte=lambda address, byte: print(f'0 > {byte:02X}'))
sys.modules['smbus'] = types.SimpleNamespace(SMBus=lambda port: bus)
from RPLCD.i2c import CharLCD
display = CharLCD('PCF8574', 0x27, cols=int(columns), rows=len(rows), charmap=rom)
display.write_string('to be cleared')
display.clear()
display.create_char(3, [0, 10, 31, 31, 14, 4, 0, 0])
for number, row in reversed(list(enumerate(rows))):
    display.cursor_pos = (number, 0)
    display.write_string(row.replace('*', chr(3)))
";

fn trimmed_rows(printed: &str) -> Vec<&str> {
    printed.lines().map(str::trim_end).collect()
}

fn wire_log<'a>(messages: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut log = String::new();
    for message in messages {
        let words: Vec<_> = message.iter().map(|byte| format!("{byte:02X}")).collect();
        writeln!(log, "0 > {}", words.join(" ")).unwrap();
    }
    log
}

#[test]
fn the_bytes_of_rplcd_decode_to_its_text() {
    if !Path::new(RPLCD_WHEEL).exists() {
        return skip("RPLCD is not there; tests/run fetches it");
    }
    let ascii = String::from_iter((' '..='}').filter(|letter| !"\\*".contains(*letter)));
    let latin_1 = String::from_iter(('À'..='ÿ').filter(|&letter| letter != 'Ø'));
    let latin_1: Vec<char> = latin_1.chars().collect();
    let [upper, lower] = [&latin_1[..40], &latin_1[40..]].map(String::from_iter);
    let cases: [(&str, usize, &[&str]); 5] = [
        ("A00", 16, &["Hello, * world", "21° äöüñ ¥→←█"]),
        (
            "A00",
            20,
            &[&ascii[..20], &ascii[20..40], &ascii[40..60], &ascii[60..80]],
        ),
        ("A00", 16, &["αεσρ√¢∞ΩΣπ千万円÷", "a", "b", &ascii[80..]]),
        ("A02", 40, &[&upper, &lower]),
        (
            "A02",
            40,
            &[
                "▶◀“”●↲↑↓→←≤≥▲▼ \\~ α♪πΣσ♬τθΩδ∞♥ε∩",
                "БДЖЗИЙЛПУЦЧШЩЪЫЭЮЯ ¡¢£¤¥¦§©ª«±²³¶·¼½¾¿",
            ],
        ),
    ];
    let env = TestEnv::new();
    for (rom, columns, rows) in cases {
        let width = columns.to_string();
        let arguments = [&["-c", RPLCD_PROGRAM, RPLCD_WHEEL, rom, &width], rows].concat();
        env.write(
            "wire",
            env.run_program("/usr/bin/python3", &arguments).succeeds(),
        );
        let size = format!("{columns}x{}", rows.len());
        let config = env.write_config(&format!(
            "[[panel]]\nkind = 'hd44780'\npath = 'virtual'\nrom = '{rom}'"
        ));
        let decoded = env.run(&format!(
            "vfdash decode wire --panel hd44780 --size {size} --config {config}"
        ));
        let expected: Vec<_> = rows.iter().map(|row| row.replace('*', "♥")).collect();
        assert_eq!(trimmed_rows(&decoded.succeeds()), expected);
    }
}

#[test]
fn the_bytes_of_lcdds_hd44780_driver_decode_to_its_text() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let mut display = LcddOnHd44780::start(&env, 20, 4);
    let mut client = LcdprocTestClient::greeted(display.lcdd.port);
    client.execute(
        "screen_add s\nwidget_add s t title\nwidget_set s t Title\nwidget_add s h hbar\nwidget_set s h 2 3 12
         widget_add s i icon\nwidget_set s i 20 4 ARROW_RIGHT\nwidget_add s a string",
    );
    assert_eq!(
        client.request(b"widget_set s a 1 2 \"Gr\xFC\xDFe, 21\xB0\""),
        "success"
    );
    let rows = [
        "██ Title ███████████",
        "Grüße, 21°",
        " ██▍",
        "                   →",
    ];
    display.wait_for_rows(&rows);

    env.write(
        "wire",
        wire_log(display.messages().iter().map(Vec::as_slice)),
    );
    let decoded = env
        .run("vfdash decode wire --panel hd44780 --size 20x4")
        .succeeds();
    assert_eq!(trimmed_rows(&decoded), rows);
}

#[test]
fn the_bytes_of_lcdds_imon_driver_decode_to_its_text() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let device = env.write("device", "");
    let lcdd = RealLcdd::start(
        &env,
        "imon",
        &format!("Device={device}\nSize=16x2\nCharMap=hd44780_euro"),
    );
    let mut client = LcdprocTestClient::greeted(lcdd.port);
    client.execute("screen_add s\nwidget_add s a string");
    assert_eq!(client.request(b"widget_set s a 1 1 \"Caf\xE9\""), "success");
    for (column, icon) in (6..).zip(["PLAY", "REC", "ARROW_UP", "ARROW_LEFT", "HEART_FILLED"]) {
        client.execute(&format!(
            "widget_add s {icon} icon\nwidget_set s {icon} {column} 1 {icon}"
        ));
    }
    for height in 1..=8 {
        client.execute(&format!(
            "widget_add s v{height} vbar\nwidget_set s v{height} {height} 2 {height}"
        ));
    }
    let decode = || {
        let bytes = std::fs::read(&device).unwrap();
        env.write("wire", wire_log(bytes.chunks_exact(32)));
        env.run("vfdash decode wire --panel imon-vfd").succeeds()
    };
    wait_for(decode, |decoded| {
        trimmed_rows(decoded) == ["Café ▶●↑←♥", "▁▂▃▄▅▆▇█"]
    });
}

#[test]
fn the_shipped_screens_read_well() {
    #[rustfmt::skip]
    let cases: &[(&str, &str, &[&str])] = &[
        ("clock", "hd44780", &[
            "▔█  █═█▪▔═█ █▔█",
            "▂█▂ █▂█▪▂▂█ █▂█",
        ]),
        ("clock", "hd44780 --size 20x4", &[
            "▄█  █▀█ ▀▀█ █▀█  Sat",
            " █  █▄█▪ ▄█ █ █   31",
            " █  █ █▪  █ █ █  Jan",
            "▄█▄ █▄█ ▄▄█ █▄█  42%",
        ]),
        ("clock", "imon-vfd", &[
            "18:30     Sat 31",
            "▂▃▂▂▂▃▃▂▇█▃  42%",
        ]),
        ("now-playing", "hd44780", &[
            "Low Tide - Lante",
            "1:23 ██▍··· 3:35",
        ]),
        ("now-playing", "hd44780 --size 20x4", &[
            "Lanterns on the Wate",
            "Low Tide",
            "Harbour Lights",
            "1:23 ███▊······ 3:35",
        ]),
        ("volume", "hd44780", &[
            "🕪            65%",
            "██████████▍·····",
        ]),
        ("volume", "imon-vfd", &[
            "VOL          65%",
            "██████████▃·····",
        ]),
        ("system", "hd44780", &["livingroom up 3d", "192.0.2.17"]),
        ("system", "hp53131a", &["LIVINGROOM"]),
        ("clock", "hp53131a", &["18:30 CPU 42%"]),
        // One stroke for each value, which cannot be taken for letters.
        ("cpu", "hp53131a", &["42% __-__~~-"]),
    ];
    let env = TestEnv::new();
    for (screen, panel, rows) in cases {
        let printed = env
            .run(&format!("vfdash render {screen} --panel {panel}"))
            .succeeds();
        assert_eq!(trimmed_rows(&printed), *rows, "{screen} on {panel}");
    }
}

#[test]
fn a_long_host_name_gets_its_row_and_a_paused_track_a_sign() {
    let env = TestEnv::new();
    let render = |arguments: &str, state: serde_json::Value| {
        env.write("state.json", state.to_string());
        env.run(&format!("vfdash render {arguments} --state state.json"))
            .succeeds()
    };
    let system = json!({"system": {"host": "livingroom-htpc", "uptime": 7200}});
    assert_eq!(
        trimmed_rows(&render("system --panel hd44780", system)),
        ["livingroom-htpc", "up 2h"]
    );

    env.write("a.rhai", "now_playing()");
    let film = json!({"media": {
        "status": "paused", "title": "Zoë", "video": true, "position": 60, "length": 7200, "progress": 0.25,
    }});
    assert_eq!(
        trimmed_rows(&render("a.rhai --panel hd44780", film)),
        ["‖ Zoë", "-1:59:00 █▊·····"]
    );
}

#[test]
fn each_display_keeps_the_letters_that_it_has() {
    let env = TestEnv::new();
    let shown = |kind: &str, setting: &str, text: &str| {
        env.write_config(&format!(
            "[[panel]]\nkind = '{kind}'\npath = 'virtual'\n{setting}"
        ));
        rows_of(&env.simulate(kind, &format!("text(`{text}`)")).glass()).remove(0)
    };
    for (kind, setting, text, expected) in [
        ("hd44780", "", "Grüße Łódź Æœ", "Grüße Łódź Æoe"),
        ("hd44780", "", "a\\b ~ ガンダム", "a\\b ~ カ゛ンタ゛ム"),
        ("hd44780", "", "Кино ДДТ", "Kino DDT"),
        ("hd44780", "rom = 'a02'", "Łódź Æon ДДТ", "Łódź Æon ДДT"),
        ("hd44780", "rom = 'A02'", "Кино ДДТ", "Kino DDT"),
        ("imon-vfd", "", "Grüße Łódź Æon", "Grüße Lódz Æon"),
        ("imon-vfd", "rom = 'ascii'", "Grüße Łódź", "Grusse Lodz"),
        ("lcdd", "", "Grüße Łódź 21°£½", "Grüße Lódz 21°£½"),
        ("lcdd", "charset = 'ascii'", "Grüße Łódź", "Grusse Lodz"),
    ] {
        assert_eq!(shown(kind, setting, text), expected, "{kind} {setting}");
    }
}

#[test]
fn every_icon_is_a_picture_of_its_own_on_an_hd44780() {
    let env = TestEnv::new();
    let mut pictures = HashSet::new();
    for name in Icon::names() {
        let glass = env
            .simulate("hd44780", &format!("icon(\"{name}\")"))
            .glass();
        let text = glass.text[0].trim();
        assert!(
            text.chars().count() == 1 && !text.is_ascii() && text != "▒",
            "{name}: {text}"
        );
        assert!(pictures.insert(glass.picture.to_string()), "{name}");
    }
}

#[test]
fn a_scripts_bitmap_and_a_themes_icon_become_custom_characters() {
    let rows = [
        "#...#", ".#.#.", "#####", "#.#.#", "#####", "#...#", ".#.#.", "#...#",
    ];
    let env = TestEnv::new();
    env.write("vfdash/themes/mine.toml", format!("icons.play = {rows:?}"));
    env.write_config("theme = \"mine\"");
    for script in [
        format!("bitmap({rows:?})"),
        "icon(\"play\").size(16)".into(),
    ] {
        let picture = env.simulate("hd44780", &script).glass().picture.to_string();
        let first_cell: Vec<_> = picture.lines().take(8).map(|line| &line[..5]).collect();
        assert_eq!(first_cell, rows, "{script}");
    }
    assert_eq!(
        rows_of(&env.simulate("imon-vfd", "icon(\"play\")").glass())[0],
        "▶"
    );
}

#[test]
fn scripts_can_tell_the_three_families_apart() {
    let script = "text([panel.cells, panel.segments, panel.big_digits].reduce(|all, flag| all + if flag { 1 } else { 2 }, \"\") + panel.lines)";
    let env = TestEnv::new();
    for (kind, expected) in [
        ("hd44780", "1212"),
        ("imon-vfd", "1222"),
        ("lcdd", "1222"),
        ("tf5100", "1121"),
    ] {
        assert_eq!(
            rows_of(&env.simulate(kind, script).glass())[0],
            expected,
            "{kind}"
        );
    }
    let in_pixels = |script| env.simulate("mdm166a", script).glass();
    assert_eq!(in_pixels(script), in_pixels("text(\"2222\")"));
}

#[test]
fn a_screen_slides_in_on_every_row() {
    let env = TestEnv::new();
    env.write(
        "vfdash/themes/quick.toml",
        "timing = { screen = \"1s\", transition = \"slide\" }",
    );
    env.write(
        "a.rhai",
        "column([text(\"0123456789abcdef\"), text(\"ghijklmnopqrstuv\")])",
    );
    env.write(
        "b.rhai",
        "column([text(\"ABCDEFGHIJKLMNOP\"), text(\"QRSTUVWXYZ\")])",
    );
    let printed = env
        .run("vfdash render a.rhai b.rhai --panel hd44780 --theme quick --seconds 1.01")
        .succeeds();
    assert_eq!(
        trimmed_rows(&printed),
        ["456789abcdefABCD", "klmnopqrstuvQRST"]
    );
}

#[test]
fn a_wrong_setting_is_refused_with_the_right_ones() {
    let env = TestEnv::new();
    for (line, help) in [
        ("size = \"40x4\"", "\"16x4\" or \"20x4\""),
        ("rom = \"A01\"", "must be \"A00\" or \"A02\""),
        ("address = 27", "write 0x27, with 0x for hex"),
        ("address = 0x4e", "printed on modules, so write 0x27"),
        ("wiring = \"other\"", "\"backpack\" or \"lcdproc\""),
    ] {
        env.write_config(&format!(
            "[[panel]]\nkind = \"hd44780\"\npath = \"virtual\"\n{line}"
        ));
        let log = env.run("vfdash check").log;
        assert!(
            log.contains("config.toml:4:") && log.contains(help),
            "{log}"
        );
    }
}

#[test]
fn check_tries_four_rows_too() {
    let env = TestEnv::new();
    env.write(
        "a.rhai",
        "if panel.cells && panel.lines == 4 { throw \"only here\"; } text(1)",
    );
    env.run("vfdash check a.rhai").fails_with("only here");
}

#[test]
fn the_message_at_exit_wraps_and_keeps_the_backlight_which_blank_does_not() {
    let env = TestEnv::new();
    for (on_exit, expected) in [
        (
            "{ message = \"Goodbye, see you tomorrow\" }",
            &["Goodbye, see you", "tomorrow"][..],
        ),
        ("\"blank\"", &["", "", "brightness: 0"]),
        ("\"clock\"", &["", "", "brightness: 0"]),
    ] {
        env.write_config(&format!("on_exit = {on_exit}"));
        env.run("vfdash run date --panel hd44780:virtual --seconds 0.1 --wire wire")
            .succeeds();
        let decoded = env
            .run("vfdash decode wire --panel hd44780 --icons")
            .succeeds();
        assert_eq!(trimmed_rows(&decoded), expected);
    }
}

#[test]
fn a_log_of_lcdd_names_its_size() {
    let env = TestEnv::new();
    let rendered = env
        .run("vfdash render clock --panel lcdd --size 20x4 --wire wire")
        .succeeds();
    assert_eq!(
        env.run("vfdash decode wire --panel lcdd").succeeds(),
        rendered
    );
    env.run("vfdash decode wire --panel lcdd --out decoded.png")
        .succeeds();
    env.run("vfdash render clock --panel lcdd --size 20x4 --out rendered.png")
        .succeeds();
    let [decoded, rendered] =
        ["decoded.png", "rendered.png"].map(|name| std::fs::read(env.path(name)).unwrap());
    assert!(decoded == rendered);
}
