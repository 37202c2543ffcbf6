//! The PNG and the GIF that the page offers to save.

use std::time::Duration;

use anyhow::Context;
use vfdash_core::Now;

use super::output::{GIF_LENGTH, StudioPanelOutput};
use super::request::ImageFileFormat;
use super::state::StudioState;
use crate::preview::Rasterizer;
use crate::session::ActivePanel;

/// The bytes of a PNG of what a panel shows, or of a GIF of its last seconds.
///
/// `name` is the id of a panel on the page, or any kind. A kind that is not on the page has no past.
pub fn picture(
    state: &mut StudioState<'_>,
    name: &str,
    format: ImageFileFormat,
    now: Now,
) -> anyhow::Result<Vec<u8>> {
    let panels = &state.session.panels;
    let by_id = panels.iter().find(|panel| panel.output.id == name);
    let by_kind = || panels.iter().find(|panel| panel.spec.kind.name() == name);
    if let Some(panel) = by_id.or_else(by_kind) {
        return encode(panel, format, now.uptime);
    }
    let panel = state.draw_once(name, now)?;
    let panel = panel.context("there is no such panel")?;
    encode(&panel, format, now.uptime)
}

fn encode(
    panel: &ActivePanel<StudioPanelOutput>,
    format: ImageFileFormat,
    uptime: Duration,
) -> anyhow::Result<Vec<u8>> {
    let rasterizer = Rasterizer::new(&panel.spec, panel.theme());
    match format {
        ImageFileFormat::Png => rasterizer.png(&panel.output.glass),
        ImageFileFormat::Gif => {
            let start = uptime.saturating_sub(GIF_LENGTH);
            rasterizer.gif(&panel.output.recording.frames_from(start), uptime)
        }
    }
}
