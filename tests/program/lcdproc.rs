//! The LCDproc server, in the conversations that its clients have.

use std::io::Write;

use crate::support::lcd_client::{LISTEN_CONFIG, LcdClient};
use crate::support::wire::{SerialPanel, Watch, Wire, emulator};
use crate::support::{Process, Rig, until};

pub fn serve(rig: &Rig, kind: &str) -> (Process, Wire, u16) {
    rig.config(LISTEN_CONFIG);
    rig.write("own.rhai", "text(\"OWN\")");
    let (process, wire) = rig.display(kind, "own.rhai");
    let port = process.port("serving LCDproc");
    (process, wire, port)
}

fn lines(top: &str, bottom: &str) -> String {
    format!("column([text(\"{top}\").font(\"mono\"), text(\"{bottom}\").font(\"mono\")])")
}

#[test]
fn the_greeting_gives_each_panels_size() {
    for (kind, size) in [
        ("mdm166a", "16 hgt 2"),
        ("dm140gink", "18 hgt 2"),
        ("tf5100", "8 hgt 1"),
        ("hp53131a", "12 hgt 1"),
    ] {
        let rig = Rig::new();
        let (_process, _, port) = serve(&rig, kind);
        assert_eq!(
            LcdClient::connect(port).ask("hello"),
            format!("connect LCDproc 0.5.9 protocol 0.3 lcd wid {size} cellwid 6 cellhgt 8")
        );
    }
}

