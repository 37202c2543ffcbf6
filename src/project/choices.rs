//! Which screens and theme the user has asked for.

use std::path::PathBuf;

use crate::files::Problem;

/// The name or path of a screen or theme, and where the user wrote it.
#[derive(Clone, Debug)]
pub struct ScreenOrThemeRef {
    pub name: String,
    /// Where a relative path starts.
    pub folder: PathBuf,
    /// The place for a message about it, if it is in a file.
    pub origin: Option<Problem>,
}

impl ScreenOrThemeRef {
    /// One that comes from no file, as on the command line.
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            folder: PathBuf::new(),
            origin: None,
        }
    }

    /// Whether it is written as a path, given the extension of such files.
    pub fn is_path(&self, extension: &str) -> bool {
        self.name.contains('/') || self.name.ends_with(extension)
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.name)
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
pub struct PanelChoices {
    pub screens: Option<Vec<ScreenOrThemeRef>>,
    pub theme: Option<ScreenOrThemeRef>,
    pub brightness: Option<f32>,
}

impl PanelChoices {
    /// From names as on the command line. An empty list of screens is no choice.
    pub fn from_names(screens: &[impl AsRef<str>], theme: Option<&str>) -> Self {
        let screens: Vec<_> = screens
            .iter()
            .map(|name| ScreenOrThemeRef::named(name.as_ref()))
            .collect();
        Self {
            screens: (!screens.is_empty()).then_some(screens),
            theme: theme.map(ScreenOrThemeRef::named),
            brightness: None,
        }
    }

    pub fn or(&self, general: &Self) -> Self {
        Self {
            screens: self.screens.as_ref().or(general.screens.as_ref()).cloned(),
            theme: self.theme.as_ref().or(general.theme.as_ref()).cloned(),
            brightness: self.brightness.or(general.brightness),
        }
    }
}
