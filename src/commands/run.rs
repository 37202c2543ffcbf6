use std::path::{Path, PathBuf};

use anyhow::Error;
use vfdash_core::Period;

use crate::files::Problem;
use crate::project::ConfigChoice;
use crate::runtime::waiter::Waiter;
use crate::runtime::{self, Choices};
use crate::{Vfdash, restart};

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Files, folders or names of screens
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    /// KIND, KIND:PATH or KIND:virtual; the kinds are dm140gink, mdm166a, tf5100 and hp53131a
    #[arg(long = "panel", value_name = "PANEL")]
    panels: Vec<String>,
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

pub fn run(program: &Vfdash, config: ConfigChoice, arguments: Arguments) -> anyhow::Result<()> {
    // First, since loading a script can get stuck too.
    let waiter = Waiter::with_watchdog(program.memory_meter)?;
    let mut project = super::open(program, config)?;
    let devices = arguments.panels.iter().map(|text| {
        project
            .config
            .device(text, &program.kinds)
            .map_err(Error::msg)
    });
    let choices = Choices {
        devices: devices.collect::<Result<_, _>>()?,
        programme: super::programme(&arguments.scripts, arguments.theme.as_ref()),
        wire: arguments.wire,
        limit: arguments.seconds.map(|seconds| seconds.0),
    };
    // A mistyped name ends the command. A script that is there but broken waits for its next save.
    let has_theme = project.theme(choices.programme.theme.as_ref()).is_some();
    let bill = project.screens(choices.programme.screens.as_deref().or(Some(&[])));
    let is_missing = |problem: &Problem| !Path::new(&problem.file).exists();
    let is_mistyped = !has_theme
        || bill
            .iter()
            .any(|(_, script)| script.as_ref().is_err_and(is_missing));
    if is_mistyped && restart::inherited().is_none() {
        return Err(super::Reported.into());
    }
    runtime::run(program, project, choices, waiter)
}
