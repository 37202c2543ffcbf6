//! `[[panel]]`, whose keys depend on its kind.

use std::collections::BTreeMap;

use toml::Spanned;
use vfdash_drivers::{Accepts, Setting};

use super::values::{Brightness, plain};
use super::{Document, Programme};
use crate::files::{MIB, decode};
use crate::files::{Problem, unknown};
use crate::project::panel_kind::{Device, PanelKind};

pub(super) type Written = BTreeMap<Spanned<String>, Spanned<toml::Value>>;

const COMMON_KEYS: [&str; 5] = ["kind", "path", "screens", "theme", "brightness"];

#[derive(Clone)]
pub struct PanelConfig {
    pub device: Device,
    pub programme: Programme,
}

pub(super) fn read(
    table: &Spanned<Written>,
    kinds: &[PanelKind],
    document: &Document<'_>,
) -> Result<PanelConfig, Problem> {
    let entries = table.get_ref();
    let span = |key: &str| entries.get(key).map_or(table.span(), Spanned::span);
    let get = |key: &str| entries.get(key).map(Spanned::get_ref);
    let text = |key| {
        let text = get(key).map(|value| {
            value
                .as_str()
                .ok_or_else(|| document.fault(span(key), "expected text in quotes"))
        });
        text.transpose()
    };
    let kind = text("kind")?
        .map(|name| PanelKind::named(name, kinds))
        .transpose();
    let kind = kind.map_err(|cause| document.fault(span("kind"), cause))?;
    let settings = kind
        .as_ref()
        .and_then(PanelKind::model)
        .map_or(&[][..], |model| model.settings);
    let known = || {
        COMMON_KEYS
            .into_iter()
            .chain(settings.iter().map(|setting| setting.name))
    };
    if let Some(stranger) = entries
        .keys()
        .find(|key| !known().any(|known| known == key.get_ref()))
    {
        return Err(document.fault(stranger.span(), unknown("key", stranger.get_ref(), known())));
    }
    let kind = kind.ok_or_else(|| {
        document.fault(
            table.span(),
            "a [[panel]] needs a `kind`, such as \"mdm166a\"",
        )
    })?;
    let mut device = Device::new(kind, text("path")?, document.folder())
        .map_err(|it| document.fault(span("path"), it))?;
    for (setting, value) in settings
        .iter()
        .filter_map(|setting| Some((setting, get(setting.name)?)))
    {
        let value = setting_value(setting, value, document)?;
        device
            .settings
            .set(setting, value)
            .map_err(|cause| document.fault(span(setting.name), cause))?;
    }

    let screens = get("screens")
        .map(|names| names.clone().try_into::<Vec<String>>())
        .transpose();
    let screens = screens
        .map_err(|_| document.fault(span("screens"), "expected a list such as [\"clock\"]"))?;
    let brightness = get("brightness")
        .map(|level| level.clone().try_into::<Brightness>())
        .transpose();
    let programme = Programme {
        screens: screens.map(|names| {
            names
                .iter()
                .map(|name| document.wish(name, span("screens")))
                .collect()
        }),
        theme: text("theme")?.map(|name| document.wish(name, span("theme"))),
        brightness: brightness
            .map_err(|error| document.fault(span("brightness"), error.message()))?
            .map(|it| it.0),
    };
    Ok(PanelConfig { device, programme })
}

/// For a setting that names a file, the checked text of that file.
fn setting_value(
    setting: &Setting,
    value: &toml::Value,
    document: &Document<'_>,
) -> Result<vfdash_core::Value, Problem> {
    let (Accepts::File(check), Some(path)) = (setting.accepts, value.as_str()) else {
        return Ok(plain(value));
    };
    let path = document.resolve(path);
    let text = decode(&document.files.read(&path, MIB)?, &path)?;
    check(&text).map_err(|(line, cause)| Problem::new(path.display(), cause).at(&text, line, 1))?;
    Ok(text.into())
}
