use std::path::{Path, PathBuf};
use std::time::Duration;

use vfdash_core::Data;

use crate::config::{Programme, Wish};
use crate::feeds::Locale;
use crate::files::{MIB, decode, read_bytes, read_input};
use crate::files::{Problem, unknown};
use crate::project::{ConfigChoice, Project};
use crate::samples::{Replay, SAMPLES};
use crate::{Simulation, Vfdash};

const THEME_KEYS: [&str; 9] = [
    "extends", "fonts", "bar", "graph", "layout", "scroll", "timing", "glass", "icons",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Scripts, folders of scripts, themes, configs, or state files to try the scripts on [default: your config, scripts and themes]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(program: &Vfdash, config: &ConfigChoice, arguments: &Arguments) -> anyhow::Result<()> {
    let mut problems = Vec::new();
    if arguments.files.is_empty() {
        problems = whole_config(program, config);
    }
    let is_state = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|ending| ending == "json" || ending == "jsonl")
    };
    let (mut states, (state_files, others)) = (
        Vec::new(),
        arguments.files.iter().partition::<Vec<_>, _>(is_state),
    );
    for path in state_files {
        match state(program, path) {
            Ok(state) => states.push(state),
            Err(problem) => problems.push(problem),
        }
    }
    for path in others {
        problems.extend(file(program, config, path, &states));
    }
    for problem in &problems {
        log::error!(target: crate::log::ON_SAVE, "{problem}");
    }
    super::unless_any(&problems)?;
    super::print("no faults found\n")
}

fn state(program: &Vfdash, path: &Path) -> Result<Replay, Problem> {
    let data = Data::default();
    crate::feeds::made_up(&data, program, &Default::default(), &Locale::neutral());
    Replay::parse(
        &path.display().to_string(),
        &read_input(path, super::render::STATE_BYTES)?,
        &data.fields(),
    )
}

fn file(program: &Vfdash, config: &ConfigChoice, path: &Path, states: &[Replay]) -> Vec<Problem> {
    let (config, name) = (
        &super::only_if_named(config.clone()),
        path.display().to_string(),
    );
    match path.extension().and_then(|ending| ending.to_str()) {
        Some("toml") if is_theme(path) => trial(
            program,
            config,
            Programme {
                theme: Some(Wish::typed(name)),
                ..Programme::default()
            },
            states,
        ),
        Some("toml") => whole_config(program, &ConfigChoice::File(path.into())),
        _ => trial(
            program,
            config,
            Programme {
                screens: Some(vec![Wish::typed(name)]),
                ..Programme::default()
            },
            states,
        ),
    }
}

fn is_theme(path: &Path) -> bool {
    let text = quietly(|| read_bytes(path, MIB).and_then(|bytes| decode(&bytes, path)))
        .unwrap_or_default();
    let is_among_themes = std::path::absolute(path)
        .is_ok_and(|path| path.parent().is_some_and(|it| it.ends_with("themes")));
    let has_theme_key = text
        .parse::<toml::Table>()
        .is_ok_and(|table| THEME_KEYS.iter().any(|key| table.contains_key(*key)));
    is_among_themes || has_theme_key && !path.ends_with("config.toml")
}

/// The config, all that it names, and every script and theme beside it.
pub fn whole_config(program: &Vfdash, config: &ConfigChoice) -> Vec<Problem> {
    let mut project = quietly(|| Project::open(program, config.clone()));
    let mut programmes = vec![Programme::default()];
    programmes.extend(
        project
            .config
            .panels
            .iter()
            .map(|panel| panel.programme.clone()),
    );
    if config.folder("scripts").is_dir() {
        let folder = Wish::typed(config.folder("scripts/").display().to_string());
        programmes.push(Programme {
            screens: Some(vec![folder]),
            ..Programme::default()
        });
    }
    for name in project.theme_names() {
        quietly(|| project.theme(Some(&Wish::typed(name))));
    }
    warn_of_stray_options(&mut project, &programmes);
    let mut problems = project.problems;
    programmes
        .into_iter()
        .for_each(|programme| add_new(&mut problems, trial(program, config, programme, &[])));
    problems
}

/// No fault, since they may be for a script that only a command line names.
fn warn_of_stray_options(project: &mut Project, programmes: &[Programme]) {
    let (config, mut names) = (project.config.clone(), project.screen_names());
    for programme in programmes {
        let bill = quietly(|| project.screens(programme.or(&config.programme).screens.as_deref()));
        names.extend(bill.into_iter().map(|(name, _)| name));
    }
    for (screen, _) in config
        .options
        .iter()
        .filter(|(screen, _)| !names.contains(&screen.name))
    {
        log::warn!(
            "{}",
            screen.problem(format!(
                "options for an {}",
                unknown("screen", &screen.name, &names)
            ))
        );
    }
}

/// Runs and draws the screens on every panel, with every sample of data and then with `states`.
fn trial(
    program: &Vfdash,
    config: &ConfigChoice,
    programme: Programme,
    states: &[Replay],
) -> Vec<Problem> {
    let mut problems = Vec::new();
    for kind in &program.kinds {
        let project = || Project::open(program, config.clone());
        let open = || {
            Simulation::open(
                program,
                project(),
                kind.clone(),
                &programme,
                Locale::neutral(),
            )
        };
        // The warnings about a file are the same for every panel.
        let outcome = at_most(
            if *kind == program.kinds[0] {
                log::LevelFilter::Warn
            } else {
                log::LevelFilter::Off
            },
            open,
        );
        let outcome = outcome.and_then(|mut simulation| {
            let samples = SAMPLES.map(|(name, _)| simulation.sample(name));
            for (replay, second) in samples.iter().chain(states).zip(0..) {
                let fields = simulation
                    .data()
                    .fields()
                    .into_iter()
                    .filter(|field| !field.key.starts_with("time."));
                fields.for_each(|field| simulation.data().set(&field.key, field.kind.unknown()));
                simulation.play(replay.clone(), None);
                quietly(|| simulation.run_until(Duration::from_secs(second)))?;
                add_new(&mut problems, simulation.session.problems());
            }
            Ok(())
        });
        problems.extend(outcome.err().map(|error| Problem::new(kind.name(), error)));
        if !problems.is_empty() {
            break;
        }
    }
    problems
}

fn add_new(problems: &mut Vec<Problem>, found: Vec<Problem>) {
    for problem in found {
        if !problems.contains(&problem) {
            problems.push(problem);
        }
    }
}

fn quietly<T>(work: impl FnOnce() -> T) -> T {
    at_most(log::LevelFilter::Off, work)
}

/// Problems are collected and printed once, so they are not logged as they are found.
fn at_most<T>(level: log::LevelFilter, work: impl FnOnce() -> T) -> T {
    let before = log::max_level();
    log::set_max_level(level.min(before));
    let result = crate::log::without_problems(work);
    log::set_max_level(before);
    result
}
