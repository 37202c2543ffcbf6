//! `config.toml`. `docs/config.md` describes each key.

mod keys;
mod panels;
mod plugins;
mod values;

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;
use vfdash_core::{Care, Idle, Night, Period, Value};
use vfdash_sources::{Feed, Language, Preferences};

pub use keys::{Action, Binding};
pub use panels::PanelConfig;
pub use values::{Brightness, Farewell};

use crate::files::FileTracker;
use crate::files::Problem;
use crate::project::panel_kind::{Device, PanelKind};
use values::{Listen, Parsed, TimeOfDay};

/// The name of a screen or theme, and where the user wrote it.
#[derive(Clone, Debug)]
pub struct Wish {
    pub name: String,
    /// Where a relative path starts.
    pub folder: PathBuf,
    /// The place for a message about it, if it is in a file.
    pub origin: Option<Problem>,
}

impl Wish {
    pub fn typed(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            folder: PathBuf::new(),
            origin: None,
        }
    }

    pub fn problem(&self, message: String) -> Problem {
        match &self.origin {
            Some(origin) => Problem {
                message,
                ..origin.clone()
            },
            None => Problem::new(&self.name, message),
        }
    }
}

/// What one panel shows. What is absent is left to a more general choice.
#[derive(Clone, Default)]
pub struct Programme {
    pub screens: Option<Vec<Wish>>,
    pub theme: Option<Wish>,
    pub brightness: Option<f32>,
}

impl Programme {
    pub fn or(&self, general: &Self) -> Self {
        Self {
            screens: self.screens.as_ref().or(general.screens.as_ref()).cloned(),
            theme: self.theme.as_ref().or(general.theme.as_ref()).cloned(),
            brightness: self.brightness.or(general.brightness),
        }
    }
}

#[derive(Clone)]
pub struct Config {
    pub programme: Programme,
    pub panels: Vec<PanelConfig>,
    pub language: Option<Language>,
    pub auto_icons: bool,
    pub refresh: Option<Duration>,
    pub hold: Duration,
    pub on_exit: Farewell,
    pub on_sleep: Farewell,
    pub care: Care,
    pub media: Preferences,
    /// Each `[options.NAME]`, with the screen that it is for.
    pub options: Vec<(Wish, Value)>,
    pub plugins: BTreeMap<String, Feed>,
    pub keys: BTreeMap<String, Binding>,
    pub lcdproc: Option<SocketAddr>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            programme: Programme::default(),
            panels: Vec::new(),
            language: None,
            auto_icons: true,
            refresh: Some(Duration::from_secs(60)),
            hold: Duration::from_secs(30),
            on_exit: Farewell::Blank,
            on_sleep: Farewell::Blank,
            care: Care::default(),
            media: Preferences::default(),
            options: Vec::new(),
            plugins: BTreeMap::new(),
            keys: keys::defaults(),
            lcdproc: None,
        }
    }
}

