//! The command line. Each command has a file, with its arguments.

mod check;
mod decode;
mod doctor;
mod export;
mod new;
mod panel;
mod reference;
mod remote;
mod render;
mod run;
mod setup;
mod state;
mod walk;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgAction, Parser, Subcommand};

use crate::Vfdash;
use crate::config::{Programme, Wish};
use crate::files::Problem;
use crate::project::{ConfigChoice, Project};

/// A live, scriptable status display for vacuum fluorescent front panels.
///
/// With no command, it drives the panels in the config, or else every USB panel that it finds.
/// With no panel at all, it shows an emulated one in the terminal.
#[derive(Parser)]
#[command(name = "vfdash", version)]
struct Cli {
    /// Log more; twice for everything
    #[arg(short, long, global = true, action = ArgAction::Count)]
    verbose: u8,
    /// The config file [default: ~/.config/vfdash/config.toml]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Drive panels, with screens of your choice
    Run(run::Arguments),
    /// Design screens in a browser, on all panels at once
    Studio(crate::studio::Arguments),
    /// Start a screen of your own
    New(new::Arguments),
    /// Draw a screen in simulated time, as text, PNG or GIF
    Render(render::Arguments),
    /// Try scripts, themes, config and state files on every panel
    Check(check::Arguments),
    /// Print the live data as JSON
    State(state::Arguments),
    /// Show what a wire log leaves on the glass
    Decode(decode::Arguments),
    #[command(flatten)]
    Remote(remote::Command),
    /// Use a panel's own features: test pattern, clock, text mode
    Panel(panel::Arguments),
    /// Look for what is wrong, and say how to fix it
    Doctor,
    /// Install the udev rule (as root) or the systemd user unit
    Setup(setup::Arguments),
    /// Write editor definitions, the man page, shell completions or the reference
    #[command(subcommand)]
    Export(export::Command),
}

/// A failure that has been logged already.
#[derive(Debug)]
struct Reported;

impl std::fmt::Display for Reported {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("see the errors above")
    }
}

impl std::error::Error for Reported {}

pub fn main(program: &Vfdash) -> ExitCode {
    let cli = Cli::parse();
    crate::log::start(cli.verbose);
    let config = ConfigChoice::from(cli.config);
    let command = cli
        .command
        .unwrap_or(Command::Run(run::Arguments::default()));
    crate::restart::reap_earlier_children();
    if matches!(
        command,
        Command::Render(_) | Command::Check(_) | Command::Doctor
    ) && let Err(error) = crate::watchdog::guard_command(program.memory_meter)
    {
        log::warn!("a script that is stuck will not be noticed: {error}");
    }
    let outcome = match command {
        Command::Run(arguments) => run::run(program, config, arguments),
        Command::Studio(arguments) => {
            open(program, config).and_then(|it| crate::studio::run(program, it, arguments))
        }
        Command::New(arguments) => new::run(&config, &arguments),
        Command::Render(arguments) => render::run(program, config, &arguments),
        Command::Check(arguments) => check::run(program, &config, &arguments),
        Command::State(arguments) => state::run(program, config, &arguments),
        Command::Decode(arguments) => decode::run(program, config, &arguments),
        Command::Remote(command) => remote::run(command),
        Command::Panel(arguments) => panel::run(program, config, &arguments),
        Command::Doctor => doctor::run(program, &config),
        Command::Setup(arguments) => setup::run(&arguments),
        Command::Export(command) => export::run(program, &command),
    };
    match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(error)
            if error
                .downcast_ref()
                .is_some_and(|it: &std::io::Error| it.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            return ExitCode::SUCCESS;
        }
        Err(error) if error.is::<Reported>() => {}
        Err(error) => log::error!("{error:#}"),
    }
    ExitCode::FAILURE
}

/// The project, unless its config is broken.
fn open(program: &Vfdash, config: ConfigChoice) -> anyhow::Result<Project> {
    let project = Project::open(program, config);
    unless_any(&project.problems).map(|()| project)
}

/// For commands whose result must not depend on who runs them.
fn only_if_named(config: ConfigChoice) -> ConfigChoice {
    if matches!(config, ConfigChoice::Usual) {
        ConfigChoice::Defaults
    } else {
        config
    }
}

fn unless_any(problems: &[Problem]) -> anyhow::Result<()> {
    if problems.is_empty() {
        Ok(())
    } else {
        Err(Reported.into())
    }
}

pub fn programme(scripts: &[String], theme: Option<&String>) -> Programme {
    let screens = (!scripts.is_empty()).then(|| scripts.iter().map(Wish::typed).collect());
    Programme {
        screens,
        theme: theme.map(Wish::typed),
        brightness: None,
    }
}

/// Unlike `print!`, it does not panic when the reader has gone.
fn print(text: &str) -> anyhow::Result<()> {
    let mut out = std::io::stdout().lock();
    Ok(out.write_all(text.as_bytes()).and_then(|()| out.flush())?)
}

fn write_file(path: &std::path::Path, bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
    anyhow::Context::with_context(std::fs::write(path, bytes), || {
        format!("cannot write {}", path.display())
    })
}

fn local_time(text: &str) -> Result<jiff::civil::DateTime, &'static str> {
    text.parse()
        .map_err(|_| "expected a date and time such as 2026-01-31T18:30:00")
}
