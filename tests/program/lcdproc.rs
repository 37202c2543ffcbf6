//! The LCDproc server, in the conversations that its clients have.

use std::io::Write;
use std::net::{Shutdown, TcpListener, TcpStream};

use vfdash::drivers::Glass;
use vfdash::drivers::transport::parse_wire_line;

use crate::support::lcd_client::{LISTEN_CONFIG, LcdprocTestClient};
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::serial_panel::FakeSerialPanel;
use crate::support::simulation::{glass_of, new_emulator};
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_until;

/// A script that draws what a client's two lines of text look like.
fn two_lines(top: &str, bottom: &str) -> String {
    format!("column([text(\"{top}\").font(\"mono\"), text(\"{bottom}\").font(\"mono\")])")
}

fn lit_icons(glass: &Glass) -> String {
    let names: Vec<_> = glass.icons.iter().map(|icon| icon.name).collect();
    names.join(" ")
}

#[test]
fn the_greeting_gives_each_panels_size() {
    for (kind, size) in [
        ("mdm166a", "16 hgt 2"),
        ("dm140gink", "18 hgt 2"),
        ("tf5100", "8 hgt 1"),
        ("hp53131a", "12 hgt 1"),
    ] {
        let env = TestEnv::new();
        let (server, _) = start_lcdproc_server(&env, kind);
        let port = lcdproc_port(&server);
        assert_eq!(
            LcdprocTestClient::connect(port).request("hello"),
            format!("connect LCDproc 0.5.9 protocol 0.3 lcd wid {size} cellwid 6 cellhgt 8")
        );
    }
}