#[test]
fn kodi_gets_its_text_bar_icons_and_big_clock() {
    let rig = Rig::new();
    let (_process, mut wire, port) = serve(&rig, "mdm166a");
    let mut kodi = LcdClient::greeted(port);
    let info = kodi.ask("info");
    assert!(info.starts_with("Targa") && info.contains("mdm166a") && info.is_ascii());
    kodi.tell("screen_add xbmc\nscreen_set xbmc -priority info\nscreen_set xbmc -heartbeat off");
    for row in 1..=2 {
        kodi.tell(&format!("widget_add xbmc lineScroller{row} scroller\nwidget_add xbmc lineProgress{row} hbar\nwidget_set xbmc lineProgress{row} 0 0 0"));
    }
    kodi.tell("widget_add xbmc lineIcon1 icon\nwidget_set xbmc lineIcon1 0 0 BLOCK_FILLED");
    (1..=5).for_each(|at| {
        kodi.tell(&format!(
            "widget_add xbmc lineBigDigit{at} num\nwidget_set xbmc lineBigDigit{at} 0 0"
        ))
    });
    kodi.tell(r#"widget_set xbmc lineScroller1 1 1 16 1 m 1 "Low\ Tide\ \-\ One""#);
    wire.shows(&lines("Low Tide - One", ""));
    assert!(
        kodi.ask(r#"widget_set xbmc lineScroller1 1 1 16 1 m 1 "12"\ mix""#)
            .starts_with("huh? ")
    );
    assert_eq!(kodi.ask("noop"), "noop complete");

    for length in [1, 37, 96] {
        kodi.tell(&format!("widget_set xbmc lineProgress2 1 2 {length}"));
        wire.until(|glass| (0..96).all(|x| glass.picture.get(x, 11) == (x < length)));
    }
    kodi.tell(&format!("output {}", 0b10_0101 | 7 << 8 | 2 << 13));
    let lit = |glass: &vfdash::drivers::Glass| {
        glass
            .icons
            .iter()
            .map(|icon| icon.name)
            .collect::<Vec<_>>()
            .join(" ")
    };
    wire.until(|glass| {
        lit(glass) == "play record mute signal_1 signal_2 bar_1 bar_2 bar_3 bar_4"
            && glass.icons[8].half
    });

    kodi.tell("widget_set xbmc lineScroller1 1 1 16 1 m 1 \"\"\nwidget_set xbmc lineProgress2 0 0 0\nwidget_set xbmc lineBigDigit1 2 8\nscreen_set xbmc -backlight off");
    wire.shows("stack([digits(8).align(\"center\")]).width(24).padding(0, 0, 0, 6)");
    wire.until(|glass| glass.brightness == 0.5);
    kodi.send("output 0\nbye");
    wire.shows("text(\"OWN\")");
    wire.until(|glass| glass.icons.is_empty());
}

#[test]
fn kodis_icons_light_on_every_panel_that_has_them() {
    for kind in ["dm140gink", "tf5100"] {
        let rig = Rig::new();
        let (_process, mut wire, port) = serve(&rig, kind);
        let mut kodi = LcdClient::greeted(port);
        kodi.ask("info");
        kodi.tell("output 0x22");
        wire.until(|glass| glass.is_lit("pause") && glass.is_lit("mute") && !glass.is_lit("play"));
    }
}

#[test]
fn mythtv_switches_screens_without_a_flicker_and_its_quirks_do_no_harm() {
    let rig = Rig::new();
    let (_process, mut wire, port) = serve(&rig, "mdm166a");
    let mut myth = LcdClient::greeted(port);
    myth.tell("client_set name Myth\nclient_add_key A B C D E F \noutput 255");
    for screen in ["Time", "Volume"] {
        myth.tell(&format!(
            "screen_add {screen}\nscreen_set {screen} priority hidden\nscreen_set {screen} heartbeat off"
        ));
        for row in 1..=4 {
            myth.tell(&format!(
                "widget_add {screen} w{row} string\nwidget_set {screen} w{row} 1 {row} \"{screen} {row}\""
            ));
        }
    }
    myth.tell("widget_add Time far string\nwidget_set Time far 4294967290 1 \"too long\"\nwidget_add Time d num\nwidget_set Time d 1 11");
    assert!(myth.ask("widget_del Time none").starts_with("huh?"));
    wire.shows("text(\"OWN\")");
    myth.tell("screen_set Time priority info");
    myth.hears("listen Time");
    wire.shows(&lines("Time 1", "Time 2"));

    let seen = wire.text().lines().count();
    myth.send("screen_set Time priority hidden\nscreen_set Volume priority hidden\nscreen_set Volume priority input");
    wire.shows(&lines("Volume 1", "Volume 2"));
    let (mut replay, own) = (
        emulator("mdm166a"),
        crate::support::glass_of("mdm166a", "text(\"OWN\")").picture,
    );
    for (number, line) in wire.text().lines().enumerate() {
        replay
            .feed(
                &vfdash::drivers::transport::parse_wire_line(line)
                    .unwrap()
                    .unwrap()
                    .bytes,
            )
            .unwrap();
        assert!(number < seen || replay.glass().picture != own);
        assert!(replay.glass().icons.is_empty());
    }
}

#[test]
fn latin_1_and_utf_8_give_the_same_picture() {
    let rig = Rig::new();
    let (_process, mut wire, port) = serve(&rig, "mdm166a");
    let mut client = LcdClient::greeted(port);
    client.tell("screen_add s\nwidget_add s w string");
    for word in [&b"Gr\xFCn"[..], "Grün".as_bytes()] {
        client.tell("widget_set s w 1 1 x");
        wire.shows(&lines("x", ""));
        assert_eq!(
            client.ask([b"widget_set s w 1 1 ", word].concat()),
            "success"
        );
        wire.shows(&lines("Grün", ""));
    }
}

#[test]
fn screens_rotate_interrupt_and_time_out_and_keys_reach_their_holder() {
    let rig = Rig::new();
    rig.config(LISTEN_CONFIG);
    let mut topfield = SerialPanel::plug(&rig.path("tty"), emulator("tf5100"));
    let process = rig.start("vfdash run --panel tf5100:tty");
    let mut client = LcdClient::greeted(process.port("serving LCDproc"));
    for name in ["a", "b", "c"] {
        client.tell(&format!("screen_add {name}\nscreen_set {name} -duration 3\nwidget_add {name} w string\nwidget_set {name} w 1 1 {name}"));
    }
    client.tell("screen_set c -priority hidden\nclient_add_key -exclusively Up");
    ["listen b", "listen a", "ignore a"]
        .iter()
        .for_each(|event| client.hears(event));
    topfield.reads("A");
    client.tell("screen_set c -timeout 8\nscreen_set c -priority alert");
    client.hears("listen c");
    client.hears("ignore c");
    assert!(client.ask("screen_del c").starts_with("huh?"));
    topfield.press("front_up");
    client.hears("key Up");
}

#[test]
fn each_limit_has_a_refusal() {
    let rig = Rig::new();
    let (_process, _, port) = serve(&rig, "mdm166a");
    let mut client = LcdClient::greeted(port);
    let mut accepted = |line: &dyn Fn(usize) -> String| {
        (0..)
            .take_while(|&at| client.ask(line(at)) == "success")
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
            .ask("x".repeat(8193))
            .starts_with("huh? Past the limit")
            && client.reply().is_empty()
    );
    let _crowd: Vec<_> = (0..128).map(|_| LcdClient::greeted(port)).collect();
    assert_eq!(
        LcdClient::connect(port).reply(),
        "huh? Past the limit on clients"
    );
}

#[test]
fn a_vertical_scroller_moves_to_its_last_line_and_back() {
    let rig = Rig::new();
    let (_process, mut wire, port) = serve(&rig, "mdm166a");
    let mut client = LcdClient::greeted(port);
    client.tell("screen_add s\nwidget_add s w scroller\nwidget_set s w 1 1 3 2 v 3 onetwosixten");
    for (top, bottom) in [("two", "six"), ("six", "ten"), ("one", "two")] {
        wire.shows(&lines(top, bottom));
    }
}

#[test]
fn fifty_clients_that_flood_or_never_read_leave_the_glass_and_the_others_going() {
    let rig = Rig::new();
    let (_process, mut wire, port) = serve(&rig, "hp53131a");
    let mut polite = LcdClient::greeted(port);
    polite.tell("screen_add s\nscreen_set s -priority input\nwidget_add s w string");
    let flood = |_| {
        let mut rude = LcdClient::greeted(port);
        rude.tell("screen_add s\nwidget_add s w string");
        let stream = rude.stream.into_inner();
        let mut own = stream.try_clone().unwrap();
        std::thread::spawn(move || {
            while own
                .write_all(&b"widget_set s w 1 1 a\nwidget_set s w 1 1 b\n".repeat(100))
                .is_ok()
            {}
        });
        stream
    };
    let crowd: Vec<_> = (0..50).map(flood).collect();
    for frame in 10..20 {
        polite.tell(&format!("widget_set s w 1 1 {frame}"));
        wire.reads(&frame.to_string());
    }
    crowd
        .iter()
        .for_each(|stream| drop(stream.shutdown(std::net::Shutdown::Both)));
    drop(crowd);

    let mut deaf = LcdClient::greeted(port).stream.into_inner();
    until(|| deaf.write_all(&b"hello\n".repeat(1000)).is_err());
    assert_eq!(polite.ask("noop"), "noop complete");
}

#[test]
fn it_is_off_unless_asked_for_and_a_port_in_use_mentions_lcdd() {
    let rig = Rig::new();
    assert!(
        !rig.shell("vfdash run --panel mdm166a:virtual --seconds 0")
            .log
            .contains("LCDproc")
    );
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    rig.config(&format!(
        "lcdproc.listen = \"{}\"",
        taken.local_addr().unwrap()
    ));
    rig.shell("vfdash run --panel mdm166a:virtual")
        .fails_with("is LCDd still running?");
    // The port is taken there too, so nothing is opened.
    rig.config(&format!(
        "lcdproc.listen = \"0.0.0.0:{}\"",
        taken.local_addr().unwrap().port()
    ));
    assert!(
        rig.shell("vfdash run --panel mdm166a:virtual --seconds 0")
            .log
            .contains("is not a loopback address")
    );
}
