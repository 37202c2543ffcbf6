//! Each program, set up to do the same work.

use std::fs::File;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use crate::support::lcd_client::{LcdClient, free_port};
use crate::support::usage::Usage;
use crate::support::wire::open_pty;
use crate::support::{Process, Rig};

const TITLE: &str = "The Example Orchestra - A Rather Long Title (Live in Lisbon)";

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    Clock,
    CpuGraph,
    /// With so many steps a second.
    Marquee(u32),
}

pub struct Contestant {
    /// The processes that are measured.
    pub processes: Vec<Process>,
    pub client: Option<LcdClient>,
    /// Kept running, but not measured.
    #[expect(dead_code)]
    pub helpers: Vec<Process>,
    pub rig: Rig,
}

impl Contestant {
    pub fn usage(&self) -> Usage {
        let add = |sum: Usage, one: Usage| Usage {
            cpu_seconds: sum.cpu_seconds + one.cpu_seconds,
            wake_ups: sum.wake_ups + one.wake_ups,
            resident_kib: sum.resident_kib + one.resident_kib,
            ..sum
        };
        self.processes
            .iter()
            .map(|process| Usage::of(process.id()))
            .fold(Usage::default(), add)
    }
}

/// The moments at which bytes arrive.
pub fn arrivals(open: impl FnOnce() -> File + Send + 'static) -> Receiver<Instant> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let (mut input, mut bytes) = (open(), [0; 4096]);
        while let Ok(1..) = input.read(&mut bytes) {
            let _ = sender.send(Instant::now());
        }
    });
    receiver
}

/// A serial display that takes anything, and its path.
fn serial_display() -> (Receiver<Instant>, String) {
    let (pty, node) = open_pty();
    (arrivals(|| pty), node.display().to_string())
}

/// With a bus, a sound server and a paused player, or with none of them.
pub fn vfdash(work: Work, has_desktop: bool) -> Contestant {
    let (rig, mut helpers) = (Rig::new(), Vec::new());
    if has_desktop {
        let bus = rig.bus();
        helpers.extend(
            rig.sound_server("pulseaudio")
                .into_iter()
                .chain(rig.player("mpv"))
                .chain([bus]),
        );
        rig.shell("playerctl pause").ok();
    }
    let script = match work {
        Work::Clock => "clock(\"%H:%M\")".into(),
        Work::CpuGraph => "cpu_graph()".into(),
        Work::Marquee(pace) => format!("marquee(\"{TITLE}\").speed({pace}).pause(0)"),
    };
    rig.write("a.rhai", script);
    Contestant {
        processes: vec![rig.display("mdm166a", "a.rhai").0],
        client: None,
        helpers,
        rig,
    }
}

/// LCDd alone, with a client of this program's own.
pub fn lcdd() -> (Contestant, u16, Receiver<Instant>) {
    let (rig, port, (writes, node)) = (Rig::new(), free_port(), serial_display());
    let config = format!(
        "[server]\nDriverPath=/usr/lib/{}-linux-gnu/lcdproc/\nDriver=serialVFD\nBind=127.0.0.1\nPort={port}\n\
         ReportToSyslog=no\nServerScreen=no\nHeartbeat=off\n[serialVFD]\nDevice={node}\nSize=16x2\nType=0\nSpeed=19200\n",
        std::env::consts::ARCH
    );
    let processes = vec![rig.start(&format!("LCDd -f -c {}", rig.write("LCDd.conf", config)))];
    (
        Contestant {
            processes,
            client: Some(LcdClient::greeted(port)),
            helpers: Vec::new(),
            rig,
        },
        port,
        writes,
    )
}

pub fn lcdproc(work: Work) -> Contestant {
    let (mut server, port, _) = lcdd();
    let screen = match work {
        Work::Clock => "[MiniClock]\nActive=true\nTimeFormat=\"%H:%M\"\n",
        Work::CpuGraph => "[CPUGraph]\nActive=true\nOnTime=8\n",
        Work::Marquee(pace) => {
            // It counts in eighths of a second, so eight steps a second is the most that it takes one by one.
            let scroller = format!(
                "widget_set s w 1 1 16 1 m {} \"{TITLE}\"",
                (8 / pace).max(1)
            );
            server.client.as_mut().unwrap().tell(&format!(
                "screen_add s\nwidget_add s w scroller\n{scroller}"
            ));
            return server;
        }
    };
    let others = ["CPU", "Memory", "Load", "TimeDate", "About"]
        .map(|name| format!("[{name}]\nActive=false\n"));
    server.rig.write("client.conf", others.concat() + screen);
    server.processes.insert(
        0,
        server
            .rig
            .start(&format!("lcdproc -f -c client.conf -s 127.0.0.1 -p {port}")),
    );
    server
}

pub fn lcd4linux(work: Work) -> Contestant {
    let widget = match work {
        Work::Clock => "class 'Text'\nexpression strftime('%H:%M', time())\nwidth 5\nupdate 1000".into(),
        Work::CpuGraph => {
            "class 'Bar'\nexpression proc_stat::cpu('busy', 500)\nlength 16\nmin 0\nmax 100\ndirection 'E'\nupdate 1000"
                .into()
        }
        Work::Marquee(pace) => {
            let step = (Duration::from_secs(1) / pace).as_millis();
            format!("class 'Text'\nexpression '{TITLE}'\nwidth 16\nalign 'M'\nspeed {step}\nupdate 60000")
        }
    };
    let (rig, (_, node)) = (Rig::new(), serial_display());
    let config = format!(
        "Display vfd {{\nDriver 'MatrixOrbital'\nModel 'LK162-12'\nPort '{node}'\nSpeed 19200\n}}\nWidget w {{\n{widget}\n}}\n\
         Layout main {{\nRow1 {{\nCol1 'w'\n}}\n}}\nDisplay 'vfd'\nLayout 'main'\n"
    );
    // It refuses a config that others can read.
    let path = rig.write("lcd4linux.conf", config);
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o600)).unwrap();
    Contestant {
        processes: vec![rig.start(&format!("lcd4linux -F -q -f {path}"))],
        client: None,
        helpers: Vec::new(),
        rig,
    }
}
