//! Opening the panel that `vfdash panel` is for, and having its model carry the command out.

use std::fs::File;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Error, anyhow, bail};
use vfdash_core::Period;
use vfdash_drivers::transport::{Virtual, WireLog};
use vfdash_drivers::{CommandError, Link, Model, PanelCommand, models};

use super::arguments::PanelArguments;
use super::console::PanelCommandConsole;
use crate::cli::errors::{AlreadyLoggedError, open_project};
use crate::cli::output::print_glass;
use crate::panels::{connect, count_on_usb, why_detached, with_wire_log};
use crate::project::config::Config;
use crate::project::{ConfigLocation, ExtensionRegistry, PanelAddress, PanelKind, PanelSpec};
use crate::wait::EventLoopWaiter;

pub fn run(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: &PanelArguments,
) -> anyhow::Result<()> {
    // It catches the signals, so that drivers are dropped and a scanned tube ends dark.
    let waiter = EventLoopWaiter::new()?;
    let project = open_project(registry, location)?;
    let spec = match &arguments.panel {
        Some(argument) => project
            .config
            .panel_spec(argument, &registry.kinds)
            .map_err(Error::msg)?,
        None => default_panel(&project.config)?,
    };
    let spec = spec.with_size(arguments.size.as_deref());
    let mut spec = spec.map_err(Error::msg)?;
    let Some(model) = spec.kind.model() else {
        return Err(explain(CommandError::Unsupported));
    };
    let (link, emulated) = open_link(model, &mut spec)?;
    let link = with_wire_log(link, open_wire_log(arguments)?.as_ref());

    let time = arguments.seconds.map(|Period(time)| time);
    let mut console = PanelCommandConsole::new(waiter, time, emulated);
    let command = arguments.command();
    let is_walk = command == PanelCommand::Walk;
    if is_walk && console.step_time().is_none() {
        log::info!("Enter goes on, and Ctrl-C ends");
    }
    model
        .run_command(&command, link, &spec.settings, &mut console)
        .map_err(explain)?;
    if !is_walk && let Some(glass) = console.into_glass() {
        print_glass(&glass, true)?;
    }
    Ok(())
}

/// The first in the config, or else the first that is found.
fn default_panel(config: &Config) -> anyhow::Result<PanelSpec> {
    if let Some(panel) = config.panels.first() {
        return Ok(panel.spec.clone());
    }
    let Some(model) = models().iter().find(|model| count_on_usb(model) > 0) else {
        bail!("no panel was found; name one with --panel");
    };
    Ok(PanelSpec::new(
        PanelKind::BuiltIn(model),
        PanelAddress::Anywhere,
    ))
}

/// The link, and for `KIND:virtual` also its emulator. A device completes the settings.
fn open_link(
    model: &Model,
    spec: &mut PanelSpec,
) -> anyhow::Result<(Box<dyn Link>, Option<Virtual>)> {
    let node = match &spec.address {
        PanelAddress::Virtual => {
            let emulated = Virtual::new(model.emulate(&spec.settings)?);
            return Ok((Box::new(emulated.clone()), Some(emulated)));
        }
        PanelAddress::Path(path) => path.clone(),
        PanelAddress::Anywhere => first_node(model)?,
    };
    spec.settings = model.detect(&node, &spec.settings);
    Ok((connect(model, &node, &spec.settings)?, None))
}

fn first_node(model: &Model) -> anyhow::Result<PathBuf> {
    if let Some(node) = model.find().into_iter().next() {
        return Ok(node);
    }
    match why_detached(model) {
        Some(why) => bail!(why),
        None => bail!("no {} was found on USB", model.title),
    }
}

fn open_wire_log(arguments: &PanelArguments) -> anyhow::Result<Option<WireLog>> {
    let Some(path) = &arguments.wire else {
        return Ok(None);
    };
    let file = File::create(path).context("cannot write the wire log")?;
    let started = Instant::now();
    Ok(Some(WireLog::new(file, move || started.elapsed())))
}

fn explain(error: CommandError) -> Error {
    match error {
        CommandError::Unsupported => {
            anyhow!(
                "this kind of panel does not have that; `vfdash panel --help` says which has what"
            )
        }
        // The user has ended it, and needs no message.
        CommandError::Interrupted => AlreadyLoggedError.into(),
        CommandError::Output(error) => error.into(),
        CommandError::Failed(error) => Error::from_boxed(error),
        error => error.into(),
    }
}
