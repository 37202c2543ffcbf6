//! vfdash as a client of the real LCDd, and of servers that misbehave.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};

use rustix::process::Signal;
use vfdash::drivers::Glass;

use crate::support::isolation::run_isolated;
use crate::support::lcd_client::{LcdprocTestClient, free_port};
use crate::support::lcdd::{LcddOnHd44780, RealLcdd};
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::{ObservedPanel, rows_of};
use crate::support::process::BackgroundProcess;
use crate::support::simulation::glass_after;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::{wait_for, wait_until};

const DEFAULT_PORT: u16 = 13666;
const SIZE_SCRIPT: &str =
    "column([text(`${panel.width}x${panel.height}`), text(\"a \\\"b\\\" {c} \\\\\")])";

fn start_client(env: &TestEnv, port: u16, screens: &str) -> BackgroundProcess {
    env.start(&format!(
        "vfdash run --panel lcdd:127.0.0.1:{port} {screens}"
    ))
}

#[track_caller]
fn wait_for_printed(lcdd: &RealLcdd, rows: &[&str]) {
    wait_for(|| lcdd.printed_rows(), |printed| printed == rows);
}

#[test]
fn it_waits_for_lcdd_takes_its_size_and_outlives_its_restart() {
    run_isolated(&["LCDd"], || {
        let env = TestEnv::new();
        env.write("a.rhai", SIZE_SCRIPT);
        let mut client = env.start("vfdash run --panel lcdd a.rhai");
        client.wait_for_log("nothing answers at localhost:13666; start LCDd");
        let start = |size| RealLcdd::start_with(&env, DEFAULT_PORT, "text", size, |_| {});

        let lcdd = start("Size=20x4");
        wait_for_printed(&lcdd, &["20x4", r#"a "b" {c} \"#, "", ""]);
        // The picture stands still, so no write can tell.
        drop(lcdd);
        client.wait_for_log("lost: ");
        let lcdd = start("Size=16x2");
        wait_for_printed(&lcdd, &["16x2", r#"a "b" {c} \"#]);

        client.signal(Signal::TERM);
        assert!(client.wait_for_exit().success());
        wait_until(|| lcdd.printed_rows()[0].contains("LCDproc"));
        assert!(!client.log().contains("refused"), "{}", client.log());
    });
}

#[test]
fn lcdds_text_driver_shows_a_shipped_screen_and_values_that_change() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let lcdd = RealLcdd::start(&env, "text", "Size=20x4");
    let client = start_client(&env, lcdd.port, "memory");
    wait_for(
        || lcdd.printed_rows(),
        |rows| {
            rows.len() == 4
                && rows[0].starts_with("RAM")
                && rows[1].ends_with('.')
                && rows[2].starts_with("Swap")
        },
    );
    drop(client);

    env.write_config("[plugin.tank]\nfile = \"tank.json\"");
    env.write(
        "a.rhai",
        "column([text(percent(plugin.tank)), bar(plugin.tank).cells(10)])",
    );
    env.write("vfdash/tank.json", "0");
    let _client = start_client(&env, lcdd.port, "a.rhai");
    for (level, figure, bar) in [("0.25", "25%", "---......."), ("0.75", "75%", "--------..")] {
        env.replace("vfdash/tank.json", level);
        wait_for_printed(&lcdd, &[figure, bar, "", ""]);
    }
}

#[test]
fn lcdds_hd44780_driver_shows_the_text_bars_icons_and_big_digits() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let mut display = LcddOnHd44780::start(&env, 20, 4);
    env.write("a.rhai", "text(\"start\")");
    let client = start_client(&env, display.lcdd.port, "a.rhai");
    display.wait_for_rows(&["start", "", "", ""]);

    // The icon is there first, and must not take the custom characters from the bars.
    env.replace("a.rhai", "row([icon(\"play\"), text(\"Grün 21°\")])");
    display.wait_for_rows(&["> Grün 21°", "", "", ""]);
    let bars = "row([1, 7, 13, 19].map(|dots| bar(dots / 20.0).cells(4)))";
    env.replace(
        "a.rhai",
        format!("column([row([icon(\"play\"), text(\"x\")]), {bars}, bar(0.99)])"),
    );
    display.wait_for_rows(&["> x", "▏... █▍.. ██▋. ███▊", "███████████████████▊", ""]);

    let levels =
        "[1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 23, 24, 25, 31, 32].map(|dots| dots / 32.0)";
    let graph = format!("graph({levels})");
    env.replace("a.rhai", &graph);
    let expected = env
        .run("vfdash render a.rhai --panel hd44780 --size 20x4")
        .succeeds();
    display.wait_until(|glass| glass.text[0] == expected.trim_end_matches('\n'));

    // LCDd has digits of its own, so it is asked for the same ones directly.
    env.replace("a.rhai", "row([digits(\"20:15\"), text(\"Sat\")])");
    let glass = display
        .wait_until(|glass| rows_of(glass)[0].ends_with("Sat") && !glass.text[0].contains('▁'));
    assert!(!client.log().contains("refused"), "{}", client.log());
    let mut other = LcdprocTestClient::greeted(display.lcdd.port);
    other.execute("screen_add s\nscreen_set s -priority alert");
    display.wait_for_rows(&["", "", "", ""]);
    for number in ["1 2", "5 0", "8 10", "9 1", "13 5"] {
        let id = number.replace(' ', "_");
        other.execute(&format!(
            "widget_add s {id} num\nwidget_set s {id} {number}"
        ));
    }
    other.execute("widget_add s t string\nwidget_set s t 17 1 Sat");
    let direct = display.wait_until(|direct| rows_of(direct)[0].ends_with("Sat"));
    drop(other);
    assert!(rows_of(&glass)[3].chars().count() >= 14, "{glass:?}");
    display.wait_until(|glass| glass.picture == direct.picture);
}

#[test]
fn the_backlight_follows_the_brightness() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let device = env.write("device", "");
    let lcdd = RealLcdd::start(&env, "imonlcd", &format!("Protocol=1\nDevice={device}"));
    let glass = || -> Glass {
        glass_after(
            "imon-lcd",
            std::fs::read(&device).unwrap().as_chunks::<8>().0,
        )
    };
    env.write_config("brightness = \"off\"");
    let _client = start_client(&env, lcdd.port, "date");
    wait_until(|| glass().brightness == 0.0);
    env.write_config("brightness = \"dim\"");
    wait_until(|| glass().brightness == 1.0 && !glass().picture.is_dark());
}

#[test]
fn a_key_of_lcdds_display_does_what_the_config_says() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let (input, mut keyboard) = std::io::pipe().unwrap();
    let lcdd = RealLcdd::start_with(&env, free_port(), "curses", "Size=20x4", |command| {
        command.env("TERM", "vt100").stdin(input);
    });
    env.write_config("[keys]\nenter = { command = [\"touch\", \"pressed\"] }");
    env.write("a.rhai", "text(\"first\")");
    env.write("b.rhai", "text(\"SECOND\")");
    env.write("vfdash/themes/slow.toml", "timing.screen = \"1h\"");
    let _client = start_client(&env, lcdd.port, "a.rhai b.rhai --theme slow");
    wait_until(|| lcdd.process.stdout().contains("first"));

    keyboard.write_all(b"\r").unwrap();
    wait_until(|| env.path("vfdash/pressed").exists());
    assert!(!lcdd.process.stdout().contains("SECOND"));
    let arrow_down = b"\x1bOB";
    keyboard.write_all(arrow_down).unwrap();
    wait_until(|| lcdd.process.stdout().contains("SECOND"));
}

