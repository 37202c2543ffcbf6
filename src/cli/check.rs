//! `vfdash check`: trying the user's files on every panel.

use std::path::{Path, PathBuf};
use std::time::Duration;

use log::LevelFilter;
use vfdash_core::{Data, Field, PanelError, Value};

use super::errors::fail_if_any;
use super::output::print;
use crate::files::{MIB, Problem, add_new_problems, decode, read_bytes, unknown};
use crate::log::{ON_SAVE, quietly, with_max_level};
use crate::project::{
    ConfigLocation, ExtensionRegistry, PanelChoices, PanelKind, Project, ScreenOrThemeRef, shipped,
};
use crate::session::samples::{self, SAMPLES};
use crate::session::{DataReplay, ZoneAndLanguage, state_file, stock_fields};
use crate::simulation::Simulation;

const THEME_KEYS: [&str; 9] = [
    "extends", "fonts", "bar", "graph", "layout", "scroll", "timing", "glass", "icons",
];

/// With the kinds' own sizes, these make one of each that `by_size` tells apart, in pixels and in
/// characters.
const FURTHER_SIZES: [(&str, &str); 3] = [
    ("ssd1306", "128x32"),
    ("framebuffer", "256x64"),
    ("hd44780", "20x4"),
];

#[derive(clap::Args)]
pub struct CheckArguments {
    /// Scripts, folders of scripts, themes, configs, or state files to try the scripts on
    /// [default: your config, scripts and themes]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    arguments: &CheckArguments,
) -> anyhow::Result<()> {
    let problems = if arguments.files.is_empty() {
        check_project(registry, location)
    } else {
        check_files(registry, &location.only_if_named(), &arguments.files)
    };
    for problem in &problems {
        log::error!(target: ON_SAVE, "{problem}");
    }
    fail_if_any(&problems)?;
    Ok(print("no faults found\n")?)
}

fn check_files(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    files: &[PathBuf],
) -> Vec<Problem> {
    let mut problems = Vec::new();
    // First, since the other files are tried on them.
    let mut states = Vec::new();
    for path in files.iter().filter(|path| is_state_file(path)) {
        match state_file::read(path, &stock_fields(registry)) {
            Ok(state) => states.push(state),
            Err(problem) => problems.push(problem),
        }
    }
    for path in files.iter().filter(|path| !is_state_file(path)) {
        problems.extend(check_file(registry, location, path, &states));
    }
    problems
}

fn check_file(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    path: &Path,
    states: &[DataReplay],
) -> Vec<Problem> {
    let reference = ScreenOrThemeRef::named(path.display().to_string());
    let mut choices = PanelChoices::default();
    if path
        .extension()
        .is_none_or(|extension| !extension.eq_ignore_ascii_case("toml"))
    {
        choices.screens = Some(vec![reference]);
    } else if is_theme(path) {
        choices.theme = Some(reference);
    } else {
        return check_project(registry, &ConfigLocation::File(path.into()));
    }
    try_on_every_panel(registry, location, &choices, states)
}

fn is_state_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension == "json" || extension == "jsonl"
}

/// Tells a theme from a config, by its folder or else by its keys.
fn is_theme(path: &Path) -> bool {
    let absolute = std::path::absolute(path).unwrap_or_default();
    if absolute
        .parent()
        .is_some_and(|folder| folder.ends_with("themes"))
    {
        return true;
    }
    if path.ends_with("config.toml") {
        return false;
    }
    let table = quietly(|| read_table(path)).unwrap_or_default();
    THEME_KEYS.iter().any(|key| table.contains_key(*key))
}

fn read_table(path: &Path) -> Option<toml::Table> {
    let bytes = read_bytes(path, MIB).ok()?;
    decode(&bytes, path).ok()?.parse().ok()
}

