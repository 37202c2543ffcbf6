//! `vfdash studio`.

use anyhow::Error;

use super::arguments::{SIZE_HELP, list_of_kinds};
use super::errors::open_project;
use crate::project::{ConfigLocation, ExtensionRegistry, PanelChoices, PanelKind};
use crate::studio::StudioPanelPicks;

#[derive(clap::Args)]
pub struct StudioArguments {
    /// Files, folders or names of screens
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    #[arg(long = "panel", value_name = "KIND", help = panel_help())]
    panels: Vec<String>,
    #[arg(long, value_name = "WxH", requires = "panels", help = SIZE_HELP)]
    size: Option<String>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value = "8366")]
    port: u16,
}

fn panel_help() -> String {
    format!(
        "A panel to show, and may be repeated: {} [default: those in the config]",
        list_of_kinds("or")
    )
}

pub fn run(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: &StudioArguments,
) -> anyhow::Result<()> {
    let project = open_project(registry, location)?;
    let rotation = PanelChoices::from_names(&arguments.scripts, None);
    let mut kinds = Vec::new();
    for argument in &arguments.panels {
        let name = argument.trim_end_matches(":virtual");
        kinds.push(PanelKind::named(name, &registry.kinds).map_err(Error::msg)?);
    }
    let picks = StudioPanelPicks::from_arguments(kinds, arguments.size.as_deref());
    let picks = picks.map_err(Error::msg)?;
    crate::studio::run(registry, project, rotation, picks, arguments.port)
}