#[test]
fn it_refuses_to_connect_to_itself() {
    run_isolated(&[], || {
        let env = TestEnv::new();
        env.write_config("[lcdproc]\nlisten = \"0.0.0.0:13666\"");
        for address in ["lcdd", "lcdd:127.0.0.1:13666"] {
            env.run(&format!("vfdash run --panel {address}"))
                .fails_with("would be vfdash itself; give `listen` under [lcdproc] another port");
        }
        let panel = "[[panel]]\nkind = \"lcdd\"";
        env.write_config(&format!("[lcdproc]\nlisten = \"0.0.0.0:13666\"\n{panel}"));
        assert!(
            env.run("vfdash doctor")
                .stdout
                .contains("would be vfdash itself")
        );

        // By this address, only the server's answer can tell.
        env.run("ip address add 192.0.2.5/32 dev lo").succeeds();
        let process = env.start("vfdash run --panel lcdd:192.0.2.5");
        process.wait_for_log("the server at that address is vfdash itself");
    });
}

#[test]
fn another_vfdash_will_do_as_the_server() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "hd44780");
    let other_env = TestEnv::new();
    other_env.write("a.rhai", "column([text(\"Café\"), bar(0.1)])");
    let _client = start_client(&other_env, lcdproc_port(&server), "a.rhai");
    wire.wait_for_rows(&["Café", "█▋.............."]);
}

