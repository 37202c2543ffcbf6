//! A private environment for each test: its own folder, sockets and processes.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use vfdash::Simulation;

use super::isolation::is_isolated;
use super::paths::{find_program, vfdash_binary};
use super::process::{BackgroundProcess, FinishedProcess};
use super::simulation::simulate_in;
use super::wire_log::WireLogReader;

const CONFIG_FILE: &str = "vfdash/config.toml";
/// The user and the group `nobody`.
pub const NOBODY: u32 = 65534;

/// A temporary folder that is the home, and the working folder, of each program that it starts.
pub struct TestEnv {
    folder: tempfile::TempDir,
    next_log_number: AtomicUsize,
}

impl TestEnv {
    pub fn new() -> Self {
        let env = Self {
            folder: tempfile::tempdir().unwrap(),
            next_log_number: AtomicUsize::new(0),
        };
        // VLC runs as another user.
        std::fs::set_permissions(env.path(""), Permissions::from_mode(0o755)).unwrap();
        for folder in ["run", "vfdash/scripts", "logs"] {
            std::fs::create_dir_all(env.path(folder)).unwrap();
        }
        std::fs::set_permissions(env.path("run"), Permissions::from_mode(0o700)).unwrap();
        env
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// For a file that may not exist yet.
    pub fn read_or_empty(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Writes a file, with the folders above it, and returns its path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path.display().to_string()
    }

    /// Replaces a file in one step, so that no reader finds it empty.
    pub fn replace(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::rename(self.write("next", content), path).unwrap();
    }

    pub fn write_config(&self, text: &str) -> String {
        self.write(CONFIG_FILE, text)
    }

    /// A command that can reach nothing but this environment's own sockets and files.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let program = program.as_ref();
        let found = program.to_str().and_then(find_program);
        let address = |prefix: &str, name| format!("{prefix}{}", self.path(name).display());
        let session_bus = address("unix:path=", "sockets/bus");
        let system_bus = address("unix:path=", "sockets/system");

        let mut command = Command::new(found.as_deref().unwrap_or(program));
        command
            .args(arguments)
            .current_dir(self.path(""))
            .stdin(Stdio::null())
            .env_clear()
            .env("PATH", std::env::var("PATH").unwrap_or_default())
            .env("LANG", "C.UTF-8")
            .env("TZ", "UTC")
            .env("HOME", self.path(""))
            .env("XDG_CONFIG_HOME", self.path(""))
            .env("XDG_RUNTIME_DIR", self.path("run"))
            .env("DBUS_SESSION_BUS_ADDRESS", session_bus)
            .env("DBUS_SYSTEM_BUS_ADDRESS", system_bus)
            .env("PULSE_SERVER", address("unix:", "run/pulse/native"));
        // Without these, vfdash would find the players of whoever runs the tests.
        if !is_isolated() {
            command.env("MPD_HOST", self.path("run/mpd"));
            command.env("VFDASH_KODI", "false");
        }
        command
    }

    /// Splits a command line at its spaces. `vfdash` stands for the binary under test.
    fn command_from_line(&self, line: &str) -> Command {
        let words: Vec<_> = line.split(' ').collect();
        let program = match words[0] {
            "vfdash" => vfdash_binary(),
            other => other.into(),
        };
        self.command(program, &words[1..])
    }

    /// Runs a program to its end.
    pub fn run_program(&self, program: impl AsRef<Path>, arguments: &[&str]) -> FinishedProcess {
        FinishedProcess::run(&mut self.command(program, arguments))
    }

    /// Runs a command line, split at its spaces, to its end.
    pub fn run(&self, line: &str) -> FinishedProcess {
        FinishedProcess::run(&mut self.command_from_line(line))
    }

    /// Starts a command in the background.
    pub fn spawn(&self, command: &mut Command) -> BackgroundProcess {
        let number = self.take_log_number();
        let stdout_path = self.path(&format!("logs/{number}.out"));
        let log_path = self.path(&format!("logs/{number}.log"));
        BackgroundProcess::spawn(command, stdout_path, log_path)
    }

    /// Starts a command line, split at its spaces, in the background.
    pub fn start(&self, line: &str) -> BackgroundProcess {
        self.spawn(&mut self.command_from_line(line))
    }

    /// vfdash as this user and the group of the same number. It is for tests in QEMU, where every
    /// user can reach the binary.
    pub fn vfdash_as(&self, user: u32, arguments: &[&str]) -> Command {
        let mut command = self.command(vfdash_binary(), arguments);
        command.uid(user).gid(user);
        command
    }

    /// Starts vfdash with these arguments as `nobody`, if the test may change its user.
    pub fn start_as_other_user(&self, arguments: &str) -> BackgroundProcess {
        let user_map = std::fs::read_to_string("/proc/self/uid_map").unwrap();
        let has_one_user = user_map.trim_end().ends_with(" 1");
        if has_one_user || !rustix::process::geteuid().is_root() {
            return self.start(&format!("vfdash {arguments}"));
        }
        // The checkout may be in a folder that only root can enter.
        let binary = std::fs::File::open(vfdash_binary()).unwrap();
        let words: Vec<_> = arguments.split(' ').collect();
        let mut command = self.command("/proc/self/fd/0", &words);
        self.spawn(command.stdin(binary).uid(NOBODY).gid(NOBODY))
    }

    /// What a screen draws on an MDM166A with these values, as text.
    pub fn render(&self, screen: &str, state: serde_json::Value) -> String {
        self.write("rendered.json", state.to_string());
        self.run(&format!("vfdash render {screen} --state rendered.json"))
            .succeeds()
    }

    /// What `now-playing` draws for a song. Both times are in seconds.
    pub fn render_song(&self, artist: &str, title: &str, position: u32, length: u32) -> String {
        let media = serde_json::json!({
            "status": "playing", "artist": artist, "title": title, "position": position,
            "length": length, "progress": f64::from(position) / f64::from(length),
        });
        self.render("now-playing", serde_json::json!({"media": media}))
    }

    /// Starts `vfdash run` on one emulated panel, and follows its wire log.
    pub fn start_panel(&self, kind: &str, arguments: &str) -> (BackgroundProcess, WireLogReader) {
        let wire = format!("logs/{}.wire", self.take_log_number());
        let line = format!("vfdash run --panel {kind}:virtual --wire {wire} {arguments}");
        let process = self.start(line.trim_end());
        (process, WireLogReader::new(kind, self.path(&wire)))
    }

    /// Starts a script in simulated time, with this environment's config if it has one.
    pub fn simulate(&self, kind: &str, script: &str) -> Simulation {
        let config = self.path(CONFIG_FILE);
        let config = config.exists().then_some(config.as_path());
        simulate_in(self.folder.path(), kind, script, config)
    }

    fn take_log_number(&self) -> usize {
        self.next_log_number.fetch_add(1, Ordering::Relaxed)
    }
}
