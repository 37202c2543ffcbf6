//! A private world for each test: its own folder, sockets and processes.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod desktop;
pub mod fake_logind;
pub mod fake_player;
pub mod lcd_client;
pub mod usage;
pub mod wire;

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value as Json;
use vfdash::drivers::Glass;
use vfdash::{Simulation, Vfdash};

use wire::Wire;

/// Only a failing test ever waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Waits for a condition. On failure, the last thing seen is in the message.
#[track_caller]
pub fn until_seen<T: std::fmt::Debug>(
    mut look: impl FnMut() -> T,
    is_right: impl Fn(&T) -> bool,
) -> T {
    let start = Instant::now();
    loop {
        let seen = look();
        if is_right(&seen) {
            return seen;
        }
        assert!(
            start.elapsed() < PATIENCE,
            "gave up waiting; last seen: {seen:?}"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[track_caller]
pub fn until(condition: impl FnMut() -> bool) {
    until_seen(condition, |&holds| holds);
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let folders = std::env::var("PATH").unwrap_or_default() + ":/usr/sbin";
    std::env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.exists())
}

/// Says loudly that a test cannot run, or fails it in CI.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("CI").is_none(), "{reason}");
    // Past the harness, which would hide it.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    std::io::stderr()
        .write_all(format!("\n*** SKIPPED {test}: {reason} ***\n").as_bytes())
        .unwrap();
}

/// Whether any of these programs is missing, in which case the test must return.
pub fn lacks(programs: &[&str]) -> bool {
    let missing = programs.iter().find(|name| find_program(name).is_none());
    missing
        .inspect(|name| skip(&format!("{name} is not installed; tests/run installs it")))
        .is_some()
}

pub fn binary() -> PathBuf {
    std::env::var_os("VFDASH_BINARY").map_or(env!("CARGO_BIN_EXE_vfdash").into(), PathBuf::from)
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Rig {
    folder: tempfile::TempDir,
    count: AtomicUsize,
}

pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub log: String,
}

impl Finished {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}{}", self.out, self.log);
        self.out
    }

    #[track_caller]
    pub fn fails_with(self, words: &str) {
        assert!(
            self.code == Some(1) && self.log.contains(words),
            "no `{words}`; status {:?}:\n{}",
            self.code,
            self.log
        );
    }
}

