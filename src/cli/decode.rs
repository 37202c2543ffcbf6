//! `vfdash decode`: a wire log, played into an emulator.

use std::path::PathBuf;

use anyhow::{Error, bail};
use embedded_graphics::prelude::*;
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use super::arguments::{SIZE_HELP, list_of_kinds};
use super::errors::open_project;
use super::output::{print_glass, write_glass};
use crate::files::{MIB, Problem, read_input};
use crate::project::{ConfigLocation, ExtensionRegistry, PanelKind, PanelSpec};

const MAX_LOG_BYTES: u64 = 256 * MIB;
const EXIT_LINE: &str = "# exit\n";

#[derive(clap::Args)]
pub struct DecodeArguments {
    /// A wire log, or for the HP 53131A also a list of hex words; `-` is standard input
    wire: PathBuf,
    #[arg(long, value_name = "KIND", help = list_of_kinds("or"))]
    panel: String,
    #[arg(long, value_name = "WxH", help = SIZE_HELP)]
    size: Option<String>,
    /// Stop at the line `# exit`, before the panel is blanked
    #[arg(long)]
    before_exit: bool,
    /// Also print the lit icons, small digits and brightness
    #[arg(long)]
    icons: bool,
    /// Write a .png
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(
    registry: &ExtensionRegistry,
    location: &ConfigLocation,
    arguments: &DecodeArguments,
) -> anyhow::Result<()> {
    let kind = PanelKind::named(&arguments.panel, &registry.kinds).map_err(Error::msg)?;
    let Some(model) = kind.model() else {
        bail!("a {} has no wire log", kind.name());
    };
    let project = open_project(registry, location.only_if_named())?;
    let spec = project.config.preview_spec(&kind);
    let spec = spec.with_size(arguments.size.as_deref());
    let spec = spec.map_err(Error::msg)?;
    let mut emulator = model.emulate(&spec.settings)?;

    let whole_log = read_input(&arguments.wire, MAX_LOG_BYTES)?;
    let text = match whole_log.split_once(EXIT_LINE) {
        Some((before_exit, _)) if arguments.before_exit => before_exit,
        _ => &whole_log,
    };
    if let Err(error) = model.replay(text, &mut *emulator) {
        let problem = Problem::new(arguments.wire.display(), error.cause);
        return Err(problem.at_offset(text, error.offset).into());
    }

    let glass = emulator.glass();
    if text.contains(EXIT_LINE) && glass.picture.is_dark() {
        log::info!("the panel was blanked on exit; --before-exit shows what came before");
    }
    match &arguments.out {
        Some(path) => write_glass(path, &glass, &sized_as(spec, &glass), &Theme::default()),
        None => Ok(print_glass(&glass, arguments.icons)?),
    }
}

/// A log may name its panel's size, which then comes before `--size`.
fn sized_as(spec: PanelSpec, glass: &Glass) -> PanelSpec {
    let info = spec.info();
    if !info.room().is_cells() {
        return spec.resized(glass.picture.size());
    }
    if info.has_segments() {
        return spec;
    }
    let rows: Vec<_> = glass.text[0].lines().collect();
    spec.resized(Size::new(rows[0].chars().count() as u32, rows.len() as u32))
}