#[test]
fn kodi_gets_its_text_bar_icons_and_big_clock() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let mut kodi = LcdprocTestClient::greeted(port);
    let info = kodi.request("info");
    assert!(info.starts_with("Targa") && info.contains("mdm166a") && info.is_ascii());
    kodi.execute("screen_add xbmc\nscreen_set xbmc -priority info\nscreen_set xbmc -heartbeat off");
    for row in 1..=2 {
        kodi.execute(&format!(
            "widget_add xbmc lineScroller{row} scroller\n\
             widget_add xbmc lineProgress{row} hbar\n\
             widget_set xbmc lineProgress{row} 0 0 0"
        ));
    }
    kodi.execute("widget_add xbmc lineIcon1 icon\nwidget_set xbmc lineIcon1 0 0 BLOCK_FILLED");
    for digit in 1..=5 {
        kodi.execute(&format!(
            "widget_add xbmc lineBigDigit{digit} num\nwidget_set xbmc lineBigDigit{digit} 0 0"
        ));
    }
    kodi.execute(r#"widget_set xbmc lineScroller1 1 1 16 1 m 1 "Low\ Tide\ \-\ One""#);
    wire.wait_for_picture(&two_lines("Low Tide - One", ""));
    assert!(
        kodi.request(r#"widget_set xbmc lineScroller1 1 1 16 1 m 1 "12"\ mix""#)
            .starts_with("huh? ")
    );
    assert_eq!(kodi.request("noop"), "noop complete");

    for length in [1, 37, 96] {
        kodi.execute(&format!("widget_set xbmc lineProgress2 1 2 {length}"));
        wire.wait_until(|glass| (0..96).all(|x| glass.picture.get(x, 11) == (x < length)));
    }
    let play_record_and_mute = 0b10_0101;
    let volume = 7 << 8;
    let signal = 2 << 13;
    kodi.execute(&format!(
        "output {}",
        play_record_and_mute | volume | signal
    ));
    wire.wait_until(|glass| {
        lit_icons(glass) == "play record mute signal_1 signal_2 bar_1 bar_2 bar_3 bar_4"
            && glass.icons[8].half
    });

    kodi.execute(
        "widget_set xbmc lineScroller1 1 1 16 1 m 1 \"\"\n\
         widget_set xbmc lineProgress2 0 0 0\n\
         widget_set xbmc lineBigDigit1 2 8\n\
         screen_set xbmc -backlight off",
    );
    wire.wait_for_picture("stack([digits(8).align(\"center\")]).width(24).padding(0, 0, 0, 6)");
    wire.wait_until(|glass| glass.brightness == 0.5);
    kodi.send("output 0\nbye");
    wire.wait_for_picture("text(\"OWN\")");
    wire.wait_until(|glass| glass.icons.is_empty());
}

#[test]
fn kodis_icons_light_on_every_panel_that_has_them() {
    for kind in ["dm140gink", "tf5100"] {
        let env = TestEnv::new();
        let (server, mut wire) = start_lcdproc_server(&env, kind);
        let port = lcdproc_port(&server);
        let mut kodi = LcdprocTestClient::greeted(port);
        kodi.request("info");
        kodi.execute("output 0x22");
        wire.wait_until(|glass| {
            glass.is_lit("pause") && glass.is_lit("mute") && !glass.is_lit("play")
        });
    }
}

#[test]
fn mythtv_switches_screens_without_a_flicker_and_its_quirks_do_no_harm() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let mut myth = LcdprocTestClient::greeted(port);
    myth.execute("client_set name Myth\nclient_add_key A B C D E F \noutput 255");
    for screen in ["Time", "Volume"] {
        myth.execute(&format!(
            "screen_add {screen}\n\
             screen_set {screen} priority hidden\n\
             screen_set {screen} heartbeat off"
        ));
        for row in 1..=4 {
            myth.execute(&format!(
                "widget_add {screen} w{row} string\n\
                 widget_set {screen} w{row} 1 {row} \"{screen} {row}\""
            ));
        }
    }
    myth.execute(
        "widget_add Time far string\n\
         widget_set Time far 4294967290 1 \"too long\"\n\
         widget_add Time d num\n\
         widget_set Time d 1 11",
    );
    assert!(myth.request("widget_del Time none").starts_with("huh?"));
    wire.wait_for_picture("text(\"OWN\")");
    myth.execute("screen_set Time priority info");
    myth.wait_for_event("listen Time");
    wire.wait_for_picture(&two_lines("Time 1", "Time 2"));

    let seen = wire.text().lines().count();
    myth.send(
        "screen_set Time priority hidden\n\
         screen_set Volume priority hidden\n\
         screen_set Volume priority input",
    );
    wire.wait_for_picture(&two_lines("Volume 1", "Volume 2"));
    let mut replay = new_emulator("mdm166a");
    let own = glass_of("mdm166a", "text(\"OWN\")").picture;
    for (number, line) in wire.text().lines().enumerate() {
        let entry = parse_wire_line(line).unwrap().unwrap();
        replay.feed(&entry.bytes).unwrap();
        assert!(number < seen || replay.glass().picture != own);
        assert!(replay.glass().icons.is_empty());
    }
}

#[test]
fn latin_1_and_utf_8_give_the_same_picture() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let mut client = LcdprocTestClient::greeted(port);
    client.execute("screen_add s\nwidget_add s w string");
    for word in [&b"Gr\xFCn"[..], "Grün".as_bytes()] {
        client.execute("widget_set s w 1 1 x");
        wire.wait_for_picture(&two_lines("x", ""));
        assert_eq!(
            client.request([b"widget_set s w 1 1 ", word].concat()),
            "success"
        );
        wire.wait_for_picture(&two_lines("Grün", ""));
    }
}

#[test]
fn screens_rotate_interrupt_and_time_out_and_keys_reach_their_holder() {
    let env = TestEnv::new();
    env.write_config(LISTEN_CONFIG);
    let mut topfield = FakeSerialPanel::plug(&env.path("tty"), new_emulator("tf5100"));
    let process = env.start("vfdash run --panel tf5100:tty");
    let mut client = LcdprocTestClient::greeted(lcdproc_port(&process));
    for name in ["a", "b", "c"] {
        client.execute(&format!(
            "screen_add {name}\n\
             screen_set {name} -duration 3\n\
             widget_add {name} w string\n\
             widget_set {name} w 1 1 {name}"
        ));
    }
    client.execute("screen_set c -priority hidden\nclient_add_key -exclusively Up");
    for event in ["listen b", "listen a", "ignore a"] {
        client.wait_for_event(event);
    }
    topfield.wait_for_text("A");
    client.execute("screen_set c -timeout 8\nscreen_set c -priority alert");
    client.wait_for_event("listen c");
    client.wait_for_event("ignore c");
    assert!(client.request("screen_del c").starts_with("huh?"));
    topfield.press("front_up");
    client.wait_for_event("key Up");
}

