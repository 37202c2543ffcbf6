//! Which panels the studio shows.

use vfdash_drivers::{Accepts, framebuffer, tf5100};

use crate::project::config::{Config, PanelConfig};
use crate::project::{PanelAddress, PanelChoices, PanelKind, PanelSpec};

/// A few dots, many dots, and segments with keys.
const DEFAULT_KINDS: [PanelKind; 3] = [
    PanelKind::DEFAULT,
    PanelKind::BuiltIn(&framebuffer::MODEL),
    PanelKind::BuiltIn(&tf5100::MODEL),
];
// These are offered for a kind that takes any size between two.
const USUAL_PIXEL_SIZES: &[&str] = &["128x32", "128x64", "256x64", "320x240", "480x320"];
const USUAL_CELL_SIZES: &[&str] = &["16x2", "20x2", "20x4", "40x2"];
const MAX_PICKS: usize = 16;

/// One panel on the page. All but its size follow the config.
#[derive(Clone)]
pub struct StudioPanelPick {
    pub kind: PanelKind,
    /// Its place among those of its kind, from 0. It takes the `[[panel]]` in the same place, or
    /// else the first of its kind.
    index: usize,
    /// In place of the config's.
    size: Option<String>,
}

impl StudioPanelPick {
    pub fn first_of(kind: PanelKind) -> Self {
        Self {
            kind,
            index: 0,
            size: None,
        }
    }

    /// Its name in the page and in paths: `KIND`, then `KIND-2` and so on.
    pub fn id(&self) -> String {
        match self.index {
            0 => self.kind.name().into(),
            index => format!("{}-{}", self.kind.name(), index + 1),
        }
    }

    pub fn resolve(&self, config: &Config) -> PanelConfig {
        let panels = config.panels.iter();
        let mut of_its_kind = panels.filter(|panel| panel.spec.kind == self.kind);
        let configured = of_its_kind.nth(self.index);
        let mut spec = PanelSpec::new(self.kind.clone(), PanelAddress::Virtual);
        let mut choices = PanelChoices::default();
        if let Some(panel) = configured.or(config.first_of_kind(&self.kind)) {
            spec.settings = panel.spec.settings.clone();
            choices = panel.choices.clone();
        }
        // The size was checked when it was picked.
        let resized = spec.clone().with_size(self.size.as_deref());
        PanelConfig {
            spec: resized.unwrap_or(spec),
            choices,
        }
    }
}

/// The panels that the user has picked, or until then the configured ones.
#[derive(Default)]
pub struct StudioPanelPicks(Option<Vec<StudioPanelPick>>);

impl StudioPanelPicks {
    /// From `--panel` and `--size`. The size is for those kinds that have several.
    pub fn from_arguments(kinds: Vec<PanelKind>, size: Option<&str>) -> Result<Self, String> {
        if kinds.is_empty() {
            return Ok(Self::default());
        }
        let is_size_used = kinds.iter().any(has_several_sizes);
        let mut picks = Vec::new();
        for kind in kinds {
            let size = size.filter(|_| has_several_sizes(&kind) || !is_size_used);
            add_checked(&mut picks, kind, size)?;
        }
        Ok(Self(Some(picks)))
    }

    pub fn follows_config(&self) -> bool {
        self.0.is_none()
    }

    pub fn list(&self, config: &Config) -> Vec<StudioPanelPick> {
        if let Some(picks) = &self.0 {
            return picks.clone();
        }
        if config.panels.is_empty() {
            return DEFAULT_KINDS.map(StudioPanelPick::first_of).into();
        }
        let mut picks = Vec::new();
        for panel in &config.panels {
            picks.push(next_of_kind(&picks, panel.spec.kind.clone()));
        }
        picks
    }

    pub fn add(
        &mut self,
        kind: PanelKind,
        size: Option<&str>,
        config: &Config,
    ) -> Result<(), String> {
        let mut picks = self.list(config);
        add_checked(&mut picks, kind, size)?;
        self.0 = Some(picks);
        Ok(())
    }

    pub fn remove(&mut self, id: &str, config: &Config) -> Result<(), String> {
        let mut picks = self.list(config);
        let Some(place) = picks.iter().position(|pick| pick.id() == id) else {
            return Err("there is no such panel".into());
        };
        picks.remove(place);
        self.0 = Some(picks);
        Ok(())
    }
}

fn add_checked(
    picks: &mut Vec<StudioPanelPick>,
    kind: PanelKind,
    size: Option<&str>,
) -> Result<(), String> {
    if picks.len() >= MAX_PICKS {
        return Err(format!("the limit is {MAX_PICKS} panels"));
    }
    PanelSpec::new(kind.clone(), PanelAddress::Virtual).with_size(size)?;
    let mut pick = next_of_kind(picks, kind);
    pick.size = size.map(String::from);
    picks.push(pick);
    Ok(())
}

/// A pick in the first place of its kind that is free.
fn next_of_kind(picks: &[StudioPanelPick], kind: PanelKind) -> StudioPanelPick {
    let mut next = StudioPanelPick::first_of(kind);
    while picks.iter().any(|pick| pick.id() == next.id()) {
        next.index += 1;
    }
    next
}

fn has_several_sizes(kind: &PanelKind) -> bool {
    kind.size_setting().is_some()
}

/// The sizes that the page suggests. `None` for a kind that has only one.
pub fn suggested_sizes(kind: &PanelKind) -> Option<Vec<&'static str>> {
    let setting = kind.size_setting()?;
    if let Accepts::Choice(sizes) = setting.accepts {
        return Some(sizes.into());
    }
    let spec = PanelSpec::new(kind.clone(), PanelAddress::Virtual);
    let mut sizes = if spec.info().room().is_cells() {
        USUAL_CELL_SIZES.to_vec()
    } else {
        USUAL_PIXEL_SIZES.to_vec()
    };
    sizes.retain(|size| spec.clone().with_size(Some(size)).is_ok());
    Some(sizes)
}