/// The file as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    theme: Option<Spanned<String>>,
    screens: Option<Vec<Spanned<String>>>,
    brightness: Option<Brightness>,
    language: Option<Parsed<Language>>,
    auto_icons: Option<bool>,
    refresh: Option<Period>,
    hold: Option<Period>,
    on_exit: Option<Farewell>,
    on_sleep: Option<Farewell>,
    panel: Vec<Spanned<panels::Written>>,
    options: BTreeMap<Spanned<String>, toml::Table>,
    plugin: BTreeMap<Spanned<String>, plugins::Written>,
    media: MediaTable,
    care: CareTable,
    keys: BTreeMap<Spanned<String>, Binding>,
    lcdproc: LcdprocTable,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct MediaTable {
    prefer: Vec<String>,
    ignore: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct CareTable {
    night: Option<NightTable>,
    idle: Option<IdleTable>,
    video: Option<Brightness>,
    shift: Option<Period>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NightTable {
    from: TimeOfDay,
    until: TimeOfDay,
    #[serde(default)]
    brightness: Brightness,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct IdleTable {
    after: Period,
    #[serde(default)]
    brightness: Brightness,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct LcdprocTable {
    listen: Option<Parsed<Listen>>,
}

/// The file being read, for its faults and its relative paths.
struct Document<'a> {
    path: &'a Path,
    text: &'a str,
    files: &'a FileTracker,
}

impl Document<'_> {
    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// A path as written: from the home folder after `~/`, and else from the config's.
    fn resolve(&self, path: &str) -> PathBuf {
        match (path.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder().join(path),
        }
    }

    fn fault(&self, span: Range<usize>, message: impl std::fmt::Display) -> Problem {
        Problem::new(self.path.display(), message).at_offset(self.text, span.start)
    }

    fn wish(&self, name: &str, span: Range<usize>) -> Wish {
        let name = if name.starts_with("~/") {
            self.resolve(name).display().to_string()
        } else {
            name.into()
        };
        Wish {
            name,
            folder: self.folder().into(),
            origin: Some(self.fault(span, "")),
        }
    }
}

impl Config {
    pub fn parse(
        path: &Path,
        text: &str,
        kinds: &[PanelKind],
        files: &FileTracker,
    ) -> Result<Self, Problem> {
        Self::read(path, text, kinds, files).map_err(|problem| with_toml_advice(problem, text))
    }

    /// The panel that a command line names. What that leaves out comes from the first `[[panel]]` of its kind.
    pub fn device(&self, typed: &str, kinds: &[PanelKind]) -> Result<Device, String> {
        let mut configured = self.panels.iter().map(|panel| panel.device.clone());
        match configured.find(|device| Some(device.kind.name()) == typed.split(':').next()) {
            Some(own) if !typed.contains(':') => Ok(own),
            own => Ok(Device {
                settings: own.map(|it| it.settings).unwrap_or_default(),
                ..Device::parse(typed, kinds)?
            }),
        }
    }

    /// The settings and choices of the first `[[panel]]` of this kind, which its previews take.
    pub fn first_of_kind(&self, kind: &PanelKind) -> (vfdash_drivers::Settings, Programme) {
        let own = self
            .panels
            .iter()
            .find(|panel| panel.device.kind == *kind)
            .cloned();
        own.map(|panel| (panel.device.settings, panel.programme))
            .unwrap_or_default()
    }

    fn read(
        path: &Path,
        text: &str,
        kinds: &[PanelKind],
        files: &FileTracker,
    ) -> Result<Self, Problem> {
        let written: Written = toml::from_str(text)
            .map_err(|error| Problem::from_toml(path.display(), text, &error))?;
        let (document, usual) = (Document { path, text, files }, Self::default());
        let wish = |name: &Spanned<String>| document.wish(name.get_ref(), name.span());
        let mut media = Preferences::default();
        (media.prefer, media.ignore) = (written.media.prefer, written.media.ignore);
        Ok(Self {
            programme: Programme {
                screens: written
                    .screens
                    .map(|names| names.iter().map(wish).collect()),
                theme: written.theme.as_ref().map(wish),
                brightness: written.brightness.map(|level| level.0),
            },
            panels: written
                .panel
                .iter()
                .map(|table| panels::read(table, kinds, &document))
                .collect::<Result<_, _>>()?,
            language: written.language.map(|language| language.0),
            auto_icons: written.auto_icons.unwrap_or(usual.auto_icons),
            refresh: written.refresh.map_or(usual.refresh, unless_zero),
            hold: written.hold.map_or(usual.hold, |hold| hold.0),
            on_exit: written.on_exit.unwrap_or(usual.on_exit),
            on_sleep: written.on_sleep.unwrap_or(usual.on_sleep),
            care: written.care.into(),
            media,
            options: written
                .options
                .into_iter()
                .map(|(name, table)| (wish(&name), values::plain(&table.into())))
                .collect(),
            plugins: written
                .plugin
                .into_iter()
                .map(|table| plugins::read(table, &document))
                .collect::<Result<_, _>>()?,
            keys: keys::read(written.keys, &document)?,
            lcdproc: written.lcdproc.listen.map(|listen| listen.0.0),
        })
    }
}

/// For the two mistakes that come from not knowing TOML.
fn with_toml_advice(mut problem: Problem, text: &str) -> Problem {
    const TOP_KEYS: [&str; 9] = [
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
    let line = problem
        .place
        .as_ref()
        .and_then(|place| text.lines().nth(place.line - 1))
        .unwrap_or_default();
    if line.trim_start().starts_with("[panel]") {
        problem.message = "write [[panel]], since there can be several".into();
    } else if let Some(key) = TOP_KEYS
        .iter()
        .find(|key| problem.message.starts_with(&format!("unknown key `{key}`")))
    {
        problem.message =
            format!("`{key}` does not belong in this table; move it above the first [table]");
    }
    problem
}

/// Zero turns it off, and more than once a second would only be a mistake.
fn unless_zero(period: Period) -> Option<Duration> {
    (!period.0.is_zero()).then(|| period.0.max(Duration::from_secs(1)))
}

impl From<CareTable> for Care {
    fn from(table: CareTable) -> Self {
        let mut care = Self::default();
        care.night = table.night.map(|it| Night {
            from: it.from.0,
            until: it.until.0,
            brightness: it.brightness.0,
        });
        care.idle = table.idle.map(|idle| Idle {
            after: idle.after.0,
            brightness: idle.brightness.0,
        });
        care.video = table.video.map(|level| level.0);
        care.shift = table.shift.and_then(unless_zero);
        care
    }
}
