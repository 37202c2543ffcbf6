//! `vfdash run`, which is also what `vfdash` does with no command.

use std::path::{Path, PathBuf};

use anyhow::Error;
use vfdash_core::Period;

use super::arguments::{SIZE_HELP, list_of_kinds};
use super::errors::{AlreadyLoggedError, open_project};
use crate::project::{ConfigLocation, ExtensionRegistry, PanelChoices, Project};
use crate::runtime::{self, RunOptions};
use crate::watchdog::{WatchedWaiter, restart};

#[derive(clap::Args, Default)]
pub struct RunArguments {
    /// Files, folders or names of screens
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    #[arg(long = "panel", value_name = "PANEL", help = panel_help())]
    panels: Vec<String>,
    #[arg(long, value_name = "WxH", requires = "panels", help = SIZE_HELP)]
    size: Option<String>,
    /// A theme's name or file
    #[arg(long)]
    theme: Option<String>,
    /// Log every write to this file; further panels get FILE.2, FILE.3 and so on
    #[arg(long, value_name = "FILE")]
    wire: Option<PathBuf>,
    /// Exit after this long
    #[arg(long, value_name = "N")]
    seconds: Option<Period>,
}

fn panel_help() -> String {
    format!(
        "KIND, KIND:PATH or KIND:virtual; the kinds are {}",
        list_of_kinds("and")
    )
}

pub fn run(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: RunArguments,
) -> anyhow::Result<()> {
    // First, since loading a script can get stuck too.
    let watched = WatchedWaiter::start(registry.memory_meter)?;
    let mut project = open_project(registry, location)?;
    let mut panels = Vec::new();
    for argument in &arguments.panels {
        let spec = project.config.panel_spec(argument, &registry.kinds);
        let spec = spec.and_then(|spec| spec.with_size(arguments.size.as_deref()));
        panels.push(spec.map_err(Error::msg)?);
    }
    let choices = PanelChoices::from_names(&arguments.scripts, arguments.theme.as_deref());
    let are_names_found = load_named(&mut project, &choices);
    if !are_names_found && !restart::is_restarted() {
        return Err(AlreadyLoggedError.into());
    }
    let options = RunOptions {
        panels,
        size: arguments.size,
        choices,
        wire: arguments.wire,
        time_limit: arguments.seconds.map(|Period(limit)| limit),
    };
    runtime::run(registry, project, options, watched)
}

/// Loads the theme and scripts that the command line names, and says whether all are there.
///
/// A mistyped name ends the command. A script that is there but broken waits for its next save.
fn load_named(project: &mut Project, choices: &PanelChoices) -> bool {
    let theme = project.theme(choices.theme.as_ref());
    let references = choices.screens.as_deref().unwrap_or_default();
    for screen in project.screens(Some(references)) {
        if let Err(problem) = screen.script
            && !Path::new(&problem.file).exists()
        {
            return false;
        }
    }
    theme.is_some()
}