#[test]
fn each_limit_has_a_refusal() {
    let env = TestEnv::new();
    let (server, _) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let mut client = LcdprocTestClient::greeted(port);
    // How many numbered commands succeed before the first is refused.
    let mut accepted = |line: &dyn Fn(usize) -> String| {
        (0..)
            .take_while(|&number| client.request(line(number)) == "success")
            .count()
    };
    assert_eq!(accepted(&|at| format!("screen_add {at}")), 32);
    assert_eq!(accepted(&|at| format!("widget_add 0 {at} string")), 256);
    assert_eq!(
        accepted(&|at| format!(
            "widget_add 1 {at} frame {}",
            at.checked_sub(1)
                .map(|it| format!("-in {it}"))
                .unwrap_or_default()
        )),
        9
    );
    assert!(
        client
            .request("x".repeat(8193))
            .starts_with("huh? Past the limit")
            && client.read_reply().is_empty()
    );
    let _other_clients: Vec<_> = (0..128).map(|_| LcdprocTestClient::greeted(port)).collect();
    assert_eq!(
        LcdprocTestClient::connect(port).read_reply(),
        "huh? Past the limit on clients"
    );
}

#[test]
fn a_vertical_scroller_moves_to_its_last_line_and_back() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let mut client = LcdprocTestClient::greeted(port);
    client
        .execute("screen_add s\nwidget_add s w scroller\nwidget_set s w 1 1 3 2 v 3 onetwosixten");
    for (top, bottom) in [("two", "six"), ("six", "ten"), ("one", "two")] {
        wire.wait_for_picture(&two_lines(top, bottom));
    }
}

/// A client that sends commands as fast as it can, until its stream is shut down.
fn start_flooding(port: u16) -> TcpStream {
    let mut client = LcdprocTestClient::greeted(port);
    client.execute("screen_add s\nwidget_add s w string");
    let stream = client.stream.into_inner();
    let mut writer = stream.try_clone().unwrap();
    std::thread::spawn(move || {
        let commands = b"widget_set s w 1 1 a\nwidget_set s w 1 1 b\n".repeat(100);
        while writer.write_all(&commands).is_ok() {}
    });
    stream
}

#[test]
fn fifty_clients_that_flood_or_never_read_leave_the_glass_and_the_others_going() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "hp53131a");
    let port = lcdproc_port(&server);
    let mut client = LcdprocTestClient::greeted(port);
    client.execute("screen_add s\nscreen_set s -priority input\nwidget_add s w string");
    let flooders: Vec<_> = (0..50).map(|_| start_flooding(port)).collect();
    for frame in 10..20 {
        client.execute(&format!("widget_set s w 1 1 {frame}"));
        wire.wait_for_text(&frame.to_string());
    }
    for stream in &flooders {
        let _ = stream.shutdown(Shutdown::Both);
    }
    drop(flooders);

    let mut never_reading = LcdprocTestClient::greeted(port).stream.into_inner();
    wait_until(|| never_reading.write_all(&b"hello\n".repeat(1000)).is_err());
    assert_eq!(client.request("noop"), "noop complete");
}

#[test]
fn it_is_off_unless_asked_for_and_a_port_in_use_mentions_lcdd() {
    let env = TestEnv::new();
    assert!(
        !env.run("vfdash run --panel mdm166a:virtual --seconds 0")
            .log
            .contains("LCDproc")
    );
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let taken = listener.local_addr().unwrap();
    env.write_config(&format!("lcdproc.listen = \"{taken}\""));
    env.run("vfdash run --panel mdm166a:virtual")
        .fails_with("is LCDd still running?");
    // The port is taken there too, so nothing is opened.
    env.write_config(&format!("lcdproc.listen = \"0.0.0.0:{}\"", taken.port()));
    assert!(
        env.run("vfdash run --panel mdm166a:virtual --seconds 0")
            .log
            .contains("is not a loopback address")
    );
}