impl Rig {
    pub fn new() -> Self {
        let rig = Self {
            folder: tempfile::tempdir().unwrap(),
            count: AtomicUsize::new(0),
        };
        // VLC runs as another user.
        std::fs::set_permissions(rig.path(""), PermissionsExt::from_mode(0o755)).unwrap();
        for folder in ["run", "vfdash/scripts", "logs"] {
            std::fs::create_dir_all(rig.path(folder)).unwrap();
        }
        std::fs::set_permissions(rig.path("run"), PermissionsExt::from_mode(0o700)).unwrap();
        rig
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name).display().to_string()
    }

    pub fn config(&self, text: &str) -> String {
        self.write("vfdash/config.toml", text)
    }

    /// A command that can reach nothing but this rig's own sockets and files.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(
            program
                .as_ref()
                .to_str()
                .and_then(find_program)
                .unwrap_or(program.as_ref().into()),
        );
        let at = |prefix: &str, name| format!("{prefix}{}", self.path(name).display());
        command
            .args(arguments)
            .current_dir(self.path(""))
            .stdin(Stdio::null())
            .env_clear()
            .envs([
                ("PATH", std::env::var("PATH").unwrap_or_default()),
                ("LANG", "C.UTF-8".into()),
                ("TZ", "UTC".into()),
                ("HOME", at("", "")),
                ("XDG_CONFIG_HOME", at("", "")),
                ("XDG_RUNTIME_DIR", at("", "run")),
                ("DBUS_SESSION_BUS_ADDRESS", at("unix:path=", "sockets/bus")),
                (
                    "DBUS_SYSTEM_BUS_ADDRESS",
                    at("unix:path=", "sockets/system"),
                ),
                ("PULSE_SERVER", at("unix:", "run/pulse/native")),
                ("MPD_HOST", at("", "run/mpd")),
            ]);
        command
    }

    pub fn finish(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Finished {
        let output = self.command(program, arguments).output().unwrap();
        let [out, log] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Finished {
            code: output.status.code(),
            out,
            log,
        }
    }

    /// Runs a command line, split at its spaces, to its end.
    pub fn shell(&self, line: &str) -> Finished {
        let words: Vec<_> = line.split(' ').collect();
        self.finish(
            if words[0] == "vfdash" {
                binary()
            } else {
                words[0].into()
            },
            &words[1..],
        )
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let number = self.count.fetch_add(1, Ordering::Relaxed);
        let [out, log] = ["out", "log"].map(|stream| self.path(&format!("logs/{number}.{stream}")));
        let child = command
            .stdout(File::create(&out).unwrap())
            .stderr(File::create(&log).unwrap())
            .spawn()
            .unwrap();
        Process { child, out, log }
    }

    pub fn start(&self, line: &str) -> Process {
        let words: Vec<_> = line.split(' ').collect();
        self.spawn(&mut self.command(
            if words[0] == "vfdash" {
                binary()
            } else {
                words[0].into()
            },
            &words[1..],
        ))
    }

    /// `vfdash run` on one emulated panel, and its wire log.
    pub fn display(&self, kind: &str, arguments: &str) -> (Process, Wire) {
        let wire = format!("logs/{}.wire", self.count.fetch_add(1, Ordering::Relaxed));
        let process = self.start(
            format!("vfdash run --panel {kind}:virtual --wire {wire} {arguments}").trim_end(),
        );
        (process, Wire::new(kind, self.path(&wire)))
    }

    /// A script in simulated time.
    pub fn simulate(&self, kind: &str, script: &str) -> Simulation {
        let (path, config) = (
            self.write("simulated.rhai", script),
            self.path("vfdash/config.toml"),
        );
        Simulation::new(
            &Vfdash::new(),
            kind,
            &[&path],
            Some(&*config).filter(|config| config.exists()),
        )
        .unwrap()
    }
}

/// What a script draws, to compare a live panel with.
#[track_caller]
pub fn glass_of(kind: &str, script: &str) -> Glass {
    let simulation = Rig::new().simulate(kind, script);
    assert_eq!(simulation.problems(), [""; 0]);
    simulation.glass()
}

/// A process that ends with the test.
pub struct Process {
    child: Child,
    out: PathBuf,
    log: PathBuf,
}

impl Process {
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.log).unwrap_or_default()).into()
    }

    pub fn out(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.out).unwrap()).into()
    }

    #[track_caller]
    pub fn logs(&self, words: &str) -> String {
        until_seen(|| self.log(), |log| log.contains(words))
    }

    /// The port at the end of the log line that has these words.
    pub fn port(&self, words: &str) -> u16 {
        let log = self.logs(words);
        let line = log.lines().find(|line| line.contains(words)).unwrap();
        line.trim_end_matches('/')
            .rsplit(':')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    }

    /// Each line so far of `vfdash state --follow`.
    pub fn states(&self) -> Vec<Json> {
        self.out()
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect()
    }

    /// Waits until the latest state has these values, by keys such as `media.title`.
    #[track_caller]
    pub fn reports(&self, expected: Json) -> Json {
        let matches = |state: &Json| {
            let holds = |(key, value): (&String, &Json)| match state
                .pointer(&format!("/{}", key.replace('.', "/")))
            {
                Some(Json::Number(number)) => number.as_f64() == value.as_f64(),
                found => found == Some(value),
            };
            expected.as_object().unwrap().iter().all(holds)
        };
        until_seen(|| self.states().pop().unwrap_or_default(), matches)
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    #[track_caller]
    pub fn ended(&mut self) -> ExitStatus {
        until_seen(|| self.child.try_wait().unwrap(), Option::is_some).unwrap()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("--- the log of process {}:\n{}", self.id(), self.log());
        }
        let start = Instant::now();
        if self.is_running() {
            self.signal(Signal::TERM);
        }
        while self.is_running() && start.elapsed() < Duration::from_secs(5) {
            std::thread::sleep(Duration::from_millis(2));
        }
        let _ = self.child.kill();
        self.child.wait().unwrap();
    }
}
