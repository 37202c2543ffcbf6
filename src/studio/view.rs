//! The studio's state as the page gets it.

use serde_json::{Value as Json, json};

use super::output::StudioPanelOutput;
use super::picks::suggested_sizes;
use super::state::StudioState;
use crate::project::{PanelKind, shipped};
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
    json!({
        "version": version,
        "panels": panels,
        "follows_config": state.picks.follows_config(),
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
    let colours = &panel.theme().glass;
    json!({
        "serial": panel.output.serial,
        "levels": panel.output.levels,
        "lit": colours.lit.0,
        "background": colours.background.0,
        "text": panel.output.glass.text.first(),
        "showing": panel.stage.showing(),
        "traffic": panel.output.emulated.link().map(|link| link.traffic()),
    })
}

/// What does not change about each panel on the page.
pub fn describe_panels(state: &StudioState<'_>) -> Json {
    let describe = |panel: &ActivePanel<StudioPanelOutput>| {
        let shapes = &panel.output.shapes;
        let size = panel.stage.panel().size;
        json!({
            "id": panel.output.id,
            "serial": panel.output.serial,
            "kind": panel.spec.kind.name(),
            "title": panel.spec.kind.title(),
            "resolution": format!("{}x{}", size.width, size.height),
            "keys": panel.spec.kind.keys(),
            "size": shapes.size,
            "dots": shapes.dots,
            "shapes": shapes.shapes,
        })
    };
    state.session.panels.iter().map(describe).collect()
}

/// The kinds that the user can pick.
pub fn describe_kinds(state: &StudioState<'_>) -> Json {
    let describe =
        |kind: &PanelKind| json!({ "kind": kind.name(), "sizes": suggested_sizes(kind) });
    state.registry.kinds.iter().map(describe).collect()
}
