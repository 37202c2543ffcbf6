//! The time from a cause to the first byte on the wire.

use std::fs::File;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::measure::arrival_times;
use crate::setups::start_lcdd;
use crate::support::lcd_client::{LISTEN_CONFIG, LcdprocTestClient};
use crate::support::lcdproc_server::lcdproc_port;
use crate::support::process::BackgroundProcess;
use crate::support::test_env::TestEnv;

const TRIALS: u32 = 41;
const MIN_PAUSE_MS: u32 = 300;
/// The time between two of LCDd's frames.
const PEER_FRAME_MS: u32 = 125;
/// It has no factor in common with [`PEER_FRAME_MS`], so no two pauses are the same.
const PAUSE_STEP_MS: u32 = 47;
const WRITE_TIMEOUT: Duration = Duration::from_secs(10);

pub fn run() {
    println!("\n| Delay, median of {TRIALS} | ms |\n| --- | --- |");
    let mut lcdd = start_lcdd();
    let theirs = widget_set_delay(lcdd.program.client.as_mut().unwrap(), &lcdd.writes);
    drop(lcdd);

    let env = TestEnv::new();
    let first_frame = median_ms(|_| {
        let vfdash = TimedVfdash::start(&env, "");
        vfdash.writes.recv().unwrap() - vfdash.started_at
    });

    env.write_config(LISTEN_CONFIG);
    env.write("a.rhai", "text(0)");
    let vfdash = TimedVfdash::start(&env, "a.rhai");
    let save = median_delay_ms(&vfdash.writes, |trial| {
        env.write("a.rhai", format!("text({})", trial + 1));
    });
    let port = lcdproc_port(&vfdash.process);
    let ours = widget_set_delay(&mut LcdprocTestClient::greeted(port), &vfdash.writes);
    drop(vfdash);

    let ratio = ours / theirs;
    println!("| `widget_set` to the first byte, LCDd | {theirs:.1} |");
    println!("| The same, vfdash | {ours:.2} (ratio {ratio:.3}) |");
    println!("| Start to the first frame | {first_frame:.1} |");
    println!("| Save to glass | {save:.1} |");
    println!("| mpv's pause to glass | {:.1} |", mpv_pause_delay(&env));
}

/// vfdash with a pipe for its wire log, which gives the time of each write.
struct TimedVfdash {
    process: BackgroundProcess,
    writes: Receiver<Instant>,
    started_at: Instant,
}

impl TimedVfdash {
    fn start(env: &TestEnv, script: &str) -> Self {
        let wire = env.path("wire");
        if !wire.exists() {
            env.run("mkfifo wire").succeeds();
        }
        let writes = arrival_times(|| File::open(wire).unwrap());
        let started_at = Instant::now();
        let line = format!("vfdash run --panel mdm166a:virtual --wire wire {script}");
        Self {
            process: env.start(line.trim_end()),
            writes,
            started_at,
        }
    }
}

fn median_ms(trial: impl FnMut(u32) -> Duration) -> f64 {
    let mut times: Vec<_> = (0..TRIALS).map(trial).collect();
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1000.0
}

/// The median time from the start of `cause` to the next write.
fn median_delay_ms(writes: &Receiver<Instant>, mut cause: impl FnMut(u32)) -> f64 {
    median_ms(|trial| {
        // Uneven, so that the trials fall all over a peer's frame period.
        let pause_ms = MIN_PAUSE_MS + trial * PAUSE_STEP_MS % PEER_FRAME_MS;
        std::thread::sleep(Duration::from_millis(pause_ms.into()));
        // Earlier writes are not the effect of this cause.
        while writes.try_recv().is_ok() {}

        let start = Instant::now();
        cause(trial);
        let written_at = writes.recv_timeout(WRITE_TIMEOUT).unwrap();
        written_at.saturating_duration_since(start)
    })
}

fn widget_set_delay(client: &mut LcdprocTestClient, writes: &Receiver<Instant>) -> f64 {
    client.execute("screen_add s\nwidget_add s w string");
    client.wait_for_event("listen s");
    median_delay_ms(writes, |trial| {
        client.execute(&format!("widget_set s w 1 1 {trial}"));
    })
}

fn mpv_pause_delay(env: &TestEnv) -> f64 {
    let _bus = env.start_bus();
    let _player = env.start_player("mpv");
    let connection = env.connect_to_bus("bus");
    env.write("a.rhai", "text(media.status)");
    let vfdash = TimedVfdash::start(env, "a.rhai");

    let name = Some("org.mpris.MediaPlayer2.mpv");
    let path = "/org/mpris/MediaPlayer2";
    let interface = Some("org.mpris.MediaPlayer2.Player");
    median_delay_ms(&vfdash.writes, |_| {
        zbus::block_on(connection.call_method(name, path, interface, "PlayPause", &())).unwrap();
    })
}
