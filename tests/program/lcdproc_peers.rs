//! The LCDproc server against Debian's own server and client.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use crate::lcdproc::serve;
use crate::support::lcd_client::{LcdClient, free_port};
use crate::support::wire::Watch;
use crate::support::{Process, Rig, lacks, until_seen};

fn lcdd(rig: &Rig) -> (Process, u16) {
    let (port, drivers) = (
        free_port(),
        format!("/usr/lib/{}-linux-gnu/lcdproc/", std::env::consts::ARCH),
    );
    let config = format!(
        "[server]\nDriverPath={drivers}\nDriver=text\nBind=127.0.0.1\nPort={port}\nReportToSyslog=no\nServerScreen=no\n[text]\nSize=16x2\n"
    );
    let process = rig.start(&format!("LCDd -f -c {}", rig.write("LCDd.conf", config)));
    drop(LcdClient::greeted(port));
    (process, port)
}

/// Where LCDd answers twice, or refuses what its manual allows. `docs/lcdproc.md` lists them.
const DELIBERATE: [(&str, &str); 4] = [
    ("widget_set s v a 2 9", "huh?"),
    ("widget_set s n 1 x", "huh?"),
    ("widget_set s n x 1", "huh?"),
    ("menu_goto _quit_", "success"),
];

/// The replies to one line: all that comes before the reply to a marker sent after it.
fn replies(client: &mut LcdClient, line: &str) -> Vec<String> {
    client.send(format!("{line}\ntest_func marker"));
    let all = std::iter::repeat_with(|| client.reply())
        .take_while(|reply| !reply.ends_with("-> marker") && !reply.is_empty());
    all.map(|reply| {
        if reply.starts_with("huh?") {
            "huh?".into()
        } else {
            reply.replace("cellwid 5", "cellwid 6")
        }
    })
    .collect()
}

#[test]
fn every_reply_is_the_one_that_lcdd_gives() {
    if lacks(&["LCDd"]) {
        return;
    }
    let rig = Rig::new();
    let ((_lcdd, their_port), (_vfdash, _, our_port)) = (lcdd(&rig), serve(&rig, "mdm166a"));
    let [mut theirs, mut ours] = [their_port, our_port].map(LcdClient::connect);
    let before_hello = ["noop", "screen_add s", "nonsense", "output on", ""];
    let lines = before_hello.into_iter().chain(
        include_str!("lcdproc_commands.txt")
            .lines()
            .filter(|line| !line.starts_with('#')),
    );
    let compared = lines.map(|line| (line, replies(&mut theirs, line), replies(&mut ours, line)));
    let is_right = |(line, theirs, ours): &(&str, Vec<String>, Vec<String>)| match DELIBERATE
        .iter()
        .find(|it| it.0 == *line)
    {
        Some((_, reply)) => theirs != ours && ours.len() == 2 && ours[0] == *reply,
        None => theirs == ours && !theirs.is_empty(),
    };
    let differences: Vec<_> = compared
        .filter(|it| !is_right(it))
        .map(|it| format!("{it:?}"))
        .collect();
    assert!(
        differences.is_empty(),
        "(line, LCDd, vfdash):\n{}",
        differences.join("\n")
    );
    assert_eq!(
        (theirs.ask("bye"), ours.ask("bye")),
        (String::new(), String::new())
    );
}

type Transcript = Arc<Mutex<Vec<u8>>>;

/// Passes one connection on to `port`, and keeps what each side says.
fn eavesdrop(port: u16) -> (u16, Transcript, Transcript) {
    let (listener, said, heard) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        Transcript::default(),
        Transcript::default(),
    );
    let result = (
        listener.local_addr().unwrap().port(),
        said.clone(),
        heard.clone(),
    );
    let pipe = |mut from: TcpStream, mut to: TcpStream, copy: Transcript| {
        let mut bytes = [0; 4096];
        while let Ok(count @ 1..) = from.read(&mut bytes) {
            copy.lock().unwrap().extend(&bytes[..count]);
            let _ = to.write_all(&bytes[..count]);
        }
        let _ = to.shutdown(std::net::Shutdown::Both);
    };
    std::thread::spawn(move || {
        let (client, server) = (
            listener.accept().unwrap().0,
            TcpStream::connect(("127.0.0.1", port)).unwrap(),
        );
        let (back_from, back_to) = (server.try_clone().unwrap(), client.try_clone().unwrap());
        std::thread::spawn(move || pipe(back_from, back_to, heard));
        pipe(client, server, said);
    });
    result
}

fn text(transcript: &Transcript) -> String {
    transcript
        .lock()
        .unwrap()
        .iter()
        .copied()
        .map(char::from)
        .collect()
}

#[test]
fn the_real_client_gets_each_of_its_screens_onto_the_glass() {
    if lacks(&["LCDd", "lcdproc"]) {
        return;
    }
    let rig = Rig::new();
    let ((_lcdd, their_port), (_vfdash, mut wire, port)) = (lcdd(&rig), serve(&rig, "mdm166a"));
    let unasked = ["CPU", "Memory", "Load", "TimeDate", "About"]
        .map(|name| format!("[{name}]\nActive=false\n"));
    rig.write("client.conf", unasked.concat() + "[Iface]\nInterface0=lo\n");
    // Words that the screen has in its top or bottom row; those with none are all bars or big digits.
    #[rustfmt::skip]
    let screens = [
        ("C", "CPU"), ("P", ""), ("G", ""), ("L", ""), ("M", "M "), ("S", "1 "), ("D", "DISKS"), ("I", "lo"), ("B", ""),
        ("T", "TIME"), ("O", ":"), ("U", "d "), ("K", ""), ("N", ":"), ("A", "LCD"),
    ];
    for (letter, words) in screens {
        let (relay, said, heard) = eavesdrop(port);
        let client = rig.start(&format!(
            "lcdproc -f -c client.conf -s 127.0.0.1 -p {relay} {letter}"
        ));
        until_seen(
            || (text(&said), text(&heard)),
            |(said, heard)| {
                heard.contains(&format!("listen {letter}")) && said.contains("widget_set")
            },
        );
        let [own, sought] = [
            "text(\"OWN\")".into(),
            format!("text(\"{words}\").font(\"mono\")"),
        ]
        .map(|it| crate::support::glass_of("mdm166a", &it).picture);
        wire.until(|glass| {
            let width = 6 * words.len() as u32;
            let is_at = |left: u32, top: u32| {
                (0..width).all(|x| glass.picture.column(left + x) >> top & 0xFF == sought.column(x))
            };
            glass.picture != own
                && !glass.picture.is_dark()
                && (0..=96 - width).any(|left| is_at(left, 0) || is_at(left, 8))
        });
        drop(client);
        wire.shows("text(\"OWN\")");

        let (said, mut reference) = (text(&said), LcdClient::connect(their_port));
        let their_refusals = said
            .lines()
            .take(300)
            .flat_map(|line| replies(&mut reference, line))
            .filter(|reply| reply == "huh?")
            .count();
        assert!(
            text(&heard).matches("huh?").count() <= their_refusals,
            "{letter}: {}",
            text(&heard)
        );
    }
}
