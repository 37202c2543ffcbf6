//! From the text of the config to a [`Config`].

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;
use vfdash_core::Period;
use vfdash_sources::Language;

use super::care::CareConfigTable;
use super::file::ConfigParseContext;
use super::keys::{KeyBinding, read_bindings};
use super::lcdproc::LcdprocConfigTable;
use super::loaded::{Config, ScreenOptions};
use super::media::{MediaConfigTable, SpectrumConfigTable, VolumeConfigTable};
use super::panels::{PanelConfigTable, read_panel};
use super::plugins::{PluginConfigTable, read_plugin};
use super::values::{BrightnessLevel, ExitDisplay, ParsedFromText, period_unless_zero, to_value};
use crate::files::{FileTracker, Problem};
use crate::project::choices::PanelChoices;
use crate::project::panel_kind::PanelKind;

/// The keys that have to stand above the first table.
const TOP_LEVEL_KEYS: [&str; 9] = [
    "theme",
    "screens",
    "brightness",
    "language",
    "auto_icons",
    "refresh",
    "hold",
    "on_exit",
    "on_sleep",
];

/// The file as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RawConfig {
    theme: Option<Spanned<String>>,
    screens: Option<Vec<Spanned<String>>>,
    brightness: Option<BrightnessLevel>,
    language: Option<ParsedFromText<Language>>,
    auto_icons: Option<bool>,
    refresh: Option<Period>,
    hold: Option<Period>,
    on_exit: Option<ExitDisplay>,
    on_sleep: Option<ExitDisplay>,
    panel: Vec<Spanned<PanelConfigTable>>,
    options: BTreeMap<Spanned<String>, toml::Table>,
    plugin: BTreeMap<Spanned<String>, PluginConfigTable>,
    media: MediaConfigTable,
    volume: VolumeConfigTable,
    spectrum: SpectrumConfigTable,
    care: CareConfigTable,
    keys: BTreeMap<Spanned<String>, KeyBinding>,
    lcdproc: LcdprocConfigTable,
}

pub fn parse_config(
    path: &Path,
    text: &str,
    kinds: &[PanelKind],
    files: &FileTracker,
) -> Result<Config, Problem> {
    let file = ConfigParseContext { path, text, files };
    read_config(&file, kinds).map_err(|problem| with_toml_advice(problem, text))
}

fn read_config(file: &ConfigParseContext<'_>, kinds: &[PanelKind]) -> Result<Config, Problem> {
    let raw: RawConfig = toml::from_str(file.text)
        .map_err(|error| Problem::from_toml(file.path.display(), file.text, &error))?;
    let reference = |name: &Spanned<String>| file.reference(name.get_ref(), name.span());

    let choices = PanelChoices {
        screens: raw
            .screens
            .map(|names| names.iter().map(reference).collect()),
        theme: raw.theme.as_ref().map(reference),
        brightness: raw.brightness.map(|BrightnessLevel(level)| level),
    };
    let mut panels = Vec::new();
    for table in &raw.panel {
        panels.push(read_panel(table, kinds, file)?);
    }
    let mut options = Vec::new();
    for (name, table) in raw.options {
        options.push(ScreenOptions {
            screen: reference(&name),
            table: to_value(&table.into()),
        });
    }
    let mut plugins = BTreeMap::new();
    for (name, table) in raw.plugin {
        let plugin = read_plugin(table, name.span(), file)?;
        plugins.insert(name.into_inner(), plugin);
    }

    let defaults = Config::default();
    Ok(Config {
        choices,
        panels,
        language: raw.language.map(|ParsedFromText(language)| language),
        auto_icons: raw.auto_icons.unwrap_or(defaults.auto_icons),
        refresh: raw.refresh.map_or(defaults.refresh, period_unless_zero),
        hold: raw.hold.map_or(defaults.hold, |Period(hold)| hold),
        on_exit: raw.on_exit.unwrap_or(defaults.on_exit),
        on_sleep: raw.on_sleep.unwrap_or(defaults.on_sleep),
        shift_against_burn_in: raw.care.shift_against_burn_in(),
        care: raw.care.into(),
        media: raw.media.read(file)?,
        volume: raw.volume.into(),
        spectrum_fifo: raw.spectrum.fifo(file),
        options,
        plugins,
        keys: read_bindings(raw.keys, kinds, file)?,
        lcdproc: raw.lcdproc.into(),
    })
}

/// For the mistakes that come from not knowing TOML.
fn with_toml_advice(mut problem: Problem, text: &str) -> Problem {
    let line = match &problem.place {
        Some(place) => text.lines().nth(place.line - 1).unwrap_or_default(),
        None => "",
    };
    let is_the_unknown_key =
        |key: &&str| problem.message.starts_with(&format!("unknown key `{key}`"));
    if line.trim_start().starts_with("[panel]") {
        problem.message = "write [[panel]], since there can be several".into();
    } else if let Some(key) = TOP_LEVEL_KEYS.into_iter().find(is_the_unknown_key) {
        problem.message =
            format!("`{key}` does not belong in this table; move it above the first [table]");
    } else if let Some(number) = address_in_bare_hex(line) {
        problem.message = format!("a hex number starts with 0x: write `address = {number:#04x}`");
    }
    problem
}

/// The number in a line such as `address = 3c`, as `i2cdetect` prints it. That is not TOML.
fn address_in_bare_hex(line: &str) -> Option<u8> {
    let (key, rest) = line.split_once('=')?;
    if key.trim() != "address" || line.parse::<toml::Table>().is_ok() {
        return None;
    }
    let word = rest.split('#').next()?.trim().to_lowercase();
    let digits = word.trim_start_matches("0x").trim_end_matches('h');
    u8::from_str_radix(digits, 16).ok()
}
