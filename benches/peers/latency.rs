//! The time from a cause to the first byte on the wire.

use std::fs::File;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::contestants::{arrivals, lcdd};
use crate::support::lcd_client::{LISTEN_CONFIG, LcdClient};
use crate::support::{Process, Rig};

const TRIALS: u32 = 41;

/// vfdash with a pipe for its wire log.
fn start(rig: &Rig, script: &str) -> (Process, Receiver<Instant>, Instant) {
    let wire = rig.path("wire");
    if !wire.exists() {
        rig.shell("mkfifo wire").ok();
    }
    let (writes, started) = (arrivals(|| File::open(wire).unwrap()), Instant::now());
    (
        rig.start(format!("vfdash run --panel mdm166a:virtual --wire wire {script}").trim_end()),
        writes,
        started,
    )
}

fn median(trial: impl FnMut(u32) -> Duration) -> f64 {
    let mut times: Vec<_> = (0..TRIALS).map(trial).collect();
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1000.0
}

fn median_delay(writes: &Receiver<Instant>, mut cause: impl FnMut(u32)) -> f64 {
    median(|trial| {
        // Uneven, so that the trials fall all over a peer's frame period.
        std::thread::sleep(Duration::from_millis(300 + u64::from(trial * 47 % 125)));
        writes.try_iter().count();
        let start = Instant::now();
        cause(trial);
        writes
            .recv_timeout(Duration::from_secs(10))
            .unwrap()
            .saturating_duration_since(start)
    })
}

fn widget_set(client: &mut LcdClient, writes: &Receiver<Instant>) -> f64 {
    client.tell("screen_add s\nwidget_add s w string");
    client.hears("listen s");
    median_delay(writes, |trial| {
        client.tell(&format!("widget_set s w 1 1 {trial}"))
    })
}

pub fn run() {
    println!("\n| Delay, median of {TRIALS} | ms |\n| --- | --- |");
    let (mut server, _, writes) = lcdd();
    let theirs = widget_set(server.client.as_mut().unwrap(), &writes);
    drop(server);

    let rig = Rig::new();
    let first_frame = median(|_| {
        let (_process, writes, started) = start(&rig, "");
        writes.recv().unwrap() - started
    });

    rig.config(LISTEN_CONFIG);
    rig.write("a.rhai", "text(0)");
    let (process, writes, _) = start(&rig, "a.rhai");
    let save = median_delay(&writes, |trial| {
        drop(rig.write("a.rhai", format!("text({})", trial + 1)))
    });
    let ours = widget_set(
        &mut LcdClient::greeted(process.port("serving LCDproc")),
        &writes,
    );
    drop(process);
    println!("| `widget_set` to the first byte, LCDd | {theirs:.1} |");
    println!(
        "| The same, vfdash | {ours:.2} (ratio {:.3}) |",
        ours / theirs
    );
    println!("| Start to the first frame | {first_frame:.1} |\n| Save to glass | {save:.1} |");

    let (_bus, _player, bus) = (rig.bus(), rig.player("mpv"), rig.connect("bus"));
    rig.write("a.rhai", "text(media.status)");
    let (_process, writes, _) = start(&rig, "a.rhai");
    let (name, interface) = (
        Some("org.mpris.MediaPlayer2.mpv"),
        Some("org.mpris.MediaPlayer2.Player"),
    );
    let toggle = || {
        zbus::block_on(bus.call_method(
            name,
            "/org/mpris/MediaPlayer2",
            interface,
            "PlayPause",
            &(),
        ))
    };
    println!(
        "| mpv's pause to glass | {:.1} |",
        median_delay(&writes, |_| drop(toggle().unwrap()))
    );
}
