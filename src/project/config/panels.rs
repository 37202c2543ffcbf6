//! `[[panel]]`, whose keys depend on its kind.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use toml::Spanned;
use vfdash_core::Value;
use vfdash_drivers::{Accepts, Setting};

use super::file::ConfigParseContext;
use super::values::{BrightnessLevel, to_value};
use crate::files::{MIB, Problem, decode, unknown};
use crate::project::choices::{PanelChoices, ScreenOrThemeRef};
use crate::project::panel_kind::PanelKind;
use crate::project::panel_spec::PanelSpec;

const COMMON_KEYS: [&str; 5] = ["kind", "path", "screens", "theme", "brightness"];

pub type PanelConfigTable = BTreeMap<Spanned<String>, Spanned<toml::Value>>;

#[derive(Clone)]
pub struct PanelConfig {
    pub spec: PanelSpec,
    pub choices: PanelChoices,
}

pub fn read_panel(
    table: &Spanned<PanelConfigTable>,
    kinds: &[PanelKind],
    file: &ConfigParseContext<'_>,
) -> Result<PanelConfig, Problem> {
    let reader = PanelTableReader { table, file };
    let kind = reader.kind(kinds)?;
    let settings = match &kind {
        Some(kind) => kind.settings(),
        None => &[],
    };
    // Before a missing `kind` is reported, since that may only be misspelt.
    reader.refuse_unknown_keys(settings)?;
    let Some(kind) = kind.clone() else {
        return Err(reader.problem("kind", "a [[panel]] needs a `kind`, such as \"mdm166a\""));
    };
    let mut spec = PanelSpec::from_written_path(kind, reader.text("path")?, file.folder())
        .map_err(|cause| reader.problem("path", cause))?;
    for setting in settings {
        if let Some(value) = reader.setting(setting)? {
            let outcome = spec.settings.set(setting, value);
            outcome.map_err(|cause| reader.problem(setting.name, cause))?;
        }
    }
    let choices = PanelChoices {
        screens: reader.screens()?,
        theme: reader
            .text("theme")?
            .map(|name| reader.reference("theme", name)),
        brightness: reader.brightness()?,
    };
    Ok(PanelConfig { spec, choices })
}

struct PanelTableReader<'a> {
    table: &'a Spanned<PanelConfigTable>,
    file: &'a ConfigParseContext<'a>,
}

impl PanelTableReader<'_> {
    fn get(&self, key: &str) -> Option<&toml::Value> {
        self.table.get_ref().get(key).map(Spanned::get_ref)
    }

    /// The place of that key's value, or else of the table.
    fn span(&self, key: &str) -> Range<usize> {
        match self.table.get_ref().get(key) {
            Some(value) => value.span(),
            None => self.table.span(),
        }
    }

    fn problem(&self, key: &str, message: impl Display) -> Problem {
        self.file.problem(self.span(key), message)
    }

    fn reference(&self, key: &str, name: &str) -> ScreenOrThemeRef {
        self.file.reference(name, self.span(key))
    }

    fn text(&self, key: &str) -> Result<Option<&str>, Problem> {
        match self.get(key) {
            None => Ok(None),
            Some(toml::Value::String(text)) => Ok(Some(text)),
            Some(_) => Err(self.problem(key, "expected text in quotes")),
        }
    }

    fn kind(&self, kinds: &[PanelKind]) -> Result<Option<PanelKind>, Problem> {
        let Some(name) = self.text("kind")? else {
            return Ok(None);
        };
        match PanelKind::named(name, kinds) {
            Ok(kind) => Ok(Some(kind)),
            Err(cause) => Err(self.problem("kind", cause)),
        }
    }

    fn refuse_unknown_keys(&self, settings: &[Setting]) -> Result<(), Problem> {
        let mut known = COMMON_KEYS.to_vec();
        known.extend(settings.iter().map(|setting| setting.name));
        for key in self.table.get_ref().keys() {
            let name = key.get_ref().as_str();
            if !known.contains(&name) {
                return Err(self.file.problem(key.span(), unknown("key", name, known)));
            }
        }
        Ok(())
    }

    /// For a setting that names a file, the value is the checked text of that file.
    fn setting(&self, setting: &Setting) -> Result<Option<Value>, Problem> {
        let Some(value) = self.get(setting.name) else {
            return Ok(None);
        };
        let (Accepts::File(check), Some(path)) = (setting.accepts, value.as_str()) else {
            return Ok(Some(to_value(value)));
        };
        let path = self.file.resolve(path);
        let bytes = self.file.files.read(&path, MIB)?;
        let text = decode(&bytes, &path)?;
        if let Err((line, cause)) = check(&text) {
            return Err(Problem::new(path.display(), cause).at(&text, line, 1));
        }
        Ok(Some(text.into()))
    }

    fn screens(&self) -> Result<Option<Vec<ScreenOrThemeRef>>, Problem> {
        let Some(value) = self.get("screens") else {
            return Ok(None);
        };
        let Ok(names) = value.clone().try_into::<Vec<String>>() else {
            return Err(self.problem("screens", "expected a list such as [\"clock\"]"));
        };
        let references = names.iter().map(|name| self.reference("screens", name));
        Ok(Some(references.collect()))
    }

    fn brightness(&self) -> Result<Option<f32>, Problem> {
        let Some(value) = self.get("brightness") else {
            return Ok(None);
        };
        match value.clone().try_into() {
            Ok(BrightnessLevel(level)) => Ok(Some(level)),
            Err(error) => Err(self.problem("brightness", error.message())),
        }
    }
}
