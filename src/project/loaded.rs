//! The config, themes and scripts in use. A broken save keeps the last good version.

use std::collections::HashMap;
use std::rc::Rc;

use vfdash_widgets::Theme;

use super::choices::ScreenOrThemeRef;
use super::config::{Config, parse_config};
use super::location::ConfigLocation;
use super::panel_kind::PanelKind;
use super::reader::ProjectFileReader;
use super::registry::ExtensionRegistry;
use super::screens::{ScreenLoader, screen_names};
use super::scripts::{LoadedScreen, ScriptCache};
use super::shipped;
use super::themes::{load_theme, theme_names};
use crate::files::{FileTracker, MIB, Problem};
use crate::script::ScriptHost;

pub struct Project {
    pub config: Rc<Config>,
    kinds: Vec<PanelKind>,
    reader: ProjectFileReader,
    scripts: ScriptCache,
    /// The last good version of each, by name.
    themes: HashMap<String, Rc<Theme>>,
}

impl Project {
    /// Reads the config. Any fault is logged, and is among the [`Project::problems`].
    pub fn open(registry: &ExtensionRegistry, location: ConfigLocation) -> Self {
        let panels = registry.kinds.iter().map(PanelKind::info).collect();
        let host = ScriptHost::new(registry.functions(), panels, registry.memory_meter);
        let mut project = Self {
            config: Rc::default(),
            kinds: registry.kinds.clone(),
            reader: ProjectFileReader::new(location),
            scripts: ScriptCache::new(host),
            themes: HashMap::new(),
        };
        project.reload();
        project
    }

    /// Reads the config again, and every script and theme when it is next asked for.
    pub fn reload(&mut self) {
        self.scripts.drop_unused(self.reader.generation());
        self.reader.start_generation();
        match self.read_config() {
            Ok(config) => self.config = Rc::new(config),
            Err(problem) => self.reader.report(problem),
        }
    }

    fn read_config(&mut self) -> Result<Config, Problem> {
        let path = self.location().path();
        let is_absent = match self.location() {
            ConfigLocation::Defaults => true,
            // The tracker looks for it, so that it is watched even while it is absent.
            ConfigLocation::Usual => self.files().content_hash(&path).is_none() && !path.exists(),
            ConfigLocation::File(_) => false,
        };
        if is_absent {
            return Ok(Config::default());
        }
        let text = self.reader.text(&path, MIB)?;
        parse_config(&path, &text, &self.kinds, self.files())
    }

    pub fn location(&self) -> &ConfigLocation {
        &self.reader.location
    }

    pub fn files(&self) -> &Rc<FileTracker> {
        &self.reader.files
    }

    pub fn script_host(&self) -> &Rc<ScriptHost> {
        &self.scripts.host
    }

    /// What is wrong with the files as they are now.
    pub fn problems(&self) -> &[Problem] {
        self.reader.problems()
    }

    /// The screens that were asked for; or else the default screens and all of the user's.
    pub fn screens(&mut self, references: Option<&[ScreenOrThemeRef]>) -> Vec<LoadedScreen> {
        match references {
            Some(references) => self.screen_loader().load_chosen(references),
            None => self.screen_loader().load_defaults(),
        }
    }

    /// The user's script of that name, or else the shipped one.
    pub fn named_screen(&mut self, name: &str) -> Option<LoadedScreen> {
        self.screen_loader().load_named(name)
    }

    fn screen_loader(&mut self) -> ScreenLoader<'_> {
        ScreenLoader {
            reader: &mut self.reader,
            scripts: &mut self.scripts,
        }
    }

    /// Every name that stands for a screen.
    pub fn screen_names(&self) -> Vec<String> {
        screen_names(&self.reader)
    }

    /// That theme, or the default one; if it is broken, its last good version.
    pub fn theme(&mut self, reference: Option<&ScreenOrThemeRef>) -> Option<Rc<Theme>> {
        let default = ScreenOrThemeRef::named(shipped::DEFAULT_THEME);
        let reference = reference.unwrap_or(&default);
        match load_theme(&mut self.reader, reference) {
            Ok(theme) => {
                self.themes.insert(reference.name.clone(), Rc::new(theme));
            }
            Err(problem) => self.reader.report(problem),
        }
        self.themes.get(&reference.name).cloned()
    }

    pub fn theme_names(&self) -> Vec<String> {
        theme_names(&self.reader)
    }
}
