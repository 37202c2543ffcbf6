//! Rendering the pictures of the reference and the gallery.

use std::path::{Path, PathBuf};

use anyhow::{Context, Error};
use tempfile::TempDir;

use crate::cli::errors::fail_if_any;
use crate::cli::output::{write_file, write_glass};
use crate::project::{ConfigLocation, ExtensionRegistry, PanelChoices, PanelSpec, Project};
use crate::session::ZoneAndLanguage;
use crate::simulation::Simulation;

/// For the example of `image`.
const LOGO: &[u8] = include_bytes!("logo.png");
/// In the page, in CSS pixels: two fit side by side.
const PICTURE_WIDTH: u32 = 393;

pub struct DocPictureWriter<'a> {
    registry: &'a ExtensionRegistry,
    /// Where the pages go.
    folder: &'a Path,
    /// It has an empty config, so that no script or theme of the user's stands in for a shipped
    /// one.
    scratch: TempDir,
}

impl<'a> DocPictureWriter<'a> {
    pub fn new(registry: &'a ExtensionRegistry, folder: &'a Path) -> anyhow::Result<Self> {
        let scratch = tempfile::tempdir()?;
        write_file(&scratch.path().join("config.toml"), "")?;
        write_file(&scratch.path().join("logo.png"), LOGO)?;
        for page in ["reference", "gallery"] {
            std::fs::create_dir_all(folder.join("pictures").join(page))
                .with_context(|| format!("cannot write in {}", folder.display()))?;
        }
        Ok(Self {
            registry,
            folder,
            scratch,
        })
    }

    /// Saves a script where it can be rendered, and returns its path.
    pub fn save_script(&self, text: &str) -> anyhow::Result<PathBuf> {
        let path = self.scratch.path().join("example.rhai");
        write_file(&path, text)?;
        Ok(path)
    }

    /// Renders a screen as `pictures/PAGE/NAME.png`, and returns the HTML that shows it.
    pub fn render(
        &self,
        page: &str,
        name: &str,
        spec: &PanelSpec,
        choices: &PanelChoices,
    ) -> anyhow::Result<String> {
        let location = ConfigLocation::File(self.scratch.path().join("config.toml"));
        let project = Project::open(self.registry, location);
        let mut simulation = Simulation::open(
            self.registry,
            project,
            spec.clone(),
            choices,
            ZoneAndLanguage::neutral(),
        )
        .map_err(Error::from_boxed)?;
        simulation
            .show_default_sample()
            .map_err(Error::from_boxed)?;
        fail_if_any(&simulation.session.problems())?;

        let path = format!("pictures/{page}/{name}.png");
        let theme = simulation.panel().theme();
        write_glass(&self.folder.join(&path), &simulation.glass(), spec, theme)?;
        Ok(format!(
            "<img src=\"{path}\" width=\"{PICTURE_WIDTH}\" alt=\"{name}\">"
        ))
    }
}
