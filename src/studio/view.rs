//! The studio's state as the page gets it.

use std::time::Duration;

use anyhow::Context;
use serde_json::{Value as Json, json};

use super::output::{GIF_LENGTH, StudioPanelOutput};
use super::request::ImageFileFormat;
use super::state::StudioState;
use crate::preview::Rasterizer;
use crate::project::shipped;
use crate::session::{ActivePanel, DataProvider};

/// All that the page shows, and a number that changes when that does.
#[derive(Default)]
pub struct VersionedStudioView {
    pub version: u64,
    pub json: Json,
}

impl VersionedStudioView {
    pub fn update(&mut self, state: &StudioState<'_>) {
        let json = describe(state, self.version);
        if json != self.json {
            self.version += 1;
            self.json = json;
            self.json["version"] = self.version.into();
        }
    }
}

fn describe(state: &StudioState<'_>, version: u64) -> Json {
    let session = &state.session;
    let panels: Vec<_> = session.panels.iter().map(describe_glass).collect();
    let colours = &session.first_theme().glass;
    json!({
        "version": version,
        "panels": panels,
        "lit": colours.lit.0,
        "background": colours.background.0,
        "choices": { "screens": state.offered_screens, "themes": state.offered_themes },
        "screen": state.screen,
        "theme": theme_name(state),
        "live": matches!(session.data_provider, DataProvider::Live(_)),
        "problems": session.problem_messages(),
    })
}

fn theme_name<'a>(state: &'a StudioState<'_>) -> &'a str {
    if let Some(chosen) = &state.theme {
        return chosen;
    }
    match &state.session.project.config.choices.theme {
        Some(configured) => &configured.name,
        None => shipped::DEFAULT_THEME,
    }
}

fn describe_glass(panel: &ActivePanel<StudioPanelOutput>) -> Json {
    let glass = panel.output.emulated.glass();
    // A digit for each shape.
    let levels = panel.output.shapes.levels(&glass);
    let levels: String = levels
        .iter()
        .map(|level| char::from(b'0' + level))
        .collect();
    json!({
        "levels": levels,
        "text": glass.text.first(),
        "showing": panel.stage.showing(),
        "traffic": panel.output.emulated.link().map(|link| link.traffic()),
    })
}

/// What does not change about each panel.
pub fn describe_panels(state: &StudioState<'_>) -> Json {
    let describe = |panel: &ActivePanel<StudioPanelOutput>| {
        json!({
            "kind": panel.spec.kind.name(),
            "title": panel.spec.kind.title(),
            "keys": panel.spec.kind.keys(),
            "size": panel.output.shapes.size,
            "shapes": panel.output.shapes.shapes,
        })
    };
    state.session.panels.iter().map(describe).collect()
}

/// The bytes of a PNG of what that panel shows, or of a GIF of its last seconds.
pub fn picture(
    state: &StudioState<'_>,
    kind: &str,
    format: ImageFileFormat,
    uptime: Duration,
) -> anyhow::Result<Vec<u8>> {
    let panel = state
        .session
        .panels
        .iter()
        .find(|panel| panel.spec.kind.name() == kind);
    let panel = panel.context("there is no such panel")?;
    let rasterizer = Rasterizer::new(&panel.spec, &state.session.first_theme());
    match format {
        ImageFileFormat::Png => rasterizer.png(&panel.output.emulated.glass()),
        ImageFileFormat::Gif => {
            let start = uptime.saturating_sub(GIF_LENGTH);
            rasterizer.gif(&panel.output.recording.frames_from(start), uptime)
        }
    }
}
