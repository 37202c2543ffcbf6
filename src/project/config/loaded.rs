//! The config as the rest of the program uses it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use vfdash_core::{Care, Value};
use vfdash_drivers::Settings;
use vfdash_sources::{Language, Preferences, VolumeSettings};

use super::care::CareConfigTable;
use super::keys::{KeyBinding, default_bindings};
use super::lcdproc::LcdprocConfig;
use super::panels::PanelConfig;
use super::plugins::PluginConfig;
use super::values::ExitDisplay;
use crate::project::choices::{PanelChoices, ScreenOrThemeRef};
use crate::project::panel_kind::PanelKind;
use crate::project::panel_spec::{PanelAddress, PanelSpec};

const DEFAULT_REFRESH: Duration = Duration::from_secs(60);
const DEFAULT_HOLD: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Config {
    /// For every panel that does not choose otherwise.
    pub choices: PanelChoices,
    pub panels: Vec<PanelConfig>,
    pub language: Option<Language>,
    pub auto_icons: bool,
    /// How often each panel is drawn again in full.
    pub refresh: Option<Duration>,
    /// How long a screen stays that the user has picked.
    pub hold: Duration,
    pub on_exit: ExitDisplay,
    pub on_sleep: ExitDisplay,
    pub care: Care,
    /// In place of `care.shift`, for a panel that burns in.
    pub shift_against_burn_in: Option<Duration>,
    pub media: Preferences,
    pub volume: VolumeSettings,
    /// The named pipe that the spectrum reads in place of the sound server.
    pub spectrum_fifo: Option<PathBuf>,
    pub options: Vec<ScreenOptions>,
    pub plugins: BTreeMap<String, PluginConfig>,
    pub keys: BTreeMap<String, KeyBinding>,
    pub lcdproc: LcdprocConfig,
}

/// One `[options.NAME]`.
#[derive(Clone)]
pub struct ScreenOptions {
    pub screen: ScreenOrThemeRef,
    pub table: Value,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            choices: PanelChoices::default(),
            panels: Vec::new(),
            language: None,
            auto_icons: true,
            refresh: Some(DEFAULT_REFRESH),
            hold: DEFAULT_HOLD,
            on_exit: ExitDisplay::Blank,
            on_sleep: ExitDisplay::Blank,
            care: Care::default(),
            shift_against_burn_in: CareConfigTable::default().shift_against_burn_in(),
            media: Preferences::default(),
            volume: VolumeSettings::default(),
            spectrum_fifo: None,
            options: Vec::new(),
            plugins: BTreeMap::new(),
            keys: default_bindings(),
            lcdproc: LcdprocConfig::default(),
        }
    }
}

impl Config {
    /// The panel that a command line names as `KIND`, `KIND:PATH` or `KIND:virtual`.
    ///
    /// What that leaves out comes from the first `[[panel]]` of its kind.
    pub fn panel_spec(&self, argument: &str, kinds: &[PanelKind]) -> Result<PanelSpec, String> {
        let (name, path) = match argument.split_once(':') {
            Some((name, path)) => (name, Some(path)),
            None => (argument, None),
        };
        let kind = PanelKind::named(name, kinds)?;
        if path.is_none()
            && let Some(configured) = self.first_of_kind(&kind)
        {
            return Ok(configured.spec.clone());
        }
        let mut spec = PanelSpec::from_written_path(kind, path, Path::new(""))?;
        spec.settings = self.settings_for(&spec.kind);
        Ok(spec)
    }

    pub fn first_of_kind(&self, kind: &PanelKind) -> Option<&PanelConfig> {
        self.panels.iter().find(|panel| panel.spec.kind == *kind)
    }

    /// An emulated panel for previews, with the settings of the first `[[panel]]` of its kind.
    pub fn preview_spec(&self, kind: &PanelKind) -> PanelSpec {
        PanelSpec {
            kind: kind.clone(),
            address: PanelAddress::Virtual,
            settings: self.settings_for(kind),
        }
    }

    fn settings_for(&self, kind: &PanelKind) -> Settings {
        match self.first_of_kind(kind) {
            Some(panel) => panel.spec.settings.clone(),
            None => Settings::default(),
        }
    }

    /// The choices of the first `[[panel]]` of this kind.
    pub fn choices_for(&self, kind: &PanelKind) -> PanelChoices {
        match self.first_of_kind(kind) {
            Some(panel) => panel.choices.clone(),
            None => PanelChoices::default(),
        }
    }

    /// What that screen's script gets as `options`.
    pub fn options_for(&self, screen: &str) -> Value {
        match self
            .options
            .iter()
            .find(|options| options.screen.name == screen)
        {
            Some(options) => options.table.clone(),
            None => Value::Map(Default::default()),
        }
    }
}