/// The config, all that it names, and every script and theme beside it.
pub fn check_project(registry: &ExtensionRegistry, location: &ConfigLocation) -> Vec<Problem> {
    let mut project = quietly(|| Project::open(registry, location.clone()));
    let mut all_choices = vec![PanelChoices::default()];
    for panel in &project.config.panels {
        all_choices.push(panel.choices.clone());
    }
    let scripts_folder = location.folder("scripts/");
    if scripts_folder.is_dir() {
        all_choices.push(PanelChoices::from_names(
            &[scripts_folder.to_string_lossy()],
            None,
        ));
    }
    for name in project.theme_names() {
        quietly(|| project.theme(Some(&ScreenOrThemeRef::named(name))));
    }
    warn_of_unused_options(&mut project, &all_choices);

    let mut problems = project.problems().to_vec();
    for choices in &all_choices {
        add_new_problems(
            &mut problems,
            try_on_every_panel(registry, location, choices, &[]),
        );
    }
    problems
}

/// No fault, since they may be for a script that only a command line names.
fn warn_of_unused_options(project: &mut Project, all_choices: &[PanelChoices]) {
    let mut names = project.screen_names();
    for choices in all_choices {
        let references = choices.or(&project.config.choices).screens;
        for screen in quietly(|| project.screens(references.as_deref())) {
            names.push(screen.name);
        }
    }
    for options in &project.config.options {
        let screen = &options.screen;
        if !names.contains(&screen.name) {
            let message = format!("options for an {}", unknown("screen", &screen.name, &names));
            log::warn!("{}", screen.problem(message));
        }
    }
}

/// Returns the problems of the first kind of panel that has any.
fn try_on_every_panel(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    choices: &PanelChoices,
    states: &[DataReplay],
) -> Vec<Problem> {
    // The warnings about a file are the same for every panel, so only the first logs them.
    let mut log_level = LevelFilter::Warn;
    let kinds = registry.kinds.iter().map(|kind| (kind, None));
    let resized = FURTHER_SIZES.into_iter().filter_map(|(name, size)| {
        let is_that_model =
            |kind: &&PanelKind| kind.model().is_some_and(|model| model.kind == name);
        Some((registry.kinds.iter().find(is_that_model)?, Some(size)))
    });
    for (kind, size) in kinds.chain(resized) {
        let open = || open_simulation(registry, location, kind, size, choices);
        let mut problems = Vec::new();
        let outcome = with_max_level(log_level, open)
            .and_then(|mut simulation| try_states(&mut simulation, states, &mut problems));
        if let Err(error) = outcome {
            problems.push(Problem::new(kind.name(), error));
        }
        if !problems.is_empty() {
            return problems;
        }
        log_level = LevelFilter::Off;
    }
    Vec::new()
}

fn open_simulation(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    kind: &PanelKind,
    size: Option<&str>,
    choices: &PanelChoices,
) -> Result<Simulation, PanelError> {
    let project = Project::open(registry, location.clone());
    let spec = project.config.preview_spec(kind).with_size(size)?;
    Simulation::open(registry, project, spec, choices, ZoneAndLanguage::neutral())
}

/// Runs and draws the screens with every sample of data, and then with `states`.
fn try_states(
    simulation: &mut Simulation,
    states: &[DataReplay],
    problems: &mut Vec<Problem>,
) -> Result<(), PanelError> {
    let fields = simulation.data().fields();
    let samples = shipped::names(SAMPLES).filter_map(|name| samples::load(name, &fields));
    let replays = samples.chain(states.iter().cloned());
    forget_values(simulation.data(), &fields, &[]);
    let mut uptime = Duration::ZERO;
    for replay in replays {
        let keys = replay.keys();
        simulation.play(replay, None);
        quietly(|| simulation.run_until(uptime))?;
        add_new_problems(problems, simulation.session.problems());
        forget_values(simulation.data(), &fields, &keys);
        // Each gets a moment of its own.
        uptime += Duration::from_secs(1);
    }
    Ok(())
}

/// Makes every value but the time unknown, so that nothing is left of a state with these keys.
fn forget_values(data: &Data, fields: &[Field], keys: &[String]) {
    // Those of plugins are not among the fields.
    for key in keys {
        if !fields.iter().any(|field| field.key == *key) {
            data.set(key, Value::Unknown);
        }
    }
    for field in fields {
        if !field.key.starts_with("time.") {
            data.set(&field.key, field.kind.unknown());
        }
    }
}
