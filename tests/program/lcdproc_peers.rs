//! The LCDproc server against Debian's own server and client.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;

use parking_lot::Mutex;
use vfdash::core::Bitmap;

use crate::support::lcd_client::LcdprocTestClient;
use crate::support::lcdd::RealLcdd;
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::simulation::glass_of;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_for;

/// Where LCDd answers twice, or refuses what its manual allows. `docs/lcdproc.md` lists them.
/// Each line comes with the reply that vfdash gives.
const DELIBERATE_DIFFERENCES: [(&str, &str); 4] = [
    ("widget_set s v a 2 9", "huh?"),
    ("widget_set s n 1 x", "huh?"),
    ("widget_set s n x 1", "huh?"),
    ("menu_goto _quit_", "success"),
];

/// The replies to one line: all that comes before the reply to a marker sent after it.
fn replies(client: &mut LcdprocTestClient, line: &str) -> Vec<String> {
    client.send(format!("{line}\ntest_func marker"));
    let mut replies = Vec::new();
    loop {
        let reply = client.read_reply();
        if reply.ends_with("-> marker") || reply.is_empty() {
            return replies;
        }
        // The words of a refusal and the width of a cell may differ.
        if reply.starts_with("huh?") {
            replies.push("huh?".into());
        } else {
            replies.push(reply.replace("cellwid 5", "cellwid 6"));
        }
    }
}

fn are_right_replies(line: &str, theirs: &[String], ours: &[String]) -> bool {
    let difference = DELIBERATE_DIFFERENCES
        .iter()
        .find(|(command, _)| *command == line);
    match difference {
        Some((_, reply)) => theirs != ours && ours.len() == 2 && ours[0] == *reply,
        None => theirs == ours && !theirs.is_empty(),
    }
}

#[test]
fn every_reply_is_the_one_that_lcdd_gives() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let env = TestEnv::new();
    let lcdd = RealLcdd::start(&env, "text", "Size=16x2");
    let (server, _) = start_lcdproc_server(&env, "mdm166a");
    let our_port = lcdproc_port(&server);
    let mut theirs = LcdprocTestClient::connect(lcdd.port);
    let mut ours = LcdprocTestClient::connect(our_port);

    let before_hello = ["noop", "screen_add s", "nonsense", "output on", ""];
    let commands = include_str!("lcdproc_commands.txt")
        .lines()
        .filter(|line| !line.starts_with('#'));
    let mut differences = Vec::new();
    for line in before_hello.into_iter().chain(commands) {
        let their_replies = replies(&mut theirs, line);
        let our_replies = replies(&mut ours, line);
        if !are_right_replies(line, &their_replies, &our_replies) {
            differences.push(format!("({line:?}, {their_replies:?}, {our_replies:?})"));
        }
    }
    assert!(
        differences.is_empty(),
        "(line, LCDd, vfdash):\n{}",
        differences.join("\n")
    );
    assert_eq!(
        (theirs.request("bye"), ours.request("bye")),
        (String::new(), String::new())
    );
}

/// All that one side of a connection has sent.
type RecordedBytes = Arc<Mutex<Vec<u8>>>;

/// Passes one connection on to a server, and keeps what each side sends.
struct RecordingProxy {
    port: u16,
    from_client: RecordedBytes,
    from_server: RecordedBytes,
}

impl RecordingProxy {
    fn start(server_port: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy = Self {
            port: listener.local_addr().unwrap().port(),
            from_client: RecordedBytes::default(),
            from_server: RecordedBytes::default(),
        };
        let from_client = proxy.from_client.clone();
        let from_server = proxy.from_server.clone();
        std::thread::spawn(move || {
            let (client, _) = listener.accept().unwrap();
            let server = TcpStream::connect(("127.0.0.1", server_port)).unwrap();
            let server_reader = server.try_clone().unwrap();
            let client_writer = client.try_clone().unwrap();
            std::thread::spawn(move || forward(server_reader, client_writer, &from_server));
            forward(client, server, &from_client);
        });
        proxy
    }

