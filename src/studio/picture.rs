//! The PNG and the GIF that the page offers to save.

use std::time::Duration;

use anyhow::Context;
use vfdash_core::Now;
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use super::output::{GIF_LENGTH, StudioPanelOutput};
use super::request::ImageFileFormat;
use super::state::StudioState;
use crate::preview::Rasterizer;
use crate::project::PanelSpec;
use crate::session::ActivePanel;

/// What a panel has shown in its last seconds, to be encoded away from the loop.
pub struct StudioPanelCapture {
    spec: PanelSpec,
    theme: Theme,
    glass: Glass,
    frames: Vec<(Duration, Glass)>,
    end: Duration,
}

impl StudioPanelCapture {
    /// `name` is the id of a panel on the page, or any kind. A kind that is not on the page has no
    /// past.
    pub fn take(state: &mut StudioState<'_>, name: &str, now: Now) -> anyhow::Result<Self> {
        let panels = &state.session.panels;
        let by_id = panels.iter().find(|panel| panel.output.id == name);
        let by_kind = || panels.iter().find(|panel| panel.spec.kind.name() == name);
        if let Some(panel) = by_id.or_else(by_kind) {
            return Ok(Self::of(panel, now.uptime));
        }
        let panel = state.draw_once(name, now)?;
        Ok(Self::of(
            &panel.context("there is no such panel")?,
            now.uptime,
        ))
    }

    fn of(panel: &ActivePanel<StudioPanelOutput>, uptime: Duration) -> Self {
        let start = uptime.saturating_sub(GIF_LENGTH);
        Self {
            spec: panel.spec.clone(),
            theme: Theme::clone(panel.theme()),
            glass: panel.output.glass.clone(),
            frames: panel.output.recording.frames_from(start),
            end: uptime,
        }
    }

    /// A GIF of a large panel can take seconds.
    pub fn encode(&self, format: ImageFileFormat) -> anyhow::Result<Vec<u8>> {
        let rasterizer = Rasterizer::new(&self.spec, &self.theme);
        match format {
            ImageFileFormat::Png => rasterizer.png(&self.glass),
            ImageFileFormat::Gif => rasterizer.gif(&self.frames, self.end),
        }
    }
}
