//! The LCDproc server on character displays, beside the real LCDd on an HD44780.

use crate::support::lcd_client::{LISTEN_CONFIG, LcdprocTestClient};
use crate::support::lcdd::LcddOnHd44780;
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wire_log::WireLogReader;

/// Each line of `widgets` is a type and its values. They replace those of the last call.
fn show(client: &mut LcdprocTestClient, widgets: &[u8]) {
    client.request("screen_del s");
    client.execute("screen_add s\nscreen_set s -heartbeat off");
    for (index, line) in widgets.split(|&byte| byte == b'\n').enumerate() {
        let line = line.trim_ascii_start();
        let (kind, values) = line.split_at(line.iter().position(|&byte| byte == b' ').unwrap());
        client.execute(&format!(
            "widget_add s w{index} {}",
            String::from_utf8_lossy(kind)
        ));
        let command = [format!("widget_set s w{index}").as_bytes(), values].concat();
        assert_eq!(client.request(command), "success");
    }
}

#[test]
fn clients_are_laid_out_cell_for_cell_as_by_lcdd() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let lcdd_env = TestEnv::new();
    let mut lcdd = LcddOnHd44780::start(&lcdd_env, 16, 2);
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "hd44780");
    let mut clients = [lcdd.lcdd.port, lcdproc_port(&server)].map(LcdprocTestClient::connect);
    let [theirs, ours] = clients.each_mut().map(|client| client.request("hello"));
    assert_eq!(ours, theirs);

    let cases: [(&[u8], [&str; 2]); 6] = [
        (
            b"string 1 1 \"12:34 a.b,c\"\n string 14 2 right",
            ["12:34 a.b,c", "             rig"],
        ),
        (
            b"title Disks\n hbar 3 2 23",
            ["██ Disks ███████", "  ████▋"],
        ),
        (
            b"vbar 1 2 3\n vbar 2 2 8\n vbar 16 2 13",
            ["               ▅", "▃█             █"],
        ),
        (
            b"string 1 1 abcdef\n icon 3 1 ARROW_RIGHT\n icon 16 2 BLOCK_FILLED",
            ["ab→def", "               █"],
        ),
        (
            b"scroller 2 1 9 1 h 8 short\n scroller 1 2 4 2 h 0 standing",
            [" short", "stan"],
        ),
        (
            b"string 1 1 \"Gr\xFC\xDFe \xE4|an|\"\n string 1 2 \"21\xB0 |\"",
            ["Grüße ä|an|", "21° |"],
        ),
    ];
    for (widgets, rows) in cases {
        for client in &mut clients {
            show(client, widgets);
        }
        lcdd.wait_for_rows(&rows);
        wire.wait_for_rows(&rows);
    }
}

#[test]
fn bars_icons_and_big_digits_show_together_where_their_client_put_them() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "hd44780");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&server));
    show(
        &mut client,
        b"num 1 4\n num 4 10\n num 5 2\n icon 9 1 PAUSE\n icon 10 1 FF\n hbar 9 2 7\n vbar 16 2 12",
    );
    wire.wait_for_rows(&["▐▂▋· ═▋ ‖↠     ▄", "  ▋·▐▂  █▍     █"]);
    show(
        &mut client,
        "string 1 1 Жизнь|\n string 1 2 \"½ 🚗 é|\"".as_bytes(),
    );
    wire.wait_for_rows(&["Zizn'|", "? ? é|"]);
}

#[test]
fn digits_in_neighbouring_cells_do_not_touch() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "hd44780");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&server));
    show(
        &mut client,
        b"num 1 8\n num 4 5\n num 7 2\n num 10 1\n num 13 0",
    );
    wire.wait_for_rows(&["▐═▋▐═  ═▋ ▋ ▐▔▋", "▐▂▋ ▂▋▐▂  ▋ ▐▂▋"]);
}

#[test]
fn without_big_digits_a_time_is_plain_text() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "imon-vfd");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&server));
    show(
        &mut client,
        b"num 2 2\n num 5 0\n num 8 10\n num 9 1\n num 12 5",
    );
    wire.wait_for_rows(&[" 20:15", ""]);
}

#[test]
fn a_bar_for_a_pixel_panel_has_its_length_on_a_second_display() {
    let env = TestEnv::new();
    env.write_config(LISTEN_CONFIG);
    let server =
        env.start("vfdash run --panel mdm166a:virtual --panel hd44780:virtual --wire wire");
    let mut wire = WireLogReader::new("hd44780", env.path("wire.2"));
    let mut client = LcdprocTestClient::connect(lcdproc_port(&server));
    assert!(client.request("hello").contains("cellwid 6"));
    show(&mut client, b"string 1 1 Caf\xE9\n hbar 1 2 24");
    wire.wait_for_rows(&["Café", "████"]);
}