    fn client_text(&self) -> String {
        latin_1_text(&self.from_client.lock())
    }

    fn server_text(&self) -> String {
        latin_1_text(&self.from_server.lock())
    }
}

fn forward(mut from: TcpStream, mut to: TcpStream, record: &RecordedBytes) {
    let mut bytes = [0; 4096];
    while let Ok(count @ 1..) = from.read(&mut bytes) {
        record.lock().extend(&bytes[..count]);
        let _ = to.write_all(&bytes[..count]);
    }
    let _ = to.shutdown(Shutdown::Both);
}

fn latin_1_text(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

const PANEL_WIDTH: u32 = 96;
const CELL_WIDTH: u32 = 6;
const CELL_HEIGHT: u32 = 8;

/// Whether the first `width` columns of `sought` are anywhere in the top or the bottom row of text.
fn has_in_a_row(picture: &Bitmap, sought: &Bitmap, width: u32) -> bool {
    let is_at = |left: u32, top: u32| {
        (0..width).all(|x| (picture.column(left + x) >> top) & 0xFF == sought.column(x))
    };
    (0..=PANEL_WIDTH - width).any(|left| is_at(left, 0) || is_at(left, CELL_HEIGHT))
}

/// How often the server on `port` refuses one of the first 300 of these lines.
fn count_refusals(port: u16, lines: &str) -> usize {
    let mut client = LcdprocTestClient::connect(port);
    lines
        .lines()
        .take(300)
        .flat_map(|line| replies(&mut client, line))
        .filter(|reply| reply == "huh?")
        .count()
}

#[test]
fn the_real_client_gets_each_of_its_screens_onto_the_glass() {
    if skip_if_missing(&["LCDd", "lcdproc"]) {
        return;
    }
    let env = TestEnv::new();
    let lcdd = RealLcdd::start(&env, "text", "Size=16x2");
    let (server, mut wire) = start_lcdproc_server(&env, "mdm166a");
    let port = lcdproc_port(&server);
    let switched_off = ["CPU", "Memory", "Load", "TimeDate", "About"]
        .map(|name| format!("[{name}]\nActive=false\n"));
    env.write(
        "client.conf",
        switched_off.concat() + "[Iface]\nInterface0=lo\n",
    );
    // Words that the screen has in its top or bottom row; those with none are all bars or big
    // digits.
    #[rustfmt::skip]
    let screens = [
        ("C", "CPU"), ("P", ""), ("G", ""), ("L", ""), ("M", "M "),
        ("S", "1 "), ("D", "DISKS"), ("I", "lo"), ("B", ""), ("T", "TIME"),
        ("O", ":"), ("U", "d "), ("K", ""), ("N", ":"), ("A", "LCD"),
    ];
    for (letter, words) in screens {
        let proxy = RecordingProxy::start(port);
        let client = env.start(&format!(
            "lcdproc -f -c client.conf -s 127.0.0.1 -p {} {letter}",
            proxy.port
        ));
        wait_for(
            || (proxy.client_text(), proxy.server_text()),
            |(from_client, from_server)| {
                from_server.contains(&format!("listen {letter}"))
                    && from_client.contains("widget_set")
            },
        );
        let own = glass_of("mdm166a", "text(\"OWN\")").picture;
        let sought = glass_of("mdm166a", &format!("text(\"{words}\").font(\"mono\")")).picture;
        let width = CELL_WIDTH * words.len() as u32;
        wire.wait_until(|glass| {
            let picture = &glass.picture;
            *picture != own && !picture.is_dark() && has_in_a_row(picture, &sought, width)
        });
        drop(client);
        wire.wait_for_picture("text(\"OWN\")");

        let their_refusals = count_refusals(lcdd.port, &proxy.client_text());
        assert!(
            proxy.server_text().matches("huh?").count() <= their_refusals,
            "{letter}: {}",
            proxy.server_text()
        );
    }
}
