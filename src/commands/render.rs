use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Error, bail, ensure};
use jiff::civil::DateTime;
use vfdash_core::Period;
use vfdash_drivers::Glass;
use vfdash_drivers::transport::WireLog;
use vfdash_widgets::Theme;

use super::{print, unless_any, write_file};
use crate::feeds::Locale;
use crate::files::{MIB, read_input};
use crate::preview::{self, raster::Rasterizer};
use crate::project::panel_kind::PanelKind;
use crate::project::{ConfigChoice, Project};
use crate::samples::Replay;
use crate::{Simulation, Vfdash};

pub const STATE_BYTES: u64 = 16 * MIB;
const LONGEST_GIF: Duration = Duration::from_secs(300);
const USUAL_GIF: Duration = Duration::from_secs(8);

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders or names of screens [default: the default screens]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    /// dm140gink, mdm166a, tf5100 or hp53131a
    #[arg(long, value_name = "KIND", default_value = "mdm166a")]
    panel: String,
    /// Data as `vfdash state` prints it (`-` is standard input), or a built-in sample: full, empty or extreme
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// The local time at the start, as in 2026-01-31T18:30:00
    #[arg(long, value_name = "TIME", value_parser = super::local_time)]
    at: Option<DateTime>,
    /// How long to simulate [default: 0; for a GIF, 8]
    #[arg(long, value_name = "N")]
    seconds: Option<Period>,
    /// A theme's name or file
    #[arg(long)]
    theme: Option<String>,
    /// Log every write to this file
    #[arg(long, value_name = "FILE")]
    wire: Option<PathBuf>,
    /// Write a .png of the last frame, or a .gif of all
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Also print the lit icons, small digits and brightness
    #[arg(long)]
    icons: bool,
}

pub fn run(program: &Vfdash, config: ConfigChoice, arguments: &Arguments) -> anyhow::Result<()> {
    let is_gif = arguments.out.as_deref().map(is_gif).transpose()? == Some(true);
    let end = arguments
        .seconds
        .map_or(if is_gif { USUAL_GIF } else { Duration::ZERO }, |seconds| {
            seconds.0
        });
    ensure!(
        !is_gif || end <= LONGEST_GIF,
        "the limit for a GIF is {} seconds",
        LONGEST_GIF.as_secs()
    );
    ensure!(
        arguments.at.is_none_or(|at| at.year() >= 1970),
        "--at must not be before 1970"
    );
    let kind = PanelKind::named(arguments.panel.trim_end_matches(":virtual"), &program.kinds)
        .map_err(Error::msg)?;
    let project = open_project(program, config)?;
    let programme = super::programme(&arguments.scripts, arguments.theme.as_ref());
    let simulation = Simulation::open(
        program,
        project,
        kind,
        &programme,
        Locale::of_this_machine(),
    );
    let mut simulation = simulation.map_err(Error::from_boxed)?;
    unless_any(&simulation.session.problems())?;
    simulation.play(
        replay(
            &simulation,
            arguments.state.as_deref().unwrap_or(Path::new("")),
        )?,
        arguments.at,
    );
    simulation
        .session
        .set_has_sample_data(arguments.state.is_none());

    let clock = Arc::new(Mutex::new(Duration::ZERO));
    if let Some(path) = &arguments.wire {
        let (file, clock) = (
            std::fs::File::create(path)
                .with_context(|| format!("cannot write {}", path.display()))?,
            clock.clone(),
        );
        let wire = WireLog::new(file, move || {
            *clock.lock().unwrap_or_else(PoisonError::into_inner)
        });
        simulation.log_wire(&wire).map_err(Error::from_boxed)?;
    }
    let mut film: Vec<(Duration, Glass)> = Vec::new();
    while let Some(due) = simulation.due().filter(|&due| due <= end) {
        *clock.lock().unwrap_or_else(PoisonError::into_inner) = due;
        simulation.run_until(due).map_err(Error::from_boxed)?;
        unless_any(&simulation.session.problems())?;
        let glass = is_gif.then(|| simulation.glass());
        film.extend(
            glass
                .filter(|glass| film.last().is_none_or(|last| last.1 != *glass))
                .map(|glass| (due, glass)),
        );
    }
    if simulation.showing().is_none() {
        log::info!("the panel is blank, because with these data the script says \"not now\"");
        if arguments.state.is_none() {
            log::info!(
                "the data are samples; for live ones and plugins: vfdash state | vfdash render … --state -"
            );
        }
    }
    if simulation.is_darkened() {
        log::info!(
            "the panel is dark, because its brightness is off: see `brightness` and `[care]` in the config"
        );
    }
    let theme = simulation.session.theme(None);
    match &arguments.out {
        Some(path) if is_gif => write_file(
            path,
            Rasterizer::new(&simulation.kind, &theme).gif(&film, end)?,
        ),
        out => show(
            &simulation.glass(),
            &simulation.kind,
            &theme,
            out.as_deref(),
            arguments.icons,
        ),
    }
}

/// With the config that `run` would take. A script can still be rendered while the usual one is broken.
fn open_project(program: &Vfdash, config: ConfigChoice) -> anyhow::Result<Project> {
    let is_usual = matches!(config, ConfigChoice::Usual);
    match super::open(program, config) {
        Err(_) if is_usual => {
            log::warn!("the config is left out, and the defaults hold");
            super::open(program, ConfigChoice::Defaults)
        }
        opened => opened,
    }
}

/// Prints the glass, or writes it as a picture.
pub fn show(
    glass: &Glass,
    kind: &PanelKind,
    theme: &Theme,
    out: Option<&Path>,
    icons: bool,
) -> anyhow::Result<()> {
    match out {
        Some(path) if is_gif(path)? => write_file(
            path,
            Rasterizer::new(kind, theme).gif(&[(Duration::ZERO, glass.clone())], USUAL_GIF)?,
        ),
        Some(path) => write_file(path, Rasterizer::new(kind, theme).png(glass)?),
        None => print(
            &[
                preview::plain_text(glass),
                if icons {
                    preview::fixtures_text(glass)
                } else {
                    String::new()
                },
            ]
            .concat(),
        ),
    }
}

fn is_gif(path: &Path) -> anyhow::Result<bool> {
    match path
        .extension()
        .map(|ending| ending.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("gif") => Ok(true),
        Some("png") => Ok(false),
        _ => bail!("{} must end in .png or .gif", path.display()),
    }
}

fn replay(simulation: &Simulation, state: &Path) -> anyhow::Result<Replay> {
    let (fields, name) = (simulation.data().fields(), state.to_string_lossy());
    match Replay::sample(if name.is_empty() { "full" } else { &name }, &fields)
        .filter(|_| !state.is_file())
    {
        Some(sample) => Ok(sample),
        None => Ok(Replay::parse(
            &name,
            &read_input(state, STATE_BYTES)?,
            &fields,
        )?),
    }
}