/// Starts vfdash against a server that is played by the test, and reads its `hello`.
fn accept_client(env: &TestEnv) -> (BackgroundProcess, BufReader<TcpStream>, TcpListener) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    env.write("a.rhai", SIZE_SCRIPT);
    let client = start_client(env, listener.local_addr().unwrap().port(), "a.rhai");
    let mut stream = BufReader::new(listener.accept().unwrap().0);
    let mut line = String::new();
    stream.read_line(&mut line).unwrap();
    assert_eq!(line, "hello\n");
    (client, stream, listener)
}

#[test]
fn a_server_that_is_no_lcdd_gets_a_clear_message() {
    let endless = "x".repeat(10_000);
    for (answer, message) in [
        (
            "OK MPD \x1b[2J\n",
            "the server is no LCDd: it answered `hello` with \"OK MPD \u{FFFD}[2J\"; check the port",
        ),
        (
            "connect LCDproc 0.5.9 protocol 0.3 lcd wid 0 hgt 2\n",
            "the server is no LCDd",
        ),
        (&endless, "a line that does not end"),
        ("", "LCDd did not answer within 5 seconds"),
    ] {
        let env = TestEnv::new();
        let (client, mut stream, _listener) = accept_client(&env);
        stream.get_mut().write_all(answer.as_bytes()).unwrap();
        client.wait_for_log(message);
    }
}

#[test]
fn a_huge_display_a_split_greeting_and_refusals_do_not_stop_it() {
    let env = TestEnv::new();
    let (client, mut stream, _listener) = accept_client(&env);
    for piece in [
        "connect LCDproc 0.5dev protocol 0.4 lcd wid 99",
        "999 hgt 4000000000 cellwid 0 cellhgt 0\r\n",
    ] {
        stream.get_mut().write_all(piece.as_bytes()).unwrap();
    }
    let mut line = String::new();
    while !line.starts_with("widget_set s r32 ") {
        line.clear();
        assert!(stream.read_line(&mut line).unwrap() > 0);
        assert!(
            !line.starts_with("widget_set s r1 ") || line.contains("\"128x32 "),
            "{line}"
        );
        stream
            .get_mut()
            .write_all(b"listen s\nkey Unknown\nhuh? No\n")
            .unwrap();
    }
    client.wait_for_log("LCDd refused a command: No");
    assert_eq!(client.log().matches("refused").count(), 1);
}

#[test]
fn doctor_and_the_panel_commands_greet_the_server() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let configure = |port: u16| {
        env.write_config(&format!(
            "[[panel]]\nkind = 'lcdd'\npath = '127.0.0.1:{port}'"
        ))
    };
    let lcdd = RealLcdd::start(&env, "text", "Size=6x3");
    configure(lcdd.port);
    let report = env.run("vfdash doctor").stdout;
    assert!(report.contains("with 6x3 characters"), "{report}");
    let command = env.start("vfdash panel test-pattern horizontal --seconds 100");
    wait_for_printed(&lcdd, &["------", "", "------"]);
    drop(command);
    let _command = env.start("vfdash panel keys");
    wait_for_printed(&lcdd, &["Press", "", ""]);

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    configure(listener.local_addr().unwrap().port());
    let doctor = env.start("vfdash doctor");
    let (mut stream, _) = listener.accept().unwrap();
    stream.write_all(b"SSH-2.0\n").unwrap();
    wait_until(|| doctor.stdout().contains("the server is no LCDd"));
}

#[test]
fn a_wrong_address_is_refused_at_its_place() {
    let env = TestEnv::new();
    env.write_config("[[panel]]\nkind = \"lcdd\"\npath = \"/dev/lcd0\"");
    env.run("vfdash check").fails_with(
        "config.toml:3:8: expected HOST:PORT, such as localhost:13666, and not `/dev/lcd0`",
    );
}
