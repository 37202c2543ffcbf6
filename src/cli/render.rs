//! `vfdash render`: screens in simulated time.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Error, ensure};
use jiff::civil::DateTime;
use parking_lot::Mutex;
use vfdash_core::Period;
use vfdash_drivers::transport::WireLog;

use super::arguments::{SIZE_HELP, list_of_kinds, parse_local_time};
use super::errors::{AlreadyLoggedError, fail_if_any, open_project};
use super::output::{
    DEFAULT_GIF_LENGTH, create_file, is_gif, print_glass, write_file, write_glass,
};
use crate::files::Problem;
use crate::panels::FrameRecording;
use crate::preview::Rasterizer;
use crate::project::{ConfigLocation, ExtensionRegistry, PanelChoices, PanelKind, Project};
use crate::session::samples::{self, DEFAULT_SAMPLE};
use crate::session::{DataReplay, ZoneAndLanguage, state_file};
use crate::simulation::Simulation;

const MAX_GIF_SECONDS: u64 = 300;

#[derive(clap::Args)]
pub struct RenderArguments {
    /// Files, folders or names of screens [default: the default screens]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    #[arg(long, value_name = "KIND", help = list_of_kinds("or"))]
    #[arg(default_value = PanelKind::DEFAULT.name())]
    panel: String,
    #[arg(long, value_name = "WxH", help = SIZE_HELP)]
    size: Option<String>,
    /// Data as `vfdash state` prints it (`-` is standard input), or a built-in sample: full, empty
    /// or extreme
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// The local time at the start, as in 2026-01-31T18:30:00
    #[arg(long, value_name = "TIME", value_parser = parse_local_time)]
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

pub fn run(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: &RenderArguments,
) -> anyhow::Result<()> {
    let is_gif = match &arguments.out {
        Some(path) => is_gif(path)?,
        None => false,
    };
    let end = end_time(arguments.seconds, is_gif)?;
    ensure!(
        arguments.at.is_none_or(|at| at.year() >= 1970),
        "--at must not be before 1970"
    );
    let mut simulation = open_simulation(registry, location, arguments)?;

    let wire_clock = Arc::new(Mutex::new(Duration::ZERO));
    if let Some(path) = &arguments.wire {
        let clock = wire_clock.clone();
        let wire = WireLog::new(create_file(path)?, move || *clock.lock());
        simulation.log_wire(&wire).map_err(Error::from_boxed)?;
    }
    let mut recording = FrameRecording::default();
    while let Some(due) = simulation.next_step()
        && due <= end
    {
        *wire_clock.lock() = due;
        simulation.run_until(due).map_err(Error::from_boxed)?;
        fail_if_any(&simulation.session.problems())?;
        if is_gif {
            recording.add(due, simulation.glass());
        }
    }
    explain_blank_or_dark_panel(&simulation, arguments);

    let panel = simulation.panel();
    match &arguments.out {
        Some(path) if is_gif => {
            let rasterizer = Rasterizer::new(&panel.spec, panel.theme());
            write_file(
                path,
                rasterizer.gif(&recording.frames_from(Duration::ZERO), end)?,
            )
        }
        Some(path) => write_glass(path, &simulation.glass(), &panel.spec, panel.theme()),
        None => Ok(print_glass(&simulation.glass(), arguments.icons)?),
    }
}

fn end_time(seconds: Option<Period>, is_gif: bool) -> anyhow::Result<Duration> {
    let end = match seconds {
        Some(Period(end)) => end,
        None if is_gif => DEFAULT_GIF_LENGTH,
        None => Duration::ZERO,
    };
    if is_gif {
        let limit = Duration::from_secs(MAX_GIF_SECONDS);
        ensure!(
            end <= limit,
            "the limit for a GIF is {MAX_GIF_SECONDS} seconds"
        );
    }
    Ok(end)
}

fn open_simulation(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: &RenderArguments,
) -> anyhow::Result<Simulation> {
    let kind_name = arguments.panel.trim_end_matches(":virtual");
    let kind = PanelKind::named(kind_name, &registry.kinds).map_err(Error::msg)?;
    let project = open_project_or_defaults(registry, location)?;
    let spec = project.config.preview_spec(&kind);
    let spec = spec.with_size(arguments.size.as_deref());
    let choices = PanelChoices::from_names(&arguments.scripts, arguments.theme.as_deref());
    let mut simulation = Simulation::open(
        registry,
        project,
        spec.map_err(Error::msg)?,
        &choices,
        ZoneAndLanguage::of_this_machine(),
    )
    .map_err(Error::from_boxed)?;
    fail_if_any(&simulation.session.problems())?;

    let replay = read_state(&simulation, arguments.state.as_deref())?;
    simulation.play(replay, arguments.at);
    simulation
        .session
        .set_has_sample_data(arguments.state.is_none());
    Ok(simulation)
}

/// With the config that `run` would take. A script can still be rendered while the usual one is
/// broken.
fn open_project_or_defaults(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
) -> Result<Project, AlreadyLoggedError> {
    let is_usual = matches!(location, ConfigLocation::Usual);
    let opened = open_project(registry, location);
    if opened.is_err() && is_usual {
        log::warn!("the config is left out, and the defaults hold");
        return open_project(registry, ConfigLocation::Defaults);
    }
    opened
}

/// A file comes before a sample of the same name.
fn read_state(simulation: &Simulation, state: Option<&Path>) -> Result<DataReplay, Problem> {
    let fields = simulation.data().fields();
    let Some(path) = state else {
        return Ok(samples::load(DEFAULT_SAMPLE, &fields).unwrap_or_default());
    };
    match samples::load(&path.to_string_lossy(), &fields) {
        Some(sample) if !path.is_file() => Ok(sample),
        _ => state_file::read(path, &fields),
    }
}

fn explain_blank_or_dark_panel(simulation: &Simulation, arguments: &RenderArguments) {
    let stage = &simulation.panel().stage;
    if stage.showing().is_none() {
        log::info!("the panel is blank, because with these data the script says \"not now\"");
        if arguments.state.is_none() {
            log::info!(
                "the data are samples; for live ones and plugins: \
                 vfdash state | vfdash render … --state -"
            );
        }
    }
    if stage.frame().fixtures.brightness == Some(0.0) {
        log::info!(
            "the panel is dark, because its brightness is off: \
             see `brightness` and `[care]` in the config"
        );
    }
}
