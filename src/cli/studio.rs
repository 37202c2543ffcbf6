//! `vfdash studio`.

use super::errors::open_project;
use crate::project::{ConfigLocation, ExtensionRegistry, PanelChoices};

#[derive(clap::Args)]
pub struct StudioArguments {
    /// Files, folders or names of screens
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value = "8366")]
    port: u16,
}

pub fn run(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
    arguments: &StudioArguments,
) -> anyhow::Result<()> {
    let project = open_project(registry, location)?;
    let rotation = PanelChoices::from_names(&arguments.scripts, None);
    crate::studio::run(registry, project, rotation, arguments.port)
}
